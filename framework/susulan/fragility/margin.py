"""The margin against collapse of FEMA P695."""

import math
from statistics import NormalDist

import pandas as pd

from susulan.base.arguments import check_flag, check_range

_ACCEPTED = 0.2  # the chance of collapse at the MCE, for one building


def margin(
    median: float, mce: float, period: float, ductility: float | None, far_field: bool, quality: float
) -> pd.Series:
    check_range("mce", mce, 0.001, 10, "It is Sa in g.")
    check_range("quality", quality, 0.1, 0.5)
    check_flag("far_field", far_field)
    records, shape = 0.4, 1.0
    if ductility is not None:
        records = min(0.1 + 0.1 * check_range("ductility", ductility, 1, 100), 0.4)
    if ductility is not None and far_field:
        # Appendix B, with the target epsilon of 1.0. Its 1.5 for category Dmax would give more.
        shape = math.exp(min(0.14 * (ductility - 1) ** 0.42, 0.32) * (1.0 - min(max(0.6 * (1.5 - period), 0.0), 0.6)))
    beta = math.sqrt(records**2 + 3 * quality**2)
    ratio, needed = median / mce, math.exp(-beta * NormalDist().inv_cdf(_ACCEPTED))
    found = {"median": median, "mce": mce, "cmr": ratio, "ssf": shape, "acmr": shape * ratio, "beta": beta}
    return pd.Series(
        found | {"acceptable_acmr": needed, "collapse_chance": NormalDist().cdf(-math.log(shape * ratio) / beta)}
    )
