"""Choosing the motions whose spectra, once scaled, lie nearest to a target."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from susulan.base.arguments import check_choice, check_range, check_whole
from susulan.base.errors import InputError, warn
from susulan.base.files import as_path
from susulan.codes.spectrum import Spectrum
from susulan.io.records.reading import ReadOptions, load_records
from susulan.io.records.sources import is_suite, motion_of, one_recording
from susulan.motions.motion import COMPONENTS, Motion
from susulan.motions.record import Record
from susulan.motions.scaling import Scaling
from susulan.motions.sequence import Sequence, as_motions
from susulan.motions.suite import Suite
from susulan.motions.targets import as_target
from susulan.notes import Note

_PERIODS = 50
_MOST_FILES = 5000
_NOT_RECORDS = (".vt2", ".dt2", ".toml", ".md", ".pdf", ".png", ".jpg", ".zip", ".h5", ".html", ".ini", ".db")


@dataclass(frozen=True, eq=False, repr=False)
class Selection:
    """`motions` are those chosen, scaled and the best first. `table` ranks every candidate."""

    motions: tuple[Motion, ...]
    table: pd.DataFrame
    target: Spectrum
    period_range: tuple[float, float]
    component: str

    @property
    def suite(self) -> Suite:
        """Each chosen motion as a sequence of one event."""
        return Suite((Sequence([motion], name=motion.label) for motion in self.motions), "selection")

    def __repr__(self) -> str:
        return str(self.table[self.table["chosen"]].drop(columns="chosen").to_string(index=False, float_format="%.3g"))


def select_motions(
    source: Any,
    target: Spectrum | str,
    count: int,
    period_range: tuple[float, float],
    *,
    max_scale: float = 4.0,
    level: float = 1.0,
    component: str = "geomean",
    dt: float | None = None,
    units: str | None = None,
) -> Selection:
    """The `count` motions that fit a target spectrum best, each scaled within a limit.

    A motion's misfit is the root mean square of ln(Sa / target), at 50 periods spaced evenly in logarithms. Its factor
    is the one within the limit that makes this least.

    Args:
        source: A folder of records in any format, with its subfolders; a suite or a PEER zip; or a list of Motions.
        target: A spectrum, or its text as on the command line. `level` multiplies it.
        count: How many to choose.
        period_range: In s, such as 0.2 to 1.5 times the building's period.
        max_scale: No factor is above this, or below its reciprocal.
        component: How two components are combined: "geomean", "rotd50", "rotd100" and so on.
        dt, units: For the files that do not state them.

    Returns:
        A Selection, with the scaled `motions`, their `suite`, and a `table` of every candidate.

    Raises:
        InputError: If the source cannot be read, or an option is wrong.

    Example:
        su.select_motions("records", su.Spectrum2019(0.7, 0.5), 7, (0.1, 1.0)).suite
    """
    spectrum, (low, high) = as_target(target), checked_range(period_range)
    check_whole("count", count, 1)
    check_range("max_scale", max_scale, 1, 100)
    check_range("level", level, 0.01, 20)
    check_choice("component", component, COMPONENTS)
    periods = np.geomspace(low, high, _PERIODS)
    if not (wanted := level * spectrum(periods)).all():
        raise InputError(f"{spectrum.name} is zero at a period from {low:g} to {high:g} s.")
    every = candidates(source, dt, units)
    if len(every) < count:
        raise InputError(f"There are only {len(every)} motions to choose {count} from.")
    spectra = np.array([motion.spectrum(periods, component=component) for motion in every])
    shortfall = np.log(wanted / np.maximum(spectra, 1e-12))
    best = np.exp(shortfall.mean(axis=1))
    scale = np.clip(best, 1 / max_scale, max_scale)
    misfit = np.sqrt(((shortfall - np.log(scale)[:, None]) ** 2).mean(axis=1))
    names = [motion.label for motion in every]
    table = pd.DataFrame({"name": names, "scale": scale, "misfit": misfit}).sort_values("misfit", kind="stable")
    chosen = table.index[:count]
    if held := [names[k] for k in chosen if scale[k] != best[k]]:
        warn(Note("selection_at_limit", names=held, limit=max_scale))
    motions = tuple(every[k].scaled(float(scale[k])) for k in chosen)
    return Selection(
        motions, table.assign(chosen=table.index.isin(chosen)).reset_index(drop=True), spectrum, (low, high), component
    )


def checked_range(period_range: Any) -> tuple[float, float]:
    if (checked := Scaling.least_squares(period_range).period_range) is None:
        raise InputError("Give period_range, a shorter and a longer period in s, such as (0.1, 2.0).")
    return checked


def candidates(source: Any, dt: float | None = None, units: str | None = None) -> list[Motion]:
    if isinstance(source, str | os.PathLike):
        if as_path(source).is_dir():
            return _in_folder(Path(source), ReadOptions(dt, units, shared=True))
        if not is_suite(source):
            raise InputError(f"{source}: no such folder or suite. Name the folder that holds the records.")
        source = Suite.load(source)
    if not isinstance(source, Suite):
        return list(as_motions(source))
    events = [event for sequence in source for event in sequence.events]
    return list({tuple((r.checksum or id(r), r.component) for r in e.components.values()): e for e in events}.values())


def _in_folder(folder: Path, options: ReadOptions) -> list[Motion]:
    """Files that say they are channels of one recording are one motion. Any other is a motion by itself."""
    files = [f for f in sorted(folder.rglob("*")) if f.is_file() and f.suffix.lower() not in _NOT_RECORDS]
    files = [f for f in files if not f.name.startswith((".", "~$")) and "searchresults" not in f.name.lower()]
    if len(files) > _MOST_FILES:
        raise InputError(
            f"{folder} holds {len(files):,} files, over the limit of {_MOST_FILES:,}. Name a smaller folder."
        )
    groups: list[list[Record]] = []
    seen, skipped = set[str](), []
    for file in files:
        try:
            if records := [r for r in load_records(file, options) if not r.vertical and r.checksum not in seen]:
                motion_of(records)  # which refuses a file of too many channels
        except InputError as error:
            skipped.append(str(error))
            continue
        seen |= {record.checksum for record in records}
        if len(records) == 1 and (mate := next((g for g in groups if len(g) == 1 and one_recording(g, records)), None)):
            mate += records
        elif records:
            groups.append(records)
    if not groups:
        raise InputError(f"{folder}: it holds no horizontal record that can be read. {''.join(skipped[:1])}".strip())
    if skipped:
        warn(Note("selection_skipped", count=len(skipped), folder=folder, reason=skipped[0]))
    return [motion_of(group) for group in groups]
