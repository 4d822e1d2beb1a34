"""A masonry panel as a diagonal strut."""

import math
from dataclasses import dataclass

from susulan.building.parts import Panel

_CRACKING = 0.55  # of the peak force
_RESIDUAL = 0.1
_PEAK_DRIFT, _RESIDUAL_DRIFT = 0.003, 0.015
_LIMIT_DRIFTS = (0.001, 0.005, 0.006)  # IO, LS and CP: FEMA 356 Table C1-3, unreinforced infill


@dataclass(frozen=True)
class StrutLaw:
    """Compression against shortening at cracking, at the peak and at the residual strength."""

    force: tuple[float, float, float]
    shortening: tuple[float, float, float]
    width: float
    per_drift: float  # shortening for a story drift ratio of one
    limits: tuple[float, float, float] = _LIMIT_DRIFTS

    @property
    def stiffness(self) -> float:
        return self.force[0] / self.shortening[0]


def strut_law(panel: Panel, height: float, clear: tuple[float, float], column_rigidity: float) -> StrutLaw:
    """`clear` is the masonry's own length and height; `height` is the story's."""
    span = math.dist(panel.start, panel.end)
    diagonal = math.hypot(span, height)
    slope = math.atan2(clear[1], clear[0])
    # FEMA 356 7.5.2.1
    relative = (panel.E * panel.thickness * math.sin(2 * slope) / (4 * column_rigidity * clear[1])) ** 0.25
    width = 0.175 * (relative * height) ** -0.4 * math.hypot(*clear)
    solid = 1 - 1.6 * panel.opening + 0.6 * panel.opening**2  # Al-Chaar 2002
    crushing = width * panel.thickness * panel.fm
    sliding = panel.shear_strength * clear[0] * panel.thickness * diagonal / span
    peak = solid * min(crushing, sliding)
    cracking = _CRACKING * peak / (solid * panel.E * width * panel.thickness / diagonal)
    per_drift = height * span / diagonal
    at_peak = max(_PEAK_DRIFT * per_drift, 2.5 * cracking)
    return StrutLaw(
        force=(_CRACKING * peak, peak, _RESIDUAL * peak),
        shortening=(cracking, at_peak, max(_RESIDUAL_DRIFT * per_drift, 3 * at_peak)),
        width=solid * width,
        per_drift=per_drift,
    )
