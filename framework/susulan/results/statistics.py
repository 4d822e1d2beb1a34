"""Statistics over runs. A collapse has no finite demand, so it is ranked above every survivor and never averaged."""

import math
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from susulan.base.errors import InputError, suggest

STATUSES = ("completed", "collapsed", "unconverged", "crashed", "timeout")
PLACES = ("story", "direction")
_SCOPES = ("mainshock", "whole_sequence")


def percentile(values: ArrayLike, share: float) -> float:
    """On straight lines between ranks, as NumPy's, but infinite wherever an infinite value has any weight."""
    ranked = np.sort(np.asarray(values, dtype=float))
    if not len(ranked):
        return math.nan
    place = round(share * (len(ranked) - 1), 9)
    low, high = ranked[math.floor(place)], ranked[math.ceil(place)]
    return float(high if math.isinf(high) else low + (high - low) * (place % 1))


def counts(runs: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    _check_names(by, list(runs.columns))
    rows = [
        labels | {"runs": len(group)} | {status: int((group["status"] == status).sum()) for status in STATUSES}
        for labels, group in _grouped(runs, by)
    ]
    return pd.DataFrame(rows, columns=[*by, "runs", *STATUSES])


def demands(runs: pd.DataFrame, peaks: pd.DataFrame, quantity: str, by: list[str], labels: list[str]) -> pd.DataFrame:
    """Collapse is inf, and an event that was cut short in any other way is NaN."""
    _check_names(by, list(PLACES))
    _check_names([quantity], [name for name in peaks.columns if peaks[name].dtype.kind == "f"], "quantity")
    keys, event = ["run", *by], peaks["event"]
    # A residual is what the last event left; anything else is the largest of all events.
    whole = event == event.groupby(peaks["run"]).transform("max") if quantity.startswith("residual") else event > 0
    sizes = peaks[keys].assign(
        mainshock=peaks[quantity].abs().where(event == 1),
        whole_sequence=peaks[quantity].abs().where(whole),
        rested=(event == 1) & peaks["residual_drift_ratio"].notna(),  # only a completed event has a residual
    )
    table = runs[list(dict.fromkeys(["run", "building", "sequence", *labels, "status"]))]
    table = table.merge(sizes.groupby(keys, sort=False).max().reset_index(), on="run")
    table["mainshock_status"] = table["status"].where(~table.pop("rested").astype(bool), "completed")
    for scope, status in zip(_SCOPES, (table["mainshock_status"], table["status"]), strict=True):
        table[scope] = table[scope].where(status == "completed").mask(status == "collapsed", np.inf)
    return table


def statistics(runs: pd.DataFrame, peaks: pd.DataFrame, quantity: str, by: list[str], unconverged: str) -> pd.DataFrame:
    _check_names([unconverged], ["collapse", "omit"], "unconverged")
    _check_names(by, [*runs.columns, *PLACES])
    places = [name for name in by if name in PLACES]
    table = demands(runs, peaks, quantity, places, [name for name in by if name not in places])
    rows = []
    for labels, group in _grouped(table, by):
        for scope, status in zip(_SCOPES, (group["mainshock_status"], group["status"]), strict=True):
            values = group[scope].mask((status == "unconverged") & (unconverged == "collapse"), np.inf).dropna()
            rows.append(
                labels
                | {
                    "scope": scope,
                    "runs": len(group),
                    "survived": int((status == "completed").sum()),
                    "collapsed": int((status == "collapsed").sum()),
                    "unconverged": int((status == "unconverged").sum()),
                    "lost": int(status.isin(["crashed", "timeout"]).sum()),
                    "p16": percentile(values, 0.16),
                    "median": percentile(values, 0.5),
                    "p84": percentile(values, 0.84),
                    "survivor_mean": float(group[scope][status == "completed"].mean()),
                }
            )
    return pd.DataFrame(rows)


def _grouped(table: pd.DataFrame, by: list[str]) -> list[tuple[dict[str, Any], pd.DataFrame]]:
    if not by:
        return [({}, table)]
    return [(dict(zip(by, key, strict=True)), group) for key, group in table.groupby(by, sort=False, dropna=False)]


def _check_names(names: list[str], choices: list[str], what: str = "by") -> None:
    for name in names:
        if name not in choices:
            raise InputError(f"{what} cannot be {name!r}. {suggest(str(name), choices)}")
