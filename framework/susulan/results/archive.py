"""Checks, fits, risks and the like in a results file: their tables for any program, and their fields for Susulan."""

import importlib
import json
import os
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from susulan.base.errors import InputError
from susulan.base.files import PathLike, as_path
from susulan.building import Building
from susulan.building.axes import turned
from susulan.notes import Note, from_data, to_data
from susulan.results import columns, hdf5, parts
from susulan.results.quantities import units_of

# The only types that a file can ask for, and where each lives. A file has their names, so they are free to move.
_HOMES = {
    "base.conclusion": "Conclusion",
    "analysis.modal": "Modal",
    "analysis.static": "Static",
    "analysis.spectrum": "ResponseSpectrum",
    "linear.modes": "Modes",
    "motions.intensity": "Measure",
    "results.pushover": "Pushover",
    "checks.result": "Check",
    "capacity.evaluation": "Performance SpectralDemand DamageCurves",
    "capacity.curve": "CapacityCurve Bilinear",
    "capacity.stored": "CaCvSpectrum Spectrum2002 Spectrum2012 Spectrum2019 SpectrumASCE7 SpectrumEC8 TableSpectrum",
    "fragility.curve": "Fragility",
    "fragility.states": "StateFragility",
    "fragility.energy": "EnergyFragility EnergyModel",
    "fragility.ida": "Ida",
    "fragility.comparison": "IdaComparison",
    "risk.decision": "AftershockRisk",
    "building.survey": "Survey",
    "inspection.assessment": "Assessment",
    "evaluation.result": "Evaluation",
    "retrofit.comparison": "RetrofitComparison",
}
_TYPES = {name: f"susulan.{home}" for home, names in _HOMES.items() for name in names.split()}


def write(result: Any, path: PathLike, overwrite: bool) -> None:
    parts.check_unused(path, overwrite)
    text = json.dumps(_encoded(result, as_path(path).absolute().parent))
    with hdf5.creating(path, result.kind, overwrite) as file:
        columns.put_text(file, "result", text)
        for name, table in result.tables.items():
            columns.write_plain(file.require_group("tables"), name, table, units_of(table))


def append(result: Any, path: Path) -> None:
    """Into the file of the runs that it rests on, so that one file holds all."""
    text = json.dumps(_encoded(result, path.absolute().parent))
    with hdf5.extending(path) as file:
        for name in {"result", result.kind} & set(file):
            del file[name]
        columns.put_text(file, "result", text)
        for name, table in result.tables.items():
            columns.write_plain(file.require_group(result.kind), name, table, units_of(table))


def kind_in(path: Path) -> str:
    with hdf5.reading(path) as file:
        return str(file.attrs.get("kind"))


def read(path: Path, open_runs: Any) -> Any:
    """`open_runs` opens the file of a study that the result rests on."""
    with hdf5.reading(path) as file:
        return _Decoder(path, open_runs, "runs" in file).decoded(json.loads(columns.get_text(file, "result")))


def _encoded(value: Any, folder: Path) -> Any:
    """As JSON can hold it. Anything but a number or text is a pair of its type's name and its content."""

    def each(values: Any) -> list[Any]:
        return [_encoded(one, folder) for one in values]

    name = type(value).__name__
    if isinstance(value, Note):
        return ["Note", to_data(value)]
    if value is None or value is pd.NA or isinstance(value, str | int | float | np.generic):
        return value.item() if isinstance(value, np.generic) else None if value is pd.NA else value
    if isinstance(value, pd.DataFrame):
        return ["DataFrame", [(key, str(column.dtype), each(column.tolist())) for key, column in value.items()]]
    if isinstance(value, np.ndarray):
        return ["array", value.tolist()]
    if isinstance(value, Building):
        return ["Building", [value.text, value.name, value._turn]]
    if name == "Results":  # these may be gigabytes, so they stay in their own file
        near = os.path.relpath(value.path, folder) if value.path.absolute().anchor == folder.anchor else str(value.path)
        return ["Results", [Path(near).as_posix(), list(value.runs["run"])]]
    if name in _TYPES:
        names = [item.name for item in fields(value)] if is_dataclass(value) else value._fields
        return [name, {key: _encoded(getattr(value, key), folder) for key in names}]
    if isinstance(value, Mapping):
        return ["dict", [each(pair) for pair in value.items()]]
    if isinstance(value, tuple | list):
        return ["tuple" if isinstance(value, tuple) else "list", each(value)]
    raise InputError(f"This result holds a {name} of your own, which cannot be saved. Use su.export_tables.")


class _Decoder:
    def __init__(self, path: Path, open_runs: Any, has_runs: bool) -> None:
        self._path, self._open_runs, self._has_runs, self._gone = path, open_runs, has_runs, list[Note]()

    def decoded(self, data: Any) -> Any:
        if not isinstance(data, list):
            return data
        name, content = data
        match name:
            case "Note":
                return from_data(content)
            case "DataFrame":
                return pd.DataFrame({key: pd.Series(self._each(cells), dtype=kind) for key, kind, cells in content})
            case "array":
                return np.array(content)
            case "Building":
                return turned(Building.from_text(*content[:2]), content[2])
            case "Results":
                return self._runs(self._path if self._has_runs else self._path.parent / content[0], content[1])
            case "dict":
                return dict(map(self._each, content))
            case "tuple" | "list":
                return tuple(self._each(content)) if name == "tuple" else self._each(content)
        return self._instance(name, {key: self.decoded(one) for key, one in content.items()})

    def _each(self, values: list[Any]) -> list[Any]:
        return list(map(self.decoded, values))

    def _runs(self, path: Path, ids: list[str]) -> Any:
        results = self._open_runs(path) if path.is_file() else None
        if results is not None and list(results.runs["run"]) == ids:
            return results
        self._gone.append(Note("runs_are_gone", file=path.name))
        return None

    def _instance(self, name: str, values: dict[str, Any]) -> Any:
        kind = getattr(importlib.import_module(_TYPES[name]), name)
        if name == "Ida" and values["results"] is None:
            raise InputError(self._gone[-1])
        if "warnings" in values:
            values["warnings"] += tuple(self._gone)
        if issubclass(kind, tuple):
            return kind(**values)
        made = object.__new__(kind)  # it was checked when it was first made
        vars(made).update(values)
        return made
