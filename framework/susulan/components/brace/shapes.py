"""The area and the least radius of gyration of a steel section, from its name. Corners are taken as sharp."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from susulan.base.errors import InputError
from susulan.building.parts import Block

_GUSSET = 10.0  # mm, between two angles
_NAME = re.compile(r"(2?[A-Z\u00d8]+)[ -]*(\d[\d.,]*(?: *[X*\u00d7] *\d[\d.,]*)*)")
_ALIASES = {"SHS": "BOX", "RHS": "BOX", "HOLLOW": "BOX", "CHS": "PIPE", "PIPA": "PIPE", "H": "WF", "IWF": "WF"}
_ALIASES |= {"UNP": "U", "SIKU": "L", "ROD": "D", "P": "D", "\u00d8": "D"}
_EXAMPLES = '"L70x70x7", "2L70x70x7", "BOX100x100x4", "PIPE114x4.5", "WF150x75x5x7", "U100x50x5x7.5" or "D25"'


def _angle(a: float, b: float, t: float) -> list[Block]:
    return [(a / 2, t / 2, a, t), (t / 2, (b + t) / 2, t, b - t)]


def _two_angles(a: float, b: float, t: float) -> list[Block]:
    return [(y, sign * (z + _GUSSET / 2), depth, width) for y, z, depth, width in _angle(a, b, t) for sign in (-1, 1)]


def _box(a: float, b: float, t: float) -> list[Block]:
    return [wall for s in (-1, 1) for wall in ((s * (a - t) / 2, 0.0, t, b), (0.0, s * (b - t) / 2, a - 2 * t, t))]


def _wide_flange(h: float, b: float, web: float, flange: float, web_at: float = 0.0) -> list[Block]:
    return [(0.0, web_at, h - 2 * flange, web), *((s * (h - flange) / 2, 0.0, flange, b) for s in (-1, 1))]


def _channel(h: float, b: float, web: float, flange: float) -> list[Block]:
    return _wide_flange(h, b, web, flange, web_at=(b - web) / 2)


# Each shape's plates, and how many sizes it takes.
_PLATED: dict[str, tuple[Callable[..., list[Block]], int]] = {
    "L": (_angle, 3),
    "2L": (_two_angles, 3),
    "BOX": (_box, 3),
    "WF": (_wide_flange, 4),
    "U": (_channel, 4),
}


def area_and_radius(name: str) -> tuple[float, float]:
    """In mm2 and mm."""
    match = _NAME.fullmatch(name.strip().upper().removesuffix("MM").strip())
    try:
        sizes = [float(size.replace(",", ".")) for size in re.findall(r"[\d.,]+", match[2])] if match else []
    except ValueError:
        sizes = []
    shape = _ALIASES.get(match[1], match[1]) if match else ""
    plates, count = _PLATED.get(shape, (None, {"D": 1, "PIPE": 2}.get(shape, -1)))
    if count == 3 and len(sizes) == 2:  # equal sides
        sizes.insert(0, sizes[0])
    if len(sizes) != count:
        raise InputError(f"{name!r:.40} is no steel section that is known. Write it in mm, as {_EXAMPLES}.")
    sides, walls = (sizes[:2], sizes[2:]) if plates else (sizes[:1], sizes[1:])
    if not (6 <= min(sides) <= max(sides) <= 1200 and all(0.5 <= wall < min(sides) / 2 for wall in walls)):
        raise InputError(f"the sizes of {name!r:.40} cannot be right. Give them in mm, with the thicknesses last.")
    if plates:
        return _of_plates(plates(*sizes))
    outer, inner = sizes[0], sizes[0] - 2 * sizes[1] if walls else 0.0
    return math.pi * (outer**2 - inner**2) / 4, math.hypot(outer, inner) / 4


def _of_plates(plates: Sequence[Block]) -> tuple[float, float]:
    centres, sides = np.array(plates)[:, :2], np.array(plates)[:, 2:]
    areas = sides.prod(axis=1)
    arms = centres - areas @ centres / areas.sum()
    inertia = arms.T @ (areas[:, None] * arms) + np.diag(areas @ sides**2 / 12)
    return float(areas.sum()), math.sqrt(np.linalg.eigvalsh(inertia)[0] / areas.sum())
