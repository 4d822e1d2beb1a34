"""Modelling uncertainty: samples of a building's keys for a study to vary, and which of them the damage follows."""

import math
import random
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from susulan.base.arguments import check_choice, check_range, check_whole
from susulan.base.errors import InputError
from susulan.base.units import quantity
from susulan.fragility.observations import Observations, model_parameters
from susulan.results.demands import demand_named

Quantile = Callable[[float], float]
_MOST_SAMPLES = 10_000
_SHUFFLES = 200
LEAST_SAMPLES = 5
_FORMS = '"lognormal(25, 0.15)" for a median and beta, "normal(400, 30)" for a mean and deviation, or "uniform(2, 5)"'


def latin_hypercube(distributions: Mapping[str, Any], count: int, *, seed: int) -> list[dict[str, float]]:
    """Sets of values for a study's `parameters`, which cover each distribution evenly.

    Each distribution is cut into `count` equally likely slices, and one value is drawn from each. Of many random ways
    to pair the values, that with the least correlation between the keys is kept.

    Args:
        distributions: By key of the building file, or by setting: "lognormal(median, beta)", "normal(mean,
            deviation)" or "uniform(low, high)", in the key's own unit. One of scipy.stats also serves.
        count: The number of samples.
        seed: The same seed gives the same samples, so that a study resumes.

    Returns:
        A dict of values for each sample.

    Raises:
        InputError: If a distribution cannot be read.

    Example:
        su.Study(building, suite, parameters=su.latin_hypercube({"concrete.fc": "lognormal(25, 0.15)"}, 20, seed=1))
    """
    if not isinstance(distributions, Mapping) or not distributions:
        raise InputError('Give each key its distribution, as in {"concrete.fc": "lognormal(25, 0.15)"}.')
    check_whole("count", count, 2, _MOST_SAMPLES)
    check_whole("seed", seed, 0)
    quantiles = {str(key): _quantile(str(key), given) for key, given in distributions.items()}
    draw = random.Random(int(seed)).random  # only random() is promised to stay the same in every version of Python
    shuffles = _SHUFFLES if len(quantiles) > 1 and count * len(quantiles) <= 5000 else 1
    pairings = (np.argsort([[draw() for _ in range(count)] for _ in quantiles]) for _ in range(shuffles))
    slices = min(
        pairings, key=lambda ranks: round(float(np.abs(np.triu(np.atleast_2d(np.corrcoef(ranks)), 1)).max()), 9)
    )
    return [
        {
            key: float(f"{quantile((k + draw()) / count):.6g}")
            for (key, quantile), k in zip(quantiles.items(), own, strict=True)
        }
        for own in slices.T
    ]


def _quantile(key: str, given: Any) -> Quantile:
    if callable(getattr(given, "ppf", None)):
        return lambda share: float(given.ppf(share))
    found = re.fullmatch(r"\s*(\w+)\s*\(([^,;]+)[,;]([^,;]+)\)\s*", given) if isinstance(given, str) else None
    if not found:
        raise InputError(f"{key}: {given!r:.60} is not a distribution. Write, with decimal points, {_FORMS}.")
    check_choice(f"{key}: the distribution", kind := found[1].lower(), ("lognormal", "normal", "uniform"))
    try:
        first, second = quantity(found[2], ""), quantity(found[3], "")
    except InputError as error:
        raise InputError(f"{key}: {error} Write {_FORMS}.") from None
    if kind == "uniform" and first < second:
        return lambda share: first + share * (second - first)
    if kind == "normal" and second > 0:
        return lambda share: first + second * float(special.ndtri(share))
    if kind == "lognormal" and first > 0 and 0 < second <= 2:
        return lambda share: first * math.exp(second * float(special.ndtri(share)))
    raise InputError(f"{key}: {given} has no spread, or an impossible one. Write {_FORMS}.")


def sampled_keys(seen: Observations) -> list[str]:
    """The parameters that are numbers, and take enough values to correlate."""
    runs = seen.runs
    return [
        k for k in model_parameters(seen.results) if runs[k].dtype.kind in "fi" and runs[k].nunique() >= LEAST_SAMPLES
    ]


def influence(
    results: Any, demand: str = "drift_ratio", *, where: Mapping[str, Any] | None = None, confidence: float = 0.9
) -> pd.DataFrame:
    """How closely a study's damage follows each sampled key.

    Under each shaking, the samples are ranked by their largest demand, with collapses highest. A key's `correlation`
    is Spearman's, between its values and the samples' mean ranks: 1 if more of it always brings more damage.

    Args:
        results: Of a study with `parameters` from `latin_hypercube`, or their file.
        demand: The measure of damage.
        where: The runs to take, such as {"building": "Shop"}.
        confidence: Of `lower` and `upper`, which are Fisher's bounds.

    Returns:
        A row for each key, the most telling first.

    Raises:
        InputError: If the study has no sampled keys, or the demand is not known.

    Example:
        su.influence("samples.h5")
    """
    check_range("confidence", confidence, 0.5, 0.999, "It is a ratio: 0.9 is 90 %.")
    kind, seen = demand_named(demand), Observations.of(results, where)
    if not (keys := sampled_keys(seen)):
        raise InputError(f"{seen.results.path}: no key takes {LEAST_SAMPLES} or more values. See su.latin_hypercube.")
    runs, model = seen.runs.set_index("run"), model_parameters(seen.results)
    largest = kind.by_event(seen.results.peaks, seen.results.events).groupby("run").max()
    runs["damage"] = largest.where(runs["status"] == "completed").mask(
        runs["status"].isin(["collapsed", "unconverged"]), np.inf
    )
    shaking = ["sequence", *(name for name in seen.results.parameters if name not in model)]
    runs["damage"] = runs.groupby(shaking)["damage"].rank(pct=True)
    samples = runs.groupby(model)["damage"].mean().dropna().reset_index()
    correlation = samples[[*keys, "damage"]].corr("spearman")["damage"][keys]
    reach = special.ndtri((1 + confidence) / 2) * math.sqrt(1.06 / max(len(samples) - 3, 1))  # Fieller et al. (1957)
    fisher = np.arctanh(correlation.clip(-1 + 1e-9, 1 - 1e-9))
    table = pd.DataFrame(
        {"correlation": correlation, "lower": np.tanh(fisher - reach), "upper": np.tanh(fisher + reach)}
    )
    return table.sort_values("correlation", key=np.abs, ascending=False).rename_axis("key").reset_index()
