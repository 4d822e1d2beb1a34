"""A results file, or an unfinished study's folder of them, opened for reading."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from susulan.errors import InputError, suggest
from susulan.files import PathLike
from susulan.results import columns, hdf5
from susulan.results.pushover import Pushover
from susulan.results.run import Run

_KINDS = {kind.kind: kind for kind in (Run, Pushover)}
_LABELS = ("building", "sequence", "direction")


def parts_folder(path: PathLike) -> Path:
    return Path(f"{path}.parts")


class Results:
    """Tables over all runs, read when first asked for. `results[run_id]`, or `results[0]`, is one whole run."""

    def __init__(self, path: PathLike) -> None:
        self.path = Path(str(path).rstrip("/\\").removesuffix(".parts"))
        parts = sorted(parts_folder(self.path).glob("*.h5"))
        self._files = [self.path, *parts] if self.path.exists() or not parts else parts
        self._tables: dict[str, pd.DataFrame] = {}
        self._file_of: dict[str, Path] = {}
        summaries = []
        for file in self._files:
            with hdf5.reading(file) as opened:
                self.kind = str(opened.attrs["kind"])
                self.table_names = tuple(opened["tables"])
                summaries.append(columns.read_table(opened["tables/runs"]))
            self._file_of |= dict.fromkeys(summaries[-1]["run"], file)
        self._tables["runs"] = pd.concat(summaries).drop_duplicates("run", keep="last").reset_index(drop=True)

    @property
    def runs(self) -> pd.DataFrame:
        return self.table("runs")

    @property
    def events(self) -> pd.DataFrame:
        return self.table("events")

    @property
    def peaks(self) -> pd.DataFrame:
        return self.table("peaks")

    @property
    def hinges(self) -> pd.DataFrame:
        return self.table("hinges")

    @property
    def mechanisms(self) -> pd.DataFrame:
        return self.table("mechanisms")

    @property
    def shear(self) -> pd.DataFrame:
        return self.table("shear")

    def table(self, name: str) -> pd.DataFrame:
        """Any of `table_names`, with each row's run, building and sequence."""
        if name not in self.table_names:
            raise InputError(f"{self.path} holds no table {name!r}. {suggest(name, self.table_names)}")
        if name not in self._tables:
            table = pd.concat([self._own_rows(file, name) for file in self._files], ignore_index=True)
            runs = self._tables["runs"]
            rows = pd.Index(runs["run"]).get_indexer(table["run"])
            for label in reversed([label for label in _LABELS if label in runs and label not in table]):
                table.insert(1, label, runs[label].array.take(rows))
            self._tables[name] = table
        return self._tables[name].copy()

    def _own_rows(self, file: Path, name: str) -> pd.DataFrame:
        with hdf5.reading(file) as opened:
            table = columns.read_table(opened["tables"][name])
        if len(self._files) == 1:
            return table
        return table[table["run"].map(self._file_of) == file]

    def __getitem__(self, run: str | int) -> Any:
        ids = list(self._tables["runs"]["run"])
        if not isinstance(run, str) and -len(ids) <= run < len(ids):
            run = ids[run]
        if not isinstance(run, str) or run not in self._file_of:
            raise _NoSuchRunError(f"{self.path} has no run {run!r}. Its {len(ids)} runs are listed in `.runs`.")
        with hdf5.reading(self._file_of[run]) as opened:
            return _KINDS[self.kind](**hdf5.read_fields(opened, run))

    def __iter__(self) -> Iterator[Any]:
        return (self[run] for run in self._tables["runs"]["run"])

    def __contains__(self, run: object) -> bool:
        return run in self._file_of

    def __len__(self) -> int:
        return len(self._file_of)

    def __enter__(self) -> "Results":
        return self

    def __exit__(self, *_: object) -> None:
        """No file is held open between reads."""

    def __repr__(self) -> str:
        counts = self._tables["runs"]["status"].value_counts()
        return f"<Results {str(self.path)!r}: {', '.join(f'{n} {status}' for status, n in counts.items())}>"


class _NoSuchRunError(InputError, KeyError):
    __str__ = InputError.__str__


def open_results(path: PathLike) -> Results:
    """Open the file of a run, a study or pushovers. A study's finished runs can be read while it goes on."""
    return Results(path)
