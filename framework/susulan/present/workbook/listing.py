"""Every table of a result, by name. Each is made only when it is asked for."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd

from susulan.base.errors import InputError
from susulan.capacity.evaluation import Performance
from susulan.present.workbook.sources import assessed, is_pushovers, labels_of, push_of
from susulan.results import Pushover, Results, Run
from susulan.results.by_story import every_way, flattened, hinge_order
from susulan.results.shape import Makers, Result, labelled

_BY_STORY = {
    "drift": "drift_ratio",
    "corner_drift": "corner_drift_ratio",
    "displacement": "displacement",
    "shear": "shear",
}
ON_REQUEST = ("hinge_histories",)  # millions of rows, if every hinge was kept


def tables_of(source: Any) -> Makers:
    """`source` is as `sources.opened` leaves it."""
    if is_pushovers(source):
        return _of_pushovers(assessed(source))
    if isinstance(source, Result):
        return _for_a_thesis(source) | source._makers() | {"about": lambda: _about([source])}
    source = {"table": source} if isinstance(source, pd.DataFrame) else source
    if not (source and isinstance(source, Mapping) and all(isinstance(t, pd.DataFrame) for t in source.values())):
        raise InputError("There are no tables in that. Give a result, a results file, or DataFrames by name.")
    return {str(name): partial(flat, table) for name, table in source.items()}


def _for_a_thesis(source: Result) -> Makers:
    """The first sheets, which go by names and not by ids."""
    if not isinstance(source, Run | Results) or source.kind != Run.kind or "measure" in getattr(source, "study", ()):
        return {}
    runs = source._as_runs()
    makers: Makers = {f"{name}_by_story": partial(every_way, runs, quantity) for name, quantity in _BY_STORY.items()}
    return makers | {
        "first_hinge_by_story": lambda: flattened(source.by_story("onset_time"), "onset_time"),
        "hinge_order": partial(hinge_order, runs),
    }


def flat(table: pd.DataFrame) -> pd.DataFrame:
    """A user's table with one row of distinct headings, and its index as columns if that holds labels."""
    plain = table.copy()
    plain.columns = [" ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name) for name in table]
    if table.index.dtype.kind != "i" or any(table.index.names):
        plain = plain.reset_index(allow_duplicates=True)
    if plain.columns.has_duplicates:
        raise InputError(f"A table has two columns named {plain.columns[plain.columns.duplicated()][0]!r}. Rename one.")
    return plain


def side_by_side(items: Sequence[Pushover | Performance], name: str) -> pd.DataFrame:
    """One table of all the pushes that have it.

    A mechanism has a direction of its own, which need not be the push's.
    """
    having = [item for item in items if name in item.tables]
    if name == "summary":
        return pd.concat([item.tables[name] for item in having], ignore_index=True)
    parts = [labelled(item.tables[name].rename(columns={"direction": "sway"}), labels_of(item)) for item in having]
    return pd.concat(parts, ignore_index=True)


def _of_pushovers(items: list[Pushover | Performance]) -> Makers:
    pushes = [push for push in dict.fromkeys(map(push_of, items)) if push]
    makers: Makers = {name: partial(side_by_side, pushes, name) for push in pushes for name in push.tables}
    makers |= {name: partial(side_by_side, items, name) for item in items for name in item.tables if name not in makers}
    return makers | {"about": lambda: _about([*pushes, *items])}


def _about(results: Sequence[Result]) -> pd.DataFrame:
    judged = [one for one in results if one.kind != Pushover.kind] or results
    rows: list[tuple[str, str]] = [
        ("conclusion", line) for one in judged for line in (one.conclusion.text, *one.conclusion.reasons)
    ]
    rows += [("warning", note) for one in results for note in one.warnings]
    return pd.DataFrame(dict.fromkeys(rows + results[0]._about()).keys(), columns=["item", "value"])
