"""Cutting a member where something meets it between its joints."""

import math
from dataclasses import replace

from susulan.building.parts import Member, Profile
from susulan.frame.data import Element, Frame, Joint

_SHORTEST = 0.2  # m, of a piece between its rigid ends


def cut_column(frame: Frame, name: str, profile: Profile, elevation: float) -> tuple[Frame, int]:
    """The frame with a joint on this column at, or near, this elevation; and that joint.

    The pieces are named like "C:A1:1/1", from the foot up.
    """
    pieces = [k for k, element in enumerate(frame.elements) if element.member == name]
    index = next((k for k in pieces if frame.positions[frame.elements[k].j, 2] > elevation), pieces[-1])
    whole = frame.elements[index]
    x, y, foot = frame.joints[whole.i].position
    low, high = foot + whole.rigid_ends[0], frame.joints[whole.j].position[2] - whole.rigid_ends[1]
    if elevation < low + _SHORTEST and index != pieces[0]:
        return frame, whole.i
    if elevation > high - _SHORTEST or high - low < 2 * _SHORTEST:
        return frame, whole.j
    joint = len(frame.joints)
    lower = replace(whole, j=joint, rigid_ends=(whole.rigid_ends[0], 0.0), pinned=(whole.pinned[0], False))
    upper = replace(whole, i=joint, rigid_ends=(0.0, whole.rigid_ends[1]), pinned=(False, whole.pinned[1]))
    elements = [*frame.elements[:index], lower, upper, *frame.elements[index + 1 :]]
    joints = *frame.joints, Joint((x, y, max(elevation, low + _SHORTEST)))
    base, top = (frame.joints[k].position[2] for k in (frame.elements[pieces[0]].i, frame.elements[pieces[-1]].j))
    for number, k in enumerate(range(pieces[0], pieces[-1] + 2), 1):
        shares = ((joints[end].position[2] - base) / (top - base) for end in (elements[k].i, elements[k].j))
        part = profile.piece(*shares)
        elements[k] = replace(
            elements[k], name=f"{name}/{number}", profile=part if number == 1 else replace(part, splice=0.0)
        )
    return replace(frame, joints=joints, elements=tuple(elements)), joint


def cut_beam(frame: Frame, ends: tuple[int, int]) -> tuple[Frame, int]:
    """The frame with a joint at, or near, the middle of the beam between two joints; and that joint."""
    middle = frame.positions[list(ends)].mean(axis=0)

    def detour(element: Element) -> float:
        way = sum(math.dist(middle, frame.positions[joint]) for joint in (element.i, element.j))
        return way - frame.distance(element.i, element.j) if element.kind == "beam" else math.inf

    index = min(range(len(frame.elements)), key=lambda k: detour(frame.elements[k]))
    whole, joint = frame.elements[index], len(frame.joints)
    nearest = min(whole.i, whole.j, key=lambda end: math.dist(middle, frame.positions[end]))
    if math.dist(middle, frame.positions[nearest]) < 2 * _SHORTEST:
        return frame, nearest
    share = math.dist(middle, frame.positions[whole.i]) / frame.distance(whole.i, whole.j)
    pieces = [
        replace(
            whole,
            name=f"{whole.name}{'.' if '/' in whole.name else '/'}{end + 1}",
            i=joint if end else whole.i,
            j=whole.j if end else joint,
            profile=whole.profile.piece(*part),
            whole_load=whole.whole_load * (part[1] - part[0]),
            rigid_ends=(whole.rigid_ends[0] * (1 - end), whole.rigid_ends[1] * end),
            in_joints=(whole.in_joints[0] * (1 - end), whole.in_joints[1] * end),
            pinned=(whole.pinned[0] and not end, whole.pinned[1] and bool(end)),
        )
        for end, part in enumerate(((0.0, share), (share, 1.0)))
    ]
    x, y, z = middle.round(6).tolist()
    joints = *frame.joints, Joint((x, y, z), frame.joints[ends[0]].floor)
    return replace(
        frame, joints=joints, elements=(*frame.elements[:index], *pieces, *frame.elements[index + 1 :])
    ), joint


def joint_on(frame: Frame, column: Member, elevation: float) -> int:
    """Or the one at its foot, where the ground is higher or lower than the story's."""
    found = (frame.joint_at((*column.start, z)) for z in (elevation, column.elevations[0]))
    return next(joint for joint in found if joint is not None)
