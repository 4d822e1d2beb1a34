"""A column or a wall with fibers, as a survey found it: a spring for its lost stiffness, and its damage so far."""

import math
from typing import Any

import numpy as np

from susulan.building.wear import OVERALL, by_class, plastic_rotation
from susulan.components.members.capacities import Capacities
from susulan.components.members.member import MemberComponent
from susulan.components.parts import Part, material, section
from susulan.sections.deterioration import TYPICAL_WORK

_FIRST = 0.15  # of its strength, up to which it reloads as stiffly as it unloads
_LEAST_DAMAGE, _MOST_DAMAGE = (0.0, 0.0, 0.0, 0.0, 0.86, 2.0), (0.0, 0.0, 0.45, 0.55, 0.86, 2.0)  # D, by class


def found_rotation(member: MemberComponent, given: Capacities, level: float) -> float:
    """The largest plastic rotation that it has had."""
    return plastic_rotation(level, min(given.plastic_capacity(1, member.sides)))


def worn_end(member: MemberComponent, given: Capacities) -> Part | None:
    """With it, an end reloads towards its furthest rotation. It unloads as Takeda's rule has it, by the root of mu."""
    if (plastic := OVERALL * found_rotation(member, given, member.element.wear.softened)) < 1e-4:
        return None
    laws = []
    for moment, flexibility in zip(given.nominal_moment, given.flexibility, strict=True):
        unloading = flexibility * (math.sqrt(1 + plastic / (moment * flexibility)) - 1)
        points = (_FIRST * moment, _FIRST * moment * unloading), (moment, plastic), (3 * moment, 1.8 * plastic)
        side = [float(f"{value:.4g}") for point in points for value in point]
        laws.append(material("Hysteretic", *side, *(-value for value in side), 1.0, 1.0, 0.0, 0.0, label="worn"))
    return section("Aggregator", laws[0], "Mz", laws[1], "My")


def worn_table(member: MemberComponent, given: Capacities) -> dict[str, Any]:
    """What `Weakening` starts from. The story's lean is in the ends' rotations, if they have yielded."""
    wear, peak, damage, lean = member.element.wear, 0.0, 0.0, [0.0, 0.0]
    if wear:
        at_yield, plastic = given.yield_moment[0] * given.flexibility[0], found_rotation(member, given, wear.spent)
        capacity = (at_yield + min(given.plastic_capacity(1, member.sides))) * (1 + given.work_factor)
        peak = min(wear.spent - 1, 1.0) * (at_yield + plastic) / capacity
        bounds = by_class(wear.spent, _LEAST_DAMAGE), by_class(wear.spent, _MOST_DAMAGE)
        damage = float(np.clip(peak * (1 + TYPICAL_WORK * given.work_factor), *bounds))
        peak = damage / (1 + TYPICAL_WORK * given.work_factor)
        along_y, along_z = member.frame.axes[member.index, 1:, :2] @ member.frame.floors[member.story - 1].lean
        lean = [-float(along_y), float(along_z)]
    unforeseen = wear.in_shear and wear.spent > 2 and not given.fails_in_shear
    return {"found_peak": peak, "found_work": damage - peak, "found_cut": float(unforeseen), "lean": lean}
