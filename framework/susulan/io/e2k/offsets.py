"""Columns that are drawn a little off the joint that they carry, or stand on."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from susulan.building.plan import Line, Plan
from susulan.io.e2k.model import NEAR, ModelObject
from susulan.io.e2k.notes import ImportNotes
from susulan.notes import Note

_SAME_LEVEL = 0.2  # m


def column_moves(
    posts: Sequence[ModelObject], beams: Sequence[ModelObject], walls: dict[ModelObject, Line], notes: ImportNotes
) -> dict[Plan, Plan]:
    """From the place of a column whose end meets nothing, to that of the joint which lies inside its section."""
    lines: dict[ModelObject, Line] = {
        part: (part.points[0][:2], part.points[1][:2]) for part in (*posts, *beams)
    } | walls
    parts, heights = list(lines), np.array([part.heights for part in lines])
    shapes = [shapely.LineString(line) if math.dist(*line) else shapely.Point(line[0]) for line in lines.values()]
    tree, upright, moves = shapely.STRtree(shapes), set(posts), dict[Plan, Plan]()
    for post in sorted(posts, key=lambda post: post.heights):
        at, (foot, top) = post.points[0][:2], post.heights
        near = tree.query(point := shapely.Point(at), "dwithin", math.hypot(post.shape.depth, post.shape.width) / 2)
        away = {k for k in near if shapes[k].distance(point) >= NEAR}
        if not away or at in moves or any(parts[k] in upright and _side_by_side(parts[k], post) for k in away):
            continue
        for z in (top, foot) if foot > heights.min() + _SAME_LEVEL else (top,):
            level = [k for k in near if heights[k, 0] - _SAME_LEVEL < z < heights[k, 1] + _SAME_LEVEL]
            # A column above carries no beam for this one; a column below does carry it.
            if any(k not in away and parts[k] is not post and (z == foot or parts[k] not in upright) for k in level):
                continue
            if not (missed := [k for k in level if k in away and (z == foot or parts[k] not in upright)]):
                continue
            if z == top and any(k not in away and parts[k] not in upright for k in near):
                notes.add("warning", Note("etabs_columns_miss"), post.name)
                continue
            joint = _joint(point, [shapes[k] for k in missed], math.hypot(post.shape.depth, post.shape.width) / 2)
            moves[at] = moves.get(joint, joint)
            moves |= {start: moves[at] for start, end in moves.items() if end == at}
            words = Note("etabs_columns_moved")
            notes.add("warning", words, Note("etabs_moved_by", name=post.name, mm=1000 * math.dist(at, joint)))
            break
    return moves


def _side_by_side(one: ModelObject, other: ModelObject) -> bool:
    return min(one.heights[1], other.heights[1]) - max(one.heights[0], other.heights[0]) > _SAME_LEVEL


def _joint(column: shapely.Point, missed: list[shapely.Geometry], reach: float) -> Plan:
    """Where most of the members end; or else where they cross; or else their nearest point."""
    for shapes in (missed, shapely.union_all(missed)):
        ends = [(x, y) for x, y in shapely.get_coordinates(shapes).tolist()]
        if inside := Counter(end for end in ends if math.dist(end, (column.x, column.y)) <= reach):
            return inside.most_common(1)[0][0]
    x, y = shapely.shortest_line(column, shapely.union_all(missed)).coords[1]
    return x, y
