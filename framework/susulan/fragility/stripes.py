"""Multiple stripes: the lognormal curve under which the counts are most likely (Baker 2015, Eq. 11)."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from susulan.base.errors import InputError
from susulan.fragility.binomial import fit_chance, overlaps
from susulan.fragility.curve import DRAWS, NO_COLLAPSE, Fragility, as_columns, check_intensities, normal_draws

_ONE_STRIPE = 0.01  # in ln(intensity)
_WIDEST_BETA = 2.0  # the widest of HAZUS is 1.2
_SHOWN = 1.64  # the likelihood-ratio statistic over a level line, which chance passes one time in ten


def stripes(
    intensity: ArrayLike,
    runs: ArrayLike | None,
    exceeded: ArrayLike | None,
    confidence: float,
    groups: pd.DataFrame | None = None,
) -> Fragility:
    levels, counts, hits = as_columns(intensity=intensity, runs=runs, exceeded=exceeded)
    check_intensities(levels)
    whole = np.isfinite([counts, hits]).all() and (counts % 1 == 0).all() and (hits % 1 == 0).all()
    if not (whole and (counts >= 1).all() and (hits >= 0).all() and (hits <= counts).all()):
        raise InputError(
            "runs and exceeded are whole counts, not shares: 1 or more runs, and no more exceeded than run."
        )
    if not hits.any() or (hits == counts).all():
        cure = "Every run reached the limit. Add weaker" if hits.any() else "No run reached the limit. Add stronger"
        raise InputError(f"{cure} stripes.")
    centre = float(np.exp(np.average(np.log(levels), weights=counts)))
    logs = np.log(levels / centre)
    mixed = overlaps(logs, counts, hits)
    last, first = levels[hits < counts].max(), levels[hits > 0].min()
    if not mixed and last <= first * (1 + 1e-6):
        raise InputError(
            f"No run reaches the limit under {first:.4g}, and every run does over {last:.4g}, so the counts do not "
            "tell beta. Add stripes near there, or more records."
        )
    line = fit_chance("probit", logs, counts, hits, groups) if mixed else None
    if line is None or line.coefficients[1] <= 1e-6:
        raise InputError("The share of runs that reach the limit does not rise with intensity. Check the lists' order.")
    fitted, level = special.ndtr(line.coefficients @ [np.ones_like(logs), logs]), hits.sum() / counts.sum()
    gain = (special.xlogy(hits, fitted / level) + special.xlogy(counts - hits, (1 - fitted) / (1 - level))).sum()
    if line.coefficients[1] < 1 / _WIDEST_BETA or 2 * gain < _SHOWN:
        raise InputError(
            "These counts show no trend with intensity that chance would not give, so they have no median. "
            "Add stronger and weaker stripes, or more records."
        )
    table = pd.DataFrame({"intensity": levels, "runs": counts.astype(int), "exceeded": hits.astype(int)})
    table = table.sort_values("intensity")
    stripe = (np.log(table["intensity"]).diff() > _ONE_STRIPE).cumsum()
    return Fragility(
        method="stripes",
        points=table.groupby(stripe.to_numpy()).agg({"intensity": "mean", "runs": "sum", "exceeded": "sum"}),
        confidence=confidence,
        centre=centre,
        coefficients=np.array([*line.coefficients, *NO_COLLAPSE]),
        draws=np.hstack([normal_draws(*line, seed=1), np.tile(NO_COLLAPSE, (DRAWS, 1))]),
    )
