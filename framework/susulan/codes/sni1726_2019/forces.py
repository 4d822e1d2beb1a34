"""The equivalent lateral force of SNI 1726:2019, clause 7.8."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from susulan.base.arrays import Array

ACCIDENTAL_ECCENTRICITY = 0.05  # of the plan dimension across the force, 7.8.4.2

_CU = ((0.1, 0.15, 0.2, 0.3, 0.4), (1.7, 1.6, 1.5, 1.4, 1.4))  # Table 17, by SD1
_PERIOD = {True: (0.0466, 0.9), False: (0.0488, 0.75)}  # Table 18: Ct and x


def approximate_period(height: float, moment_frame: bool) -> float:
    """Ta, 7.8.2.1. `moment_frame` says that frames take all the force and nothing stiffer restrains them."""
    ct, exponent = _PERIOD[moment_frame]
    return float(ct * height**exponent)


def period_cap_factor(sd1: float) -> float:
    """Cu, on straight lines between the rows of Table 17."""
    return float(np.interp(sd1, *_CU))


@dataclass(frozen=True)
class Coefficient:
    """Cs and its bounds, 7.8.1.1."""

    plateau: float
    upper: float
    lower: float
    near_fault: float  # the second lower bound; zero where S1 is under 0.6 g

    @property
    def value(self) -> float:
        return max(self.for_drift, self.lower)

    @property
    def for_drift(self) -> float:
        """7.8.6.1 drops the first lower bound."""
        return max(min(self.plateau, self.upper), self.near_fault)


def response_coefficient(
    period: float, sds: float, sd1: float, s1: float, tl: float, r: float, importance: float
) -> Coefficient:
    reduction = r / importance
    return Coefficient(
        plateau=sds / reduction,
        upper=sd1 / period * min(1.0, tl / period) / reduction,
        lower=max(0.044 * sds * importance, 0.01),
        near_fault=0.5 * s1 / reduction if s1 >= 0.6 else 0.0,
    )


def distribution_exponent(period: float) -> float:
    """The k of 7.8.3."""
    return float(np.interp(period, (0.5, 2.5), (1.0, 2.0)))


def vertical_distribution(weights: ArrayLike, heights: ArrayLike, period: float) -> Array:
    """Each floor's share of the base shear, 7.8.3. `heights` are those of the floors above the base."""
    moments = np.asarray(weights, dtype=float) * np.asarray(heights, dtype=float) ** distribution_exponent(period)
    return np.asarray(moments / moments.sum())


def torsion_amplification(ratio: ArrayLike) -> Array:
    """Ax, 7.8.4.3, from a floor's larger edge displacement over the mean of its two edges."""
    return np.asarray(np.clip((np.asarray(ratio, dtype=float) / 1.2) ** 2, 1.0, 3.0))
