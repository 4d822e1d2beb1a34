"""The columns and beams that [[columns]] and [[beams]] draw, on the grid or off it."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from susulan.base.errors import InputError
from susulan.building import schema
from susulan.building.grid import Grid, Point, Spot, point_name, split_places
from susulan.building.plan import APART, Line, Plan, lies_on, measured, middle, plan_key, point_along, runs_forward
from susulan.building.slots import NONE, Slot

Ends = tuple[tuple[Spot, Spot], str]  # and a label, if the ends have no names
_WAYS = {"x": (1, 0), "y": (0, 1), "-x": (-1, 0), "-y": (0, -1)}


def level_in_story(table: schema.Columns | schema.Beams, story: int, height: float) -> tuple[float, float] | None:
    """None for a member whose ends are at floors, as usual."""
    level, is_column = table.level, isinstance(table, schema.Columns)
    if level is None:
        return None
    if not story or max(level) > height + 1e-3 or (min(level) < 0 and story > 1):
        raise InputError(f"level is in m above the foot of the story, from 0 to {height:g}. Check it, and the stories.")
    low, high = (height if value > height - APART else 0.0 if abs(value) < APART else value for value in level)
    if is_column and high < low + APART:
        raise InputError("a column's level is that of its foot and then of its top, as in level = [0, 1.8].")
    if not is_column and low == high == 0:
        raise InputError(f"level 0 is the floor below. Write stories = {story - 1}, with no level.")
    return None if (low, high) == (0.0 if is_column else height, height) else (low, high)


def beam_ends(table: schema.Beams, grid: Grid, columns: Sequence[Spot], bays: set[Point]) -> Iterator[Ends]:
    """Of each beam that a table draws in one story, in the order written."""
    ways = {"between": (None, None), "at": (table.direction, table.length), "bays": (table.direction, None)}
    used = [key for key in ways if getattr(table, key)]
    complete = len(used) == 1 and ways[used[0]] == (table.direction, table.length)
    if not complete or (table.at and not all(ways["at"])) or (table.bays and table.direction not in ("x", "y")):
        raise InputError(
            'place beams with between = "A1-P1"; cantilevers with at, direction and length; '
            'or secondary beams with bays and direction = "x" or "y".'
        )
    sloping = bool(table.level and table.level[0] != table.level[1])
    for text in table.between:
        for a, b in chain(grid, text):
            yield from ((ends, "") for ends in ([(a, b)] if sloping else _spans(a, b, columns)))
    for text in table.at:
        yield from _cantilevers(table, grid, text, columns)
    for text in table.bays:
        yield from _secondary(table, grid, text, bays)


def chain(grid: Grid, text: str) -> list[tuple[Spot, Spot]]:
    """The legs of "A1-P1-P2"."""
    legs = list(pairwise(map(grid.named, split_places(text))))
    if not legs or any(math.dist(a.at, b.at) < APART - 1e-9 for a, b in legs):
        raise InputError(f'{text!r} is not two points, or a chain of them. Write it like "A1-B1" or "A1-P1-P2".')
    return legs


def _spans(a: Spot, b: Spot, columns: Sequence[Spot]) -> list[tuple[Spot, Spot]]:
    """A beam is one member from each column to the next."""
    line, length = (a.at, b.at), math.dist(a.at, b.at)
    passed = {spot for spot in columns if lies_on(line, spot.at)}
    inner = sorted((at, spot) for spot in passed if APART <= (at := measured(line, spot.at)[0]) <= length - APART)
    return list(pairwise([a, *(spot for _, spot in inner), b]))


def _cantilevers(table: schema.Beams, grid: Grid, text: str, columns: Sequence[Spot]) -> Iterator[Ends]:
    assert table.direction and table.length
    roots = grid.spots(text)
    if len(roots) > 1 and not (roots := list(dict.fromkeys(filter(grid.holder(text), columns)))):
        raise InputError(f"no column stands at {text!r} in those stories. Check the place and the stories.")
    way, suffix = _WAYS[table.direction], f"{table.direction:+>2}"
    for root in roots:
        at, nominal = (plan_key((x + way[0] * table.length, y + way[1] * table.length)) for x, y in root[1:])
        yield (root, Spot(root.name + suffix, at, nominal)), root.name + suffix


def _secondary(table: schema.Beams, grid: Grid, text: str, bays: set[Point]) -> Iterator[Ends]:
    region = None if text.strip().lower() == "all" else grid.region(text)
    chosen = [bay for bay in sorted(bays) if region is None or all(point in region for point in grid.corners(bay))]
    if not chosen or len(grid.corners(chosen[0])) < 4:
        raise InputError(f'{text!r} holds no whole bay in those stories. Name two opposite corners, as in "A1-B2".')
    for bay in chosen:
        a, b, c, d = map(grid.spot, grid.corners(bay))
        girders = ((a, b), (c, d)) if table.direction == "x" else ((a, c), (b, d))
        for number in range(1, table.count + 1):
            label = f"{point_name(bay)}-{d.name}.{table.direction}{number}"
            start, end = (_between(*girder, number / (table.count + 1), label) for girder in girders)
            yield (start, end), label


def _between(a: Spot, b: Spot, share: float, name: str) -> Spot:
    def on(line: Line) -> Plan:
        return plan_key(point_along(line, share * math.dist(*line)))

    return Spot(name, on((a.at, b.at)), on((a.nominal, b.nominal)))


def forward(
    ends: tuple[Spot, Spot], level: tuple[float, float] | None
) -> tuple[tuple[Spot, ...], tuple[float, float] | None]:
    """With end i first."""
    return (ends, level) if runs_forward((ends[0].at, ends[1].at)) else (ends[::-1], level and (level[1], level[0]))


def mark_perimeter(slots: list[Slot]) -> None:
    """Of one story: the drawn members on the edge of what its beams enclose, or else round its columns."""
    beams = [slot.line for slot in slots if slot.kind == "beam" and not slot.level and slot.section != NONE]
    outline = enclosed(beams)
    if outline.is_empty:
        outline = shapely.multipoints([spot.at for slot in slots for spot in slot.spots]).convex_hull
    edge = outline.boundary if outline.area else outline
    drawn = [slot for slot in slots if slot.drawn]
    near = shapely.dwithin(edge, shapely.points([(*slot.line, middle(slot.line)) for slot in drawn]), APART)
    for slot, on_edge in zip(drawn, near.all(axis=1).tolist(), strict=True):
        slot.on_perimeter = on_edge


def enclosed(lines: Sequence[Line], *areas: shapely.Geometry) -> shapely.Geometry:
    """All that these lines and areas surround."""
    margin = APART / 2  # closes the gaps that rounded coordinates leave
    strips = shapely.buffer([*map(shapely.LineString, lines), *areas], margin, cap_style="square", join_style="mitre")
    filled = [shapely.Polygon(part.exterior) for part in shapely.get_parts(shapely.union_all(strips))]
    return (
        shapely.union_all(filled).buffer(-1.0001 * margin, join_style="mitre").buffer(1e-4 * margin, join_style="mitre")
    )
