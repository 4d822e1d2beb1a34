"""Where the bars of a section lie, and whether they fit."""

import math
from collections import Counter
from dataclasses import replace
from itertools import combinations, product

import numpy as np

from susulan.base.errors import InputError
from susulan.base.units import MM
from susulan.building.fields import BarSize, Spaced
from susulan.building.parts import Bar

_LAYER_GAP = 25 * MM  # SNI 2847 25.2.2
_TIGHTEST = 10 * MM  # built sections break the code's 25 mm, but concrete cannot pass less than this

Sizes = tuple[BarSize, ...]


def share_perimeter(bars: Sizes, depth: float, width: float) -> tuple[Sizes, Sizes, Sizes]:
    """The corner bars, and the bars of one face along y and of one along z, as evenly spaced as can be."""
    corners, rest = bars[:4], bars[4:]
    if len(bars) < 4 or corners[0].diameter != corners[3].diameter or not _in_pairs(rest):
        raise InputError(
            "a column needs four equal corner bars, and its other bars in equal pairs. "
            'Give an even number, as in "8D19" or "4D19+2D16".'
        )
    along_y: list[BarSize] = []
    along_z: list[BarSize] = []
    for size in _one_of_each_pair(rest):
        wider_gap = depth / (len(along_y) + 1) >= width / (len(along_z) + 1) - 1e-9
        (along_y if wider_gap else along_z).append(size)
    return corners, tuple(along_y), tuple(along_z)


def column_bars(faces: tuple[Sizes, Sizes, Sizes], half_y: float, half_z: float, plain: bool) -> list[Bar]:
    """Bars round a rectangle whose half sides, to the inside of the ties, are given. `plain` is that of [steel]."""
    corners, along_y, along_z = faces
    if len(corners) != 4 or corners[0].diameter != corners[3].diameter:
        raise InputError('corners takes four equal bars, as in "4D19".')
    y, z = half_y - corners[0].diameter / 2, half_z - corners[0].diameter / 2
    bars = [_bar(*at, size, plain) for at, size in zip(product((-y, y), (-z, z)), corners, strict=True)]
    for side in (-1, 1):
        bars += [_bar(at, side * (half_z - size.diameter / 2), size, plain) for at, size in _between(along_y, y)]
        bars += [_bar(side * (half_y - size.diameter / 2), at, size, plain) for at, size in _between(along_z, z)]
    return bars


def ring_bars(sizes: Sizes, radius: float, plain: bool) -> list[Bar]:
    """Evenly round a circle, whose radius to the inside of the ties is given. Two sizes take turns."""
    if len(sizes) < 4:
        raise InputError('a round column needs at least four bars, as in "8D19".')
    counts = Counter(sizes)
    turns = [((k + 0.5) / count, size) for size, count in counts.items() for k in range(count)]
    turns.sort(key=lambda turn: turn[0])
    angles = np.linspace(0, 2 * math.pi, len(sizes), endpoint=False).tolist()
    return [
        _bar(
            (radius - size.diameter / 2) * math.cos(angle), (radius - size.diameter / 2) * math.sin(angle), size, plain
        )
        for angle, (*_, size) in zip(angles, turns, strict=True)
    ]


def beam_bars(top: Sizes, bottom: Sizes, side: Sizes, half_y: float, half_z: float, plain: bool) -> list[Bar]:
    """Top and bottom bars in as many layers as they need, with side bars between them."""
    if not _in_pairs(side):
        raise InputError('side counts the bars of both faces, so give them in equal pairs, as in "2D10".')
    bars: list[Bar] = []
    inner = []
    for sign, sizes in ((1, top), (-1, bottom)):
        y = half_y
        for layer in _layers(sizes, 2 * half_z):
            edge = half_z - layer[0].diameter / 2
            places = np.linspace(-edge, edge, len(layer)) if len(layer) > 1 else np.zeros(1)
            outside_first = sorted(places, key=lambda z: -abs(z))
            for z, size in zip(outside_first, layer, strict=True):
                bars.append(_bar(sign * (y - size.diameter / 2), float(z), size, plain))
            y -= layer[0].diameter + _LAYER_GAP
        if y + _LAYER_GAP < half_y / 5:
            raise _misfit("their layers reach the middle of the beam")
        inner.append(y + _LAYER_GAP)
    shift = (inner[0] - inner[1]) / 2
    for at, size in _between(_one_of_each_pair(side), sum(inner) / 2):
        pair = (_bar(at + shift, sign * (half_z - size.diameter / 2), size, plain) for sign in (-1, 1))
        bars += [replace(bar, skin=True) for bar in pair]
    return bars


def wall_bars(
    web: Spaced, curtains: int, boundary: Sizes, zone: float, length: float, half_z: float, inset: float, plain: bool
) -> list[Bar]:
    """Pairs of bars spread over each end zone, and curtains of web bars between the zones."""
    if not _in_pairs(boundary) or 2 * zone > length:
        raise InputError('boundary bars come in equal pairs, as in "6D16", and both ends must fit the wall.')
    bars = []
    if pairs := _one_of_each_pair(boundary):
        edge = inset + pairs[0].diameter / 2
        for at, size in zip(np.linspace(edge, zone - edge, len(pairs)), pairs, strict=True):
            y, z = float(length / 2 - at), half_z - size.diameter / 2
            bars += [_bar(*place, size, plain) for place in product((-y, y), (-z, z))]
    clear = length - 2 * (zone or inset)
    count = max(round(clear / web.spacing), 0 if zone else 2)
    # Equal shares of the web, with the area that the stated spacing gives.
    size = BarSize(web.diameter * math.sqrt(clear / web.spacing / max(count, 1)), web.letter)
    offsets = (0.0,) if curtains == 1 else (web.diameter / 2 - half_z, half_z - web.diameter / 2)
    return bars + [_bar(clear * ((k + 0.5) / count - 0.5), z, size, plain) for k in range(count) for z in offsets]


def check_fit(bars: list[Bar], half_y: float, half_z: float) -> None:
    if any(min(half_y, half_z) < bar.diameter / 2 for bar in bars):
        raise _misfit("the cover and the ties leave no room for them")
    for a, b in combinations(bars, 2):
        gap = math.hypot(a.y - b.y, a.z - b.z) - (a.diameter + b.diameter) / 2
        if gap < _TIGHTEST - 1e-9:
            raise _misfit(f"the clear gap between two of them would be {gap / MM:.0f} mm")


def _bar(y: float, z: float, size: BarSize, plain: bool) -> Bar:
    return Bar(y, z, size.diameter, size.is_plain(plain))


def _in_pairs(sizes: Sizes) -> bool:
    diameters = [size.diameter for size in sizes]
    return diameters[::2] == diameters[1::2]


def _one_of_each_pair(sizes: Sizes) -> Sizes:
    """A pair that holds a plain bar counts as plain."""
    return tuple(b if b.is_plain(False) else a for a, b in zip(sizes[::2], sizes[1::2], strict=True))


def _layers(sizes: Sizes, width: float) -> list[list[BarSize]]:
    layers: list[list[BarSize]] = [[]]
    for size in sizes:
        row = [placed.diameter for placed in layers[-1]]
        if len(row) >= 2 and sum(row) + size.diameter + len(row) * max(_LAYER_GAP, row[0]) > width + 3 * MM:
            layers.append([])
        layers[-1].append(size)
    return layers


def _between(sizes: Sizes, half: float) -> list[tuple[float, BarSize]]:
    places = sorted(np.linspace(-half, half, len(sizes) + 2)[1:-1], key=abs)
    return [(float(at), size) for at, size in zip(places, sizes, strict=True)]


def _misfit(why: str) -> InputError:
    return InputError(
        f"the bars do not fit: {why}. Use fewer or smaller bars, less cover or a larger section (sizes are in mm)."
    )
