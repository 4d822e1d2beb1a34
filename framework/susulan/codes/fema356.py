"""FEMA 356 (2000), 3.3.3.3: the coefficients of the target displacement."""

import math

import numpy as np

from susulan.base.units import G

_C2 = {"IO": (1.0, 1.0), "LS": (1.3, 1.1), "CP": (1.5, 1.2)}  # Table 3-3, framing type 1


def target_displacement(
    sa: float, period: float, c0: float, c1: float = 1.0, c2: float = 1.0, c3: float = 1.0
) -> float:
    """The target displacement of FEMA 356, Eq. 3-15: C0 C1 C2 C3 Sa g (T / 2 pi)^2.

    Args:
        sa: The elastic spectral acceleration at that period, in g.
        period: The effective period, in s.
        c0: From spectral displacement to the roof's.
        c1: From elastic displacement to inelastic.
        c2: For pinching and degradation.
        c3: For dynamic P-delta.

    Returns:
        The roof's displacement, in m.

    Example:
        su.target_displacement(0.6, 0.8, c0=1.2)
    """
    return c0 * c1 * c2 * c3 * sa * G * (period / (2 * math.pi)) ** 2


def mass_factor(stories: int, period: float, walled: bool) -> float:
    """Cm, Table 3-1."""
    return 1.0 if stories <= 2 or period > 1.0 else 0.8 if walled else 0.9


def c1(strength_ratio: float, period: float, corner: float) -> float:
    """With the cap of 3.3.1.3.1."""
    if period >= corner or strength_ratio <= 1:
        return 1.0
    cap = float(np.interp(period, (0.1, corner), (1.5, 1.0)))
    return min((1 + (strength_ratio - 1) * corner / period) / strength_ratio, cap)


def c2(level: str | None, period: float, corner: float) -> float:
    """`level` is the performance level sought of a degrading frame (type 1), or None for type 2."""
    return float(np.interp(period, (0.1, corner), _C2[level])) if level else 1.0


def c3(slope_ratio: float, strength_ratio: float, period: float) -> float:
    return float(1 + max(-slope_ratio, 0.0) * max(strength_ratio - 1, 0.0) ** 1.5 / period)
