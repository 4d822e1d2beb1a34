"""The results file. docs/results.md gives its layout."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import h5py
import numpy as np
import pandas as pd

from susulan.errors import InputError, SusulanError
from susulan.files import PathLike, atomic_write
from susulan.results import columns
from susulan.results.units import unit_of

if TYPE_CHECKING:
    from susulan.results.result import Result

FORMAT_VERSION = 1
_FORMAT = "susulan results"
_ARRAY_UNITS = {"hinge_histories": "rad, rad, kN m, kN m"}


def write(path: PathLike, results: Iterable["Result"], overwrite: bool) -> None:
    """Write results of one kind, holding only one of them in memory at a time."""
    with atomic_write(path, overwrite) as temporary, h5py.File(temporary, "w", locking=False) as file:
        file.attrs.update(format=_FORMAT, format_version=FORMAT_VERSION)
        tables, runs = file.create_group("tables"), file.create_group("runs", track_order=True)
        summaries: list[dict[str, Any]] = []
        lengths: Counter[str] = Counter()
        for result in results:
            if file.attrs.setdefault("kind", result.kind) != result.kind:
                raise InputError(f"{path}: one file holds time histories or pushovers, not both.")
            if result.id in runs:
                continue
            rows = {}
            for name, table in result._tables.items():
                rows[name] = lengths[name], lengths[name] + len(table)
                lengths[name] += len(table)
                labelled = table.copy()
                labelled.insert(0, "run", pd.Series(result.id, index=table.index, dtype=str))
                columns.append_table(tables, name, labelled, growing=True)
            _write_run(runs.create_group(result.id), result, rows)
            summaries.append({"run": result.id, **result.summary})
        if not summaries:
            raise InputError(f"{path}: there are no results to write.")
        columns.append_table(tables, "runs", pd.DataFrame(summaries))


def _write_run(group: Any, result: "Result", rows: dict[str, tuple[int, int]]) -> None:
    about = {name: getattr(result, name) for name in ("summary", "settings", "versions", "warnings")}
    columns.put_text(group, "about", json.dumps(about | {"rows": rows}, default=_jsonable))
    columns.put_text(group, "building_file", result._building_text)
    for name, table in result._series.items():
        columns.append_table(group, name, table)
    for name, values in result._arrays.items():
        columns.put(group, name, values, _ARRAY_UNITS.get(name) or unit_of(name))


def _jsonable(value: object) -> object:
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else str(value)


@contextmanager
def reading(path: Path) -> Iterator[Any]:
    """The open file, with whatever goes wrong in it turned into a message that says what to do."""
    try:
        with h5py.File(path, "r", locking=False) as file:
            if file.attrs.get("format") != _FORMAT:
                raise InputError(f"{path}: this HDF5 file was not written by Susulan. Is it the right one?")
            if (version := file.attrs["format_version"]) != FORMAT_VERSION:
                raise InputError(
                    f"{path}: its format_version is {version}, newer than the {FORMAT_VERSION} that this "
                    "Susulan reads. Upgrade Susulan."
                )
            yield file
    except SusulanError:
        raise
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check the name and the current folder.") from None
    except PermissionError:
        raise InputError(f"{path}: cannot be read. Is it open in another program?") from None
    except (OSError, KeyError, ValueError, RuntimeError, TypeError) as error:
        raise InputError(
            f"{path}: this is damaged, or is not a results file ({str(error)[:120]}). "
            "Copy it again, or repeat the analysis."
        ) from None


def read_fields(file: Any, run: str) -> dict[str, Any]:
    """The fields of one Result."""
    group = file["runs"][run]
    about: dict[str, Any] = json.loads(columns.get_text(group, "about"))
    tables = {
        name: columns.read_table(file["tables"][name], slice(*rows)).drop(columns="run")
        for name, rows in about.pop("rows").items()
    }
    kept = {name: item for name, item in group.items() if name not in ("about", "building_file")}
    return about | {
        "id": run,
        "warnings": tuple(about["warnings"]),
        "_building_text": columns.get_text(group, "building_file"),
        "_tables": tables,
        "_series": {name: columns.read_table(item) for name, item in kept.items() if isinstance(item, h5py.Group)},
        "_arrays": {name: item[()] for name, item in kept.items() if isinstance(item, h5py.Dataset)},
    }
