"""A results file, or an unfinished study's folder of them, opened for reading."""

import json
import shutil
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
import pandas as pd

from susulan.base.conclusion import Conclusion, weakest
from susulan.base.display import summary_html
from susulan.base.errors import InputError, suggest
from susulan.base.files import PathLike, as_path, atomic_write
from susulan.notes import Note, kind_of
from susulan.results import archive, columns, hdf5, migrate, statistics
from susulan.results.by_story import Runs, by_hazard, by_story
from susulan.results.headlines import study_trust_notes
from susulan.results.judging import judge_run, judge_study
from susulan.results.parts import check_unused, manifest_file, parts_folder, tried_file
from susulan.results.pushover import Pushover
from susulan.results.quantities import with_units
from susulan.results.run import Run
from susulan.results.shape import Makers, NotThereError, Result
from susulan.results.tables import without_rows

_KINDS = {kind.kind: kind for kind in (Run, Pushover)}
_LABELS = ("building", "sequence", "direction")
_COPIES_ON_WRITE = int(pd.__version__.split(".")[0]) >= 3
_T = TypeVar("_T")
Names = str | Iterable[str] | None


class Results(Result):
    """Tables over all runs, read when first asked for. `results[run_id]`, or `results[0]`, is one whole run.

    `study` says how a study's runs came about, and is empty for any other file.

    Args:
        path: The HDF5 file.

    Raises:
        InputError: If the file is missing or damaged, or is not one of Susulan's.

    Example:
        su.open_results("run.h5").runs
    """

    kind: str  # type: ignore[misc]
    table_names: tuple[str, ...]
    study: dict[str, Any]

    def __init__(self, path: PathLike) -> None:
        self.path = Path(str(path).rstrip("/\\").removesuffix(".parts"))
        self._file_of: dict[str, Path] = {}
        self._tables: dict[str, pd.DataFrame] = {"runs": self._locate()}
        self._ids = list(self._file_of)

    def _locate(self) -> pd.DataFrame:
        """Find the file of each run. A study that ends meanwhile takes its parts away, and then this looks again."""
        while True:
            parts = sorted(parts_folder(self.path).glob("*.h5"))
            manifest = _read_manifest(self.path)
            if manifest is not None and not parts and not self.path.exists():
                raise InputError(f"{self.path}: no run of this study has finished yet. Wait for one, or resume it.")
            try:
                return self._index([self.path, *parts] if self.path.exists() or not parts else parts, manifest)
            except hdf5.MissingFileError:
                if all(part.exists() for part in parts):
                    raise

    def _index(self, files: list[Path], manifest: dict[str, Any] | None) -> pd.DataFrame:
        summaries, self.study = [], {}
        file_of: dict[str, Path] = {}
        for file in files:
            with hdf5.reading(file) as opened:
                self.kind = str(opened.attrs["kind"])
                if self.kind not in _KINDS:
                    raise InputError(f"{file} holds a {self.kind}, and no runs. Is it the right file?")
                self.table_names = migrate.table_names(tuple(opened["tables"]))
                summaries.append(columns.read_columns(opened["tables/runs"]))
                if "study" in opened:
                    self.study = json.loads(columns.get_text(opened["study"], "about"))
            file_of |= dict.fromkeys(map(bytes.decode, summaries[-1]["run"]), file)
        runs = columns.to_table(summaries).drop_duplicates("run", keep="last")
        order = list(runs["run"])
        if manifest is not None:  # runs of inputs that have since been changed are left out
            order = [run for run in manifest.pop("runs", order) if run in file_of]
            self.study = manifest | {"finished": False}
        self._file_of = {run: file_of[run] for run in order}
        return runs.set_index("run").loc[order].reset_index()

    @property
    def parameters(self) -> list[str]:
        """The columns of `runs` that a study varied."""
        return list(self.study.get("parameters", []))

    @property
    def runs(self) -> pd.DataFrame:
        """A row for each run, with its status and its peak drift."""
        return self.table("runs")

    @property
    def events(self) -> pd.DataFrame:
        """A row for each run and event."""
        return self.table("events")

    @property
    def peaks(self) -> pd.DataFrame:
        """Every run's `peaks`."""
        return self.table("peaks")

    @property
    def hinges(self) -> pd.DataFrame:
        """Every run's `hinges`."""
        return self.table("hinges")

    @property
    def mechanisms(self) -> pd.DataFrame:
        """Every run's `mechanisms`."""
        return self.table("mechanisms")

    @property
    def shear(self) -> pd.DataFrame:
        """Every run's `shear`."""
        return self.table("shear")

    @property
    def supports(self) -> pd.DataFrame:
        """Every run's `supports`."""
        return self.table("supports")

    @property
    def conclusion(self) -> Conclusion:
        """Passed only if every run is."""
        return self._concluded(None)

    def _concluded(self, drift_limit: float | None) -> Conclusion:
        if self.kind != Run.kind:
            return weakest(push.conclusion for push in self)
        if "measure" in self.study or not len(self):
            return Conclusion(None, Note("conclusion_of_a_search" if len(self) else "study_unfinished"))
        runs = self.runs
        if drift_limit is not None or "conclusion" not in runs or not runs["conclusion"].all():
            runs["conclusion"] = [judge_run(run, drift_limit).outcome for run in self]
        finished, errors = self.study.get("finished", True), self.condensing
        doubts = [] if finished else [Note("study_unfinished")]
        if "overruled" in errors and errors["overruled"].any():
            doubts.append(Note("whole_overrules", names=list(errors["building"][errors["overruled"] > 0].unique())))
        if "agrees" in errors and not errors["agrees"].all():
            names = list(errors["building"][~errors["agrees"]].unique())
            return Conclusion(None, Note("conclusion_withheld"), (Note("stories_disagree", names=names),))
        if len(self) == 1 and not doubts:
            return judge_run(self[0], drift_limit)
        return judge_study(runs, lambda run: judge_run(self[run], drift_limit), doubts)

    @property
    def condensing(self) -> pd.DataFrame:
        """The error of a condensed model or a story model, from the sample that `whole` reran; else empty."""
        if "whole" not in self.study or not self.study.get("finished", True):
            return pd.DataFrame()
        with hdf5.reading(self.path) as file:
            return columns.read_table(file["study/condensing"])

    def table(self, name: str) -> pd.DataFrame:
        """One table over all runs, with each row's run, building and sequence. docs/results.md gives its units.

        Args:
            name: One of `table_names`.
        """
        if name not in self.table_names:
            raise InputError(f"{self.path} holds no table {name!r}. {suggest(name, self.table_names)}")
        if name not in self._tables:
            (table, rows), runs = self._following(lambda: self._rows(name)), self._tables["runs"]
            if list(table) == ["run"]:
                table = table.join(without_rows(self.kind, name))
            for label in reversed([label for label in _LABELS if label in runs and label not in table]):
                table.insert(1, label, runs[label].array.take(rows))
            self._tables[name] = migrate.table(self.kind, name, table)
        return self._tables[name].copy(deep=not _COPIES_ON_WRITE)

    def counts(self, by: Names = None) -> pd.DataFrame:
        """The number of runs of each status.

        Args:
            by: The columns of `runs` to group by; by default the building and the parameters.
        """
        return statistics.counts(self.runs, self._groups(by))

    def demands(self, quantity: str = "drift_ratio", by: Names = ()) -> pd.DataFrame:
        """Each run's largest response in the mainshock and in the whole sequence; collapse is inf.

        A residual is that which the last event left. A run that was cut short in any other way has NaN.

        Args:
            quantity: A column of `peaks`, whose unit the result has.
            by: "story", "direction" or both, for a row each.
        """
        self._require_histories()
        return statistics.demands(self.runs, self.peaks, quantity, _listed(by), self.parameters)

    def statistics(
        self, quantity: str = "drift_ratio", by: Names = None, unconverged: str = "collapse"
    ) -> pd.DataFrame:
        """The median and the 16 and 84 % values of `demands`, with collapses ranked highest. See docs/studies.md.

        Args:
            quantity: A column of `peaks`, whose unit the result has.
            by: The columns of `runs` to group by; by default the building and the parameters. "story" and "direction"
                divide the groups further.
            unconverged: "collapse" to rank such runs with the collapses, or "omit" to leave them out.
        """
        self._require_histories()
        return statistics.statistics(self.runs, self.peaks, quantity, self._groups(by), unconverged)

    def by_story(
        self, quantity: str = "drift_ratio", direction: str | None = None, scope: str = "whole_sequence"
    ) -> pd.DataFrame:
        """A row for each story and a column for each record, with their `mean`, and for a drift its `limit`.

        A collapse is inf, and a run that stopped in any other way is NaN. So is their mean then.

        Args:
            quantity: A column of `peaks`; or "onset_time", for each story's first hinge.
            direction: "x" or "y". By default the larger of the two.
            scope: "whole_sequence" or "mainshock".
        """
        return by_story(self._as_runs(), quantity, direction, scope)

    def _as_runs(self) -> Runs:
        self._require_histories()
        if "measure" in self.study:
            raise InputError(
                f"{self.path} holds a search, whose runs differ in intensity. Use one: results[0].by_story."
            )
        return by_hazard(Runs(self.table, ["building", *self.parameters], lambda run: self[run].building))

    def _require_histories(self) -> None:
        if self.kind != Run.kind:
            raise InputError(f"{self.path} holds {self.kind}s. Statistics are of time histories.")

    def _groups(self, by: Names) -> list[str]:
        """ "story" and "direction" divide the usual groups further; any other name replaces them."""
        names = _listed(by)
        if by is None or (names and set(names) <= set(statistics.PLACES)):
            return ["building", *self.parameters, *names]
        return names

    def _rows(self, name: str) -> tuple[pd.DataFrame, np.ndarray]:
        """A table in the order of the runs, and the place among them of each row's run."""
        place = {run: k for k, run in enumerate(self._ids)}
        pieces, places, held = [], [], set[str]()
        for file in dict.fromkeys(self._file_of.values()) or [self.path]:
            with hdf5.reading(file) as opened:
                stored = opened["tables"]
                pieces.append(columns.read_columns(stored[name]) if name in stored else {"run": stored["runs/run"][:0]})
                held |= set(map(bytes.decode, opened["tables/runs/run"][:]))
            codes, runs = columns.distinct(pieces[-1]["run"])
            # A part may hold a newer attempt at a run of the main file.
            own = [place.get(run, -1) if self._file_of.get(run) == file else -1 for run in runs]
            places.append(np.array(own, dtype=np.intp)[codes])
        if not held >= set(place):
            raise self._replaced()
        table, rows = columns.to_table(pieces), np.concatenate(places)
        if (np.diff(rows, prepend=0) >= 0).all():
            return table, rows
        order = np.argsort(rows, kind="stable")[np.count_nonzero(rows < 0) :]
        return table.take(order).reset_index(drop=True), rows[order]

    def _replaced(self) -> InputError:
        return InputError(f"{self.path} has been replaced since it was opened. Open it again.")

    def _following(self, read: Callable[[], _T]) -> _T:
        try:
            return read()
        except hdf5.MissingFileError:
            self._locate()
            return read()

    def _run(self, run: str) -> Any:
        if run not in self._file_of:
            raise NotThereError(f"{self.path} has no run {run!r}. Its {len(self)} runs are listed in `.runs`.")
        with hdf5.reading(self._file_of[run]) as opened:
            if run not in opened["runs"]:
                raise self._replaced()
            return _KINDS[self.kind](**hdf5.read_fields(opened, run))

    def __getitem__(self, run: str | int) -> Any:
        name = self._ids[run] if isinstance(run, int | np.integer) and -len(self) <= run < len(self) else str(run)
        return self._following(lambda: self._run(name))

    if not TYPE_CHECKING:  # which would take any name for an attribute

        def __getattr__(self, name: str) -> Any:
            of_one = any(hasattr(kind, name) or name in kind.__dataclass_fields__ for kind in _KINDS.values())
            cure = f" It belongs to one run: use results[0].{name}." if of_one and name[0] != "_" else ""
            raise AttributeError(f"Results has no attribute {name!r}.{cure}")

    def __iter__(self) -> Iterator[Any]:
        return (self[run] for run in self._ids)

    def __contains__(self, run: object) -> bool:
        return run in self._file_of

    def __len__(self) -> int:
        return len(self._ids)

    def __enter__(self) -> "Results":
        return self

    def __exit__(self, *_: object) -> None:
        """No file is held open between reads."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """The first of each kind that its runs gave."""
        notes = [note for run in self for note in run.warnings]
        unfinished = () if self.study.get("finished", True) else (Note("study_unfinished"),)
        return *unfinished, *{kind_of(note): note for note in reversed(notes)}.values()

    def save(self, path: PathLike, overwrite: bool = False) -> None:
        """Copy its file.

        Args:
            path: The copy.
            overwrite: Whether to replace a file that is there.
        """
        if not self.study.get("finished", True):
            raise InputError(f"{self.path}: the study has not finished. Resume it, or use su.save_results.")
        check_unused(path, overwrite)
        with atomic_write(path, overwrite) as temporary:
            shutil.copyfile(self.path, temporary)

    def _makers(self) -> Makers:
        # A parameter is in the unit of the building file, whatever its name suggests.
        own = [name for name in self.parameters if name not in ("dt", "gap")]
        makers: Makers = {"runs": lambda: with_units(self.runs, "", *own)}
        if self.kind == Run.kind:
            makers |= {"drift_statistics": self.statistics, "drift_demands": self.demands}
        if len(condensing := self.condensing):
            makers["condensing"] = condensing.copy
        return makers | {name: partial(self.table, name) for name in self.table_names if name != "runs"}

    def _repr_html_(self) -> str:
        """Without the runs' warnings, which take long to gather."""
        if self.kind == Run.kind:
            table = self.counts("building" if "measure" in self.study else None)  # an IDA varies every run
            table = table.drop(columns=[status for status in statistics.STATUSES if not table[status].any()])
        else:
            table = self.runs[["building", "direction", "peak_shear", "reason"]]
            table = table.rename(columns={"peak_shear": "peak shear (kN)"})
        facts = [f"Runs: {len(self)}.", f"Tables: {', '.join(self.table_names)}.", *study_trust_notes(self.runs)]
        notes = [] if self.study.get("finished", True) else [Note("study_unfinished")]
        return summary_html(f"{self.path.name}: {self.kind}", facts, table.to_dict("records"), notes, self.conclusion)

    def __repr__(self) -> str:
        counts = self._tables["runs"]["status"].value_counts()
        return f"<Results {str(self.path)!r}: {', '.join(f'{n} {status}' for status, n in counts.items())}>"


def _listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(names or ())


def _read_manifest(path: Path) -> dict[str, Any] | None:
    try:
        tried = {"runs": list(dict.fromkeys(tried_file(path).read_text().split()))} if tried_file(path).exists() else {}
        return dict(json.loads(manifest_file(path).read_bytes())) | tried
    except (OSError, ValueError, TypeError):
        return None


def open_results(path: PathLike) -> Any:
    """Open the file of a run, a study or pushovers; or a check, a fit or a risk that was saved.

    A study's finished runs can be read while it goes on.

    Args:
        path: The HDF5 file.

    Returns:
        The Results. Their tables cover all runs, and `results[0]` is the first whole run.

    Raises:
        InputError: If the file is missing or damaged, or is not one of Susulan's.

    Example:
        su.open_results("run.h5").peaks
    """
    if (file := as_path(path)).is_file():
        with hdf5.reading(file) as opened:
            if "result" in opened:
                return archive.read(file, Results)
    return Results(path)
