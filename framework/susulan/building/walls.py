"""Shear walls, placed in plan. One with openings becomes piers and the coupling beams between them."""

import math
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

import shapely

from susulan.base.errors import InputError
from susulan.building import profiles, schema
from susulan.building.drawn import chain
from susulan.building.grid import Spot, split_places
from susulan.building.layout import Layout
from susulan.building.parts import Member, Story
from susulan.building.plan import NEAR, TOLERANCE, Line, overlap, plan_key, point_along, runs_forward
from susulan.building.stories import floor_shape

_LEAST_PIER, _LEAST_LINTEL = 0.1, 0.15  # m


@dataclass(frozen=True)
class PlacedWall:
    """One story of a wall, or of one of its piers."""

    member: Member
    label: str
    ends: tuple[Spot, Spot]
    on_ground: bool


def place_walls(layout: Layout) -> tuple[list[PlacedWall], list[Member]]:
    """The walls, and the coupling beams over their openings."""
    walls, beams = [], []
    for index, table in enumerate(layout.file.walls):
        with layout.source.at("walls", index):
            numbers = layout.story_numbers(table.stories)
            for label, ends in _wall_lines(layout, table).items():
                piers, ground = _piers(table, label, ends), layout.ground.wall_level(label, ends)
                for story in (layout.stories[number - 1] for number in numbers):
                    if not (
                        heights := layout.ground.standing(round(story.foot, 6) + 0.0, round(story.elevation, 6), ground)
                    ):
                        continue
                    if not _meets_floor(layout, story, (ends[0].at, ends[1].at)):
                        raise InputError(
                            f"{label} lies outside the plan of story {story.number}. Give the wall its stories."
                        )
                    members = [_wall(layout, table, story, name, spots, heights) for name, spots in piers.items()]
                    walls += [
                        PlacedWall(m, label, at, heights[0] == ground)
                        for m, at in zip(members, piers.values(), strict=True)
                    ]
                    beams += _coupling_beams(layout, table, label, members, story.number + 1 in numbers)
    for number in range(1, len(layout.stories) + 1):
        for a, b in combinations([wall.member for wall in walls if wall.member.story == number], 2):
            if overlap(a.line, b.line) > (NEAR if layout.drawn else TOLERANCE):
                raise layout.source.error(("walls",), f"{a.name} and {b.name} overlap. Move or shorten one.")
    return walls, beams


def _wall(
    layout: Layout, table: schema.Wall, story: Story, label: str, ends: tuple[Spot, Spot], heights: tuple[float, float]
) -> Member:
    file, line = layout.file, (ends[0].at, ends[1].at)
    material = profiles.materials(file.concrete, file.steel, layout.tables[story.number - 1][1], table)
    return Member(
        name=f"W:{label}:{story.number}",
        kind="wall",
        story=story.number,
        start=line[0],
        end=line[1],
        profile=profiles.wall_profile(table.name or label, table, math.dist(*line), material),
        stiffness=table.stiffness or file.modeling.stiffness.walls,
        elevations=heights,
        axial_stiffness=table.axial_stiffness,
        shear_stiffness=table.shear_stiffness,
    )


def _meets_floor(layout: Layout, story: Story, line: Line) -> bool:
    if not story.bays:  # a floor that is all drawn is whatever is drawn
        return True
    on_slab = layout.drawn and floor_shape(story).dwithin(shapely.LineString(line), NEAR)
    return on_slab or any(overlap(line, slot.line) > -TOLERANCE for slot in layout.slots if slot.story == story.number)


def _wall_lines(layout: Layout, table: schema.Wall) -> dict[str, tuple[Spot, Spot]]:
    """By label, with end i first."""
    by_length = (table.at, table.direction, table.length)
    if (any(by_length) or table.offset) if table.between else not all(by_length):
        raise InputError('place a wall with between = "A1-B1", or with at, direction and length.')
    if not table.between:
        return _by_length(layout, table)
    lines = {}
    for a, b in (leg for text in table.between for leg in _legs(layout, text)):
        if table.openings and not runs_forward((a.at, b.at)):
            raise InputError(f'openings are measured from the end nearer A1. Write between = "{b.name}-{a.name}".')
        ends = (a, b) if runs_forward((a.at, b.at)) else (b, a)
        lines[f"{ends[0].name}-{ends[1].name}"] = ends
    return lines


def _legs(layout: Layout, text: str) -> list[tuple[Spot, Spot]]:
    """The name of a grid line stands for the whole of it."""
    grid, names = layout.grid, [name.strip() for name in split_places(text)]
    if len(names) > 1 and not any(name.isalpha() or name.isdecimal() for name in names):
        if len(names) == 2 and not any(name.upper() in grid.points for name in names):
            grid.region(text)  # its message says which line is missing
        return chain(grid, text)
    region = grid.region(text)
    if sum(a != b for a, b in zip(region.first, region.last, strict=True)) != 1:
        raise InputError(f'{text!r} is not two points. Write it like "A1-B1".')
    return [(grid.spot(region.first), grid.spot(region.last))]


def _by_length(layout: Layout, table: schema.Wall) -> dict[str, tuple[Spot, Spot]]:
    assert table.at and table.direction and table.length
    grid, (origin, *others) = layout.grid, layout.grid.spots(table.at)
    if others:
        raise InputError(f'at takes one grid point, such as "B2", not {table.at!r}.')
    sign, axis = -1 if table.direction[0] == "-" else 1, "xy".index(table.direction[-1])
    steps = sorted(sign * step for step in (table.offset, table.offset + table.length))
    start, end = ((origin.at[0] + step * (1 - axis), origin.at[1] + step * axis) for step in steps)
    last = (grid.x, grid.y)[axis][-1]
    if last and not layout.drawn and (start[axis] < -TOLERANCE or end[axis] > last + TOLERANCE):
        raise InputError("the wall runs off the grid. Shorten it, or turn its direction.")
    label = f"{origin.name}{table.direction:+>2}" + (f"{table.offset:g}" if table.offset else "")
    first, second = (origin if at == origin.at else Spot(label, at, at) for at in (start, end))
    return {label: (first, second)}


def _piers(table: schema.Wall, label: str, ends: tuple[Spot, Spot]) -> dict[str, tuple[Spot, Spot]]:
    """What stands between the openings, numbered from end i; or the whole wall."""
    if not table.openings:
        if table.coupling_beams:
            raise InputError("coupling_beams lie over openings, and this wall has none. Give it openings.")
        return {label: ends}
    line, openings = (ends[0].at, ends[1].at), sorted(table.openings, key=lambda opening: opening.offset)
    cuts = [0.0, *(at for one in openings for at in (one.offset, one.offset + one.width)), math.dist(*line)]
    if any(end - start < _LEAST_PIER - TOLERANCE for start, end in zip(cuts[::2], cuts[1::2], strict=True)):
        raise InputError(f"{label} is {cuts[-1]:g} m long, and its openings leave no pier on one side. Check them.")
    inner = [Spot(label, at, at) for at in (plan_key(point_along(line, cut)) for cut in cuts[1:-1])]
    spots = [ends[0], *inner, ends[1]]
    return {f"{label}.{k}": pier for k, pier in enumerate(zip(spots[::2], spots[1::2], strict=True), 1)}


def _coupling_beams(layout: Layout, table: schema.Wall, label: str, piers: list[Member], goes_on: bool) -> list[Member]:
    """Each is the wall over an opening and, if the wall `goes_on`, that under the window of the next story."""
    beams, openings = [], sorted(table.openings, key=lambda opening: opening.offset)
    for number, ((left, right), opening) in enumerate(zip(pairwise(piers), openings, strict=True), 1):
        story = layout.stories[left.story - 1]
        lintel = story.height - opening.sill - opening.height
        if lintel < -TOLERANCE:
            raise InputError(f"an opening is higher than story {story.number}, of {story.height:g} m. Check it.")
        depth, name = round(lintel + opening.sill * goes_on, 3), f"B:{label}.{number}"
        if table.coupling_beams:
            profile = layout.profile(table.coupling_beams, "beam", layout.tables[story.number - 1][1], table)
        elif depth >= _LEAST_LINTEL:
            profile = profiles.lintel_profile(f"{left.profile.name} lintel", table, depth, left.profile.materials)
        else:
            continue
        own = layout.file.sections[table.coupling_beams].stiffness if table.coupling_beams else None
        beam = replace(
            left, name=f"{name}:{story.number}", kind="beam", start=left.end, end=right.start, profile=profile
        )
        beams.append(
            replace(
                beam,
                stiffness=own or layout.file.modeling.stiffness.beams,
                elevations=(left.elevations[1],) * 2,
                coupling=True,
            )
        )
    return beams
