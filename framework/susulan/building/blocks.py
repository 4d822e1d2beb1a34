"""Parts of a floor that nothing joins. The model has one rigid floor a story, which would tie them together."""

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from susulan.base.errors import InputError
from susulan.building.building import Building
from susulan.building.parts import Member, Story
from susulan.building.plan import NEAR

_JOINT = 0.3  # m: half of the widest beam that may lie between two slabs
Part = tuple[int, int]  # a story, and a connected part of the floor on top of it


def split_floors(building: Building) -> list[int]:
    """The stories whose floor is in separate parts. Whole blocks, or towers, that stand apart are refused."""
    owners = {member: (story.number, k) for story in building.stories for member, k in _parts(building, story).items()}
    parts = sorted(set(owners.values()))
    split = sorted({story for story, k in parts if any(other == story and n != k for other, n in parts)})
    for lowest in split:
        blocks = _blocks({member: part for member, part in owners.items() if part[0] >= lowest})
        apart = [block for block in blocks if len({member.story for member in block}) >= min(lowest, 2)]
        if len(apart) > 1:
            first, second = (block[0].name for block in apart[:2])
            raise InputError(
                f"{building.source}: from story {lowest} up, no slab, beam or wall joins the block of {first} to that "
                f"of {second}. They would sway apart, but the model has one rigid floor a story. Run each block by "
                "itself, from a file that leaves the other out; or draw the slab or the beams that join them."
            )
    return sorted({*split, *(story.number for story in building.stories if _has_two_plates(building, story))})


def _has_two_plates(building: Building, story: Story) -> bool:
    """Whether slabs that do not touch each have columns of their own. Beams between them are no diaphragm."""
    plates = shapely.get_parts(shapely.union_all([slab.shape.buffer(_JOINT) for slab in story.slabs]))
    uprights = [shapely.multipoints(m.line) for m in building.members if m.story == story.number and m.kind != "beam"]
    return len(plates) > 1 and sum(shapely.intersects(plate, uprights).sum() > 2 for plate in plates) > 1


def _parts(building: Building, story: Story) -> dict[Member, int]:
    """The part of its floor that each column and wall of a story holds up."""
    own = [m for m in building.members if m.story == story.number and max(m.elevations) > story.foot + NEAR]
    uprights = [m for m in own if m.kind != "beam" and m.elevations[1] > story.elevation - NEAR]
    beams = [shapely.LineString(member.line) for member in own if member.kind == "beam"]
    if not (story.slabs or beams) or (story.bays and not story.slabs):  # the file itself says that they share a floor
        return dict.fromkeys(uprights, 0)
    feet = [shapely.MultiPoint(m.line).convex_hull.buffer(max(_thickness(m) / 2, NEAR), 2) for m in uprights]
    shapes = np.array([*beams, *shapely.get_parts([slab.shape for slab in story.slabs]), *feet])
    pairs = shapely.STRtree(shapes).query(shapes, "dwithin", NEAR)
    labels = connected_components(coo_array((np.ones(pairs.shape[1]), pairs)))[1]
    floors = set(labels[: -len(feet) or None].tolist())  # a column with nothing on it passes the floor by
    return {m: k for m, k in zip(uprights, labels[len(shapes) - len(feet) :].tolist(), strict=True) if k in floors}


def _thickness(member: Member) -> float:
    return member.profile.width if member.kind == "wall" else max(member.profile.depth, member.profile.width)


def _blocks(owners: dict[Member, Part]) -> list[list[Member]]:
    """The columns and walls of each set of parts that stand on one another."""
    numbers = {part: k for k, part in enumerate(dict.fromkeys(owners.values()))}
    members, own = list(owners), np.array([numbers[part] for part in owners.values()])
    hulls = [shapely.multipoints([end for m in members if owners[m] == part for end in m.line]) for part in numbers]
    hulls, stories = shapely.convex_hull(hulls), np.array([story for story, _ in numbers])
    under, over = shapely.STRtree(hulls).query(hulls, "dwithin", NEAR)
    stacked = np.abs(stories[under] - stories[over]) == 1
    graph = coo_array((np.ones(stacked.sum()), (under[stacked], over[stacked])), shape=(len(numbers),) * 2)
    labels = connected_components(graph)[1][own]
    return [[m for m, k in zip(members, labels, strict=True) if k == label] for label in np.unique(labels)]
