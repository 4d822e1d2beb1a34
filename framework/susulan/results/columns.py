"""Tables in HDF5: a group with one plain dataset a column."""

from typing import Any
from urllib.parse import unquote

import h5py
import numpy as np
import pandas as pd

from susulan.results.units import unit_of

_PACKED = {"compression": "gzip", "compression_opts": 1, "shuffle": True}


def put(group: Any, name: str, values: np.ndarray, units: str, growing: bool = False) -> None:
    if growing:
        dataset = group.create_dataset(name, data=values, maxshape=(None,), chunks=(8192,), **_PACKED)
    else:
        dataset = group.create_dataset(name, data=values, **(_PACKED if values.size > 500 else {}))
    dataset.attrs["units"] = units


def put_text(group: Any, name: str, text: str) -> None:
    put(group, name, _encoded([text]).reshape(()), "text")


def get_text(group: Any, name: str) -> str:
    return str(group[name][()].decode())


def append_table(parent: Any, name: str, table: pd.DataFrame, growing: bool = False) -> None:
    group = parent[name] if name in parent else parent.create_group(name, track_order=True)
    for column in table.columns:
        key, values = _safe(str(column)), _plain(table[column])
        if key in group:
            dataset = group[key]
            if np.can_cast(values.dtype, dataset.dtype) or not len(values):
                dataset.resize((len(dataset) + len(values),))
                if len(values):
                    dataset[-len(values) :] = values.astype(dataset.dtype)
                continue
            old = dataset[:]
            values = np.concatenate([old, values]) if len(old) else values
            values = _encoded([text.decode() for text in values]) if values.dtype.kind == "S" else values
            del group[key]
        put(group, key, values, "text" if values.dtype.kind == "S" else unit_of(str(column)), growing)
    order = np.array([_safe(str(column)) for column in table.columns], dtype=h5py.string_dtype())
    group.attrs["columns"] = order


def read_table(group: Any, rows: slice = slice(None)) -> pd.DataFrame:
    return pd.DataFrame({unquote(key): _decoded(group[key][rows]) for key in group.attrs["columns"]})


def _safe(name: str) -> str:
    """A user's name for a column may hold what HDF5 reads as a path."""
    return "%2E" if name == "." else name.replace("%", "%25").replace("/", "%2F")


def _plain(column: pd.Series) -> np.ndarray:
    if pd.api.types.is_numeric_dtype(column) and isinstance(column.dtype, np.dtype):
        return np.asarray(column)
    codes, texts = pd.factorize(column.astype(object))
    return np.asarray(_encoded([*map(str, texts), ""])[codes])


def _encoded(texts: list[str]) -> np.ndarray:
    values = np.array([text.encode(errors="replace") for text in texts], dtype="S")
    return values.astype(h5py.string_dtype("utf-8", values.dtype.itemsize))


def _decoded(values: np.ndarray) -> Any:
    if values.dtype.kind != "S":
        return values
    codes, texts = pd.factorize(values.astype(object))
    return pd.Series([text.decode() for text in texts], dtype=str).array.take(codes)
