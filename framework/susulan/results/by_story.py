"""The tables that theses print: a row for each story, and a column for each record."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from susulan.base.arguments import check_choice
from susulan.building import Building
from susulan.results.damage import frame_hinges
from susulan.results.objectives import Objective
from susulan.results.statistics import demands
from susulan.results.tables import unit_of

SCOPES = "whole_sequence", "mainshock"
_JUDGED = "drift_ratio", "corner_drift_ratio"  # which have a limit


class Runs(NamedTuple):
    """One run or many. Each table has a column "run"."""

    table: Callable[[str], pd.DataFrame]
    labels: list[str]  # the building, and what a study varied
    building: Callable[[str], Building]  # of a run


def by_hazard(source: Runs) -> Runs:
    """An evaluation names each sequence for its hazard, and no mean may mix those."""
    runs = source.table("runs")
    parts = runs["sequence"].astype(str).str.extract(r"^(BSE-[12][EN]) (.*)")
    if parts[0].isna().any():
        return source
    runs = runs.assign(hazard=parts[0], sequence=parts[1])
    return Runs(
        lambda name: runs if name == "runs" else source.table(name), [*source.labels, "hazard"], source.building
    )


def by_story(source: Runs, quantity: str, direction: str | None, scope: str) -> pd.DataFrame:
    check_choice("scope", scope, SCOPES)
    check_choice("direction", direction or "x", ("x", "y"))
    values = _first_hinges(source, scope) if quantity == "onset_time" else _peaks(source, quantity, direction, scope)
    groups = list(_groups(source))
    varied = [label for label in source.labels if len({str(labels[label]) for labels, _ in groups}) > 1]
    parts = []
    for labels, names in groups:
        own = values[values["run"].isin(names)].pivot_table("value", "story", "run", "first", dropna=False)
        building = source.building(next(iter(names)))
        own = own.reindex(index=[story.number for story in building.stories], columns=list(names)).astype(float)
        own = own.rename(columns=names).rename_axis(index="story", columns=None)
        own["mean"] = own.mean(axis=1, skipna=False)  # a mean of the survivors would flatter the building
        if quantity in _JUDGED:
            rare = str(labels.get("hazard")).startswith("BSE-2")
            own["limit"] = Objective.of(building.site, "mce" if rare else "design").level.drift
        parts.append(own.reset_index().assign(**{label: labels[label] for label in varied}))
    table = pd.concat(parts).set_index([*varied, "story"])
    table = table[sorted(table.columns, key=lambda name: (name == "limit", name == "mean"))]
    table.attrs["units"] = dict.fromkeys(table.columns, unit_of(quantity))
    return table


def every_way(source: Runs, quantity: str) -> pd.DataFrame:
    """Flat: for each direction that moved, and for the mainshock alone too if there were aftershocks."""
    peaks = source.table("peaks")
    moved = [way for way, rows in peaks.groupby("direction") if rows["drift_ratio"].max() > 1e-9] or ["x"]
    scopes = SCOPES[::-1] if peaks["event"].max() > 1 else SCOPES[:1]
    parts = {(scope, way): by_story(source, quantity, way, scope) for scope in scopes for way in moved}
    table = pd.concat(parts, names=["scope", "direction"])
    return flattened(table.droplevel("scope") if len(scopes) == 1 else table, quantity)


def flattened(table: pd.DataFrame, quantity: str) -> pd.DataFrame:
    """With its labels as columns. A parameter is in the unit of the building file, whatever its name suggests."""
    plain = table.reset_index()
    plain.attrs = {"units": dict.fromkeys(table.index.names, "") | dict.fromkeys(table.columns, unit_of(quantity))}
    return plain


def hinge_order(source: Runs) -> pd.DataFrame:
    """Each hinge of the frame that yielded, in order of time, with the state in which it was last seen."""
    hinges = frame_hinges(source.table("hinges")).dropna(subset="onset_time")
    hinges = hinges.drop_duplicates(["run", "member", "end"], keep="last").sort_values("onset_time", kind="stable")
    columns, parts = ["member", "end", "story", "onset_time", "onset_event", "state"], []
    by_run = dict(iter(hinges.groupby("run", observed=True)))
    for labels, names in _groups(source):
        for run, name in names.items():
            own = by_run.get(run, hinges.head(0))[columns]
            first = labels | {"sequence": name, "order": np.arange(1, len(own) + 1)}
            parts.append(own.assign(**first)[[*first, *columns]])
    table = pd.concat(parts, ignore_index=True)
    table.attrs = {"units": dict.fromkeys(source.labels, "")}
    return table


def _groups(source: Runs) -> Iterator[tuple[dict[str, Any], dict[str, str]]]:
    """Each set of labels, and the heading of each of its runs. Namesakes are numbered."""
    for _, runs in source.table("runs").groupby(source.labels, sort=False, dropna=False, observed=True):
        names: dict[str, str] = {}
        for run, name in zip(runs["run"], runs["sequence"], strict=True):
            taken = {*names.values(), *source.labels, "story", "scope", "direction", "mean", "limit"}
            numbered = (f"{name} ({k})" if k > 1 else name for k in range(1, len(taken) + 2))
            names[run] = next(one for one in numbered if one not in taken)
        yield runs[source.labels].iloc[0].to_dict(), names


def _peaks(source: Runs, quantity: str, direction: str | None, scope: str) -> pd.DataFrame:
    peaks = source.table("peaks")
    own = peaks[peaks["direction"] == direction] if direction else peaks
    found = demands(source.table("runs"), own, quantity, ["story"], [])
    return found[["run", "story"]].assign(value=found[scope])


def _first_hinges(source: Runs, scope: str) -> pd.DataFrame:
    hinges = frame_hinges(source.table("hinges"))
    own = hinges[hinges["event"] == 1] if scope == "mainshock" else hinges
    return own.groupby(["run", "story"], observed=True)["onset_time"].min().rename("value").reset_index()
