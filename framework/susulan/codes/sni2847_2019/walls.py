"""Structural walls in SNI 2847:2019: chapter 11 for ordinary ones, 18.10 for special ones. In mm and MPa.

A shear stress here is over the web's whole area Acv, and `slenderness` is the whole wall's height over its length.
"""

import math

import numpy as np

from susulan.base.arrays import Array
from susulan.codes.sni2847_2019 import shear

PHI_BRITTLE = 0.6  # for a special wall that would fail in shear before it yields, 21.2.4.1
BOUNDARY_STRESS, BOUNDARY_ENDS = 0.2, 0.15  # of f'c: where a boundary element starts and may stop, 18.10.6.3
SLENDER = 2.0  # 18.10.2.2 and 18.10.6.2

_EFFECTIVE = 0.8  # d over an ordinary wall's length, 11.5.4.2


def special_stresses(fc: float, fyt: float, ratio: float, slenderness: float) -> tuple[float, float]:
    """Vc and Vs over Acv, 18.10.4.1. Their sum keeps to what 18.10.4.4 allows all the walls of a line together."""
    concrete = float(np.interp(slenderness, (1.5, 2.0), (0.25, 0.17))) * math.sqrt(fc)
    return concrete, min(ratio * min(fyt, shear.MOST_FYT), 0.66 * math.sqrt(fc) - concrete)


def ordinary_stresses(fc: float, fyt: float, ratio: float, axial_stress: Array) -> tuple[Array, float]:
    """Vc and Vs over Acv, 11.5.4.5 and 11.5.4.8. Tension lowers Vc; compression does not raise it."""
    concrete = shear.concrete_stress(fc, np.minimum(axial_stress, 0.0))
    return _EFFECTIVE * concrete, _EFFECTIVE * shear.steel_stress(fc, fyt, ratio)


def least_web_ratios(special: bool, *, fc: float, fy: float, bar: float, shear_stress: float) -> tuple[float, float]:
    """Vertical and horizontal: 18.10.2.1 and 11.6.2, or Table 11.6.1 where the shear is low."""
    low_shear = (0.083 if special else 0.5 * shear.PHI * 0.17 * _EFFECTIVE) * math.sqrt(fc)
    if shear_stress > low_shear:
        return 0.0025, 0.0025
    return (0.0012, 0.0020) if bar <= 16 and fy >= 420 else (0.0015, 0.0025)


def web_spacing(thickness: float) -> float:
    """11.7.2.1, 11.7.3.1 and 18.10.2.1."""
    return min(3 * thickness, 450.0)


def least_curtains(*, fc: float, shear_stress: float, slenderness: float) -> int:
    """Of a special wall, 18.10.2.2."""
    return 2 if shear_stress > 0.17 * math.sqrt(fc) or slenderness >= SLENDER else 1


def deepest_unconfined_axis(length: float, drift_ratio: float) -> float:
    """The depth c of the neutral axis from which a slender wall needs boundary elements, 18.10.6.2."""
    return length / (600 * 1.5 * max(drift_ratio, 0.005))


def boundary_length(length: float, c: float) -> float:
    """18.10.6.4(a)."""
    return max(c - 0.1 * length, c / 2)
