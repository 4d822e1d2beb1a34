"""A rotational spring, and the OpenSees material that gives it each kind of loop."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from susulan.building.wear import OVERALL, Wear, by_class, plastic_rotation
from susulan.components.members.shear_limit import ShearLimit
from susulan.components.parts import Part, material
from susulan.sections.backbone import Backbone
from susulan.sections.deterioration import TYPICAL_WORK

# Takeda's unloading exponent, raised from 0.3 so that spring and member together unload as 0.3 would.
_UNLOADING = 0.54
_PINCHED = 0.6, 0.25  # reloading has a quarter of the moment after 60 % of the way
# `degrading` reloads through this share of its furthest rotation, and this share of its moment there.
_PINCH, _PLAIN_PINCH, _NO_PINCH = (0.1, 0.4), (0.25, 0.25), (0.5, 0.75)
_NEVER = 1e6  # an energy capacity that switches one of IMK's modes of decay off
_FAR = 1.0  # rad, where the backbone of `degrading` ends
_BROKEN = 0.4  # rad, where IMK's spring has nothing left

_RELOADS = 0.15  # of its moment, up to which a worn spring is as stiff as in unloading
_IN_MEMBER = 11.0  # a member's rotation at yield, over its spring's
_LEFT, _LEFT_IN_SHEAR = (1, 1, 1, 1, 0.9, 0.5), (1, 1, 1, 0.9, 0.5, 0.2)  # the most of its strength, by class
Points = list[tuple[float, float]]


@dataclass(frozen=True, kw_only=True)
class Spring:
    """The spring at each end of one member, about one axis. Pairs are sagging, then hogging."""

    backbones: tuple[Backbone, Backbone]
    hysteresis: str
    stiffness: float  # kN m a rad
    rigidity: float  # EI between the springs
    length: float
    energy: float  # kN m: the work that exhausts it
    plain: bool = False  # whether its bars are
    pinched: bool = True
    in_shear: tuple[ShearLimit, ShearLimit] = (ShearLimit(), ShearLimit())  # which the backbones already have
    given: tuple[Any, ...] = ()  # a user's own material, which takes the place of the hysteresis
    wear: Wear = Wear()

    @property
    def yield_rotations(self) -> tuple[float, float]:
        return self.backbones[0].moment[0] / self.stiffness, self.backbones[1].moment[0] / self.stiffness

    @property
    def material(self) -> Part:
        if self.wear:
            return _worn(self)
        return users_material(self.given) if self.given else _material_of(self)

    def points(self, curve: Backbone) -> Points:
        """Moment and spring rotation. A fall so steep that the member would snap back is eased."""
        steepest = 1.5 * self.rigidity / self.length
        points = [(curve.moment[0], curve.moment[0] / self.stiffness)]
        for rotation, moment in zip(curve.rotation[1:], curve.moment[1:], strict=True):
            if moment <= points[-1][0] < 1.0002 * moment:  # an exactly level branch has no tangent to solve with
                moment = 1.0001 * points[-1][0]
            eased = points[-1][1] + max((points[-1][0] - moment) / steepest, 1e-6)
            points.append((moment, max(rotation + moment / self.stiffness, eased)))
        # Hysteretic holds the last moment after a fall, but would carry a rise on for ever.
        while len(points) < 3 or points[-1][0] > 1.001 * points[-2][0]:
            points.append((points[-1][0] * 1.0001, points[-1][1] + 0.5))
        return points


@lru_cache(maxsize=4096)
def _material_of(spring: Spring) -> Part:
    return HYSTERESES[spring.hysteresis](spring)


def users_material(words: tuple[Any, ...]) -> Part:
    """A name and its arguments. A list among them is a material of its own, as Parallel and MinMax take."""
    return material(words[0], *(users_material(word) if isinstance(word, tuple) else word for word in words[1:]))


def _peak_oriented(spring: Spring, pinching: tuple[float, float] = (1.0, 1.0)) -> Part:
    sagging, hogging = (
        [sign * value for point in spring.points(curve) for value in point]
        for sign, curve in zip((1, -1), spring.backbones, strict=True)
    )
    if len(sagging) == len(hogging) == 6:
        return material("Hysteretic", *sagging, *hogging, *pinching, 0.0, 0.0, _UNLOADING)
    envelopes = "-posEnv", *sagging, "-negEnv", *hogging
    return material("HystereticSM", *envelopes, "-pinch", *pinching, "-beta", _UNLOADING)


def _kinematic(spring: Spring) -> Part:
    curve = spring.backbones[0]
    rise = curve.moment[-1] - curve.moment[0]
    hardening = rise / (spring.stiffness * curve.rotation[-1] + rise) if rise else 1e-7
    return material("Steel01", curve.moment[0], spring.stiffness, hardening)


def _imk(spring: Spring) -> Part:
    """Ibarra, Medina and Krawinkler (2005): yield, a peak and a residual strength, which decay with the work done."""
    sides: list[float] = []
    for curve in spring.backbones:
        (first, at_yield), (peak, at_peak), (last, at_last) = spring.points(curve)[:3]
        if peak < first:  # it falls from yield on
            (peak, at_peak), (last, at_last) = (1.0001 * first, 1.01 * at_yield), (peak, at_peak)
        falls = last < peak
        to_zero = (at_last - at_peak) * peak / (peak - last) if falls else 100.0
        sides += [at_peak - at_yield, to_zero, _BROKEN, first, peak / first, last / first if falls else 0.2]
    # OpenSees wants the energy over the sagging My, and uses that one capacity both ways.
    energy = min(spring.energy / spring.backbones[0].moment[0], _NEVER)
    return material("IMKPeakOriented", spring.stiffness, *sides, energy, energy, _NEVER, _NEVER, *[1.0] * 6)


def _degrading(spring: Spring) -> Part:
    """Lowes, Mitra and Altoontash (2003): pinched loops that unload ever more softly, and lose strength with work."""
    sides = [[(moment, min(turn, _FAR / 2)) for moment, turn in spring.points(curve)[:3]] for curve in spring.backbones]
    sides = [[*points, (1.0001 * points[-1][0], _FAR)] for points in sides]
    # The spring loses 0.74 of its stiffness by 0.005 rad and 0.93 by 0.05, which for the member is Takeda's rule.
    return _pinching4(spring, sides, ((_FAR / 0.1) ** 0.1, 0.0, 0.1, 1.0, 0.96))


def _pinching4(spring: Spring, sides: list[Points], stiffness: tuple[float, ...]) -> Part:
    envelopes = [
        sign * value for sign, points in zip((1, -1), sides, strict=True) for point in points for value in point
    ]
    pinch = *(_NO_PINCH if not spring.pinched else _PLAIN_PINCH if spring.plain else _PINCH), 0.0
    # It loses half of its strength for each `energy` of work. OpenSees counts work in areas under the backbone.
    area = max(np.trapezoid(*np.transpose([(0.0, 0.0), *points])) for points in sides)
    strength = 0.0, 1.0, 1.0, 1.0, 0.8
    return material(
        "Pinching4", *envelopes, *pinch, *pinch, *stiffness, 0.0, 0.0, 1.0, 1.0, 0.0, *strength,
        min(2 * spring.energy / float(area), _NEVER), "energy",
    )  # fmt: skip


def _worn(spring: Spring) -> Part:
    """As a survey found it, whatever its rule: it reloads to its furthest point, and has lost strength with work."""
    wear, sides = spring.wear, []
    for curve in spring.backbones:
        moments, turns = np.transpose(spring.points(curve))
        reach, spent = (plastic_rotation(level, curve.ultimate_rotation) for level in (wear.softened, wear.spent))
        reach, work = turns[0] + max(OVERALL * reach, 1e-5), TYPICAL_WORK * curve.moment[0] * spent
        at_reach, later = float(np.interp(reach, turns, moments)), turns[(turns > 1.05 * reach) & (turns < _FAR / 2)]
        most = by_class(wear.spent, _LEFT_IN_SHEAR if wear.in_shear else _LEFT) * moments.max()
        left = max(min(1 - work / (2 * spring.energy), most / at_reach), 0.2)
        # With the member, it unloads as Takeda's rule has it.
        unloading = turns[0] + (_IN_MEMBER * turns[0] * (reach - turns[0] + _IN_MEMBER * turns[0])) ** 0.5
        unloading -= _IN_MEMBER * turns[0]
        points = [(_RELOADS * at_reach, _RELOADS * unloading), (at_reach, reach)]
        for k, turn in enumerate([*later, _FAR / 2, _FAR][:2], 1):
            points.append(((1 + 1e-4 * k) * float(np.interp(turn, turns, moments)), float(turn)))
        sides.append([(left * moment, turn) for moment, turn in points])
    return _pinching4(spring, sides, (0.0, 0.0, 1.0, 1.0, 0.0))


HYSTERESES: dict[str, Callable[[Spring], Part]] = {
    "takeda": _peak_oriented,
    "pinching": lambda spring: _peak_oriented(spring, _PINCHED),
    "imk": _imk,
    "degrading": _degrading,
    "kinematic": _kinematic,
}
