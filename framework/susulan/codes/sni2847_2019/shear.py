"""The shear strength of beams, columns and joints in SNI 2847:2019. Stresses are in MPa and lengths in mm."""

import math

import numpy as np
from numpy.typing import ArrayLike

from susulan.base.arrays import Array

PHI, PHI_JOINT = 0.75, 0.85  # 21.2.1 and 21.2.4.3
PROBABLE = 1.25  # the stress of a yielded bar over fy, 18.6.5.1 and 18.8.2.1
LIGHT_AXIAL = 1 / 20  # of Ag f'c: below it the concrete of a hinge carries no shear, 18.6.5.2 and 18.7.6.2.1
SHORT_COLUMN = 5.0  # clear height over depth, up to which 18.3.3 holds
CONFINING_WIDTH = 0.75  # of the joint's, from which a beam confines its face, 18.8.4.2
MOST_FYT = 420.0  # Table 20.2.2.4a


def concrete_stress(fc: float, axial_stress: ArrayLike) -> Array:
    """Vc / (bw d), 22.5.5.1 to 22.5.7.1. `axial_stress` is Nu / Ag, with compression positive."""
    stress = np.asarray(axial_stress, dtype=float)
    factor = np.maximum(1 + stress / np.where(stress > 0, 14.0, 3.5), 0.0)
    return np.asarray(0.17 * factor * min(math.sqrt(fc), 8.3))


def steel_stress(fc: float, fyt: float, tie_ratio: float) -> float:
    """Vs / (bw d), 22.5.10.5.3, up to what the web can take (22.5.1.2). `tie_ratio` is Av / (bw s)."""
    return min(tie_ratio * min(fyt, MOST_FYT), 0.66 * math.sqrt(fc))


def least_tie_ratio(fc: float, fyt: float) -> float:
    """Av / (bw s) wherever Vu is over half of phi Vc: 9.6.3.3 and 10.6.2.2."""
    return max(0.062 * math.sqrt(fc), 0.35) / min(fyt, MOST_FYT)


def tie_spacing(fc: float, d: float, needed_stress: float) -> float:
    """The most for ties that must carry Vs / (bw d) = `needed_stress`: 9.7.6.2.2 and 10.7.6.5.2."""
    return min(d / 2, 600.0) if needed_stress <= 0.33 * math.sqrt(fc) else min(d / 4, 300.0)


def joint_width(column_width: Array, column_depth: Array, beam_width: Array) -> Array:
    """18.8.4.3, for a beam on the column's axis."""
    return np.minimum(column_width, beam_width + column_depth)


def joint_stress(fc: Array, faces_along: Array, faces_across: Array) -> Array:
    """Vn / Aj, Table 18.8.4.1, from how many faces beams confine in the frame's plane and across it."""
    opposite = np.maximum(faces_along, faces_across) >= 2  # as any three faces include
    gamma = np.select([faces_along + faces_across >= 4, opposite], [1.7, 1.2], 1.0)
    return np.asarray(gamma * np.sqrt(fc))
