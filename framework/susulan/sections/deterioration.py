"""What tests show of columns and walls: their stiffness, their mean shear strength, and how far they can drift.

docs/modeling.md gives each relation with its source, and docs/verification.md says what was fitted to what.
"""

import math

import numpy as np

from susulan.base.units import MPA
from susulan.building.parts import Profile
from susulan.sections.shear import (
    column_shear_parts,
    confining_ratio,
    root_fc,
    side,
    tie_ratio,
    wall_shear_strength,
    wrap_shear,
)
from susulan.sections.strength import nominal_state
from susulan.sections.wrap import shear_force_per_depth

# Park and Ang's beta: the rotation that a unit of work over the peak moment counts for.
WORK_FACTOR = {"column": 0.15, "wall": 0.05}
TYPICAL_WORK = 2.6  # over M theta: what the median test has done by the loss of a fifth
PLAIN_BARS = 0.96  # on a rotation capacity: 0.8 in EN 1998-3 A.3.2.2, less its 1 / 1.2 for poor ties, counted apart
ROUND = 1.4  # likewise: about the ratio of a in ASCE 41-17 Tables 10-9 and 10-8
SHEAR_FROM = {"column": 0.6, "wall": 0.8}  # Vp / Vn, above which it is shear that fails in the end
FULL_LAP = 1.25  # the stress, over fy, that bars reach with a lap of ld
DEMAND_SLOPE = 2.57  # how fast a column's capacity falls with Vp / Vn
LEAST_CAPACITY = 0.01  # of a column: none fails at a smaller drift (Elwood and Moehle 2005)
MEAN_CONCRETE = 1.3  # on the concrete's share of a column's shear strength
MEAN_WALL = 1.1
_WALL_SHEAR_DRIFT = 0.01  # ASCE 41-17 Table 10-20, d
_CRACK = math.tan(math.radians(65))


def load_ratio(profile: Profile, axial: float) -> float:
    return max(axial, 0.0) / (profile.area * profile.materials.fc)


def secant_stiffness_ratio(profile: Profile, axial: float, shear_span: float, axis: int, pulled: float = 1.0) -> float:
    """EI at first yield over the gross EI, by Elwood and Eberhard (2009). Plain bars have half the bond.

    Slip is in proportion to the share of fy to which the bars are `pulled`. A column shorter than twice its depth
    carries its shear on one strut, so it is no softer for being shorter still.
    """
    bond, span = (220 if profile.plain else 110) * pulled, max(shear_span, 2 * side(profile, axis)[0])
    return min((0.45 + 2.5 * load_ratio(profile, axial)) / (1 + bond * profile.largest_bar / span), 1.0)


def wall_cracking_rotation(profile: Profile, axial: float, yield_curvature: float, yield_shear: float) -> float:
    """What inclined cracks add at yield, by EN 1998-3 A.11b: a shear strain, and a shift of tension by z = 0.8 lw.

    The shift comes only if the web cracks in shear before the bars yield.
    """
    cracks = yield_shear > 0.17 * root_fc(profile) * 0.8 * profile.area + 0.15 * max(axial, 0.0)
    return 0.0013 + (yield_curvature * 0.8 * profile.depth / 3 if cracks else 0.0)


def slip_rotation(profile: Profile, yield_curvature: float) -> float:
    """At yield: db fy phi / 8u, with a bond u of root fc (EN 1998-3 A.10b), or half that for plain bars."""
    stress = profile.materials.fy
    return profile.largest_bar * stress * yield_curvature / (8 * root_fc(profile) * (0.5 if profile.plain else 1.0))


def cracking_moment(profile: Profile, axial: float, axis: int) -> float:
    modulus = profile.inertia[axis] / (side(profile, axis)[0] / 2)
    return (0.62 * root_fc(profile) + max(axial, 0.0) / profile.area) * modulus


def mean_shear_strength(profile: Profile, axial: float, shear_span: float, axis: int, wall_height: float) -> float:
    """In kN. A wall has none across its plane."""
    if profile.kind == "wall":
        return math.inf if axis else MEAN_WALL * wall_shear_strength(profile, wall_height)
    concrete, steel = column_shear_parts(profile, axial, shear_span, axis)
    return MEAN_CONCRETE * float(concrete) + steel + wrap_shear(profile, axis, steel)


def column_rotation_capacity(profile: Profile, axial: float, axis: int) -> float:
    """The rotation, with work counted in, that takes a fifth of the strength; before any fall with Vp / Vn."""
    ties = np.clip(confining_ratio(profile, axis) * profile.materials.tie_fy / profile.materials.fc, 0.005, 0.4)
    capacity = 0.66 * math.exp(-3.12 * min(load_ratio(profile, axial), 0.7)) * math.pow(ties, 0.46)
    capacity *= (PLAIN_BARS if profile.plain else 1.0) * (ROUND if profile.circular else 1.0)
    return max(capacity, LEAST_CAPACITY)


def wall_drift_capacity(profile: Profile, axial: float, shear: float, strength: float) -> float:
    """At the loss of a fifth under cycles, for a wall that reaches `shear`: Abdullah and Wallace (2019)."""
    bar_strain = nominal_state(profile, axial, 0.0)[2]
    neutral_axis = profile.depth * min(0.003 / max(0.003 + bar_strain, 1e-6), 1.0)
    slenderness = profile.depth * neutral_axis / profile.width**2
    drift = max(3.85 - slenderness / 45 - shear / (0.83 * root_fc(profile) * profile.area), 1.5) / 100
    if not (profile.boundary_ties and profile.boundary_ties.spacing <= 8 * profile.largest_bar + 1e-9):
        drift *= 0.65  # theirs is for end zones with close hoops
    drift *= PLAIN_BARS if profile.plain else 1.0
    return float(np.interp(shear / strength, (0.7, 1.0), (drift, min(drift, _WALL_SHEAR_DRIFT))))


def axial_failure_drift(profile: Profile, axial: float, axis: int) -> float:
    """Where a member that has failed in shear slides on its crack: Elwood and Moehle (2005); for walls, ASCE 41."""
    if profile.kind == "wall":
        return 0.02 if load_ratio(profile, axial) <= 0.05 else 0.01  # Table 10-20, e
    assert profile.ties
    depth, width = side(profile, axis)
    core = depth - 2 * profile.cover - profile.ties.diameter
    ties = (
        (tie_ratio(profile, axis) * width * profile.materials.tie_fy + shear_force_per_depth(profile)) * core * _CRACK
    )
    return 0.04 * (1 + _CRACK**2) / (_CRACK + max(axial, 0.0) / ties)


def development_length(profile: Profile) -> float:
    """ACI 318-14 25.4.2.3, and twice that for plain bars (ASCE 41-17 10.3.5)."""
    assert profile.ties
    ties, bar = profile.ties, profile.largest_bar
    on_face = max(len(profile.bars) / 4 + 1, 2)
    splitting = profile.cover + ties.diameter + bar / 2 + 40 * ties.area * min(ties.legs) / (ties.spacing * on_face)
    length = profile.materials.fy / (1.1 * min(root_fc(profile), 8.3 * MPA)) * bar / min(splitting / bar, 2.5)
    return length * (0.8 if bar < 0.0205 else 1.0) * (2 if profile.plain else 1)


def splice_stress_ratio(profile: Profile) -> float:
    """The stress that lapped bars reach, over fy: 1.25 (lap / ld)^(2/3), by Cho and Pincheira (2006)."""
    return float(FULL_LAP * (profile.splice / development_length(profile)) ** (2 / 3)) if profile.splice else math.inf


def splice_rotation(profile: Profile, axis: int) -> float:
    """The plastic rotation at which a lap shorter than ld loses a fifth: a of ASCE 41-17 Table 10-8."""
    steel = sum(bar.area for bar in profile.bars) / profile.area * profile.materials.fy
    return min(min(confining_ratio(profile, axis), 0.0075) * profile.materials.tie_fy / (8 * steel), 0.025)
