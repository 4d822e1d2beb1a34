"""Where the bars of a section lie, and whether they fit."""

import math
from itertools import combinations

import numpy as np

from susulan.building.fields import Spaced
from susulan.building.parts import Bar
from susulan.errors import InputError
from susulan.units import MM

_LAYER_GAP = 25 * MM  # SNI 2847 25.2.2
_TIGHTEST = 10 * MM  # built sections break the code's 25 mm, but concrete cannot pass less than this

Diameters = tuple[float, ...]


def share_perimeter(bars: Diameters, depth: float, width: float) -> tuple[Diameters, Diameters, Diameters]:
    """The corner bars, and the bars of one face along y and of one along z, as evenly spaced as can be."""
    corners, rest = bars[:4], bars[4:]
    if len(bars) < 4 or corners[0] != corners[3] or rest[::2] != rest[1::2]:
        raise InputError(
            "a column needs four equal corner bars, and its other bars in equal pairs. "
            'Give an even number, as in "8D19" or "4D19+2D16".'
        )
    along_y: list[float] = []
    along_z: list[float] = []
    for diameter in rest[::2]:
        wider_gap = depth / (len(along_y) + 1) >= width / (len(along_z) + 1) - 1e-9
        (along_y if wider_gap else along_z).append(diameter)
    return corners, tuple(along_y), tuple(along_z)


def column_bars(faces: tuple[Diameters, Diameters, Diameters], half_y: float, half_z: float) -> list[Bar]:
    """Bars round a rectangle whose half sides, to the inside of the ties, are given."""
    corners, along_y, along_z = faces
    if len(corners) != 4 or corners[0] != corners[3]:
        raise InputError('corners takes four equal bars, as in "4D19".')
    y, z = half_y - corners[0] / 2, half_z - corners[0] / 2
    bars = [Bar(a * y, b * z, corners[0]) for a in (-1, 1) for b in (-1, 1)]
    for side in (-1, 1):
        bars += [Bar(at, side * (half_z - d / 2), d) for at, d in _between(along_y, y)]
        bars += [Bar(side * (half_y - d / 2), at, d) for at, d in _between(along_z, z)]
    return bars


def beam_bars(top: Diameters, bottom: Diameters, side: Diameters, half_y: float, half_z: float) -> list[Bar]:
    """Top and bottom bars in as many layers as they need, with side bars between them."""
    if side[::2] != side[1::2]:
        raise InputError('side counts the bars of both faces, so give them in equal pairs, as in "2D10".')
    bars: list[Bar] = []
    inner = []
    for sign, diameters in ((1, top), (-1, bottom)):
        y = half_y
        for layer in _layers(diameters, 2 * half_z):
            edge = half_z - layer[0] / 2
            places = np.linspace(-edge, edge, len(layer)) if len(layer) > 1 else np.zeros(1)
            outside_first = sorted(places, key=lambda z: -abs(z))
            bars += [Bar(sign * (y - d / 2), float(z), d) for z, d in zip(outside_first, layer, strict=True)]
            y -= layer[0] + _LAYER_GAP
        if y + _LAYER_GAP < half_y / 5:
            raise _misfit("their layers reach the middle of the beam")
        inner.append(y + _LAYER_GAP)
    shift = (inner[0] - inner[1]) / 2
    for at, d in _between(side[::2], sum(inner) / 2):
        bars += [Bar(at + shift, sign * (half_z - d / 2), d) for sign in (-1, 1)]
    return bars


def wall_bars(
    web: Spaced, curtains: int, boundary: Diameters, zone: float, length: float, half_z: float, inset: float
) -> list[Bar]:
    """Pairs of bars spread over each end zone, and curtains of web bars between the zones."""
    if boundary[::2] != boundary[1::2] or 2 * zone > length:
        raise InputError('boundary bars come in equal pairs, as in "6D16", and both ends must fit the wall.')
    bars = []
    if pairs := boundary[::2]:
        edge = inset + pairs[0] / 2
        for at, d in zip(np.linspace(edge, zone - edge, len(pairs)), pairs, strict=True):
            bars += [Bar(a * float(length / 2 - at), b * (half_z - d / 2), d) for a in (-1, 1) for b in (-1, 1)]
    clear = length - 2 * (zone or inset)
    count = max(round(clear / web.spacing), 0 if zone else 2)
    # Equal shares of the web, with the area that the stated spacing gives.
    diameter = web.diameter * math.sqrt(clear / web.spacing / max(count, 1))
    offsets = (0.0,) if curtains == 1 else (web.diameter / 2 - half_z, half_z - web.diameter / 2)
    return bars + [Bar(clear * ((k + 0.5) / count - 0.5), z, diameter) for k in range(count) for z in offsets]


def check_fit(bars: list[Bar], half_y: float, half_z: float) -> None:
    if any(min(half_y, half_z) < bar.diameter / 2 for bar in bars):
        raise _misfit("the cover and the ties leave no room for them")
    for a, b in combinations(bars, 2):
        gap = math.hypot(a.y - b.y, a.z - b.z) - (a.diameter + b.diameter) / 2
        if gap < _TIGHTEST - 1e-9:
            raise _misfit(f"the clear gap between two of them would be {gap / MM:.0f} mm")


def _layers(diameters: Diameters, width: float) -> list[list[float]]:
    layers: list[list[float]] = [[]]
    for diameter in diameters:
        row = layers[-1]
        if len(row) >= 2 and sum(row) + diameter + len(row) * max(_LAYER_GAP, row[0]) > width + 3 * MM:
            layers.append([])
        layers[-1].append(diameter)
    return layers


def _between(diameters: Diameters, half: float) -> list[tuple[float, float]]:
    places = sorted(np.linspace(-half, half, len(diameters) + 2)[1:-1], key=abs)
    return [(float(at), diameter) for at, diameter in zip(places, diameters, strict=True)]


def _misfit(why: str) -> InputError:
    return InputError(
        f"the bars do not fit: {why}. Use fewer or smaller bars, less cover or a larger section (sizes are in mm)."
    )
