"""The check that every member has a path to the ground."""

import math
from collections import defaultdict
from collections.abc import Hashable

from susulan.building.parts import Member
from susulan.building.walls import TOLERANCE, overlap
from susulan.errors import InputError

_GROUND = "ground"


def check_support(members: list[Member], story_count: int) -> None:
    for number in range(1, story_count + 1):
        if not any(member.story == number and member.kind != "beam" for member in members):
            raise InputError(f"story {number} has no column or wall. Give it some.")
    feet, heads = _ends(members)
    meeting: dict[Hashable, set[int]] = defaultdict(set)
    for index in range(len(members)):
        for joint in feet[index] | heads[index]:
            meeting[joint].add(index)
    for index, member in enumerate(members):
        if member.kind != "beam" and not any(j == _GROUND or len(meeting[j]) > 1 for j in feet[index]):
            raise InputError(f"{member.name} floats: no column, beam or wall is under it. Remove it, or support it.")
    reached, front = set(meeting[_GROUND]), list(meeting[_GROUND])
    while front:
        index = front.pop()
        for joint in feet[index] | heads[index]:
            front += meeting[joint] - reached
            reached |= meeting[joint]
    if floating := [member.name for index, member in enumerate(members) if index not in reached]:
        raise InputError(
            f"{', '.join(floating[:5])}{' and others' if floating[5:] else ''} would float: no chain of "
            "members leads to the ground. Remove what floats, or put a column under it."
        )


def _ends(members: list[Member]) -> tuple[list[set[Hashable]], list[set[Hashable]]]:
    """The joints at the foot and the head of each member. A wall's edge is a joint with all that it meets."""
    feet: list[set[Hashable]] = []
    heads: list[set[Hashable]] = []
    for member in members:
        level = member.story - (member.kind != "beam")
        feet.append({(member.start, level) if level else _GROUND})
        heads.append({(member.end, member.story)})
    by_story = defaultdict(list)
    for index, member in enumerate(members):
        by_story[member.story].append(index)
    for index, wall in enumerate(members):
        if wall.kind != "wall":
            continue
        for level, own in ((wall.story - 1, feet[index]), (wall.story, heads[index])):
            for other in by_story[level] + by_story[level + 1]:
                member = members[other]
                shared = overlap((wall.start, wall.end), (member.start, member.end))
                at_level = member.story == level or member.kind != "beam"
                if level and at_level and other != index and (shared > TOLERANCE or _touch(wall, member)):
                    own.add((wall.name, level))
                    (heads if member.story == level else feet)[other].add((wall.name, level))
    return feet, heads


def _touch(wall: Member, member: Member) -> bool:
    length = math.dist(wall.start, wall.end)
    return any(
        math.dist(wall.start, point) + math.dist(point, wall.end) < length + TOLERANCE
        for point in (member.start, member.end)
    )
