"""Incremental analyses of several buildings at one measure, as before and after a retrofit."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from susulan.engine.settings import SETTINGS, history_settings
from susulan.errors import InputError
from susulan.files import PathLike, as_path, never_replacing
from susulan.motions.intensity import Measure, geometric_mean
from susulan.study.cost import end_if_dry_of
from susulan.study.fragility import median_ratio
from susulan.study.ida import ida
from susulan.study.ida_results import Ida, open_ida
from susulan.study.inputs import Planner, as_buildings, as_sequences


@dataclass(frozen=True, eq=False, repr=False)
class IdaComparison:
    """`table` has the rows of each analysis's `fragility`, with each median over that of the first building."""

    idas: tuple[Ida, ...]
    names: tuple[str, ...]
    table: pd.DataFrame

    def __repr__(self) -> str:
        shown = self.table[["building", "state", "limit", "median", "beta", "gain", "gain_lower", "gain_upper"]]
        return f"Fragility in {self.idas[0].intensity_measure}\n{shown.to_string(index=False, float_format='%.3g')}"


def compare_ida(
    buildings: Iterable[Any],
    motions: Any = None,
    path: PathLike | None = None,
    *,
    analysis: Callable[..., Ida] = ida,
    **options: Any,
) -> IdaComparison:
    """Raise the same motions on several buildings, at one measure, so that their curves can be drawn together.

    Args:
        buildings: The first is the one to compare with. Or finished analyses, or their files, with nothing else.
        motions: As for `ida`.
        path: "ida.h5" gives the files ida-1.h5, ida-2.h5 and so on, each of which resumes.
        analysis: `su.ida`, or `su.aftershock_fragility`.
        options: That analysis's. Sa and AvgSa are by default at the geometric mean of the buildings' first periods.

    Returns:
        The analyses as `idas`, and a `table` whose `gain` is each median over the first building's, with its bounds.

    Raises:
        InputError: If finished analyses differ in their measure, period or demand.

    Example:
        su.plot.fragility(su.compare_ida([before, after], "far-field", "ida.h5", measure="avgsa"))
    """
    if motions is None and path is None and not options:
        return side_by_side(buildings)
    loaded, path = as_buildings(buildings), as_path(path)
    sequences = as_sequences(motions, options.get("gap"))
    settings = history_settings({name: value for name, value in options.items() if name in SETTINGS})
    periods = np.array([Planner(building, settings).periods[0] for building in loaded])  # this checks each of them too
    common = float(f"{geometric_mean(periods):.3g}")
    measure = Measure.named(options.pop("measure", "sa"), options.pop("period", None), common)
    options |= {"measure": measure.kind} | ({"period": measure.period} if measure.kind.endswith("sa") else {})
    each = [partial(analysis, one, sequences, numbered(path, k), **options) for k, one in enumerate(loaded, 1)]
    end_if_dry_of(each)
    with never_replacing():
        return side_by_side(run() for run in each)


def numbered(path: Path, number: int) -> Path:
    return path.with_stem(f"{path.stem}-{number}")


def side_by_side(given: Iterable[Any]) -> IdaComparison:
    listed = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else []
    if not listed or not all(isinstance(one, Ida) or str(one).lower().endswith(".h5") for one in listed):
        raise InputError("Give buildings, motions and a file's name; or a list of finished analyses.")
    idas = tuple(open_ida(one) if isinstance(one, str | os.PathLike) else one for one in listed)
    first, tables = idas[0], []
    alike = len({one.building for one in idas}) < len(idas)
    names = tuple(f"{one.building} ({k})" if alike else one.building for k, one in enumerate(idas, 1))
    for name, one in zip(names, idas, strict=True):
        if not one.intensity_measure.agrees_with(first.intensity_measure) or one.demand != first.demand:
            raise InputError(
                f"{one.building} has {one.demand} against {one.intensity_measure}, and {first.building} has "
                f"{first.demand} against {first.intensity_measure}. Run them with one demand, measure and period, "
                "as su.compare_ida does."
            )
        gains = [_gain(one, first, row) for row in one.fragility.itertuples()]
        table = one.fragility.join(pd.DataFrame(gains, columns=["gain", "gain_lower", "gain_upper"]))
        tables.append(table.assign(building=name)[["building", *table.columns]])
    found = pd.concat([one.capacities for one in idas]).groupby("limit")["demand_limit"].nunique()
    for limit in found.index[found > 1]:
        raise InputError(f"The limit {limit!r} has another value in each analysis. Give them all the same limits.")
    return IdaComparison(idas, names, pd.concat(tables, ignore_index=True))


def _gain(found: Ida, first: Ida, row: Any) -> tuple[float, float, float]:
    own, other = (
        t[(t["state"] == row.state) & (t["limit"] == row.limit)] for t in (found.capacities, first.capacities)
    )
    return median_ratio(own, own if found is first else other, found.confidence)
