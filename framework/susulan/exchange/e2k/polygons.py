"""Plane polygons: their areas and moments, and how a grid cuts them."""

import math
from collections.abc import Iterator
from itertools import pairwise

from susulan.building.grid import Grid, Point
from susulan.exchange.e2k.model import Plan


def moments(polygon: list[Plan]) -> tuple[float, Plan, float]:
    """The area, the centroid and the squared polar radius of gyration."""
    if len(polygon) < 3:
        return 0.0, (0.0, 0.0), 0.0
    x0, y0 = polygon[0]
    area = first_x = first_y = polar = 0.0
    for (a, b), (c, d) in pairwise((x - x0, y - y0) for x, y in [*polygon, polygon[0]]):
        cross = a * d - c * b
        area += cross / 2
        first_x += (a + c) * cross / 6
        first_y += (b + d) * cross / 6
        polar += (a * a + a * c + c * c + b * b + b * d + d * d) * cross / 12
    if abs(area) < 1e-9:
        return 0.0, (x0, y0), 0.0
    x, y = first_x / area, first_y / area
    return abs(area), (x0 + x, y0 + y), polar / area - x * x - y * y


def holds(polygon: list[Plan], point: Plan) -> bool:
    """Whether a ray from the point crosses the outline an odd number of times."""
    x, y = point
    edges = pairwise(polygon + polygon[:1])
    return sum((b > y) != (d > y) and x < a + (y - b) * (c - a) / (d - b) for (a, b), (c, d) in edges) % 2 == 1


def by_bay(polygon: list[Plan], grid: Grid) -> Iterator[tuple[Point, list[Plan]]]:
    """The piece in each bay. What overhangs the grid falls in bays numbered -1, or one past the last."""
    for i, strip in _strips(polygon, 0, grid.x):
        for j, piece in _strips(strip, 1, grid.y):
            if moments(piece)[0] > 1e-6:
                yield (i, j), piece


def _strips(polygon: list[Plan], axis: int, lines: tuple[float, ...]) -> Iterator[tuple[int, list[Plan]]]:
    values = [point[axis] for point in polygon]
    for index, (low, high) in enumerate(pairwise((-math.inf, *lines, math.inf)), -1):
        if values and low < max(values) and high > min(values):
            yield index, _clip(_clip(polygon, axis, low, 1), axis, high, -1)


def _clip(polygon: list[Plan], axis: int, limit: float, side: int) -> list[Plan]:
    """Sutherland and Hodgman's cut by one line."""
    kept = []
    for a, b in pairwise(polygon + polygon[:1]):
        first, second = side * (a[axis] - limit), side * (b[axis] - limit)
        if first >= 0:
            kept.append(a)
        if first * second < 0:
            share = first / (first - second)
            kept.append((a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])))
    return kept
