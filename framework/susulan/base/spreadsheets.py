"""The one writer of CSV files and of workbooks. Users' names stay text in both, and never become formulas."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from susulan.base.errors import InputError
from susulan.base.files import PathLike, atomic_write

_SHEET_ROWS = 1_048_576  # Excel's limit
_FORMULA = ("=", "+", "-", "@", "\t", "\r")  # a spreadsheet runs a CSV cell that starts with one of these


@dataclass(frozen=True, kw_only=True, eq=False)
class Worksheet:
    """A table under the names of its columns. A `title` stands above those, and `units` below."""

    table: pd.DataFrame
    title: str = ""
    units: Sequence[str | None] = field(default_factory=tuple)

    @property
    def heading_rows(self) -> int:
        return 1 + bool(self.title) + bool(self.units)


def write_csv(table: pd.DataFrame, path: PathLike, overwrite: bool, *, figures: int = 12) -> None:
    with atomic_write(path, overwrite) as temporary:
        dump_csv(table, temporary, figures=figures)


def dump_csv(table: pd.DataFrame, path: Path, *, decimal: str = ".", figures: int = 12) -> None:
    """Straight to `path`, for a caller that writes several files at once. A decimal comma brings semicolons."""

    def cell(value: Any) -> Any:
        if isinstance(value, float) and not math.isnan(value):  # in a column of mixed types
            return f"{value:.{figures}g}".replace(".", decimal)
        return f"'{value}" if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA) else value

    guarded = table.copy(deep=False)
    for name in table.columns:
        if table[name].dtype.kind == "O":
            guarded[name] = table[name].astype(object).map(cell)
    guarded.to_csv(
        path,
        index=False,
        header=[cell(str(name)) for name in table.columns],
        sep=";" if decimal == "," else ",",
        decimal=decimal,
        float_format=f"%.{figures}g",
        encoding="utf-8-sig",  # the mark tells Excel that it is UTF-8
    )


def write_workbook(sheets: Mapping[str, Worksheet], path: PathLike, overwrite: bool) -> None:
    from openpyxl import Workbook

    for name, sheet in sheets.items():
        if len(sheet.table) + sheet.heading_rows > _SHEET_ROWS:
            raise InputError(
                f"{path}: {name} has {len(sheet.table):,} rows, more than a worksheet holds. Export to .csv, "
                "or choose other tables."
            )
    with atomic_write(path, overwrite) as temporary:
        book = Workbook(write_only=True)
        for name, sheet in zip(safe_names(sheets), sheets.values(), strict=True):
            _fill(book.create_sheet(name), sheet)
        book.save(temporary)


def safe_names(names: Iterable[str]) -> list[str]:
    """Names that any file system and Excel accept, and that differ in more than case."""
    safe: dict[str, str] = {}
    for name in names:
        stem = re.sub(r"[^\w .-]", "_", name).strip(" .") or "table"
        plain, number = stem[:31], len(safe)
        while plain.lower() in (*safe, "history"):  # Excel keeps that one for itself
            number += 1
            plain = f"{stem[:26]}_{number}"
        safe[plain.lower()] = plain
    return list(safe.values())


def _fill(page: Any, sheet: Worksheet) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def text(value: object, font: Any = None) -> Any:
        cell = WriteOnlyCell(page, ILLEGAL_CHARACTERS_RE.sub(" ", str(value)))
        cell.data_type = "s"  # so that "=A1" is no formula, and "#N/A" no error
        if font:
            cell.font = font
        return cell

    def cell(value: Any) -> Any:
        if value is None or value is pd.NA or value != value or (isinstance(value, str) and not value):
            return None
        if isinstance(value, bool | np.bool_):
            return bool(value)
        return value if isinstance(value, Real) and math.isfinite(value) else text(value)

    page.freeze_panes = f"A{sheet.heading_rows + 1}"
    for number, (name, values) in enumerate(sheet.table.items(), 1):
        texts = [name, *values.head(200)] if values.dtype.kind == "O" else [name]
        longest = max(10, *(len(str(entry)) for entry in texts))
        page.column_dimensions[get_column_letter(number)].width = min(longest + 2, 70)
    if sheet.title:
        page.append([text(sheet.title, Font(bold=True))])
    page.append([text(name, Font(bold=True)) for name in sheet.table.columns])
    if sheet.units:
        page.append([text(unit, Font(italic=True)) if unit else None for unit in sheet.units])
    for row in sheet.table.itertuples(index=False, name=None):
        page.append([cell(value) for value in row])
