"""Checks on the arguments that users pass. Each raises an InputError that names the argument and the cure."""

import math
from collections.abc import Collection
from numbers import Integral, Real

import numpy as np

from susulan.base.errors import InputError, suggest
from susulan.base.units import quantity

_HUGE = 1e300


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} cannot be {value!r:.60}. {suggest(str(value), choices)}")


def check_range(name: str, value: object, low: float = -math.inf, high: float = math.inf, hint: str = "") -> float:
    """`value` as a finite number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Real) or not max(low, -_HUGE) <= value <= min(high, _HUGE):  # type: ignore[operator]
        bounds = f"number from {low:g} to {high:g}" if math.isfinite(high) else f"number from {low:g} up"
        raise InputError(
            f"{name} must be a {bounds if math.isfinite(low) else 'finite number'}, not {value!r:.60}. {hint}".rstrip()
        )
    return float(value)


def positive(value: object, name: str, unit: str = "", limit: float = math.inf) -> float:
    """`value`, which may carry its unit, as a number above zero and up to `limit`."""
    try:
        number = quantity(value, unit)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if not 0 < number <= limit:
        bounds = "above 0" + (f" and at most {limit:g}" if math.isfinite(limit) else "")
        raise InputError(f"{name} must be {bounds} {unit}".rstrip() + f", not {number:g}.")
    return number


def check_whole(name: str, value: object, low: int, high: float = math.inf) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        upper = f"to {high:g}" if math.isfinite(high) else "up"
        raise InputError(f"{name} must be a whole number from {low} {upper}, not {value!r:.60}.")


def check_flag(name: str, value: object) -> None:
    """Python counts any text as true, so "no" would switch an option on. 0 and 1 mean what they seem to."""
    if not isinstance(value, bool | np.bool_) and not (isinstance(value, Real) and value in (0, 1)):
        raise InputError(f"{name} must be True or False, without quotes, not {value!r:.60}.")


def check_text(name: str, value: object) -> None:
    if not isinstance(value, str):
        raise InputError(f"{name} must be text, in quotes, not {value!r:.60}.")
