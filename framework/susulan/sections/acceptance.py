"""The plastic rotations at which a hinge passes IO, LS and CP."""

import math
from functools import lru_cache

from susulan.building.parts import Profile
from susulan.codes.fema356_hinges import Row, asce41_column_row, hinge_row
from susulan.sections.bending import Bending
from susulan.sections.deterioration import load_ratio, splice_rotation
from susulan.sections.shear import column_shear_strength, confining_ratio, root_fc, side
from susulan.sections.strength import block_depth_ratio, nominal_moment


def steel_areas(profile: Profile, angle: float) -> tuple[float, float]:
    """The bar area near the compressed face, and that near the opposite one."""
    y, z = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    near = side(profile, Bending.nearest(angle).axis)[0] / 8
    compression, tension = (
        sum(bar.area for bar in profile.bars if sign * (bar.y * y + bar.z * z) > near) for sign in (1, -1)
    )
    return compression, tension


@lru_cache(maxsize=16384)
def table_row(profile: Profile, standard: str, shear_span: float, axial: float, angle: float) -> Row:
    """a, b, c, IO, LS and CP, with the shear that the section's nominal moment brings."""
    own, axis = profile.materials, Bending.nearest(angle).axis
    depth, width = side(profile, axis)
    shear = nominal_moment(profile, axial, angle) / shear_span
    load, asce41 = max(axial, 0.0) / (profile.area * own.fc), standard != "FEMA 356"
    if profile.kind == "wall":
        stress = shear / (profile.area * root_fc(profile))
        ties, bar = profile.boundary_ties, max(bar.diameter for bar in profile.bars)
        return hinge_row("wall", bool(ties and ties.spacing <= 8 * bar + 1e-9), load, stress, asce41)
    if profile.kind == "column" and asce41:
        strength = float(column_shear_strength(profile, axial, shear_span, axis))
        return asce41_column_row(load, confining_ratio(profile, axis), own.fc / own.tie_fy, shear / strength)
    d = depth / 2 + max(abs(bar.z if axis else bar.y) for bar in profile.bars)
    close = bool(profile.wrap or (profile.ties and profile.ties.spacing <= d / 3 + 1e-9))
    conforming = close and confining_ratio(profile, axis) * width * d * own.tie_fy >= 0.75 * shear
    if profile.kind == "beam":
        compression, tension = steel_areas(profile, angle)
        balanced = 0.85 * block_depth_ratio(own.fc) * own.fc / own.fy * 0.003 / (0.003 + own.fy / own.Es)
        load = (tension - compression) / (width * d * balanced)
    return hinge_row(profile.kind, conforming, load, shear / (width * d * root_fc(profile)), asce41)


def limits(
    profile: Profile, standard: str, shear_span: float, axial: float, angle: float
) -> tuple[float, float, float]:
    """IO, LS and CP, in rising order."""
    immediate, life, collapse = table_row(profile, standard, shear_span, axial, angle)[3:]
    return min(immediate, life), life, collapse


def splice_limits(profile: Profile, axial: float, angle: float) -> tuple[float, float, float]:
    """IO, LS and CP of a column's end whose lap is shorter than ld: ASCE 41-17 Table 10-8."""
    axis = Bending.nearest(angle).axis
    load, ties = max(load_ratio(profile, axial), 0.1), min(confining_ratio(profile, axis), 0.0075)
    b = min(max(0.012 - 0.085 * load + 12 * ties, splice_rotation(profile, axis)), 0.06)
    return 0.0, 0.5 * b, 0.7 * b
