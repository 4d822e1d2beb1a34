"""Regression of a chance on ln(intensity), by maximum likelihood."""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from susulan.base.arrays import Array
from susulan.fragility.curve import design_effect


class Regression(NamedTuple):
    coefficients: Array  # intercept and slope
    covariance: Array


def overlaps(logs: Array, runs: Array, hits: Array) -> bool:
    """Whether hits and misses mix. If one intensity parts them, ever steeper curves are ever more likely."""
    hit, missed = logs[hits > 0], logs[hits < runs]
    return bool(len(hit) and len(missed) and hit.min() < missed.max() - 1e-9 and missed.min() < hit.max() - 1e-9)


def fit_chance(
    link: Literal["probit", "logit"], logs: Array, runs: Array, hits: Array, groups: pd.DataFrame | None = None
) -> Regression:
    """By Fisher's scoring. If hits and misses do not mix, Firth's (1993) penalty keeps a logit finite."""
    design, coefficients = np.column_stack([np.ones_like(logs), logs]), np.zeros(2)
    penalised = not overlaps(logs, runs, hits)
    for _ in range(500):
        z = np.clip(design @ coefficients, *((-7, 7) if link == "probit" else (-30, 30)))
        chance = special.ndtr(z) if link == "probit" else special.expit(z)
        variance = chance * (1 - chance)
        density = np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) if link == "probit" else variance
        weights = runs * density**2 / variance
        information = design.T @ (weights[:, None] * design)
        residuals = (hits - runs * chance) * density / variance
        if penalised:
            leverages = weights * np.einsum("ij,jk,ik->i", design, np.linalg.inv(information), design)
            residuals += leverages * (0.5 - chance)
        step = np.linalg.solve(information, design.T @ residuals)
        coefficients = coefficients + step / max(1.0, np.abs(design @ step).max() / 4)  # a long step can overshoot
        if np.abs(step).max() < 1e-10:
            break
    effect = design_effect(residuals[:, None] * design, information, groups)
    return Regression(coefficients, effect * np.linalg.inv(information))
