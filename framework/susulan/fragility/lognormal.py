"""The curve behind every fragility."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from susulan.base.arrays import Array


def deviate(intensity: ArrayLike, median: ArrayLike, beta: ArrayLike) -> Array:
    """z = ln(intensity / median) / beta"""
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(np.divide(intensity, median)) / beta)


def chance(intensity: ArrayLike, median: ArrayLike, beta: ArrayLike) -> Array:
    """Of reaching the limit: Phi(z)."""
    return np.asarray(special.ndtr(deviate(intensity, median, beta)))
