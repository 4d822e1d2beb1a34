"""Quantities written with their unit. Inside Susulan everything is kN, m, t, s and rad."""

import math
import re
from functools import lru_cache

from susulan.base.errors import InputError, suggest

G = 9.80665  # m/s2
MPA = 1000.0  # kN/m2
MM = 0.001  # m

_Dimension = tuple[int, int, int, int]  # powers of mass, length, time and angle
_MASS, _LENGTH, _TIME, _ANGLE = (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)
_FORCE, _STRESS, _ACCELERATION = (1, 1, -2, 0), (1, -1, -2, 0), (0, 1, -2, 0)
_KIP, _INCH = 4.4482216152605, 0.0254

_SIZES: dict[_Dimension, dict[str, float]] = {
    _LENGTH: {"m": 1, "cm": 0.01, "mm": MM, "in": _INCH, "inch": _INCH, "ft": 12 * _INCH},
    _MASS: {"t": 1, "ton": 1, "tonne": 1, "kg": 1e-3},
    _TIME: {"s": 1, "sec": 1, "ms": 1e-3},
    _ANGLE: {"rad": 1, "deg": math.pi / 180},
    _FORCE: {"kn": 1, "n": 1e-3, "mn": 1e3, "kgf": G / 1e3, "tf": G, "tonf": G}
    | {"kip": _KIP, "kips": _KIP, "lb": _KIP / 1e3, "lbf": _KIP / 1e3},
    _STRESS: {"kpa": 1, "pa": 1e-3, "mpa": MPA, "gpa": 1e6, "ksi": _KIP / _INCH**2}
    | {"psi": _KIP / 1e3 / _INCH**2, "ksf": _KIP / (12 * _INCH) ** 2, "psf": _KIP / 1e3 / (12 * _INCH) ** 2},
    _ACCELERATION: {"g": G, "gal": 0.01},
    (1, 2, -2, 0): {"knm": 1, "nm": 1e-3, "nmm": 1e-6, "kgm": G / 1e3},
}
_UNITS = {name: (size, dimension) for dimension, sizes in _SIZES.items() for name, size in sizes.items()}
_QUANTITY = re.compile(r"\s*([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*")
_SPELLINGS = str.maketrans({"²": "2", "³": "3", "⁴": "4", "·": " ", "°": "deg", "^": None, "'": None})


@lru_cache(maxsize=256)
def _parse_unit(unit: str) -> tuple[float, tuple[int, ...]]:
    size = 1.0
    dimension: tuple[int, ...] = (0,) * 4
    for place, part in enumerate(unit.lower().translate(_SPELLINGS).replace("**", "").split("/")):
        for word in re.split(r"[\s*.-]+", part.strip()):
            match = re.fullmatch(r"([a-z]+)(\d?)", word)
            if not match or match[1] not in _UNITS:
                raise InputError(f"{unit!r} is not a known unit. {suggest(word, _UNITS)}")
            power = int(match[2] or 1) * (-1 if place else 1)
            one, base = _UNITS[match[1]]
            size *= one**power
            dimension = tuple(d + power * b for d, b in zip(dimension, base, strict=True))
    return size, dimension


def factor(source: str, target: str) -> float:
    """The number that turns a value in the unit `source` into one in `target`.

    A mass stands for its weight and the reverse, as in "250 kg/m2" for a floor load.
    """
    (have, have_dimension), (want, want_dimension) = _parse_unit(source), _parse_unit(target)
    gap = tuple(w - h for w, h in zip(want_dimension, have_dimension, strict=True))
    if not any(gap):
        return have / want
    if have_dimension[0] == 1 and gap == _ACCELERATION:
        return have * G / want
    if have_dimension[0] == 1 and gap == (0, -1, 2, 0):
        return have / G / want
    raise InputError(f"{source!r} cannot be converted to {target}. Give the value in {target} or a like unit.")


def quantity(value: object, unit: str) -> float:
    """A bare number, taken to be in `unit`, or a string such as "30 cm" converted to `unit`."""
    if isinstance(value, str):
        number = _parse_quantity(value, unit)
    elif isinstance(value, bool) or not hasattr(value, "__float__"):
        raise InputError(f"expected a number{f' in {unit}' if unit else ''}, not {value!r}.")
    else:
        try:
            number = float(value)
        except (OverflowError, TypeError):
            number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{str(value)[:30]} is not a finite number. Give a real value.")
    return number


def _parse_quantity(text: str, unit: str) -> float:
    match = _QUANTITY.fullmatch(text)
    if not match or (match[2] and not unit):
        raise InputError(f"expected a number{f' in {unit}' if unit else ''}, not {text!r}.")
    digits, given = match.groups()
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        raise InputError(f"{text!r} is ambiguous. Write {digits.replace(',', '')} or {digits.replace(',', '.')}.")
    return float(digits.replace(",", ".")) * (factor(given, unit) if given else 1.0)
