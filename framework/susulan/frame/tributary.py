"""The loads of a floor of any shape, each taken to the nearest beam, wall or column.

In a rectangular bay that gives the usual lines at 45 degrees from the corners.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from susulan.base.arrays import Array
from susulan.building.plan import Line, Plan

_ON_JOINT = 0.15  # m
_CELL, _MOST_CELLS = 0.2, 12_000  # m; and on one floor

Spread = tuple[Any, float, float]  # a shape, or the ends of a line; and its whole dead and live load


@lru_cache(maxsize=64)
def shared_out(loads: tuple[Spread, ...], supports: tuple[Line, ...]) -> Array:
    """(support, share, [dead, live]). A column is a line of no length.

    The shares are the reactions of a simple span at its start and its end; the uniform load with the same mean
    fixed-end moment, 6 sum(P a b) / L3; the two reactions without what stands on a joint; and the moments along it.
    """
    area = sum(place.area for place, *_ in loads if not isinstance(place, tuple))
    cell, places, sizes = max(_CELL, math.sqrt(area / _MOST_CELLS)), [], []
    for place, dead, live in loads:
        points, shares = _along(place, cell) if isinstance(place, tuple) else _over(place, cell)
        places.append(points)
        sizes.append(np.outer(shares, (dead, live)))
    ends, at, size = np.array(supports), np.concatenate(places), np.concatenate(sizes)
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    tree = shapely.STRtree(np.where(lengths > 0, shapely.linestrings(ends), shapely.points(ends[:, 0])))
    points = shapely.points(at)
    nearest = tree.query_nearest(points, return_distance=True, all_matches=False)[1]
    point, support = tree.query(points, "dwithin", nearest + cell)
    # A cell that the line between two supports runs through is shared, by about the area that lies on each side.
    further = np.clip((shapely.distance(points[point], tree.geometries[support]) - nearest[point]) / cell, 0, 1)
    weights = 1 / (1 - (1 - further) ** 2 / 2) - 1
    # Where the ends of a support are what is nearest, it takes nothing from one that the point lies beside.
    weights *= (further < 1e-6) | _lies_beside(at[point], ends[support])
    size = size[point] * (weights / np.bincount(point, weights)[point])[:, None]
    length = np.maximum(lengths[support], 1e-9)
    a = np.clip(((at[point] - ends[support, 0]) * (ends[support, 1] - ends[support, 0])).sum(axis=1) / length**2, 0, 1)
    in_span = np.minimum(a, 1 - a) * length > _ON_JOINT
    moments = (length * np.minimum(a * (1 - x), x * (1 - a)) for x in np.linspace(0.1, 0.9, 9))
    shares = np.stack([1 - a, a, 6 * a * (1 - a) / length, (1 - a) * in_span, a * in_span, *moments], axis=1)
    found = np.zeros((len(supports), shares.shape[1], 2))
    np.add.at(found, support, shares[..., None] * size[:, None])
    return found


def _lies_beside(points: Array, ends: Array) -> Array:
    along = ends[:, 1] - ends[:, 0]
    return np.asarray(
        (((points - ends[:, 0]) * along).sum(axis=1) >= 0) & (((points - ends[:, 1]) * along).sum(axis=1) <= 0)
    )


def _along(line: Line, cell: float) -> tuple[Array, Array]:
    count = max(math.ceil(math.dist(*line) / cell), 1)
    return line[0] + np.outer((np.arange(count) + 0.5) / count, np.subtract(line[1], line[0])), np.full(
        count, 1 / count
    )


def _over(shape: Any, cell: float) -> tuple[Array, Array]:
    """The centres of the cells that cover a shape, and the share of its area in each."""
    points, shares = [], []
    for part in (part for part in shapely.get_parts(shape) if part.area):
        low, high = np.reshape(part.bounds, (2, 2))
        counts = np.ceil((high - low) / cell - 1e-9).astype(int).clip(1, 1000)
        x, y = np.meshgrid(*(a + (np.arange(n) + 0.5) / n * (b - a) for a, b, n in zip(low, high, counts, strict=True)))
        inside = shapely.intersects_xy(part, x, y)
        own = np.column_stack([x[inside], y[inside]]) if inside.any() else shapely.get_coordinates(part.centroid)
        points.append(own)
        shares.append(np.full(len(own), part.area / shape.area / len(own)))
    return np.concatenate(points), np.concatenate(shares)


def moments_of(shape: Any) -> tuple[Plan, float]:
    """The centroid, and the square of the polar radius of gyration about it, by Green's theorem."""
    centre, polar = shapely.get_coordinates(shape.centroid)[0], 0.0
    for polygon in (shapely.geometry.polygon.orient(part) for part in shapely.get_parts(shape) if part.area):
        for ring in shapely.get_rings(polygon):
            corners = shapely.get_coordinates(ring) - centre
            a, b = corners[:-1], corners[1:]
            polar += ((a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) * (a * a + a * b + b * b).sum(axis=1)).sum() / 12
    return (float(centre[0]), float(centre[1])), float(polar / shape.area)
