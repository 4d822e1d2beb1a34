"""The error of a smaller model, from a sample that is run again on the one that it stands for."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from susulan.base.arrays import Array
from susulan.base.errors import InputError, suggest
from susulan.base.files import PathLike, as_path
from susulan.base.status import LOST
from susulan.fragility.ida import Trace
from susulan.results import Run

Sample = int | Iterable[str] | None  # a number of sequences, or their names. None leaves it to the model
_COMPARED = ("drift_ratio", "corner_drift_ratio")
_CONFIDENCE = 0.9  # of a study's bounds
USUAL_SEARCHES, USUAL_RUNS = 6, 8  # in the sample of a story model
# A story model is not corrected if its bias, its scatter or its share of unlike pairs is past these.
_MOST_BIAS, _MOST_SCATTER, _MOST_UNLIKE = 1.5, 0.4, 1 / 3
_LEAST_SCATTER, _USUAL_SCATTER = 0.1, 0.25  # a few pairs can agree by chance, and two tell nothing


def whole_file(path: PathLike) -> Path:
    path = as_path(path)
    return path.with_name(f"{path.stem}.whole{path.suffix}")


def chosen(sample: Sample, names: Sequence[str], condensed: bool) -> list[str]:
    """A number takes so many sequences, evenly through the list."""
    sample = 0 if sample is None else sample
    if isinstance(sample, Integral) and not isinstance(sample, bool) and 0 <= int(sample) <= len(names):
        found = [names[int((k + 0.5) * len(names) / int(sample))] for k in range(sample)]
    elif isinstance(sample, Iterable):
        found = [sample] if isinstance(sample, str) else list(dict.fromkeys(map(str, sample)))
    else:
        raise InputError(f"whole takes a number of sequences up to {len(names)}, or their names, not {sample!r}.")
    for name in (name for name in found if name not in names):
        raise InputError(f"whole: there is no sequence {name!r}. {suggest(name, names)}")
    if found and not condensed:
        raise InputError(
            "whole measures the error of a condensed model. Add condense=True (--condense), or leave it out."
        )
    return found


def error_of(condensed: ArrayLike, whole: ArrayLike, confidence: float) -> dict[str, Any]:
    """The bias is the geometric mean of whole over condensed, and the scatter is the deviation of its logarithm.

    Their bounds are Student's and chi-square intervals. A pair in which only one model has a value is `unlike`.
    """
    values = np.array([condensed, whole], dtype=float)
    known = np.isfinite(values) & (values > 0)
    logs = np.log(values[1, known.all(axis=0)] / values[0, known.all(axis=0)])
    count, tails = len(logs), (1 + np.array([-confidence, confidence])) / 2
    mean, scatter = logs.mean() if count else math.nan, logs.std(ddof=1) if count > 1 else math.nan
    freedom = max(count - 1, 1)
    biases = np.exp(mean + special.stdtrit(freedom, tails) * scatter / math.sqrt(freedom + 1))
    scatters = scatter * np.sqrt(freedom / special.chdtri(freedom, tails))
    return {
        "pairs": count,
        "unlike": int((known[0] != known[1]).sum()),
        **dict(zip(("bias", "bias_lower", "bias_upper"), (math.exp(mean), *biases.tolist()), strict=True)),
        **dict(zip(("scatter", "scatter_lower", "scatter_upper"), (float(scatter), *scatters.tolist()), strict=True)),
    }


def of_stories(stories: ArrayLike, members: ArrayLike, confidence: float) -> dict[str, Any]:
    """As `error_of`, with the standard error of the bias, and whether the story model can be corrected at all."""
    error = error_of(stories, members, confidence)
    count, bias = error["pairs"], error["bias"] if error["pairs"] else 1.0
    scatter = max(error["scatter"], _LEAST_SCATTER) if count > 2 else _USUAL_SCATTER
    near = 1 / _MOST_BIAS <= bias <= _MOST_BIAS and scatter <= _MOST_SCATTER
    agrees = bool(near and count and error["unlike"] <= _MOST_UNLIKE * (count + error["unlike"]))
    return error | {"bias": bias, "standard_error": scatter / math.sqrt(max(count, 1)), "agrees": agrees}


def _peaks(pairs: Iterable[tuple[Run, Run]]) -> dict[tuple[str, str], Array]:
    """By building and quantity, with a column a pair: each model's peak, or NaN where it did not stand; the drift that
    ends a run; and whether the smaller model alone passed.
    """
    peaks: dict[tuple[str, str], list[list[float]]] = defaultdict(list)
    for few, many in pairs:
        about = few.settings["collapse_drift"], bool(few.conclusion) and not many.conclusion
        for name in _COMPARED:
            values = [run.summary[name] if run.status == "completed" else math.nan for run in (few, many)]
            peaks[few.summary["building"], name].append([*values, *about])
    return {key: np.transpose(own) for key, own in peaks.items()}


def of_story_study(pairs: Iterable[tuple[Run, Run]]) -> pd.DataFrame:
    """Where only the members fell, they count at the drift that ends a run. Where the story model fell, the pair tells
    nothing of the bias: it would raise the fragility at every lower drift.
    """
    known, rows = (pair for pair in pairs if not any(run.status in LOST for run in pair)), []
    for (building, name), (stories, members, ends, _) in _peaks(known).items():
        stood, unlike = ~np.isnan(stories), int((np.isnan(stories) != np.isnan(members)).sum())
        error = of_stories(stories[stood], np.where(np.isnan(members), ends, members)[stood], _CONFIDENCE)
        agrees = (error["agrees"] or not stood.any()) and unlike <= _MOST_UNLIKE * len(stories)
        rows.append({"building": building, "quantity": name} | error | {"unlike": unlike, "agrees": agrees})
    return pd.DataFrame(rows)


def of_story_searches(
    pairs: Iterable[tuple[Trace, Trace]], limits: Iterable[float], states: Mapping[str, float], confidence: float
) -> pd.DataFrame:
    """All states are taken together, and so are all limits of drift: a few searches can tell no more than that."""
    found: dict[str, list[list[float]]] = defaultdict(list)
    for pair, limit in product(pairs, limits):
        both = [trace.capacities(limit).get(1) for trace in pair]
        if not any(trace.left_out for trace in pair):  # or else there was no aftershock to compare
            found["drift" if limit < math.inf else "collapse"].append([one.intensity if one else 0.0 for one in both])
        if any(trace.others for trace in pair):  # its mainshock was raised to the drift of a state
            found["drift"].append([_to_state(trace, states[trace.state]) for trace in pair])
    told = {kind: np.transpose(found[kind]) for kind in ("drift", "collapse") if np.greater(found[kind], 0).any()}
    rows = [{"limit": kind} | of_stories(values[0], values[1], confidence) for kind, values in told.items()]
    return pd.DataFrame(rows or [{"limit": "collapse"} | of_stories([], [], confidence)])


def _to_state(trace: Trace, drift: float) -> float:
    """The mainshock that gives just this drift, in proportion from the one that came near it."""
    return trace.mainshock.intensity * drift / trace.mainshock.demand if trace.mainshock else math.nan


def of_study(pairs: Iterable[tuple[Run, Run]]) -> pd.DataFrame:
    """From each sampled run on the condensed model and on the whole. One that did not stand has no peak to compare."""
    return pd.DataFrame(
        {"building": building, "quantity": name} | error_of(few, whole, _CONFIDENCE) | {"overruled": int(passed.sum())}
        for (building, name), (few, whole, _, passed) in _peaks(pairs).items()
    )


def of_ida(condensed: pd.DataFrame, whole: pd.DataFrame, fragility: pd.DataFrame, confidence: float) -> pd.DataFrame:
    """From each model's capacities. The condensed `fragility` is corrected, as if the errors were independent of it."""
    pairs, rows = condensed.merge(whole, on=["sequence", "state", "limit"], suffixes=("", "_whole")), []
    for fit in fragility.to_dict("records"):
        own = pairs[(pairs["state"] == fit["state"]) & (pairs["limit"] == fit["limit"])]
        error = error_of(own["intensity"], own["intensity_whole"], confidence)
        median = fit["median"] * error["bias"]
        margin = math.exp(
            math.hypot(*np.log([fit["median_upper"] / fit["median"], error["bias_upper"] / error["bias"]]))
        )
        corrected = {"median": median, "median_lower": median / margin, "median_upper": median * margin}
        corrected["beta"] = math.hypot(fit["beta"], error["scatter"])
        rows.append({"state": fit["state"], "limit": fit["limit"]} | error | corrected)
    return pd.DataFrame(rows)
