"""A device: a damper, a bearing or the like between two joints, read in its own units and not as a hinge."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from susulan.base.arrays import Array
from susulan.base.errors import InputError
from susulan.building import Building
from susulan.building.placed import Placed
from susulan.components.base import Answers
from susulan.components.insert import Insert
from susulan.components.parts import FiniteElement, Query, Response, end_forces
from susulan.frame import Frame, Link


@dataclass(frozen=True, kw_only=True, eq=False)
class Device(Insert):
    """A subclass gives `about` and `law`. It keeps its law in an elastic model too.

    A link's stiffness is its effective one in linear analyses, which may be zero. One link with a length is a truss,
    whose law is in force against strain. Links with none are the freedoms of one element, in force against movement.
    """

    placed: Placed
    capacity: float = math.inf  # the movement in m at which it fails

    carries_gravity: ClassVar[bool] = False
    vital: ClassVar[bool] = False  # whether its failure is the building's collapse

    @classmethod
    def install(cls, building: Building, frame: Frame) -> Frame:
        """By default along a diagonal of each of its bays."""
        devices = []
        for placed in cls.placed_in(building):
            story = building.stories[placed.story - 1]
            foot, head = frame.joint_at((*placed.start, story.foot)), frame.joint_at((*placed.end, story.elevation))
            if foot is None or head is None:
                raise InputError(f"{building.source}: {placed.name} needs a joint on both floors. Leave that bay out.")
            labels = {"name": placed.name, "story": placed.story, "events": placed.events, "count": placed.left}
            devices.append(
                cls.of(frame.axial_link(foot, head, 0.0, math.inf), placed=placed, kind=cls.about.name, **labels)
            )
        return replace(frame, inserts=(*frame.inserts, *devices))

    @classmethod
    def of(cls, diagonal: Link, **fields: Any) -> Self:
        """From a link with no stiffness, which a subclass may give some."""
        return cls(links=(diagonal,), **fields)

    @cached_property
    def elements(self) -> tuple[FiniteElement, ...]:
        first, laws = self.links[0], [self.law(link) for link in self.links]
        if first.length:
            return (FiniteElement("Truss", first.joints, (1.0, *laws, "-doRayleigh", 1)),)
        freedoms = [link.direction.index(1.0) + 1 for link in self.links]
        return (FiniteElement("zeroLength", first.joints, ("-mat", *laws, "-dir", *freedoms, "-doRayleigh", 1)),)


@dataclass(frozen=True, kw_only=True, eq=False)
class DevicePeaks:
    """Of each device, in this event."""

    displacement: Array  # m
    force: Array  # kN
    work: Array  # dissipated, in kN m
    failure_time: Array  # in any event; NaN for never

    @classmethod
    def none(cls, failure_time: Array) -> "DevicePeaks":
        zero = np.zeros(len(failure_time))
        return cls(displacement=zero, force=zero, work=zero, failure_time=failure_time)


def devices_among(inserts: Sequence[Any]) -> list[Any]:
    return [one for one in inserts if one.about.device]


class DeviceGauge:
    def __init__(self, devices: Sequence[Insert]) -> None:
        forces, movements = [], []
        for one in devices:
            for k, link in enumerate(one.links):
                element = one.elements[k if link.length else 0]
                forces.append(end_forces(element))
                movements.append(
                    Response(element, ("basicDeformation",) if link.length else ("material", str(k + 1), "strain"))
                )
        self.queries: Mapping[str, Sequence[Query]] = {"forces": forces, "movements": movements} if devices else {}
        self._directions = np.array([link.direction for one in devices for link in one.links])

    def read(self, now: Answers, steps: int) -> Array:
        """(step, link, [movement, force])"""
        if not now:
            return np.zeros((steps, 0, 2))
        return np.stack([now["movements"][..., 0], (now["forces"][..., 6:] * self._directions).sum(axis=-1)], axis=-1)


class DeviceLog:
    """The freedoms of one element combine as a vector. Of several diagonals, the largest counts."""

    def __init__(self, devices: Sequence[Insert], at_rest: Array) -> None:
        self._devices, self._last = devices, at_rest
        self._firsts = np.cumsum([0, *(len(one.links) for one in devices)])
        self._stiffness = np.array([link.stiffness or np.inf for one in devices for link in one.links])
        self._capacity = np.array([one.capacity if isinstance(one, Device) else np.inf for one in devices])
        self.vital = np.array([isinstance(one, Device) and one.vital for one in devices], dtype=bool)

    def ratios(self, readings: Array) -> Array:
        """Movement over capacity, as (step, device)."""
        return np.asarray(self._sizes(readings[..., 0]) / self._capacity)

    def update(self, old: DevicePeaks, failed: Array, readings: Array) -> DevicePeaks:
        if not self._devices:
            return old
        movement, force = np.concatenate([self._last[-1:], readings]).transpose(2, 0, 1)
        self._last, stored = readings, force**2 / (2 * self._stiffness)
        work = (np.diff(movement, axis=0) * (force[1:] + force[:-1]) / 2).sum(axis=0) - stored[-1] + stored[0]
        return DevicePeaks(
            displacement=np.maximum(old.displacement, self._sizes(movement[1:]).max(axis=0)),
            force=np.maximum(old.force, self._sizes(force[1:]).max(axis=0)),
            work=old.work + np.add.reduceat(work, self._firsts[:-1]),
            failure_time=np.fmin(old.failure_time, failed),
        )

    def _sizes(self, values: Array) -> Array:
        own = np.split(values, self._firsts[1:-1], axis=1)
        pairs = zip(self._devices, own, strict=False)
        sizes = [np.linalg.norm(part, np.inf if one.links[0].length else 2, axis=1) for one, part in pairs]
        return np.reshape(sizes, (-1, len(values))).T
