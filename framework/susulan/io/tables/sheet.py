"""The cells of a workbook or a text file, however it was saved."""

import csv
import io
import math
import re
import unicodedata
import warnings
import zipfile
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from susulan.base.errors import InputError, suggest
from susulan.base.files import PathLike, decode, read_bytes
from susulan.io.tables.cells import (
    EITHER,
    MISSING,
    Cell,
    decimal_marks,
    digits,
    looks_numeric,
    separator_of,
    to_float,
    words,
)
from susulan.notes import Note

LIMIT_MB, _UNPACKED_MB, _MOST_ROWS, _MOST_COLUMNS = 50, 300, 2_001_000, 1000
_SPELLINGS = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'", "\ufeff": None, "\u200b": None})


class Row(NamedTuple):
    number: int  # of its line, from 1
    cells: list[Cell]  # without empty ones at the end


@dataclass(frozen=True, eq=False)
class Sheet:
    """`typed` holds a workbook's rows, whose `lines` are those rows with tabs between the cells."""

    file: str
    name: str
    lines: list[str]
    typed: list[Row] | None = None
    skipped: int = 0  # lines of the file above these

    def part(self, start: int, stop: int | None = None) -> "Sheet":
        """Some of its lines, which may be set out otherwise than the rest."""
        lines, first = self.lines[start:stop], self.skipped + start
        typed = self.typed and [row for row in self.typed if first < row.number <= first + len(lines)]
        return replace(self, lines=lines, typed=typed, skipped=first)

    def holding(self, rows: list[Row]) -> "Sheet":
        """With only these rows, so that a caption has no say in the decimal mark."""
        own = replace(self)
        vars(own).update(rows=rows, separator=self.separator)
        return own

    @cached_property
    def separator(self) -> str:
        """A space stands for any white space. A workbook has none."""
        if self.typed is not None:
            return ""
        stated = re.fullmatch(r'"?sep=(.)"?\s*', self.lines[0] if self.lines else "", re.IGNORECASE)
        return stated[1] if stated else separator_of(self.lines)

    @cached_property
    def rows(self) -> list[Row]:
        """Those that hold anything."""
        if self.typed is not None:
            return self.typed
        split = enumerate(map(words, self.lines), 1) if self.separator == " " else self._separated()
        rows = (Row(self.skipped + number, _tidy(cells)) for number, cells in split)
        return [row for row in rows if row.cells and row.cells != ["sep="]]

    def _separated(self) -> Any:
        reader = csv.reader((line + "\n" for line in self.lines), delimiter=self.separator, skipinitialspace=True)
        began = 1
        try:
            for cells in reader:
                if reader.line_num > began + 10:
                    raise csv.Error
                yield began, cells
                began = reader.line_num + 1
        except csv.Error:
            raise self.error(self.skipped + began, "a quotation mark is never closed. Remove it.") from None

    def line(self, number: int) -> str:
        return self.lines[number - self.skipped - 1]

    def place(self, row: int) -> Note:
        if self.name:
            return Note("place_in_sheet", file=self.file, sheet=self.name, row=row)
        return Note("place_of_line", file=self.file, line=row)

    def error(self, row: int, text: str) -> InputError:
        return InputError(f"{self.place(row)}: {text}")

    def spoiled(self, row: Row) -> InputError:
        shown = " ".join(self.line(row.number).split())[:80]
        if any(MISSING.fullmatch(word) for word in re.split(r'[\s,;"|]+', shown)):
            return self.error(row.number, f"{shown!r} holds NaN or a missing value. Mend it, or get the file again.")
        return self.error(row.number, f"{shown!r} is not a row of numbers. Mend or remove it.")

    def number(self, cell: Cell, row: int) -> float:
        """NaN if the cell holds no number."""
        if not isinstance(cell, str):
            return cell if abs(cell) < 1e60 else math.nan
        if not (text := digits(cell)):
            return math.nan
        if EITHER.fullmatch(text) and not self._decimal_mark:
            raise self.ambiguous(row, cell)
        return to_float(text, self._decimal_mark or ".")

    def ambiguous(self, row: int, cell: str) -> InputError:
        return self.error(
            row,
            f"{cell!r} may have a decimal mark or a thousands separator. Save the table without thousands separators, "
            "and with one kind of decimal mark. If it is a decimal, add a zero at its end.",
        )

    @cached_property
    def _decimal_mark(self) -> str:
        """The mark that the sheet's other numbers agree on; "" if they do not say."""
        numbers = {digits(cell) for cell in {cell for row in self.rows for cell in row.cells if isinstance(cell, str)}}
        used, sure = {mark for mark in ".," if any(mark in one for one in numbers)}, decimal_marks(numbers)
        if sure == {","} and "." in used and self.separator == "," and not any("." in n and "," in n for n in numbers):
            return ""
        if sure:
            return sure.pop() if len(sure) == 1 else ""
        # Semicolons come from computers that write 1.926 for 1926, and so may 654 beside it.
        if self.separator == ";":
            return "," if used == {","} else ""
        hundreds = self.separator != "," and any(re.fullmatch(r"[-+]?[1-9]\d\d", one) for one in numbers)
        return "." if used == {"."} and not hundreds else ""


def _tidy(cells: list[Any]) -> list[Cell]:
    """Excel may keep the apostrophe that marks a cell as text."""
    cells = [" ".join(cell.split()).removeprefix("'") if isinstance(cell, str) else cell for cell in cells]
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def _plain(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_SPELLINGS)


def read_sheets(source: PathLike | pd.DataFrame) -> list[Sheet]:
    if isinstance(source, pd.DataFrame):
        rows = [source.columns, *source.itertuples(index=False)]
        return [typed_sheet("the table", "", {number: list(map(_cell, row)) for number, row in enumerate(rows, 1)})]
    if not isinstance(source, str) and not hasattr(source, "__fspath__"):
        raise InputError(f"Expected the name of a file, or a DataFrame, not a {type(source).__name__}.")
    return sheets_of(read_bytes(source, LIMIT_MB), str(source))


def sheets_of(data: bytes, file: str) -> list[Sheet]:
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, file)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{file}: this is an old or password-protected Excel file. Save it as .xlsx or as CSV.")
    text = decode(data).rstrip("\0")
    if not text.strip():
        raise InputError(f"{file}: the file is empty.")
    if "\0" in text or re.match(r"\s*<(\?xml|!doctype|html|table)", text[:100], re.IGNORECASE):
        raise InputError(f"{file}: this is neither text nor an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.")
    if text.count("\n") > _MOST_ROWS:
        raise _too_long(file)
    return [Sheet(file, "", _plain(text).split("\n"))]


def one_sheet(sheets: list[Sheet], name: str | None, option: str, least: int = 2) -> Sheet:
    """The named sheet, or the only one with `least` rows of numbers. `option` is how the user names one."""
    file, names = sheets[0].file, [sheet.name for sheet in sheets]
    if name is not None:
        found = [sheet for sheet in sheets if sheet.name and sheet.name.strip().lower() == str(name).strip().lower()]
        if not found:
            hint = suggest(str(name), names) if any(names) else "It is not a workbook."
            raise InputError(f"{file}: it has no sheet {name!r}. {hint}")
        return found[0]
    counts = [sum(map(_is_data, sheet.rows[:500])) if len(sheets) > 1 else 1 for sheet in sheets]
    filled = [sheet for sheet, count in zip(sheets, counts, strict=True) if count >= min(least, max(counts))]
    if len(filled) > 1 and any(counts):
        cure = f"Choose one with {option}" if option else "Save the one you mean as CSV"
        raise InputError(f"{file}: several sheets hold numbers: {', '.join(one.name for one in filled)}. {cure}.")
    return filled[0]


def _is_data(row: Row) -> bool:
    """Nothing but numbers, or two of them beside remarks."""
    cells = [cell for cell in row.cells if cell != ""]
    return sum(map(looks_numeric, cells)) >= min(2, len(cells))


def typed_sheet(file: str, name: str, cells: dict[int, list[Cell]]) -> Sheet:
    """From rows by their numbers. Lines of text that were pasted into one column are read as text."""
    rows = [Row(number, tidy) for number, own in cells.items() if (tidy := _tidy(own))]
    lines = [""] * (max(cells, default=0) + 1)
    for row in rows:
        lines[row.number - 1] = "\t".join(str(cell) for cell in cells[row.number]).rstrip("\t")
    is_pasted = (
        all(len(row.cells) == 1 for row in rows) and sum(isinstance(row.cells[0], str) for row in rows) > len(rows) / 2
    )
    return Sheet(file, name, lines, None if is_pasted else rows)


def _cell(value: Any, shown_as: str = "") -> Cell:
    """A number that Excel shows in per cent keeps that sign, as it would in a CSV file."""
    if pd.isna(value):
        return ""
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        return _plain(str(value)).replace("\n", " ")
    return f"{100 * value:.12e}%" if "%" in re.sub(r'"[^"]*"|\\.', "", shown_as) else float(value)


def _too_long(file: str) -> InputError:
    return InputError(f"{file}: it is over the limit of {_MOST_ROWS:,} rows or {_MOST_COLUMNS:,} columns. Export less.")


def _workbook(data: bytes, file: str) -> list[Sheet]:
    from openpyxl import load_workbook

    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
        if not any(member.filename == "xl/workbook.xml" for member in members):
            raise InputError(f"{file}: this is an archive. Load a PEER zip as a suite; save sheets as .xlsx.")
        if sum(member.file_size for member in members) > _UNPACKED_MB * 1e6:
            raise InputError(f"{file}: the workbook unpacks to over the limit of {_UNPACKED_MB} MB. Save it as CSV.")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
            pages = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
            return [typed_sheet(file, page.title, _cells_of(page, file)) for page in pages]
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"{file}: the .xlsx workbook is damaged or truncated. Save it again from Excel.") from error


def _cells_of(page: Any, file: str) -> dict[int, list[Cell]]:
    page.reset_dimensions()  # some writers state a wrong size
    found = {}
    for number, row in enumerate(page.iter_rows(), 1):
        if any(cell.value is not None for cell in row[_MOST_COLUMNS : _MOST_COLUMNS + 1]):
            raise _too_long(file)
        if filled := [k for k, cell in enumerate(row[:_MOST_COLUMNS]) if cell.value is not None]:
            found[number] = [_cell(cell.value, cell.number_format or "") for cell in row[: filled[-1] + 1]]
    return found
