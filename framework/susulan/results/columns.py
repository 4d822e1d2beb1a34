"""Tables in HDF5: a group with one plain dataset a column."""

import zlib
from collections import defaultdict
from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote

import h5py
import numpy as np
import pandas as pd

from susulan.results.tables import DeclaredTable, declared

Columns = dict[str, np.ndarray]  # a table as it is stored: numbers, and text as fixed-width UTF-8

_PACKED = {"compression": "gzip", "compression_opts": 1, "shuffle": True, "fletcher32": True}
_BATCH = 8192  # rows


def put(group: Any, name: str, values: np.ndarray, units: str, growing: bool = False) -> None:
    """With HDF5's checksum on each chunk, so that a flipped bit is an error and not another number."""
    if values.dtype.kind == "S":
        values = values.astype(h5py.string_dtype("utf-8", values.dtype.itemsize))
    if growing:
        dataset = group.create_dataset(name, data=values, maxshape=(None,), chunks=(_BATCH,), **_PACKED)
    elif values.size and values.ndim:
        dataset = group.create_dataset(name, data=values, **(_PACKED if values.size > 500 else {"fletcher32": True}))
    else:
        dataset = group.create_dataset(name, data=values)
    dataset.attrs["units"] = units


def put_text(group: Any, name: str, text: str) -> None:
    """HDF5 has no checksum for a single value, so text carries its own."""
    encoded = _encoded([text])
    put(group, name, encoded.reshape(()), "text")
    group[name].attrs["crc32"] = zlib.crc32(encoded[0])


def get_text(group: Any, name: str) -> str:
    encoded = group[name][()]
    if (stored := group[name].attrs.get("crc32")) is not None and stored != zlib.crc32(encoded):
        raise OSError(f"the checksum of {name} is wrong")
    return str(encoded.decode())


def to_columns(table: pd.DataFrame) -> Columns:
    return {_safe(str(name)): _plain(column) for name, column in table.items()}


def write_table(parent: Any, declaration: DeclaredTable, table: pd.DataFrame) -> None:
    _append(parent, declaration, to_columns(table), growing=False)


def write_plain(parent: Any, name: str, table: pd.DataFrame, units: Mapping[str, str]) -> None:
    """A table whose units are given with it."""
    group, stored = parent.create_group(name, track_order=True), to_columns(table)
    for (key, values), unit in zip(stored.items(), units.values(), strict=True):
        put(group, key, values, "text" if values.dtype.kind == "S" else unit or "1")
    group.attrs["columns"] = np.array(list(stored), dtype=h5py.string_dtype())


def read_columns(group: Any, rows: slice = slice(None)) -> Columns:
    return {key: group[key][rows] for key in group.attrs["columns"]}


def read_table(group: Any, rows: slice = slice(None)) -> pd.DataFrame:
    return to_table([read_columns(group, rows)])


def to_table(pieces: list[Columns]) -> pd.DataFrame:
    return pd.DataFrame({unquote(key): _decoded(values) for key, values in _joined(pieces).items()}, copy=False)


class GrowingTables:
    """Tables that gather the rows of many runs. Rows are written in batches, which is fast and bounds the memory."""

    def __init__(self, parent: Any) -> None:
        self._parent = parent
        self._waiting: dict[str, list[Columns]] = defaultdict(list)
        self._lengths: dict[str, int] = defaultdict(int)
        self._written: dict[str, int] = defaultdict(int)

    def add(self, name: str, piece: Columns) -> tuple[int, int]:
        """Gives the rows that `piece` takes up."""
        first = self._lengths[name]
        self._lengths[name] += _length(piece)
        self._waiting[name].append(piece)
        if self._lengths[name] - self._written[name] >= _BATCH or len(self._waiting[name]) >= 100:
            _append(self._parent, self._declaration(name), _joined(self._waiting.pop(name)), growing=True)
            self._written[name] = self._lengths[name]
        return first, self._lengths[name]

    def finish(self) -> None:
        for name, pieces in self._waiting.items():
            _append(self._parent, self._declaration(name), _joined(pieces), growing=False)
        self._waiting.clear()

    def _declaration(self, name: str) -> DeclaredTable:
        return declared(self._parent.file.attrs["kind"], name)


def _append(parent: Any, declaration: DeclaredTable, table: Columns, growing: bool) -> None:
    name = declaration.name
    if name in parent:
        group = parent[name]
        if list(table) == list(group.attrs["columns"]) and all(_fits(table[key], group[key]) for key in table):
            for key, values in table.items() if _length(table) else ():
                dataset = group[key]
                dataset.resize((len(dataset) + len(values),))
                dataset[-len(values) :] = values.astype(dataset.dtype)
            return
        table = _joined([read_columns(group), table])  # longer text or a new column: the table is written anew
        del parent[name]
    group = parent.create_group(name, track_order=True)
    for key, values in table.items():
        column = declaration.column(unquote(key))
        put(group, key, values, "text" if values.dtype.kind == "S" else column.unit if column else "as given", growing)
    group.attrs["columns"] = np.array(list(table), dtype=h5py.string_dtype())


def _fits(values: np.ndarray, dataset: Any) -> bool:
    return not len(values) or np.can_cast(values.dtype, dataset.dtype)


def _length(table: Columns) -> int:
    return len(next(iter(table.values()), ()))


def _joined(pieces: list[Columns]) -> Columns:
    """One under another. Where a piece lacks a column, that is NaN or empty text."""
    filled = [piece for piece in pieces if _length(piece)] or pieces[:1]
    if len(filled) == 1:
        return filled[0]
    kinds = {key: values.dtype.kind for piece in filled for key, values in piece.items()}
    return {
        key: np.concatenate(
            [p[key] if key in p else np.full(_length(p), b"" if kind == "S" else np.nan) for p in filled]
        )
        for key, kind in kinds.items()
    }


def _safe(name: str) -> str:
    """A user's name for a column may hold what HDF5 reads as a path."""
    return "%2E" if name == "." else name.replace("%", "%25").replace("/", "%2F")


def _plain(column: pd.Series) -> np.ndarray:
    if pd.api.types.is_numeric_dtype(column) and isinstance(column.dtype, np.dtype):
        return np.asarray(column)
    codes, texts = pd.factorize(np.asarray(column, dtype=object))
    return np.asarray(_encoded([*map(str, texts), ""])[codes])


def _encoded(texts: list[str]) -> np.ndarray:
    return np.array([text.encode(errors="replace") for text in texts], dtype="S")


def _decoded(values: np.ndarray) -> Any:
    if values.dtype.kind != "S":
        return values
    codes, texts = distinct(values)
    return pd.Series(texts, dtype=str).array.take(codes)


def distinct(values: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """The different texts of a column, and which each row has. Compared as integers, which is several times faster."""
    width = -(-values.dtype.itemsize // 8)
    words = values.astype(f"S{8 * width}").view(np.uint64).reshape(len(values), width)
    codes = pd.factorize(words[:, 0])[0]
    for word in words.T[1:]:
        own, kinds = pd.factorize(word)
        codes = pd.factorize(codes * len(kinds) + own)[0]
    rows = np.zeros(codes.max(initial=-1) + 1, dtype=np.intp)
    rows[codes] = np.arange(len(codes))
    return codes, [text.decode() for text in values[rows]]
