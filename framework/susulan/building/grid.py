"""Grid lines, and the places that a building file names on them."""

import re
from dataclasses import dataclass
from itertools import accumulate, product

from susulan.errors import InputError

Point = tuple[int, int]  # the index of a lettered line, then of a numbered one


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def point_name(point: Point) -> str:
    return f"{_letters(point[0])}{point[1] + 1}"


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

    @classmethod
    def from_bays(cls, x: tuple[float, ...], y: tuple[float, ...]) -> "Grid":
        return cls(tuple(accumulate(x, initial=0.0)), tuple(accumulate(y, initial=0.0)))

    @property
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

    def position(self, point: Point) -> tuple[float, float]:
        return self.x[point[0]], self.y[point[1]]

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
