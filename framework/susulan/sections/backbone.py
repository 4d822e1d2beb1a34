"""Moment against plastic rotation for a hinge, from the bars and ties of its section."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from susulan.base.errors import InputError
from susulan.base.units import MPA
from susulan.building.parts import Profile
from susulan.building.rules import RULES
from susulan.building.schema import Hinge
from susulan.sections import acceptance
from susulan.sections.bending import Bending
from susulan.sections.deterioration import PLAIN_BARS
from susulan.sections.shear import confining_ratio, side
from susulan.sections.strength import nominal_moment

_HARDENING = 1.13  # peak over yield moment: Haselton et al. 2008
_PLAIN_HARDENING = 1.077  # O'Reilly 2016
_RESIDUAL = 0.2
_NO_BACKBONE = 0.02  # rad, for a hinge given by its strength alone: FEMA 356's CP for a conforming column
_STEEPEST_FALL = 0.008  # rad; FEMA 356 draws a vertical drop, which no solver can follow


@dataclass(frozen=True)
class Backbone:
    """Points from yield on. The moment stays at its last value past the last rotation."""

    rotation: tuple[float, ...]  # plastic, rad
    moment: tuple[float, ...]
    energy: float = math.inf  # Haselton's lambda: the work that exhausts it, over My times the yield rotation

    @property
    def ultimate_rotation(self) -> float:
        """Where the moment has fallen to 80 % of its peak, or else the last rotation."""
        level = 0.8 * max(self.moment)
        for k in range(self.moment.index(max(self.moment)) + 1, len(self.moment)):
            if self.moment[k] <= level:
                share = (self.moment[k - 1] - level) / (self.moment[k - 1] - self.moment[k])
                return self.rotation[k - 1] + share * (self.rotation[k] - self.rotation[k - 1])
        return self.rotation[-1] or math.inf

    @property
    def peak_rotation(self) -> float:
        """The plastic rotation at the peak; if that is at yield, where a fifth of it is lost."""
        moment, peak = self.moment, max(k for k, moment in enumerate(self.moment) if moment == max(self.moment))
        fall = min(0.2 * moment[0] / (moment[0] - moment[-1]), 1.0) if moment[-1] < moment[0] else 0.0
        return self.rotation[peak] or self.rotation[-1] * fall or _NO_BACKBONE

    @property
    def limits(self) -> tuple[float, float, float]:
        """IO, LS and CP of a user's hinge that states none."""
        return 0.2 * self.peak_rotation, 0.75 * self.peak_rotation, self.peak_rotation

    def scaled(self, factor: float) -> "Backbone":
        return replace(self, moment=tuple(factor * moment for moment in self.moment))

    def without_fall(self) -> "Backbone":
        """Level from its peak on."""
        peak = self.moment.index(max(self.moment))
        return Backbone((*self.rotation[: peak + 1], 1.0), (*self.moment[: peak + 1], self.moment[peak]))

    def work_capacity(self, rotation: float | None) -> float:
        """My times a sum of plastic rotations: by default 30 times that at the peak (Haselton et al. 2016)."""
        return self.moment[0] * (rotation or 30 * self.peak_rotation)


def hinge_length(profile: Profile, shear_span: float) -> float:
    """Paulay and Priestley (1992). Their formula for walls is 0.2 lw + 0.044 of the shear span."""
    if profile.kind == "wall":
        return 0.2 * profile.depth + 0.044 * shear_span
    penetration = 0.022 * profile.largest_bar * profile.materials.fy / MPA
    return max(0.08 * shear_span + penetration, 2 * penetration)


def yield_stiffness_ratio(profile: Profile, axial: float, shear_span: float, axis: int) -> float:
    """A member's secant stiffness at yield over its gross one, slip and shear included."""
    load = max(axial, 0.0) / (profile.area * profile.materials.fc)
    slenderness = shear_span / side(profile, axis)[0]
    return min(0.6, max(0.2, -0.07 + 0.59 * load + 0.07 * slenderness))  # Haselton et al. 2008


@lru_cache(maxsize=4096)
def backbone(profile: Profile, rule: str, shear_span: float, axial: float = 0.0, angle: float = 0.0) -> Backbone:
    """For a beam, an angle of 0 is sagging and 180 hogging."""
    if profile.hinge:
        return users_backbone(profile.hinge, Bending.nearest(angle))
    moment = nominal_moment(profile, axial, angle)
    if RULES[rule].backbone == "haselton":
        return _haselton(profile, moment, axial, angle)
    a, b, c = acceptance.table_row(profile, "FEMA 356", shear_span, axial, angle)[:3]
    fall = max(min(b - a, 0.015), _STEEPEST_FALL)
    return Backbone((0.0, a, a + fall), (moment, 1.1 * moment, c * moment))


def users_backbone(hinge: Hinge, bending: Bending) -> Backbone:
    if hinge.material:
        raise InputError("This hinge is an OpenSees material, which has no backbone until it is run. Use a pushover.")
    other = hinge.moment_y if bending.axis else hinge.hogging if bending == Bending.HOGGING else None
    return Backbone(hinge.rotation, other or hinge.moment)


def _haselton(profile: Profile, moment: float, axial: float, angle: float) -> Backbone:
    """Haselton et al. (2008), with bar slip."""
    own, axis = profile.materials, Bending.nearest(angle).axis
    depth = side(profile, axis)[0]
    load = min(max(axial, 0.0) / (profile.area * own.fc), 0.7)
    confinement = 0.02 + 40 * min(confining_ratio(profile, axis), 0.02)
    spacing = profile.ties.spacing if profile.ties else depth
    slenderness = spacing / profile.largest_bar * math.sqrt(own.fy / MPA / 100)
    steel = sum(bar.area for bar in profile.bars) / profile.area
    compression, tension = (
        max(0.01, area / profile.area * own.fy / own.fc) for area in acceptance.steel_areas(profile, angle)
    )
    capping = 0.12 * 1.55 * 0.16**load * confinement**0.43 * 0.54 ** (0.01 * own.fc / MPA)
    capping *= 0.66 ** (0.1 * slenderness) * 2.27 ** (10 * steel) * (compression / tension) ** 0.225
    capping *= PLAIN_BARS if profile.plain else 1.0
    hardening = _PLAIN_HARDENING if profile.plain else _HARDENING
    falling = min(0.10, 0.76 * 0.031**load * confinement**1.02)  # from the peak to no moment
    return Backbone(
        rotation=(0.0, capping, capping + falling * (1 - _RESIDUAL / hardening)),
        moment=(moment, hardening * moment, _RESIDUAL * moment),
        energy=170.7 * 0.27**load * 0.10 ** (spacing / depth),
    )
