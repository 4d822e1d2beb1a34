"""How far apart two values are, how far they may be, and whether a unit explains the gap."""

import math
from collections.abc import Mapping

from susulan.base.errors import InputError, suggest
from susulan.base.units import G
from susulan.notes import Note

Tolerance = float | Mapping[str, float] | None

_DEFAULTS = {"period": 0.03, "mass_ratio": 0.02, "cumulative_mass_ratio": 0.02}
_DEFAULTS |= dict.fromkeys(("weight", "mass", "dead_load", "live_load", "elevation", "height"), 0.01)
_LINEAR, _NONLINEAR = 0.05, 0.10
_SLIP_WINDOW = math.log(1.08)
_FORCE_SLIPS = {
    G: "9.81 or 10: tonf for kN, or a mass for a weight",
    1000 / G: "100: kgf for kN",
    1000: "1000: N for kN, or kg for t",
    1000 * G: "9810: N for tonf",
    4.448: "4.45: kips for kN",
}
# By our unit. A period goes with the root of the mass, and any response grows with a slip in the load.
_SLIPS: dict[str, dict[float, str]] = {
    "m": {G: "9.81 or 10: cm for mm, or a load in the wrong unit", 100: "100: cm for m", 1000: "1000: mm for m"}
    | {25.4: "25.4: inches for mm"},
    "": {G: "9.81 or 10: a load in the wrong unit", 100: "100: a percentage for a ratio", 1000: "1000: mm over m"},
    "g": {G: "9.81: m/s2 for g", 100 * G: "981: cm/s2 for g", 1000 * G: "9810: mm/s2 for g"},
    "s": {G**0.5: "the root of 9.81: a weight entered as a mass", 1000**0.5: "the root of 1000: kg for t"}
    | {G: "9.81 or 10", 1000: "1000: ms for s"},
}


def check_tolerance(tolerance: Tolerance) -> None:
    for share in tolerance.values() if isinstance(tolerance, Mapping) else [] if tolerance is None else [tolerance]:
        if isinstance(share, bool) or not isinstance(share, int | float) or not 0 <= share <= 1:
            raise InputError(f"A tolerance is a share from 0 to 1, so 5 % is 0.05, not {share!r}.")


def unused_tolerances(tolerance: Tolerance, quantities: set[str]) -> list[Note]:
    names = [name for name in tolerance if name not in quantities] if isinstance(tolerance, Mapping) else []
    return [Note("tolerance_unused", name=repr(name), cure=suggest(name, sorted(quantities))) for name in names]


def tolerance_of(quantity: str, kind: str, given: Tolerance, own: float | None) -> float:
    """The caller's, or else the row's own, or else the default for this quantity and this kind of case."""
    chosen = given.get(quantity) if isinstance(given, Mapping) else given
    default = _DEFAULTS.get(quantity, _NONLINEAR if kind in ("history", "pushover") else _LINEAR)
    return next(float(share) for share in (chosen, own, default) if share is not None)


def difference(quantity: str, reference: float, ours: float, noise: float) -> float:
    """As a share of the reference; mass ratios are shares already. Two values under `noise` are both zero."""
    if quantity.endswith("mass_ratio"):
        return ours - reference
    if max(abs(reference), abs(ours)) <= noise:
        return 0.0
    return (ours - reference) / abs(reference) if reference else math.copysign(math.inf, ours)


def unit_slip(quantity: str, unit: str, reference: float, ours: float) -> str:
    if not (reference and ours) or (quantity.endswith("mass_ratio") and abs(reference) <= 1):
        return ""
    gap = abs(math.log(abs(ours / reference)))
    for size, cause in _SLIPS.get(unit, _FORCE_SLIPS).items():
        if abs(gap - math.log(size)) < _SLIP_WINDOW:
            return f"A unit slip? They differ by about {cause}."
    return ""
