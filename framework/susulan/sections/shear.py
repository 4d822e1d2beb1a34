"""Shear strength of columns, beams and walls (ASCE 41-17 10.4.2.3, 10.3.4 and 10.7.2.3)."""

import numpy as np
from numpy.typing import ArrayLike

from susulan.base.arrays import Array
from susulan.base.units import MPA
from susulan.building.flanged import limb_of
from susulan.building.parts import Profile
from susulan.sections import wrap

_JACKETED = 0.9  # on shear strength, for slip between the two concretes: EN 1998-3 A.4.2.2


def side(profile: Profile, axis: int) -> tuple[float, float]:
    """The depth along local y (axis 0) or z (axis 1), and the width across it: of a T or L column, that of the limb."""
    if profile.limbs:
        return (profile.width, profile.limbs[1][2]) if axis else (profile.depth, profile.limbs[0][3])
    return (profile.width, profile.depth) if axis else (profile.depth, profile.width)


def tie_ratio(profile: Profile, axis: int) -> float:
    ties = profile.ties
    return ties.legs[axis] * ties.area / (side(profile, axis)[1] * ties.spacing) if ties else 0.0


def confining_ratio(profile: Profile, axis: int) -> float:
    """The ratio of ties that confine as much as the ties and any wrap together."""
    wrapped = wrap.confining_force(profile) / (side(profile, axis)[1] * profile.materials.tie_fy) if profile.wrap else 0
    return tie_ratio(profile, axis) + wrapped


def wrap_shear(profile: Profile, axis: int, by_ties: float) -> float:
    """In kN. With the ties, it can give no more than crushes the web: ACI 440.2R-17 11.4.3."""
    depth, width = side(profile, axis)
    room = max(0.66 * root_fc(profile) * width * 0.8 * depth - by_ties, 0.0)
    return min(wrap.shear_force_per_depth(profile) * 0.8 * depth, room)


def root_fc(profile: Profile) -> float:
    """The square root of f'c in MPa, as a stress in kN/m2."""
    return float(np.sqrt(profile.materials.fc / MPA) * MPA)


def column_shear_parts(profile: Profile, axial: ArrayLike, shear_span: float, axis: int) -> tuple[Array, float]:
    """What the concrete and the ties carry, by Sezen and Moehle (2004), with d = 0.8 h."""
    depth, width = side(profile, axis)
    d, cracking = 0.8 * depth, 0.5 * root_fc(profile)
    boost = np.sqrt(1 + np.maximum(axial, 0) / (cracking * profile.area))
    concrete = (
        cracking / np.clip(shear_span / d, 2, 4) * boost * 0.8 * (depth * width if profile.limbs else profile.area)
    )
    share = _JACKETED if profile.jacket else 1.0
    return np.asarray(share * concrete), share * tie_ratio(profile, axis) * width * d * profile.materials.tie_fy


def column_shear_strength(profile: Profile, axial: ArrayLike, shear_span: float, axis: int) -> Array:
    """Eq. 10-3 before any loss to ductility: a lower bound, which discounts ties that are far apart."""
    concrete, steel = column_shear_parts(profile, axial, shear_span, axis)
    engaged = (
        np.interp(profile.ties.spacing / (0.8 * side(profile, axis)[0]), (0.75, 1.0), (1, 0)) if profile.ties else 0
    )
    in_middle = column_shear_strength(profile.middle, axial, shear_span, axis) if profile.middle else np.inf
    return np.asarray(np.minimum(concrete + engaged * steel + wrap_shear(profile, axis, steel), in_middle))


def beam_shear_strength(profile: Profile) -> float:
    """ACI 318-14 22.5, with stirrups further apart than d / 2 discounted as ASCE 41-17 10.3.4 asks."""
    d = profile.depth / 2 + max(abs(bar.y) for bar in profile.bars)
    engaged = float(np.clip(2 * (1 - profile.ties.spacing / d), 0, 1)) if profile.ties else 0.0
    stirrups = min(engaged * tie_ratio(profile, 0) * profile.materials.tie_fy, 0.66 * root_fc(profile))
    return (0.17 * root_fc(profile) + stirrups) * profile.width * d


def ductility_factor(ductility: ArrayLike) -> Array:
    """The k of Eq. 10-3."""
    return np.asarray(np.interp(np.asarray(ductility, dtype=float), (2, 6), (1.0, 0.7)))


def wall_shear_strength(profile: Profile, height: float) -> float:
    """In the wall's plane: ACI 318-14 18.10.4, to which ASCE 41 refers."""
    concrete = np.interp(height / profile.depth, (1.5, 2.0), (0.25, 0.17)) * root_fc(profile)
    stress = min(concrete + tie_ratio(profile, 0) * profile.materials.tie_fy, 0.83 * root_fc(profile))
    return float(stress * profile.area)


def torsional_strength(profile: Profile) -> float:
    """The larger of the cracking torque and that of the ties (ACI 318-14 22.7.5 and 22.7.6)."""
    if profile.limbs:
        return max(torsional_strength(limb_of(profile, number)) for number in (0, 1))
    roundness = np.pi / 4 if profile.circular else 1.0  # of the square's area, and of its perimeter
    cracking = 0.33 * root_fc(profile) * profile.area**2 / (2 * roundness * (profile.depth + profile.width))
    if not (ties := profile.ties) or ties.legs[0] < 1.5:
        return cracking
    inset = 2 * profile.cover + ties.diameter
    enclosed = 0.85 * roundness * (profile.depth - inset) * (profile.width - inset)
    return max(cracking, 2 * enclosed * ties.area * profile.materials.tie_fy / ties.spacing)
