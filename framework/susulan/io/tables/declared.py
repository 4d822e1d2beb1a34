"""A user's own table, of which a format declares the columns that it wants. What is passed over is named."""

import re
from collections.abc import Mapping
from itertools import takewhile, zip_longest
from typing import Any

import numpy as np

from susulan.base.arrays import Array
from susulan.base.errors import InputError, warn
from susulan.io.tables.cells import MISSING, is_value, looks_numeric, text_of
from susulan.io.tables.sheet import Row, Sheet
from susulan.io.tables.table import Table, check_widths, find_tables
from susulan.notes import Note

_SUMMARY = re.compile(
    r"\b((sub)?total|sum|jumlah|rata2?|rerata|mean|average|avg|median|std\w*|dev\w*|baku|ma[xk](s|[is]+mum)?|min(imum)?)\b",
    re.I,
)
_LABEL = re.compile(
    r"\W*(no|nr|id|index|unnamed.*|name|nama|record|rekaman|gempa|event|run|notes?|ket\w*|catatan|)\W*", re.I
)
_FLAGS = dict.fromkeys(("1", "true", "yes", "y", "ya", "benar", "runtuh", "collapse", "collapsed"), 1.0)
_FLAGS |= dict.fromkeys(("0", "false", "no", "n", "tidak", "salah"), 0.0)


def declared_table(sheet: Sheet, wanted: Mapping[str, str], needed: int, cure: str) -> Table:
    """`wanted` gives a pattern for the title of each column. The first `needed` must be there."""

    def recognise(headers: list[str], units: list[str]) -> tuple[str, dict[str, int]] | None:
        names = [next((n for n, title in wanted.items() if re.search(title, one, re.I)), "") for one in headers]
        columns = {name: index for index, name in enumerate(names) if name}
        if len(columns) < 2 or not set(list(wanted)[:needed]) <= set(columns):
            return None
        if twice := [header for header, name in zip(headers, names, strict=True) if name and names.count(name) > 1]:
            raise InputError(
                f"{sheet.file}: the columns {twice[0]!r} and {twice[1]!r} may be the same thing. Keep one."
            )
        return "declared", columns

    tables = [table for table in find_tables(sheet, recognise) if table.kind]
    if len(tables) != 1:
        raise InputError(f"{sheet.file}: {'it holds several tables. Keep one.' if tables else cure}")
    table = tables[0]
    _join_title_rows(table)
    table.rows = [row for row in table.rows if _is_data(table, row)]
    if not table.rows:
        raise InputError(f"{sheet.file}: there are no rows of numbers under the titles. Add them.")
    check_widths(table)
    if others := [
        table.headers[k] or f"#{k + 1}" for k in other_columns(table) if not _LABEL.fullmatch(table.headers[k])
    ]:
        warn(Note("columns_passed_over", file=sheet.file, titles=others))
    return table


def _join_title_rows(table: Table) -> None:
    """A title may go on in the rows under it, or begin in a row above that leaves the first column empty."""
    under = list(takewhile(lambda row: not any(map(is_value, row.cells)), table.rows))[:3]
    top = next(k for k, row in enumerate(table.sheet.rows) if row.number == table.titled_at)
    above = [row for row in table.sheet.rows[max(top - 1, 0) : top] if row.cells[0] == ""]
    parts: list[list[Any]] = [*(row.cells for row in above), table.headers, *(row.cells for row in under)]
    table.headers = [" ".join(filter(None, map(text_of, cells))) for cells in zip_longest(*parts, fillvalue="")]
    table.units += [""] * (len(table.headers) - len(table.units))
    table.rows = table.rows[len(under) :]


def other_columns(table: Table) -> list[int]:
    return [k for k in range(len(table.headers)) if k not in table.columns.values() and set(table.cells(k)) != {""}]


def _is_data(table: Table, row: Row) -> bool:
    """As against a remark, or a row that sums the others up."""
    own = [text_of(row.cells[index]) for index in table.columns.values() if index < len(row.cells)]
    if str(row.cells[0]).startswith("# ") or not any(re.match(r"\W*\d", one) or MISSING.fullmatch(one) for one in own):
        return False
    if label := next((cell for cell in row.cells if not looks_numeric(cell) and _SUMMARY.search(str(cell))), None):
        warn(Note("row_passed_over", place=table.sheet.place(row.number), label=label))
    return not label


def is_flags(table: Table, index: int) -> bool:
    return all(text_of(cell).lower() in _FLAGS or cell == "" for cell in table.cells(index))


def flags(table: Table, index: int) -> Array:
    """A column of yes and no, as 1 and 0. An empty cell is a no."""
    words = [text_of(cell).lower() or "0" for cell in table.cells(index)]
    for row, word in zip(table.rows, words, strict=True):
        if word not in _FLAGS:
            raise table.sheet.error(
                row.number, f"{word[:30]!r} under {table.headers[index]!r} must be yes or no, or 1 or 0."
            )
    return np.array([_FLAGS[word] for word in words])


def whole_title(table: Table, column: str) -> str:
    """With its unit, which may have stood in a row of its own."""
    header, unit = table.headers[table.columns[column]].lstrip("#% "), table.unit(column)
    return f"{header} ({unit})" if unit else header
