"""The column lines of a frame, sorted into groups that behave alike."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from susulan.base.arrays import Array, Mask
from susulan.building.parts import Profile
from susulan.building.plan import Plan
from susulan.building.wear import CLASS_AS_LOAD
from susulan.frame import Frame
from susulan.sections.deterioration import (
    DEMAND_SLOPE,
    FULL_LAP,
    column_rotation_capacity,
    load_ratio,
    mean_shear_strength,
    splice_stress_ratio,
)
from susulan.sections.strength import nominal_moment

Likeness = Callable[[Profile], Hashable]  # what must be equal in columns that one stands for
_SHEAR_MATTERS = 0.4  # Vp / Vn with no load, which is about 0.6 under gravity
_NO_SPREAD = 0.25  # m: lines that spread less than this along an axis stand in one row
_HEAVIER = 0.12  # of Ag fc, over the mean: that takes a sixth off the rotation that a column can bear


@dataclass(frozen=True)
class ColumnLine:
    """All that stands on one point of the plan, from the ground up, as numbers among the frame's."""

    plan: Plan
    joints: tuple[int, ...]
    columns: tuple[int, ...]
    inserts: tuple[int, ...]  # its beam-column joints and its springs


@dataclass(frozen=True, eq=False)
class Group:
    """Like lines, for which stand two in a row or four in a rectangle.

    These lie a standard deviation to each side of the mean. That keeps the first and second moments of the lines'
    places, and so their stiffness in twist and in overturning.
    """

    lines: tuple[ColumnLine, ...]
    places: tuple[tuple[float, ...], ...]  # the one or two X of the stand-ins, and their Y
    shares: Array  # (line, X, Y): how each line is shared among them. A line in the middle counts to both sides

    @classmethod
    def of(cls, lines: Sequence[ColumnLine]) -> "Group":
        points, shares, places = np.array([line.plan for line in lines]), np.ones((1, len(lines))), []
        for values in points.T:
            mean, spread = float(values.mean()), float(values.std())
            places.append((mean - spread, mean + spread) if spread > _NO_SPREAD else (mean,))
            if spread > _NO_SPREAD:
                shares = np.array([half for weights in shares for half in _halves(values, weights)])
        return cls(tuple(lines), tuple(places), shares.T.reshape(len(lines), *map(len, places)))


def _halves(values: Array, weights: Array) -> tuple[Array, Array]:
    """The weights, parted at their median value into two equal sums."""
    before, level = (values < values[:, None]) @ weights, (values == values[:, None]) @ weights
    low = np.clip((weights.sum() / 2 - before) / np.maximum(level, 1e-12), 0, 1).round(9)
    return weights * low, weights * (1 - low)


def as_drawn(profile: Profile) -> Hashable:
    return profile


def by_outline(profile: Profile) -> Hashable:
    """Columns of one size, whose bars follow their loads. `load_bands` sets the brittle ones apart."""
    if profile.hinge or profile.jacket or profile.wrap or not (profile.bars and profile.ties):
        return profile
    lapped = splice_stress_ratio(profile) < FULL_LAP
    return profile.depth, profile.width, profile.circular, profile.limbs, profile.materials, profile.plain, lapped


def groups_of(
    frame: Frame, lines: Iterable[ColumnLine], labels: Mapping[Plan, Hashable], likeness: Likeness = as_drawn
) -> list[Group]:
    """Lines with different labels are kept apart. A group no larger than its stand-ins is none."""
    alike = defaultdict(list)
    for line in lines:
        alike[_signature(frame, line, likeness), labels[line.plan]].append(line)
    groups = map(Group.of, alike.values())
    return [group for group in groups if len(group.lines) > group.shares[0].size]


def load_bands(frame: Frame, lines: Sequence[ColumnLine], compression: Array, likeness: Likeness) -> dict[Plan, int]:
    """0 for most lines, and more for those far heavier or more brittle than their like. A stand-in outlasts those."""
    alike, bands = defaultdict(list), dict[Plan, int]()
    for line in lines:
        alike[_signature(frame, line, likeness)].append(line)
    for group in alike.values():
        ratios, band = np.array([_load_ratios(frame, line, compression) for line in group]), 0
        if likeness is by_outline:
            ratios = np.column_stack([ratios, [_brittleness(frame, line) for line in group]])
        left = np.ones(len(group), dtype=bool)
        while left.any():
            even = _even(ratios, left)
            bands |= {line.plan: band for line, within in zip(group, even, strict=True) if within}
            left, band = left & ~even, band + 1
    return bands


def _even(ratios: Array, among: Mask) -> Mask:
    """Without the heaviest, until none is far over the mean."""
    lighter = among & (ratios - ratios[among].mean(axis=0) <= _HEAVIER).all(axis=1)
    return _even(ratios, lighter) if 0 < lighter.sum() < among.sum() else among


def _load_ratios(frame: Frame, line: ColumnLine, compression: Array) -> list[float]:
    """Of its columns and its footing; and the damage that a survey found, counted as load."""
    columns = [(frame.elements[k].profile, float(compression[k])) for k in line.columns]
    inserts: list[Any] = [frame.inserts[k] for k in line.inserts]
    ratios = [load_ratio(profile, load) if profile.bars else 0.0 for profile, load in columns]
    ratios += [CLASS_AS_LOAD * max(frame.elements[k].wear.spent, 1.0) for k in line.columns]
    return ratios + [insert.utilization(columns[0][1]) for insert in inserts]


def _brittleness(frame: Frame, line: ColumnLine) -> list[float]:
    """Each column's want of rotation capacity and of strength, about each axis. A sixth less counts as `_HEAVIER`."""
    found = []
    for index, axis in product(line.columns, (0, 1)):
        profile, span, capacity = frame.elements[index].profile, frame.shear_span(index), 1.0
        moment = 1.0
        if profile.bars and profile.ties:
            strength = min(mean_shear_strength(part, 0.0, span, axis, 0.0) for part in profile.stretches)
            moment = nominal_moment(profile, 0.0, 90.0 * axis)
            in_shear = max(moment / span / strength - _SHEAR_MATTERS, 0.0)
            capacity = column_rotation_capacity(profile, 0.0, axis) * math.exp(-DEMAND_SLOPE * in_shear)
        found += [_HEAVIER * math.log(value, 5 / 6) for value in (capacity, moment)]
    return found


def _signature(frame: Frame, line: ColumnLine, likeness: Likeness) -> Hashable:
    joints, columns = [frame.joints[k] for k in line.joints], [frame.elements[k] for k in line.columns]
    links = [link for k in line.inserts for link in frame.inserts[k].links]
    return (
        tuple((joint.position[2], joint.floor, joint.fixed) for joint in joints),
        tuple(
            (one.story, likeness(one.profile), one.y_axis, one.stiffness, one.pinned, one.wear.spent > 4)
            for one in columns
        ),
        tuple((line.joints.index(link.joints[0]), link.direction) for link in links),
        tuple(frame.inserts[k].likeness for k in line.inserts),
    )


def plain_lines(frame: Frame) -> list[ColumnLine]:
    """Those that run from floor to floor, and that meet only level beams and whole panels. The others are odd."""
    plans = [joint.position[:2] for joint in frame.joints]
    joints, columns, inserts = (defaultdict[Plan, list[int]](list) for _ in range(3))
    odd: set[Plan] = set()
    for index in sorted(range(len(plans)), key=lambda k: frame.joints[k].position[2]):
        joints[plans[index]].append(index)
    for index, element in enumerate(frame.elements):
        i, j = frame.joints[element.i], frame.joints[element.j]
        if element.kind == "column" and j.floor and "/" not in element.name:
            columns[plans[element.i]].append(index)
        elif element.kind != "beam" or (i.position[2], i.floor) != (j.position[2], j.floor):
            odd |= {plans[element.i], plans[element.j]}
    for index, insert in enumerate(frame.inserts):
        touched = {plans[joint] for link in insert.links for joint in link.joints}
        if insert.merges == "by line":
            inserts[touched.pop()].append(index)
        elif insert.merges == "never":
            odd |= touched
    lines = (ColumnLine(plan, tuple(joints[plan]), tuple(own), tuple(inserts[plan])) for plan, own in columns.items())
    return [line for line in lines if line.plan not in odd and _holds_its_joints(frame, line)]


def _holds_its_joints(frame: Frame, line: ColumnLine) -> bool:
    """Not so where beams of another floor cross at the same point, with no column there."""
    ends = {joint for k in line.columns for joint in (frame.elements[k].i, frame.elements[k].j)}
    ends |= {joint for k in line.inserts for link in frame.inserts[k].links for joint in link.joints}
    return ends == set(line.joints)
