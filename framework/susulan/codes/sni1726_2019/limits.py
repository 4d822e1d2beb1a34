"""Drift, stability, redundancy and dual systems in SNI 1726:2019."""

import numpy as np
from numpy.typing import ArrayLike

from susulan.base.arrays import Array

# Table 20: drift over story height, in risk categories I and II, III, and IV.
DRIFT_LIMITS = {
    "other": (0.020, 0.015, 0.010),
    "low-rise": (0.025, 0.020, 0.015),
    "masonry-cantilever": (0.010, 0.010, 0.010),
    "masonry": (0.007, 0.007, 0.007),
}
LOW_RISE_STORIES = 4
MODAL_MASS = 0.9  # the exception to 7.9.1.1
NEGLIGIBLE_STABILITY = 0.10  # 7.8.7
FRAME_SHARE = 0.25  # 7.2.5.1
WALL_SHARE = 0.75  # 7.2.5.8

# 7.3.4.2
REDUNDANCY = 1.3
TESTED_SHEAR = 0.35
STRENGTH_LOSS = 0.33
PERIMETER_BAYS = 2


def drift_limit(risk: str, structure: str = "other") -> float:
    return DRIFT_LIMITS[structure][{"III": 1, "IV": 2}.get(risk, 0)]


def design_drift(elastic: ArrayLike, cd: float, importance: float) -> Array:
    """7.8.6."""
    return np.asarray(np.multiply(elastic, cd / importance))


def stability_coefficient(
    load: ArrayLike, drift: ArrayLike, shear: ArrayLike, height: ArrayLike, cd: float, importance: float
) -> Array:
    """The theta of 7.8.7, from the design drift and the story shear that goes with it."""
    return np.asarray(np.multiply(load, drift) * importance / (np.multiply(shear, height) * cd))


def stability_limit(cd: float, beta: float = 1.0) -> float:
    """`beta` is the story's shear demand over its capacity, which may always be taken as one."""
    return min(0.5 / (beta * cd), 0.25)
