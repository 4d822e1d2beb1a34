"""The equivalent static force and the limits of SNI 03-1726-2002."""

import numpy as np
from numpy.typing import ArrayLike

from susulan.base.arrays import Array
from susulan.base.units import G

# The largest R of Table 3, by the name that the system has in SNI 1726:2019.
REDUCTION = {
    "SRPMK": 8.5,
    "SRPMM": 5.5,
    "SRPMB": 3.5,
    "SRPMK+SDSK": 8.5,
    "SRPMK+SDSB": 8.5,
    "SRPMM+SDSK": 6.5,
    "SRPMM+SDSB": 6.5,
    "bearing SDSK": 4.5,
    "bearing SDSB": 4.5,
}
MODAL_MASS = 0.9  # 7.2.1
MODAL_SHEAR = 0.8  # of the static base shear, 7.1.3
RAYLEIGH_TOLERANCE = 0.2  # 6.2.2
ULTIMATE_DRIFT = 0.02  # 8.2.2

_ZETA = (0.20, 0.19, 0.18, 0.17, 0.16, 0.15)  # Table 8, by zone


def period_limit(zone: int, stories: int) -> float:
    """5.6."""
    return _ZETA[zone - 1] * stories


def vertical_distribution(weights: ArrayLike, heights: ArrayLike, width: float) -> Array:
    """Each floor's share of the base shear, 6.1.3. A building three times as tall as wide takes a tenth at the roof."""
    levels = np.asarray(heights, dtype=float)
    moments = np.asarray(weights, dtype=float) * levels
    top = 0.1 if levels[-1] >= 3 * width else 0.0  # 6.1.4
    shares = (1 - top) * moments / moments.sum()
    shares[-1] += top
    return np.asarray(shares)


def rayleigh_period(weights: Array, forces: Array, displacements: Array) -> float:
    """6.2.1."""
    return float(6.3 * np.sqrt(weights @ displacements**2 / (G * forces @ displacements)))


def service_drift_limit(height: ArrayLike, r: float) -> Array:
    """In m, 8.1.2."""
    return np.asarray(np.minimum(0.03 / r * np.asarray(height, dtype=float), 0.030))


def ultimate_factor(r: float) -> float:
    """The xi of 8.2.1, for a drift from which any scaling of the modal shear has been taken out."""
    return 0.7 * r
