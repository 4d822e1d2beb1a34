"""A column or a wall as one force-based element: fiber sections, springs for cracking and slip, and springs for shear.

`hinge` has a fiber section at each end of an elastic member, and `fiber` has five along it.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from susulan.base.arrays import Array
from susulan.components.base import Context, Controller, Gauge
from susulan.components.hinges import Hinge
from susulan.components.members.bearings import masonry_push
from susulan.components.members.capacities import Capacities, capacities_of
from susulan.components.members.fiber_gauge import FiberGauge
from susulan.components.members.fiber_section import Bars, FiberSection, fiber_section, initial_rigidity, multipliers
from susulan.components.members.member import END_MOMENTS, MEMBER, MemberComponent, yielding_of
from susulan.components.members.shear_spring import shear_spring
from susulan.components.members.weakening import Weakening
from susulan.components.members.worn import found_rotation, worn_end, worn_table
from susulan.components.parts import Each, FiniteElement, Parameter, Part, Shared, integration, material, section
from susulan.frame.data import Vector
from susulan.sections import deterioration
from susulan.sections.backbone import backbone, hinge_length

_INNER = 0.5 * (3 / 7) ** 0.5  # Lobatto's second point, from the middle
_MOST = 0.8  # of the flexibility at an end that its fiber section may take
_SHORTEST = 0.3  # of that
_IN_SHEAR = 0.12  # of it that the shear spring takes, where the model has no shear deformation of its own
_OPENED = 0.3  # of the way from uncracked to cracked, for small sway of a section that gravity has opened
_LIGHT, _HEAVY = (0.6, 0.6), (1.0, 1.0)  # the bars' pinching at no load, and at 0.3 Ag fc
_UNLOADING = {"column": 0.5, "wall": 0.3}  # Takeda's exponent
_LATE_CLOSING = 0.85, 0.15  # of the wide cracks in a wall, or at the end of a column that rocks on plain bars
_PLAIN_PINCHING = 0.6  # on the stress at the pinch

Point = tuple[Part, float, float]  # a section, its place and its weight


@dataclass(frozen=True, kw_only=True, eq=False)
class FiberMember(MemberComponent):
    about, rank = MEMBER, 2

    @classmethod
    def design(cls, context: Context) -> list[Self]:
        elements = enumerate(context.frame.elements)
        return [cls.of(context, index) for index, element in elements if yielding_of(context, element) == "fibers"]

    @classmethod
    def gauge(cls, components: Sequence[Any]) -> Gauge:
        return FiberGauge(components)

    @classmethod
    def controller(cls, components: Sequence[Any]) -> Controller:
        struts, pushes = masonry_push(components)
        tables = [
            member.capacities.table()
            | push
            | worn_table(member, member.capacities)
            | {"multipliers": multipliers(member.element.profile, member.context.fibers, member.axial)}
            for member, push in zip(components, pushes, strict=True)
        ]
        return Controller(Weakening, tables, struts)

    @cached_property
    def capacities(self) -> Capacities:
        return capacities_of(self)

    @cached_property
    def ends(self) -> tuple[int, ...]:
        """Those that can take a moment. Their fiber sections are the element's first."""
        return tuple(end for end in (0, 1) if not self.frame.released[self.index, end])

    @cached_property
    def section_length(self) -> float:
        """What each end's section stands for: the plastic hinge length, if the member's flexibility has room for it."""
        plastic = hinge_length(self.element.profile, self.shear_span)
        if self.context.model == "fiber":
            return min(plastic, 0.15 * self.length)
        # As long as cracking and the stated stiffness allow: a short, stiff section is hard for an iteration to solve.
        at_rest = np.max([self._fibers_at_rest(end) for end in self.ends], axis=0)
        opening = np.maximum(1 / np.array(self.capacities.cracked) - at_rest, 1e-12)
        room = np.min(_MOST * self._end_flexibility / at_rest)
        wanted = max(np.min(self.capacities.cracking_flexibility / opening), _SHORTEST * room)
        return float(f"{min(wanted, room, 0.4 * self.length):.2g}")

    @cached_property
    def elements(self) -> tuple[FiniteElement]:
        work = Shared(self.context.moment_error**2 * self._end_flexibility.min())  # a stiffer element does less
        rule = integration(self._points)
        return (self.finite_element("forceBeamColumn", self.transformation, rule, "-iter", 20, work),)

    @cached_property
    def parameters(self) -> tuple[Parameter | None, ...]:
        """In the order in which `Weakening` numbers its multipliers."""
        element, found = self.elements[0], list[Parameter | None]([None] * 4)
        for number, end in enumerate(self.ends, 1):
            fibers = self._section(end)
            found[2 * end] = Parameter(element, ("section", str(number)), fibers.outer)
            found[2 * end + 1] = Parameter(element, ("section", str(number)), (fibers.centre,))
        return *found, *(
            Parameter(element, ("section", str(len(self._points))), (spring,)) for spring in self._shear_springs
        )

    @cached_property
    def hinges(self) -> tuple[Hinge, ...]:
        rule = "fema356" if self.kind == "wall" else "takeda"
        first, second = (backbone(self.element.profile, rule, self.shear_span, self.axial, way) for way in self.sides)
        hinge = Hinge(
            member=self.name,
            kind=self.kind,
            story=self.story,
            element=self.index,
            limits=self.standard_limits(0),
            yield_moment=(first.moment[0], second.moment[0]),
            found=found_rotation(self, self.capacities, self.element.wear.spent),
        )
        return tuple(
            replace(
                hinge,
                end=end,
                limits=self.standard_limits(end),
                ultimate_rotation=self.capacities.plastic_capacity(end, self.sides),
                failure="splice" if end == 0 and self.capacities.short_splice else "flexure",
            )
            for end in self.ends
        )

    @property
    def weakens_in_shear(self) -> bool:
        return True

    @property
    def masses(self) -> Mapping[int, Vector]:
        """Its share of the floor's mass. An open hinge has almost no axial stiffness, so its head needs inertia."""
        share = self.count / self.frame.supports_of_floors[self.story]
        return {self.element.j: (0.0, 0.0, share * self.frame.floors[self.story - 1].mass)}

    @property
    def bending_rigidity(self) -> Array:
        """The EI about z and y of what lies between the ends' springs."""
        if self.context.model == "fiber":
            return np.array(self.capacities.cracked)
        rigidity = self.length / 6 / self._end_flexibility
        if self._cracks_throughout:
            rigidity[0] = min(rigidity[0], self.capacities.cracked[0])
        return rigidity

    def yield_strain(self, end: int) -> float:
        """Where a bar yields, or its lap slips."""
        steel = self.element.profile.materials
        return steel.fy / steel.Es * min(self._pull(end), 1.0)

    def _pull(self, end: int | None) -> float:
        lapped = end == 0 and self.frame.modeling.splices
        return deterioration.splice_stress_ratio(self.element.profile) if lapped else math.inf

    @cached_property
    def _end_flexibility(self) -> Array:
        """L / 6EI about z and y: the part of the member's flexibility that Simpson's rule puts at one end."""
        profile = self.element.profile
        return np.array([self.length / (6 * profile.materials.E * i * self.element.stiffness) for i in profile.inertia])

    def _section(self, end: int | None) -> FiberSection:
        """At an end, or with None along the member."""
        profile, modeling = self.element.profile, self.frame.modeling
        heavy = min(deterioration.load_ratio(profile, self.axial) / 0.3, 1.0) if modeling.pinching else 1.0
        way, stress = (round(a + round(heavy, 1) * (b - a), 3) for a, b in zip(_LIGHT, _HEAVY, strict=True))
        bars = Bars(
            stretch=round(hinge_length(profile, self.shear_span) / self.section_length, 2),
            pinching=(way, stress * (_PLAIN_PINCHING if profile.plain and modeling.pinching else 1.0)),
            closing=_LATE_CLOSING if (self.kind == "wall" or profile.plain) and modeling.pinching else (1.0, 1.0),
            unloading=_UNLOADING[self.kind],
            pull=self._pull(end),
        )
        # In a hinged member the sections' torsion is in series with the middle's, which has nine tenths of it.
        share = 1.0 if self.context.model == "fiber" else 10 * len(self.ends) * self.section_length / self.length
        return fiber_section(
            profile, self.context.fibers, self.frame.torsional_stiffness(self.element) * share, bars, inner=end is None
        )

    @cached_property
    def _points(self) -> list[Point]:
        """The ends' fiber sections first, and last the middle one, which has the shear springs."""
        weight = self.section_length / self.length
        points = [(self._section(end).part, float(end), weight) for end in self.ends]
        if self.context.model == "fiber":
            inner, along = (1 / 12 - weight / 2) / (2 * _INNER**2), self._section(None).part  # exact when elastic
            points += [(along, float(end), weight) for end in (0, 1) if end not in self.ends]
            points += [(along, 0.5 - _INNER, inner), (along, 0.5 + _INNER, inner)]
            points += [(self._slip(), float(end), 1 / self.length) for end in self.ends if self.frame.modeling.bar_slip]
            middle: tuple[Any, ...] = "-section", along
        else:
            points += [(self._cracking(end), float(end), 1 / self.length) for end in (0, 1)]
            middle = self._elastic_middle()
        if worn := worn_end(self, self.capacities):
            points += [(worn, float(end), 1 / self.length) for end in self.ends[: 1 if self.kind == "wall" else 2]]
        along_y, along_z = self._shear_springs
        return [
            *points,
            *self.pins,
            (section("Aggregator", along_y, "Vy", along_z, "Vz", *middle), 0.5, self._middle_weight),
        ]

    def _elastic_middle(self) -> tuple[Any, ...]:
        """An Aggregator's words for it, with the axial and torsional flexibility that the fibers have not taken."""
        profile, (E, G) = self.element.profile, (self.element.profile.materials.E, self.element.profile.materials.G)
        area = profile.area * (2 / 3) / (1 - len(self.ends) * self.section_length / self.length)
        torsion = self.frame.torsional_stiffness(self.element) * (2 / 3) / 0.9 / G
        Iz, Iy = (inertia * self.element.stiffness for inertia in profile.inertia)
        if not self._cracks_throughout:
            return "-section", section("Elastic", Each(E), area, Iz, Iy, Each(G), torsion)
        in_plane = self._cracking_law(0, 1 / (E * Iz), 1 / float(self.bending_rigidity[0]) - 1 / (E * Iz))
        along, across, twist = (material("Elastic", rigidity) for rigidity in (E * area, E * Iy, G * torsion))
        return along, "P", in_plane, "Mz", across, "My", twist, "T"  # one Aggregator within another does not solve

    @property
    def _cracks_throughout(self) -> bool:
        """In one story of a taller wall, the moment at mid-height is nearly that at the foot."""
        return self.kind == "wall" and self.shape == 6

    def _cracking(self, end: int) -> Part:
        """The rest of an end's flexibility, as rotation against moment.

        It starts so that the member has its stated stiffness, and softens at cracking so that the member has the
        secant stiffness of tests at yield.
        """
        given, springs = self.capacities, []
        if end not in self.ends:
            springs = [material("Elastic", 1 / float(flexibility)) for flexibility in self._end_flexibility]
        for axis in (0, 1) if end in self.ends else ():
            at_rest = self.section_length * self._fibers_at_rest(end)[axis]
            in_shear = 0.0 if self.frame.shear_area(self.element) else _IN_SHEAR
            first = float((1 - in_shear) * self._end_flexibility[axis] - at_rest)
            by_fibers = self.section_length / given.cracked[axis] - at_rest
            springs.append(self._cracking_law(axis, first, given.cracking_flexibility[axis] - float(by_fibers)))
        return section("Aggregator", springs[0], "Mz", springs[1], "My")

    def _cracking_law(self, axis: int, first: float, extra: float) -> Part:
        """Its flexibility is `first` until cracking, and its secant's is `extra` more at yield."""
        moment = self.capacities.yield_moment[axis]
        cracking = min(deterioration.cracking_moment(self.element.profile, self.axial, axis), 0.6 * moment)
        cracked = first + max(extra, 0.01 * first) * moment / (moment - cracking)
        law = (float(f"{value:.4g}") for value in (1 / first, 1 / cracked, cracking * first))
        return material("ElasticBilin", *law, label="cracking and slip")

    def _fibers_at_rest(self, end: int) -> Array:
        """1 / EI of a fiber section under gravity. It has no tension, so it opens once the load leaves the kern."""
        profile, moments = self.element.profile, np.abs(self.context.gravity[self.index, END_MOMENTS[end]])
        eccentricity = float((moments / (profile.depth, profile.width)).sum()) / max(self.axial, 1e-9)
        opened = _OPENED * round(4 * min(max(2 * eccentricity - 1 / 3, 0.0), 1.0)) / 4
        cracked = 1 / np.array(self.capacities.cracked)
        closed = np.minimum(1 / initial_rigidity(profile), cracked)
        return np.asarray(closed + opened * (cracked - closed))

    def _slip(self) -> Part:
        given = self.capacities
        about_z, about_y = (
            material("Elastic", 1 / flexibility, label="slip") for flexibility in given.slip_flexibility
        )
        return section("Aggregator", about_z, "Mz", about_y, "My")

    @cached_property
    def _shear_springs(self) -> tuple[Part, ...]:
        """Shear against strain of the middle section, along y and z. It stands for the shear of the whole length."""
        shear_area, G = self.frame.shear_area(self.element) or 0.0, self.element.profile.materials.G
        # A rigid spring would be hard to solve. Its slip turns an end by M / (GA Ls), with Ls = 3 L / n.
        rigidities = [G * shear_area or self.shape / (3 * self.length * _IN_SHEAR * f) for f in self._end_flexibility]
        each = zip("yz", rigidities, self.capacities.shear_strength, strict=True)
        return tuple(shear_spring(self, way, float(GA), Vn, self._middle_weight) for way, GA, Vn in each)

    @property
    def _middle_weight(self) -> float:
        end = self.section_length / self.length
        return 1 - 2 * end - (1 / 12 - end / 2) / _INNER**2 if self.context.model == "fiber" else 2 / 3
