"""The part of a slab that works with a beam."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from susulan.building.grid import Grid
from susulan.building.parts import Bar, Flange, Member, Profile, Slab, Story
from susulan.building.plan import APART, Line, Plan, direction, lies_on, main_axis, middle, plan_key
from susulan.building.stories import floor_shape, steel_in_slab

_FAR = 20.0  # m; no slab further than this from a beam matters to it
_POISSON = 0.2


class Side(NamedTuple):
    """The slab on one side of a beam, at mid-span."""

    slab: Slab
    width: float  # to the next beam or wall, or else to its own edge
    shared: bool  # with that next beam


def with_slabs(members: list[Member], story: Story, grid: Grid, flanges: bool) -> list[Member]:
    """The members of one story, with what the slab gives to the beams of its floor."""
    on_floor = [
        m for m in members if m.kind == "beam" and math.isclose(min(m.elevations), story.elevation, abs_tol=1e-5)
    ]
    if not on_floor or not (flanges or any(slab.stiffness for slab in story.slabs)):
        return members
    spans = _whole_spans(on_floor, [member for member in members if member.kind != "beam"])
    if story.slabs:
        sides = _sides(spans, [m.line for m in members if m.kind == "wall"], story)
    else:  # a plane frame has its slab on both sides
        starts = {grid.position(bay) for bay in story.bays}
        both = [Side(Slab(None, story.slab, 0.0, 0.0, 0.0), math.inf, True)] * 2
        sides = [both if beam.start in starts else [] for beam in spans]
    changed = {
        beam.name: replace(
            beam, flange=_flange(span, own, story) if flanges else None, slab_stiffness=_bending(span, own)
        )
        for beam, span, own in zip(on_floor, spans, sides, strict=True)
    }
    return [changed.get(member.name, member) for member in members]


def _whole_spans(beams: Sequence[Member], uprights: Sequence[Member]) -> list[Member]:
    """Each beam, stretched over the pieces that go on in line with it, to the next column or wall each way."""
    held = {plan_key(end) for member in uprights for end in member.line}
    walls = [member.line for member in uprights if member.kind == "wall"]
    onward: dict[Plan, list[Plan]] = defaultdict(list)
    for start, end in (map(plan_key, beam.line) for beam in beams):
        onward[start].append(end)
        onward[end].append(start)

    def last(behind: Plan, point: Plan) -> Plan:
        if point in held or any(lies_on(wall, point) for wall in walls):
            return point
        ahead = (to for to in onward[point] if to != behind and lies_on((behind, to), point))
        return next((last(behind, to) for to in ahead), point)

    lines = ([plan_key(end) for end in beam.line] for beam in beams)
    return [replace(beam, start=last(j, i), end=last(i, j)) for beam, (i, j) in zip(beams, lines, strict=True)]


def _sides(beams: Sequence[Member], walls: Sequence[Line], story: Story) -> list[list[Side]]:
    middles = np.repeat([middle(beam.line) for beam in beams], 2, axis=0)
    normals = np.array(
        [(-way * sin, way * cos) for beam in beams for cos, sin in [direction(beam.line)] for way in (1, -1)]
    )
    starts = middles + 0.8 * APART * normals
    points, rays = shapely.points(starts), shapely.linestrings(np.stack([starts, middles + _FAR * normals], axis=1))
    lines = shapely.linestrings([*(beam.line for beam in beams), *walls])
    ray, hit = shapely.STRtree(lines).query(rays, "intersects")
    # A beam across this one, such as a secondary beam at mid-span, does not end its slab.
    ends = shapely.get_coordinates(lines).reshape(-1, 2, 2)[hit]
    along = (ends[:, 1] - ends[:, 0]) / shapely.length(lines[hit])[:, None]
    beside = np.abs((along * normals[ray]).sum(axis=1)) < 0.7
    to_beam, ray, hit = np.full(len(rays), np.inf), ray[beside], hit[beside]
    np.fmin.at(to_beam, ray, shapely.distance(points[ray], shapely.intersection(rays[ray], lines[hit])))
    to_edge = shapely.distance(points, shapely.difference(rays, floor_shape(story).buffer(1e-4, join_style="mitre")))
    to_edge = np.nan_to_num(to_edge, nan=_FAR)
    sides: list[list[Side]] = [[] for _ in beams]
    under = dict(shapely.STRtree([slab.shape for slab in story.slabs]).query(points, "intersects").T.tolist())
    for k, slab in sorted(under.items()):
        width = float(min(to_beam[k], to_edge[k])) + 0.8 * APART
        sides[k // 2].append(Side(story.slabs[slab], round(width, 6), bool(to_beam[k] < to_edge[k] + APART)))
    return sides


def _flange(beam: Member, sides: list[Side], story: Story) -> Flange | None:
    """By SNI 2847:2019 Table 6.3.2.1, with the span between centrelines. A T or L beam has its own."""
    profile, sides = beam.profile, [side for side in sides if side.slab.thickness]
    if not sides or not profile.depth or profile.flange or profile.stated_inertia or beam.coupling:
        return None
    span, slab = math.dist(*beam.line), min(side.slab.thickness for side in sides)
    thickness = min(slab, profile.depth)
    most = min(8 * thickness, span / 8) if len(sides) == 2 else min(6 * thickness, span / 12)
    room = (side.width / (2 if side.shared else 1) - profile.width / 2 for side in sides)
    overhang = round(sum(min(most, max(width, 0.0)) for width in room), 3)
    return Flange(overhang, thickness, overhang * steel_in_slab(story, slab, main_axis(beam.line)))


def _bending(beam: Member, sides: list[Side]) -> float:
    """The inertia of a plate that bends with the beam about its own middle, as a shell does, over the beam's.

    A beam that is no deeper than the slab is a strip of it already.
    """
    plates = (
        side.slab.stiffness * side.slab.thickness**3 * _working_width(side.width * (1 if side.shared else 2), beam.line)
        for side in sides
        if beam.profile.depth > side.slab.thickness + 1e-3 or not beam.profile.depth
    )
    return round(sum(plates) / (12 * (1 - _POISSON**2)) / beam.profile.inertia[0], 3)


def _working_width(panel: float, beam: Line) -> float:
    """Of a plate between two beams that sway in a full sine wave, k = 2 pi / L. It follows from Levy's solution:

    b = (2 / k) (cosh kB - 1) / (sinh kB + kB) for each beam: half of a narrow panel B, and never over L / pi.
    """
    k = 2 * math.pi / math.dist(*beam)
    across = min(k * panel, 30.0)
    return 2 / k * (math.cosh(across) - 1) / (math.sinh(across) + across)


@lru_cache(maxsize=1024)
def with_flange(beam: Profile, flange: Flange | None) -> Profile:
    """As a T, with the slab's bars at its mid-depth. Its area stays that of the web, so nothing is weighed twice."""
    if not flange or beam.flange:
        return beam
    # Half of it counts for stiffness, since at one end it is in tension (Paulay and Priestley 1992).
    area, height = flange.overhang / 2 * flange.thickness, (beam.depth - flange.thickness) / 2
    added = area * flange.thickness**2 / 12 + area * beam.area / (area + beam.area) * height**2
    steel = [Bar(height, 0.0, math.sqrt(4 * flange.steel / math.pi), skin=True)] if beam.bars and flange.steel else []
    return replace(
        beam,
        inertia=(beam.inertia[0] + added, beam.inertia[1]),
        bars=(*beam.bars, *steel),
        flange=flange,
        middle=beam.middle and with_flange(beam.middle, flange),
        end_j=beam.end_j and with_flange(beam.end_j, flange),
    )
