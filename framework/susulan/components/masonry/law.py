"""A masonry panel as a diagonal strut. docs/modeling.md gives the sources."""

import math
from dataclasses import dataclass, replace

import numpy as np

from susulan.base.units import MM, MPA
from susulan.components.masonry.placing import Panel

_FORCES = 0.55, 1.0, 0.4, 0.1  # shares of the peak: at cracking, and then at each of _DRIFTS
_DRIFTS = 0.006, 0.025, 0.06
_LIMIT_DRIFTS = (0.001, 0.005, 0.006)  # IO, LS and CP: FEMA 356 Table C1-3, unreinforced infill


@dataclass(frozen=True)
class StrutLaw:
    """Compression against shortening at cracking, at the peak, and as the panel breaks up."""

    force: tuple[float, ...]
    shortening: tuple[float, ...]
    width: float
    per_drift: float  # shortening for a story drift ratio of one
    limits: tuple[float, float, float] = _LIMIT_DRIFTS

    @property
    def stiffness(self) -> float:
        return self.force[0] / self.shortening[0]

    def after(self, drift: float) -> "StrutLaw":
        """Once it has drifted so far: on the secant to there, and then as before."""
        if (reach := drift * self.per_drift) <= self.shortening[0]:
            return self
        later = [one for one in self.shortening if one > 1.01 * reach]
        points = [*[share * reach for share in (0.25, 0.5, 0.75)][: 3 - len(later)], reach, *later]
        at_reach = float(np.interp(reach, self.shortening, self.force))
        forces = np.interp(points, [0.0, reach, *later], [0.0, at_reach, *self.force[4 - len(later) :]])
        return replace(self, force=tuple(forces.tolist()), shortening=tuple(points))


def strut_law(panel: Panel, height: float, clear: tuple[float, float], column_rigidity: float) -> StrutLaw:
    """`clear` is the masonry's own length and height; `height` is the story's."""
    span = math.dist(panel.start, panel.end)
    diagonal = math.hypot(span, height)
    slope = math.atan2(clear[1], clear[0])
    # FEMA 356 7.5.2.1
    relative = (panel.E * panel.thickness * math.sin(2 * slope) / (4 * column_rigidity * clear[1])) ** 0.25
    width = 0.175 * (relative * height) ** -0.4 * math.hypot(*clear)
    solid = 1 - 1.6 * panel.opening + 0.6 * panel.opening**2  # Al-Chaar 2002
    peak = solid * _strength(panel, clear)
    cracking = _FORCES[0] * peak / (solid * panel.E * width * panel.thickness / diagonal)
    per_drift = height * span / diagonal
    late = max(1.5 * cracking - _DRIFTS[0] * per_drift, 0.0)  # soft masonry reaches its peak later
    return StrutLaw(
        force=tuple(share * peak for share in _FORCES),
        shortening=(cracking, *(drift * per_drift + late for drift in _DRIFTS)),
        width=solid * width,
        per_drift=per_drift,
    )


def _strength(panel: Panel, clear: tuple[float, float]) -> float:
    """Of the strut of a solid panel, in kN. It cannot pass the crushing of all the masonry across its middle."""
    diagonal, thickness = math.hypot(*clear), panel.thickness
    # Huang, Burton and Sattar (2020), in MPa, mm and kN.
    strength = 0.003766 * (panel.fm / MPA) ** 0.196 * (thickness / MM) ** 0.867 * (diagonal / MM) ** 0.792
    if panel.diagonal_strength:  # alone, a diagonal test predicts frames badly, so it has half a say
        strength = math.sqrt(strength * 0.6 * panel.diagonal_strength * thickness * diagonal)  # Bertoldi et al. 1993
    if panel.shear_strength:  # it slides along the bed joints
        strength = panel.shear_strength * thickness * diagonal
    across = 2 * clear[0] * clear[1] / diagonal  # the panel's width, square to the strut
    return float(min(strength, panel.fm * thickness * across))
