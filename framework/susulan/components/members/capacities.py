"""What one column or wall can take, from its section, its length and its gravity load."""

import math
from dataclasses import dataclass
from typing import Any

from susulan.components.members.member import MemberComponent
from susulan.components.members.weakening import Weakening
from susulan.sections import deterioration as tests
from susulan.sections.bending import BOTH_AXES, Bending
from susulan.sections.curvature import first_yield
from susulan.sections.strength import nominal_moment

Pair = tuple[float, float]  # about local z, and about y
# The damage at which strength begins to go. A wall holds its strength until an end crushes or buckles.
_ONSET, _SPLICE_ONSET = {"column": 0.5, "wall": 0.8}, 0.4
_ABOVE_FOOT = 0.01  # on slip and inclined cracking, which a wall has at its foot alone
_OVERSTRENGTH = 1.1  # the peak moment of tests over the nominal one


@dataclass(frozen=True, kw_only=True)
class Capacities:
    length: float
    yield_moment: Pair  # at first yield
    nominal_moment: Pair
    cracked: Pair  # the section's secant EI at first yield
    flexibility: Pair  # an end's rotation over its moment, at first yield
    cracking_flexibility: Pair  # the part of that which the stated stiffness does not give
    slip_flexibility: Pair
    shear_strength: Pair  # the mean, Vn
    plastic_shear: Pair  # Vp, at the nominal moment
    rotation: Pair  # the capacity with work counted in, before it falls with Vp / Vn
    demand_slope: Pair
    splice_rotation: Pair  # the same for a short lap at the foot; else infinite
    sliding_drift: Pair
    shear_from: float
    onset: float
    work_factor: float
    has_moment: tuple[bool, bool]  # at each end

    @property
    def short_splice(self) -> bool:
        return any(lap < self._reduced(axis) for axis, lap in enumerate(self.splice_rotation))

    @property
    def fails_in_shear(self) -> bool:
        return max(map(self._demand, (0, 1))) >= self.shear_from

    def _demand(self, axis: int) -> float:
        return self.plastic_shear[axis] / self.shear_strength[axis]

    def _reduced(self, axis: int) -> float:
        excess = min(max(self._demand(axis), Weakening.LEAST_R), Weakening.MOST_R) - Weakening.LEAST_R
        return max(self.rotation[axis] * math.exp(-self.demand_slope[axis] * excess), self._least(axis))

    def _least(self, axis: int) -> float:
        return min(self.rotation[axis], tests.LEAST_CAPACITY)

    def plastic_capacity(self, end: int, sides: tuple[Bending, Bending]) -> Pair:
        """The plastic rotation at which one push takes a fifth of the strength."""

        def about(axis: int) -> float:
            total = min(self._reduced(axis), math.inf if end else self.splice_rotation[axis]) / (1 + self.work_factor)
            return max(total - self.yield_moment[axis] * self.flexibility[axis], 0.25 * total)

        return about(sides[0].axis), about(sides[1].axis)

    def table(self) -> dict[str, Any]:
        """The constants that `Weakening` reads."""
        axes = (0, 1)
        return {
            "length": self.length,
            "flexibility": self.flexibility,
            "work_factor": [self.work_factor / (_OVERSTRENGTH * moment) for moment in self.nominal_moment],
            "capacity": [[self.rotation[axis] if held else math.inf for held in self.has_moment] for axis in axes],
            "least_capacity": [self._least(axis) for axis in axes],
            "splice_capacity": [[rotation, math.inf] for rotation in self.splice_rotation],
            "onset": [_SPLICE_ONSET if self.short_splice else self.onset, self.onset],
            "peak_moment": [_OVERSTRENGTH * moment for moment in self.nominal_moment],
            "shear_strength": self.shear_strength,
            "reachable_shear": [0.9 * min(self.plastic_shear[axis], self.shear_strength[axis]) for axis in axes],
            "demand": [self._demand(axis) for axis in axes],
            "demand_slope": self.demand_slope,
            "shear_from": self.shear_from,
            "sliding_drift": self.sliding_drift,
        }


def capacities_of(member: MemberComponent) -> Capacities:
    about_z, about_y = (_about(member, bending) for bending in BOTH_AXES)
    modeling, released = member.frame.modeling, member.frame.released[member.index]
    pairs: dict[str, Any] = {name: (about_z[name], about_y[name]) for name in about_z}
    return Capacities(
        length=member.length,
        shear_from=tests.SHEAR_FROM[member.kind] if modeling.shear_failure else math.inf,
        onset=_ONSET[member.kind],
        work_factor=tests.WORK_FACTOR[member.kind] * modeling.cyclic_loss,
        has_moment=(not released[0], not released[1]),
        **pairs,
    )


def _about(member: MemberComponent, bending: Bending) -> dict[str, float]:
    profile, modeling, axial, axis = member.element.profile, member.frame.modeling, member.axial, bending.axis
    in_wall = member.kind == "wall" and axis == 0
    across_wall = member.kind == "wall" and axis == 1
    span = (
        member.shear_span
        if in_wall
        else member.length / member.shape * 3
        if across_wall
        else member.frame.shear_span(member.index)
    )
    curvature, moment = first_yield(profile, axial, bending)
    nominal = max(nominal_moment(profile, axial, bending), 0.5 * moment)
    foot, top = member.frame.wall_levels(member.index) if member.kind == "wall" else (0.0, 0.0)
    strength = tests.mean_shear_strength(profile, axial, span, axis, top - foot)
    tied = profile  # the stretch whose ties govern: the middle's, only if the shear can reach its strength
    if profile.middle:
        in_middle = tests.mean_shear_strength(profile.middle, axial, span, axis, 0.0)
        if in_middle < min(strength, _OVERSTRENGTH * nominal / span):
            tied, strength = profile.middle, in_middle
    slip = tests.slip_rotation(profile, curvature) / moment
    if in_wall:
        slip += tests.wall_cracking_rotation(profile, axial, curvature, moment / span) / moment
    if member.kind == "wall" and member.frame.positions[member.element.i, 2] > foot + 1e-6:
        slip *= _ABOVE_FOOT
    stated, flexibility = _flexibilities(member, axis, span, moment / curvature, slip, strength * span / nominal)
    lap = tests.splice_stress_ratio(profile) if modeling.splices else math.inf
    # Bars that slip at their lap give the foot only part of its moment, so the shear is less too.
    plastic_shear = nominal / span * (1 - (1 - min(lap, 1.0)) * 0.5 * span / member.length)
    at_yield, cycling = moment * flexibility, 1 + tests.TYPICAL_WORK * tests.WORK_FACTOR[member.kind]
    if in_wall:
        drift = tests.wall_drift_capacity(
            profile, axial, plastic_shear, strength if modeling.shear_failure else math.inf
        )
        # That is the whole wall's. One story of it has less of the elastic part.
        rotation = cycling * max(drift - at_yield * max(span / member.length - 1, 0.0), drift / 2)
    else:
        rotation = tests.column_rotation_capacity(tied, axial, axis)
    lapped = cycling * (at_yield + tests.splice_rotation(profile, axis)) if lap < tests.FULL_LAP else math.inf
    sliding = tests.axial_failure_drift(tied, axial, axis) if math.isfinite(strength) else math.inf
    return {
        "yield_moment": moment,
        "nominal_moment": nominal,
        "cracked": moment / curvature,
        "flexibility": flexibility,
        "cracking_flexibility": flexibility - stated,
        "slip_flexibility": slip,
        "shear_strength": strength,
        "plastic_shear": plastic_shear,
        "rotation": rotation if modeling.strength_loss else math.inf,
        "demand_slope": tests.DEMAND_SLOPE * (modeling.shear_failure and member.kind == "column"),
        "splice_rotation": lapped if modeling.strength_loss else math.inf,
        "sliding_drift": sliding if modeling.axial_failure else math.inf,
    }


def _flexibilities(member: MemberComponent, axis: int, span: float, cracked: float, slip: float, reach: float) -> Pair:
    """An end's rotation for a unit moment: at the stated stiffness, and by the secant to first yield.

    `reach` is the share of its nominal moment that its strength in shear lets it reach.
    """
    profile, slips = member.element.profile, member.frame.modeling.bar_slip
    gross = member.length / (member.shape * profile.materials.E * profile.inertia[axis])
    stated = gross / member.element.stiffness
    by_section = member.length / (member.shape * cracked) + slip * slips
    if member.context.model == "fiber":
        return stated, by_section
    if member.kind == "wall":
        return stated, max(stated, by_section)
    secant = gross / tests.secant_stiffness_ratio(profile, member.axial, span, axis, min(reach, 1.0) if slips else 0.0)
    in_shear = 0.0 if member.frame.shear_area(member.element) else 1.2 / (profile.materials.G * profile.area * span)
    return stated, max(stated, secant + in_shear)
