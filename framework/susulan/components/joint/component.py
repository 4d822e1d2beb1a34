"""A beam-column joint, as scissors: the beams get a node of their own, which turns against the columns' each way."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from susulan.base.arrays import Array
from susulan.building import Building
from susulan.building.parts import Profile
from susulan.building.placed import Kind
from susulan.building.wear import CLASS_AS_LOAD
from susulan.building.weights import Load
from susulan.components.base import Answers, Gauge, Shape
from susulan.components.hinges import FixedLimits, Hinge, HingeReadings
from susulan.components.insert import Insert
from susulan.components.joint.spring import JointSpring, joint_spring, mean_spring
from susulan.components.parts import FiniteElement, Response, material
from susulan.frame import Frame, Link
from susulan.frame.data import Joint
from susulan.linear.structure import gravity_compression

_FREEDOMS = (4, 3, 2)  # about Y for sway in X, about X for sway in Y, and up
_HELD_IN_PLAN = True, True, False, False, False, True


@dataclass(frozen=True, kw_only=True, eq=False)
class BeamColumnJoint(Insert):
    """It is one hinge, whose two sides are sway in X and in Y. Its rotation is the joint's shear strain."""

    springs: tuple[JointSpring | None, ...]  # None where no beam runs that way
    turn: float  # of its two ways from X and Y, in rad

    about, rank = Kind("joint", two_way=True), 6
    merges = "by line"

    @classmethod
    def install(cls, building: Building, frame: Frame) -> Frame:
        if frame.purpose != "nonlinear" or not frame.jointed:
            return frame
        meeting, axial = defaultdict(list), gravity_compression(frame)
        for index, element in enumerate(frame.elements):
            meeting[element.i].append((index, 0))
            meeting[element.j].append((index, 1))
        columns = {member.name: member for member in building.members if member.kind == "column"}
        twins = {joint: len(frame.joints) + k for k, joint in enumerate(frame.jointed)}
        placed = []
        for joint, twin in twins.items():
            below = next(frame.elements[k] for k, end in meeting[joint] if end and frame.elements[k].vertical)
            column, ends = columns[below.member], meeting[joint]
            turn = _turn(frame, [k for k, _ in ends if frame.elements[k].kind == "beam"])
            springs = tuple(joint_spring(frame, ends, column, axial, turn + axis * math.pi / 2) for axis in (0, 1))
            links, name = _links((joint, twin), springs, below.profile, turn), "J" + column.name[1:]
            placed.append(cls(name=name, kind="joint", story=below.story, links=links, springs=springs, turn=turn))
        elements = (
            replace(e, i=twins.get(e.i, e.i), j=twins.get(e.j, e.j)) if e.kind == "beam" else e for e in frame.elements
        )
        joints = *frame.joints, *_beam_nodes(frame)
        return replace(frame, joints=joints, elements=tuple(elements), inserts=(*frame.inserts, *placed))

    @classmethod
    def gauge(cls, components: Sequence[Any]) -> Gauge:
        return _JointGauge(components)

    def utilization(self, load: float) -> float:
        return CLASS_AS_LOAD * max(self.sides[0].wear.spent, 1.0)

    def mean_of(self, alike: Sequence[Self], weights: Array, loads: Array) -> Self:
        springs = tuple(mean_spring([one.springs[axis] for one in alike], weights) for axis in (0, 1))
        pairs = zip(super().mean_of(alike, weights, loads).links, (*springs, None), strict=True)
        links = (replace(link, stiffness=one.stiffness, strength=one.peak) if one else link for link, one in pairs)
        return replace(self, links=tuple(links), springs=springs)

    def shape(self, frame: Frame) -> Shape:
        return Shape(self.name, self.about, "point", frame.positions[[self.links[0].joints[0]]])

    @cached_property
    def elements(self) -> tuple[FiniteElement]:
        pairs = zip((*self.springs, None), self.links, strict=True)
        laws = [spring.material if spring else material("Elastic", link.stiffness) for spring, link in pairs]
        words: tuple[Any, ...] = "-mat", *laws, "-dir", *(freedom + 1 for freedom in _FREEDOMS), "-doRayleigh", 1
        cos, sin = math.cos(self.turn), math.sin(self.turn)
        words += ("-orient", cos, sin, 0.0, -sin, cos, 0.0) if self.turn else ()
        return (FiniteElement("zeroLength", self.links[0].joints, words),)

    @property
    def tangents(self) -> dict[int, Response]:
        return {k: Response(self.elements[0], ("material", str(k + 1), "tangent")) for k in (0, 1) if self.springs[k]}

    @property
    def sides(self) -> tuple[JointSpring, JointSpring]:
        first, second = self.springs[0] or self.springs[1], self.springs[1] or self.springs[0]
        assert first and second
        return first, second

    @cached_property
    def hinges(self) -> tuple[Hinge]:
        first, second = self.sides
        hinge = Hinge(
            member=self.name,
            kind=self.kind,
            story=self.story,
            limits=FixedLimits(first.limits, second.limits),
            yield_moment=(first.peak, second.peak),
            ultimate_rotation=(first.failure - first.onset, second.failure - second.onset),
            failure="joint shear",
            found=first.found(first.wear.spent),
        )
        return (hinge,)


def _turn(frame: Frame, beams: Sequence[int]) -> float:
    """A joint lies square to its deepest beam."""
    x, y, _ = frame.axes[max(beams, key=lambda index: frame.elements[index].profile.depth), 0]
    return round((math.atan2(y, x) + math.pi / 4) % (math.pi / 2) - math.pi / 4, 9) + 0.0


def _beam_nodes(frame: Frame) -> list[Joint]:
    """A rigid floor never strains its beams in plan. Where they all end on these nodes, the nodes need not move so."""
    ends = {joint for element in frame.elements if element.kind == "beam" for joint in (element.i, element.j)}
    mixed = {frame.joints[joint].floor for joint in ends - set(frame.jointed)}
    for element in (e for e in frame.elements if e.kind == "beam"):  # a stair, or a beam to the ground beside its floor
        floors = {frame.joints[element.i].floor, frame.joints[element.j].floor}
        mixed |= floors if len(floors) > 1 else set()
    nodes = (replace(frame.joints[joint], load=Load()) for joint in frame.jointed)
    return [node if node.floor in mixed else replace(node, fixed=_HELD_IN_PLAN) for node in nodes]


def _links(
    joints: tuple[int, int], springs: Sequence[JointSpring | None], column: Profile, turn: float
) -> tuple[Link, ...]:
    """What is to be rigid is as stiff as a cube of the column."""
    side = math.sqrt(column.area)
    rigid = column.materials.E * side**3, column.materials.E * side**3, 10 * column.materials.E * side
    cos, sin = math.cos(turn), math.sin(turn)
    directions = (0.0, 0.0, 0.0, -sin + 0.0, cos, 0.0), (0.0, 0.0, 0.0, cos, sin, 0.0), (0.0, 0.0, 1.0, 0.0, 0.0, 0.0)
    return tuple(
        Link(
            joints=joints,
            direction=direction,
            length=0.0,
            stiffness=spring.stiffness if spring else stiffness,
            strength=spring.peak if spring else math.inf,
        )
        for direction, spring, stiffness in zip(directions, (*springs, None), rigid, strict=True)
    )


class _JointGauge(Gauge):
    def __init__(self, joints: Sequence[BeamColumnJoint]) -> None:
        self.queries = {"springs": [Response(joint.elements[0], ("deformationsANDforces",)) for joint in joints]}
        self._stiffness = np.array([[link.stiffness for link in joint.links[:2]] for joint in joints])
        marks = [
            [(one.onset, one.failure, one.support) if one else (np.inf,) * 3 for one in joint.springs]
            for joint in joints
        ]
        self._onset, self._failure, self._support = np.transpose(marks, (2, 0, 1))

    def read(self, now: Answers, start: Answers) -> HingeReadings:
        rotation, moment = now["springs"][..., 0:2], now["springs"][..., 3:5]
        index = np.abs(rotation) / self._onset
        way = (index[..., 1] > index[..., 0]).astype(float)
        return HingeReadings.of(
            rotation=rotation,
            moment=moment,
            recoverable=(moment**2 / (2 * self._stiffness)).sum(axis=-1),
            plastic=np.maximum(np.abs(rotation) - self._onset, 0.0).max(axis=-1),
            index=index.max(axis=-1),
            side=way,
            direction=way,
            spent=(np.abs(rotation) / self._failure).max(axis=-1),
            sliding=(np.abs(rotation) / self._support).max(axis=-1),
        )
