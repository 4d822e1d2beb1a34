"""What the layout of a building shows of its irregularities."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
import shapely

from susulan.base.arrays import Array
from susulan.building import Building
from susulan.building.drawn import enclosed
from susulan.building.parts import Member
from susulan.building.plan import APART, NEAR, TOLERANCE, direction, main_axis, middle, overlap

_SKEW = math.sin(math.radians(2))  # a member within this of X or Y is parallel to it
_CORNER = math.sin(math.radians(45))  # a gentler turn of the outline is no corner


@dataclass(frozen=True)
class FloorPlan:
    """One floor."""

    corner: float  # the worst re-entrant corner: the smaller of its two projections, over the plan's size that way
    opening: float  # over the gross area
    thickness: float  # of its slabs, on average


def members_by_story(building: Building, *kinds: str) -> list[list[Member]]:
    stories: list[list[Member]] = [[] for _ in building.stories]
    for member in building.members:
        if member.kind in kinds:
            stories[member.story - 1].append(member)
    return stories


def plans(building: Building) -> list[FloorPlan]:
    """A place without a slab is an opening if beams or slabs surround it, and otherwise lies outside the plan."""
    found = []
    for story, members in zip(building.stories, members_by_story(building, "beam", "wall"), strict=True):
        lines = [member.line for member in members if member.elevations[1] > story.elevation - TOLERANCE]
        outline = enclosed(lines, *(slab.shape for slab in story.slabs))
        area = sum(slab.shape.area for slab in story.slabs)
        thickness = sum(slab.shape.area * slab.thickness for slab in story.slabs) / area if area else 0.0
        opening = round(1 - area / outline.area, 8) + 0.0 if outline.area else 0.0
        found.append(FloorPlan(max(map(_worst_corner, shapely.get_parts(outline)), default=0.0), opening, thickness))
    return found


def _worst_corner(outline: shapely.Polygon) -> float:
    """From each re-entrant corner, along both of its edges, to where the plan ends or begins again."""
    if not outline.area:
        return 0.0
    outline = shapely.geometry.polygon.orient(outline.simplify(NEAR))
    corners, worst = shapely.get_coordinates(outline.exterior)[:-1], 0.0
    for before, corner, after in zip(np.roll(corners, 1, 0), corners, np.roll(corners, -1, 0), strict=True):
        back, on = (np.array(direction((corner, other))) for other in (before, after))
        if back[0] * on[1] - back[1] * on[0] > _CORNER:
            start, shares = corner + NEAR * (back + on), []
            for way in (back, on):
                along = corners @ way
                free = along.max() - corner @ way
                blocked = shapely.LineString([start, start + free * way]).intersection(outline)
                reach = shapely.Point(start).distance(blocked) + NEAR if blocked.length > APART else free
                shares.append(reach / np.ptp(along))
            worst = max(worst, round(float(min(shares)), 9))
    return worst


def runs_along(member: Member, axis: int) -> bool:
    return member.kind != "column" and main_axis(member.line) == axis


def system_widths(building: Building, axis: int) -> Array:
    """How far each story's columns, and its walls that lie this way, reach along an axis."""
    widths = []
    for members in members_by_story(building, "column", "wall"):
        working = [member for member in members if member.kind == "column" or runs_along(member, axis)]
        widths.append(np.ptp([point[axis] for m in working for point in (m.start, m.end)] or [0.0]))
    return np.array(widths)


def skewed(building: Building) -> list[str]:
    """Walls and the beams between columns that follow neither X nor Y, and turned columns that are stiffer one way."""
    columns = {(member.start, member.story) for member in building.members if member.kind == "column"}

    def is_askew(member: Member) -> bool:
        if member.kind == "column":
            return abs(math.sin(2 * member.angle)) > 1e-6 and not math.isclose(*member.profile.inertia, rel_tol=1e-6)
        framed = member.kind == "wall" or (
            {(end, member.story) for end in member.line} <= columns and not all(member.pinned)
        )
        return framed and min(map(abs, direction(member.line))) > _SKEW

    return [member.name for member in building.members if is_askew(member)]


def discontinuities(building: Building) -> tuple[list[Member], list[Member]]:
    """The columns and walls whose load path steps out of their plane, and those whose path breaks within it."""
    stories, out_of_plane, in_plane = members_by_story(building, "column", "wall"), [], []
    grounded = {support.at for support in building._supports}
    for below, above in pairwise(stories):
        points = {member.start for member in below if member.kind == "column"}
        walls = [member for member in below if member.kind == "wall"]
        ended = [wall for wall in walls if not any(_shares(wall, other) for other in above if other.kind == "wall")]
        planes: dict[int, set[float]] = defaultdict(set)
        for member, axis in product(below, (0, 1)):
            if member.kind == "column" or runs_along(member, axis):
                planes[axis].add(_line(member, axis))
        for member in (member for member in above if building._junctions.along[member.name][0] not in grounded):
            if member.kind == "wall":
                leaves, breaks = _wall_steps(member, walls, ended, planes)
            elif member.elevations[0] > building.stories[member.story - 1].foot + TOLERANCE:
                continue  # it stands on a landing, or on another piece
            elif member.start in points or any(_meets(member, wall) for wall in walls):
                continue
            else:
                supported = [_line(member, axis) in planes[axis] for axis in (0, 1)]
                leaves, breaks = not all(supported), any(supported)
            out_of_plane += [member] if leaves else []
            in_plane += [member] if breaks else []
    return out_of_plane, in_plane


def columns_in_walls(building: Building, axis: int) -> set[str]:
    """The names of the columns that stand on a wall along `axis`, which they bound and so cannot sway alone."""
    walls = [member for member in building.members if member.kind == "wall" and runs_along(member, axis)]
    columns = [member for member in building.members if member.kind == "column"]
    return {column.name for column in columns for wall in walls if wall.story == column.story and _meets(column, wall)}


def _wall_steps(
    wall: Member, below: list[Member], ended: list[Member], planes: dict[int, set[float]]
) -> tuple[bool, bool]:
    axis = main_axis(wall.line)
    if under := [other for other in below if _shares(wall, other)]:
        return False, sum(other.profile.inertia[0] for other in under) < wall.profile.inertia[0] * (1 - 1e-6)
    moved_from = {_line(other, axis) for other in ended if runs_along(other, axis)}
    line = _line(wall, axis)
    leaves = line not in planes[axis] or bool(moved_from and line not in moved_from)
    return leaves, not leaves


def _line(member: Member, axis: int) -> float:
    return round(middle(member.line)[1 - axis], 6)


def _meets(a: Member, b: Member) -> bool:
    return overlap((a.start, a.end), (b.start, b.end)) > -TOLERANCE


def _shares(a: Member, b: Member) -> bool:
    return overlap((a.start, a.end), (b.start, b.end)) > TOLERANCE


def perimeter_bays(building: Building, axis: int, with_frames: bool) -> Array:
    """The bays of framing along an axis, on the side of each story that has fewer. A wall counts length over height."""
    counts = []
    grouped = members_by_story(building, "column", "wall"), members_by_story(building, "beam")
    for story, upright, beams in zip(building.stories, *grouped, strict=True):
        columns = {member.start for member in upright if member.kind == "column"}
        walls = [member for member in upright if member.kind == "wall" and runs_along(member, axis)]
        bays: dict[float, float] = defaultdict(float)
        beams = [beam for beam in beams if beam.elevations[0] > story.elevation - TOLERANCE and not any(beam.pinned)]
        for wall in walls:
            bays[_line(wall, axis)] += math.dist(wall.start, wall.end) / story.height
        for beam in beams if with_frames else ():
            if runs_along(beam, axis) and {beam.start, beam.end} <= columns:
                bays[_line(beam, axis)] += not any(_shares(beam, wall) for wall in walls)
        across = [round(point[1 - axis], 6) for member in upright for point in (member.start, member.end)]
        counts.append(min(bays[min(across)], bays[max(across)]))
    return np.array(counts)
