"""Grid lines and named points, and the places that a building file names by them."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, product
from typing import NamedTuple

from susulan.base.errors import InputError, suggest
from susulan.building.plan import APART, NEAR, Plan, lies_on

Point = tuple[int, int]  # the index of a lettered line, then of a numbered one


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def point_name(point: Point) -> str:
    return f"{_letters(point[0])}{point[1] + 1}"


class Spot(NamedTuple):
    """A point that members stand on or end at."""

    name: str
    at: Plan
    nominal: Plan  # where its grid lines cross, if it has been moved from there


def split_places(text: str) -> list[str]:
    return re.split("[-\u2013]", text)


@dataclass(frozen=True)
class Region:
    """A rectangle of grid points, edges included."""

    first: Point
    last: Point

    def __contains__(self, point: Point) -> bool:
        return all(low <= index <= high for low, index, high in zip(self.first, point, self.last, strict=True))


@dataclass(frozen=True)
class Grid:
    x: tuple[float, ...]  # the coordinates of lines A, B, C...
    y: tuple[float, ...]  # and of lines 1, 2, 3...
    points: Mapping[str, Plan] = field(default_factory=dict, hash=False, repr=False)  # those named, and those moved

    @classmethod
    def from_bays(cls, x: tuple[float, ...], y: tuple[float, ...]) -> "Grid":
        return cls(tuple(accumulate(x, initial=0.0)), tuple(accumulate(y, initial=0.0)))

    def check_point(self, name: str, at: Plan) -> None:
        """Of an entry of [points]. A grid point's name moves that point."""
        if not re.fullmatch(r"[A-Z][A-Z_]*\d[A-Z\d_]*", name) or len(name) > 24:
            raise InputError("a point's name is letters and then a number, such as P1 or TIP2. Rename it.")
        if point := self.crossing(name):
            for lines, index, to in zip((self.x, self.y), point, at, strict=True):
                padded = (-math.inf, *lines, math.inf)
                if not padded[index] + APART < to < padded[index + 2] - APART:
                    raise InputError(f"{name} is a grid point, and this moves it past the next line. Use another name.")

    @cached_property
    def labels(self) -> tuple[list[str], list[str]]:
        return [_letters(i) for i in range(len(self.x))], [str(j + 1) for j in range(len(self.y))]

    @property
    def bays(self) -> list[Point]:
        """Each bay by its first corner. A plane frame's bays are spans; a lone column's is a point."""
        return list(product(range(max(len(self.x) - 1, 1)), range(max(len(self.y) - 1, 1))))

    def corners(self, bay: Point) -> list[Point]:
        i, j = bay
        return list(product(range(i, min(i + 2, len(self.x))), range(j, min(j + 2, len(self.y)))))

    def edges(self, bay: Point) -> list[tuple[Point, Point]]:
        corners = self.corners(bay)
        return [(a, b) for a, b in product(corners, corners) if a < b and (a[0] == b[0] or a[1] == b[1])]

    def position(self, point: Point) -> Plan:
        return self.spot(point).at

    def spot(self, point: Point) -> Spot:
        name, nominal = point_name(point), (self.x[point[0]], self.y[point[1]])
        return Spot(name, self.points.get(name, nominal), nominal)

    def named(self, text: str) -> Spot:
        """One grid point, or one of [points]."""
        name = text.strip().upper()
        if point := self.crossing(name):
            return self.spot(point)
        if name not in self.points:
            last = point_name((len(self.x) - 1, len(self.y) - 1))
            cure = f"Name a grid point from A1 to {last}, or add it to [points]."
            raise InputError(
                f"{text!r} is not a point. {cure} {suggest(name, self.points) if self.points else ''}".strip()
            )
        return Spot(name, self.points[name], self.points[name])

    def spots(self, text: str) -> list[Spot]:
        """One of [points], or the grid points of a region."""
        if text.strip().upper() in self.points:
            return [self.named(text)]
        (i, j), (last_i, last_j) = vars(self.region(text)).values()
        return [self.spot(point) for point in product(range(i, last_i + 1), range(j, last_j + 1))]

    def holder(self, text: str) -> Callable[[Spot], bool]:
        """Tells which spots lie in a region, or on the line between two points of which one is off the grid."""
        names = [name.strip() for name in split_places(text.upper())]
        if len(names) < 3 and any(name in self.points and not self.crossing(name) for name in names):
            line = self.named(names[0]).at, self.named(names[-1]).at
            return lambda spot: lies_on(line, spot.at) or spot.name in names
        region, bounds = self.region(text), []
        for axis, (lines, letters) in enumerate(((self.x, "[A-Z]"), (self.y, r"\d"))):
            whole = not all(re.search(letters, name) for name in names)  # a line runs on past the grid
            low, high = lines[region.first[axis]] - NEAR, lines[region.last[axis]] + NEAR
            bounds.append((-math.inf, math.inf) if whole else (low, high))
        return lambda spot: all(low < at < high for (low, high), at in zip(bounds, spot.nominal, strict=True))

    def crossing(self, name: str) -> Point | None:
        match, (letters, numbers) = re.fullmatch(r"([A-Z]+)(\d+)", name), self.labels
        on_grid = match and match[1] in letters and match[2] in numbers
        return (letters.index(match[1]), numbers.index(match[2])) if match and on_grid else None

    def region(self, text: str) -> Region:
        """A point "B2", a line "B" or "2", or the rectangle between two of them, "A1-C3"."""
        ends = [self._corner_range(part, text) for part in re.split("[-\u2013]", text.upper(), maxsplit=1)]
        xs, ys = ([index for end in ends for index in end[axis]] for axis in (0, 1))
        return Region((min(xs), min(ys)), (max(xs), max(ys)))

    def _corner_range(self, part: str, text: str) -> list[tuple[int, int]]:
        match = re.fullmatch(r"\s*([A-Z]*)(\d*)\s*", part)
        if not match or not any(match.groups()):
            raise InputError(f'{text!r} is not a place on the grid. Write "B2", "B", "2" or "A1-C3".')
        ranges = []
        for label, labels in zip(match.groups(), self.labels, strict=True):
            if label and label not in labels:
                raise InputError(
                    f"{text!r} is off the grid: there is no line {label}, only {labels[0]} to {labels[-1]}."
                )
            ranges.append((labels.index(label),) * 2 if label else (0, len(labels) - 1))
        return ranges
