"""A member with a rotational spring at each end: every beam, and a column with a rule or a law of its own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from susulan.building.rules import RULES
from susulan.building.wear import plastic_rotation
from susulan.components.base import Context, Gauge
from susulan.components.hinges import FixedLimits, Hinge
from susulan.components.hysteresis import Spring
from susulan.components.members.member import (
    MEMBER,
    MemberComponent,
    yielding_of,
)
from susulan.components.members.shear_limit import ShearLimit, column_span, whole_span
from susulan.components.members.spring_gauges import BeamGauge, ColumnGauge
from susulan.components.parts import Each, FiniteElement, material
from susulan.frame.spans import end_shares
from susulan.linear.structure import gravity_forces
from susulan.sections.backbone import Backbone, backbone, users_backbone, yield_stiffness_ratio
from susulan.sections.bending import Bending
from susulan.sections.deterioration import axial_failure_drift

_RATIO = 10.0  # a spring's stiffness over that of the member between the springs


@dataclass(frozen=True, kw_only=True, eq=False)
class SpringBeam(MemberComponent):
    about, rank = MEMBER, 1

    @classmethod
    def design(cls, context: Context) -> list[Self]:
        return [
            cls.of(context, index)
            for index, element in enumerate(context.frame.elements)
            if yielding_of(context, element) == "springs" and element.vertical == issubclass(cls, SpringColumn)
        ]

    @classmethod
    def gauge(cls, components: Sequence[Any]) -> Gauge:
        return BeamGauge(components)

    @cached_property
    def springs(self) -> tuple[tuple[Spring, ...], ...]:
        """At each end, about each axis that yields."""
        springs = (self._as_drawn._spring(end, Bending.SAGGING) for end in (0, 1))
        return tuple((replace(spring, wear=self.element.wear),) for spring in springs)

    @cached_property
    def _as_drawn(self) -> Self:
        """A condensed model's beam has another length than the beams that it stands for, but has their hinges."""
        whole, origin = self.frame.whole, self.element.origin
        if whole is None or origin is None:
            return self
        context = replace(self.context, frame=whole, axial=(0.0,) * len(whole.elements), gravity=gravity_forces(whole))
        return replace(self, context=context, index=origin)

    @cached_property
    def elements(self) -> tuple[FiniteElement]:
        """componentElement condenses its springs, so it needs no extra nodes."""
        element, first = self.element, self.springs[0]
        profile, E, G = element.profile, element.profile.materials.E, element.profile.materials.G
        by_axis = zip(*self.springs, strict=True)
        laws = [
            self.pin(axis) if pinned else spring.material._replace(label=f"hinge of {profile.name}")
            for axis, ends in enumerate(by_axis)
            for spring, pinned in zip(ends, element.pinned, strict=True)
        ]
        if len(first) == 2:
            Iy = first[1].rigidity / E
        else:
            Iy = profile.inertia[1] * element.stiffness
            sideways = material("Elastic", 1e4 * E * Iy / self.length, label="no hinge sideways")
            laws += [self.pin(1) if pinned else sideways for pinned in element.pinned]
        Iz = first[0].rigidity / E * (element.stiffness / self._as_drawn.element.stiffness)
        section = profile.area, Each(E), Each(G), self.frame.torsional_stiffness(element) / G, Iy, Iz
        return (self.finite_element("componentElement", *section, self.transformation, *laws),)

    @cached_property
    def hinges(self) -> tuple[Hinge, ...]:
        return tuple(self._hinge(end) for end in (0, 1) if not self.element.pinned[end])

    @property
    def weakens_in_shear(self) -> bool:
        return any(math.isfinite(limit.rotation) for end in self.springs for one in end for limit in one.in_shear)

    def _hinge(self, end: int) -> Hinge:
        springs, law = self.springs[end], self.element.profile.ends[end].hinge
        first, second = springs[0].backbones[0], springs[-1].backbones[len(springs) == 1]
        own_limits = law and FixedLimits(law.limits or first.limits, law.limits or second.limits)
        return Hinge(
            member=self.name,
            kind=self.kind,
            story=self.story,
            end=end,
            element=self.index,
            limits=own_limits or self._as_drawn.standard_limits(end),
            yield_moment=(first.moment[0], second.moment[0]),
            ultimate_rotation=(first.ultimate_rotation, second.ultimate_rotation),
            found=plastic_rotation(self.element.wear.spent, min(first.ultimate_rotation, second.ultimate_rotation)),
            failure="shear" if any(limit.share < 1 for spring in springs for limit in spring.in_shear) else "flexure",
            # Each side decays with half of the work, so it has lost a fifth at 0.4 of the capacity.
            failure_work=0.4 * min(spring.energy for spring in springs),
        )

    def _flexibility(self, axis: int) -> float:
        """The elastic member's end rotation for a unit moment. A column by one of our rules starts cracked."""
        element, profile, shape, factor = self.element, self.element.profile, self.shape, self.element.stiffness
        if element.vertical and not profile.hinge and self.frame.modeling.bar_slip:
            factor = min(factor, yield_stiffness_ratio(profile, self.axial, self.shear_span, axis))
        flexibility = self.length / (shape * profile.materials.E * profile.inertia[axis] * factor)
        if shear_area := self.frame.shear_area(element):
            flexibility += shape / 3 / (profile.materials.G * shear_area * self.length)
        return flexibility

    def _spring(self, end: int, bending: Bending) -> Spring:
        """Spring and member together are as flexible as the elastic member (Ibarra and Krawinkler 2005)."""
        profile, modeling = self.element.profile.ends[end], self.frame.modeling
        flexibility = self._flexibility(bending.axis)
        rigidity, law = self.length / self.shape / flexibility, profile.hinge
        if law and (given := (bending.axis and law.material_y) or law.material):
            # A user's material brings its own stiffness, so it comes on top of the whole member's flexibility.
            stiffness, *curves = self.frame.traced[given]
            return Spring(
                backbones=(curves[0], curves[1]), hysteresis="", stiffness=stiffness, rigidity=rigidity,
                length=self.length, energy=np.inf, given=given, wear=self.element.wear,
            )  # fmt: skip
        ways = bending, bending.reverse
        if law:
            hysteresis: str = law.hysteresis
            energy = sum(users_backbone(law, way).work_capacity(law.energy) for way in ways)
        else:
            # Haselton's capacity is lambda My theta_y, with theta_y = My times the flexibility.
            in_span = flexibility * self.frame.span_length(self.index) / self.length
            bare = (backbone(profile, self._rule, self.shear_span, self.axial, way) for way in ways)
            energy = sum(curve.energy * curve.moment[0] ** 2 * in_span for curve in bare)
            hysteresis = RULES[self._rule].hysteresis
            energy = energy if modeling.cyclic_loss and modeling.strength_loss else np.inf
        can_shear = modeling.shear_failure and profile.bars and hysteresis != "kinematic"
        limits = [self._shear_limit(end, way) if can_shear else ShearLimit() for way in ways]
        sagging, hogging = (limit.applied(self._backbone(end, way)) for limit, way in zip(limits, ways, strict=True))
        if not (modeling.strength_loss or (law and limits == [ShearLimit()] * 2)):
            sagging, hogging = sagging.without_fall(), hogging.without_fall()
        return Spring(
            backbones=(sagging, hogging),
            hysteresis=hysteresis,
            stiffness=(_RATIO + 1) / flexibility,
            rigidity=rigidity * (_RATIO + 1) / _RATIO,
            length=self.length,
            energy=energy / 2 if hysteresis in ("imk", "degrading") else np.inf,
            plain=profile.plain,
            pinched=modeling.pinching,
            in_shear=(limits[0], limits[1]),
            wear=self.element.wear,
        )

    @property
    def _rule(self) -> str:
        return self.frame.modeling.column_hinge if self.element.vertical else self.frame.modeling.beam_hinge

    def _backbone(self, end: int, way: Bending) -> Backbone:
        """In flexure, and no stronger than the span lets this end be."""
        curve = backbone(self.element.profile.ends[end], self._rule, self.shear_span, self.axial, way)
        shares = end_shares(self.frame, self.index, end) if self.frame.modeling.span_hinges else (1.0, 1.0)
        return curve.scaled(shares[way >= Bending.HOGGING])

    def _shear_limit(self, end: int, way: Bending) -> ShearLimit:
        """A span in several pieces fails at its two supports."""
        pieces, hogs = self.frame.spans[self.index], way == Bending.HOGGING
        other = replace(self, index=pieces[end - 1])
        law = other.element.profile.ends[1 - end].hinge
        if self.index != pieces[-end] or not other.element.profile.bars or (law and law.material):
            return ShearLimit()
        span, hogging = whole_span(self.frame, self.index, self.context.gravity, end if hogs else 1 - end)
        far = None if self.frame.released[other.index, 1 - end] else other._backbone(1 - end, way.reverse)
        sign = 1 if hogs else -1
        return span.limit(self._backbone(end, way), far, (sign * hogging[end], -sign * hogging[1 - end]))


@dataclass(frozen=True, kw_only=True, eq=False)
class SpringColumn(SpringBeam):
    """Its two axes yield apart, and at strengths that do not follow the axial force."""

    about, rank = MEMBER, 3

    @classmethod
    def gauge(cls, components: Sequence[Any]) -> Gauge:
        return ColumnGauge(components)

    @cached_property
    def springs(self) -> tuple[tuple[Spring, ...], ...]:
        return ((self._spring(0, Bending.ALONG_Y), self._spring(0, Bending.ALONG_Z)),) * 2

    @property
    def sliding_drifts(self) -> list[float]:
        """Along each axis, once it has failed in shear."""
        if not (self.weakens_in_shear and self.frame.modeling.axial_failure and self.frame.modeling.strength_loss):
            return [math.inf] * 2
        return [axial_failure_drift(self.element.profile, self.axial, axis) for axis in (0, 1)]

    def _shear_limit(self, end: int, way: Bending) -> ShearLimit:
        if self.kind != "column":
            return ShearLimit()
        curve, pieces = self._backbone(end, way), self.frame.spans[self.index]
        has_far_end = not (self.frame.released[pieces[0], 0] or self.frame.released[pieces[-1], 1])
        return column_span(self.frame, self.index, self.axial, way.axis).limit(curve, curve if has_far_end else None)
