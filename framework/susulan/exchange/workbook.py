"""Workbooks and CSV files in which users' names stay text."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from susulan.files import PathLike, atomic_write


def write_workbook(sheets: Mapping[str, list[Iterable[Any]]], headings: int, path: PathLike, overwrite: bool) -> None:
    """Each sheet is a list of rows, of which the first `headings` stay in view."""
    from openpyxl import Workbook

    with atomic_write(path, overwrite) as temporary:
        book = Workbook(write_only=True)
        for title, rows in sheets.items():
            name = re.sub(r"[^\w .-]", " ", title)[:31]
            sheet = book.create_sheet(f"{name[:25]} {len(book.sheetnames)}" if name in book.sheetnames else name)
            sheet.freeze_panes = f"A{headings + 1}"
            sheet.sheet_format.defaultColWidth = 16
            for row in rows:
                sheet.append([_cell(sheet, value) for value in row])
        book.save(temporary)


def write_csv(table: pd.DataFrame, path: PathLike, overwrite: bool) -> None:
    texts = table.select_dtypes(exclude=["number", "bool"])
    guarded = table.assign(
        **{name: texts[name].astype("string").str.replace(r"^([=+@-])", r"'\1", regex=True) for name in texts}
    )
    with atomic_write(path, overwrite) as temporary:
        guarded.to_csv(temporary, index=False, encoding="utf-8-sig")


def _cell(sheet: Any, value: Any) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if not isinstance(value, str):
        return None if pd.isna(value) or math.isinf(value) else value
    cell = WriteOnlyCell(sheet, "".join(filter(str.isprintable, value)))
    cell.data_type = "s"  # a name that starts with = is no formula
    return cell if value else None
