"""Columns of numbers, with or without titles, found among captions, remarks and side calculations."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import compress, zip_longest

from susulan.base.errors import InputError
from susulan.io.tables.cells import (
    MISSING,
    Cell,
    digits,
    is_value,
    looks_numeric,
    text_of,
    title_words,
    to_float,
    words,
)
from susulan.io.tables.sheet import Row, Sheet
from susulan.io.tables.table import Table
from susulan.io.tables.titles import is_unit, unit_in

_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)|%|//|!")
_STRAYS = 10  # numbers that a column of remarks may hold


@dataclass(frozen=True)
class Block:
    table: Table  # its headers are whole titles, with their units
    filled: list[int]  # the columns of numbers
    above: list[str]  # the lines over them


def find_block(sheet: Sheet, key: re.Pattern[str] | None = None) -> Block:
    """`key` is a title that ends whatever stands above the table. With one, any row may carry remarks."""
    rows = _upright([_split(row, sheet, bool(key)) for row in sheet.rows], key)
    shapes = [_numeric_columns(row, sheet.separator == " " and not key) for row in rows]
    head = next((k for k in range(min(len(rows), 200)) if key and _heads(rows[k], shapes[k + 1 : k + 4], key)), -1)
    counts = Counter(filter(None, shapes[head + 1 :]))
    if not counts:
        raise InputError(f"{sheet.file}: no rows of numbers were found. Is it the right file?")
    usual = max(counts, key=lambda shape: (counts[shape], len(shape)))
    begins = set(usual).issubset if head < 0 else set(usual).intersection
    first = next(k for k in range(head + 1, len(rows)) if begins(shapes[k]))
    if (
        not key
        and counts.total() > 20
        and len(usual) > 1
        and [text_of(rows[first].cells[k]) for k in usual] == list(map(str, range(len(usual))))
    ):
        del rows[first], shapes[first]  # pandas titles its columns 0, 1 and so on
    if first > head + 1 and is_damaged(rows[first - 1], sheet):  # it must not pass for a title
        raise _out_of_line(sheet, rows[first - 1])
    body = _body(sheet, rows[first:], shapes[first:], usual)
    held = Counter(column for shape, count in counts.items() for column in shape for _ in range(min(count, 99)))
    filled = sorted({*usual, *(column for column, count in held.items() if count > _STRAYS)})
    titles = _titles(sheet, rows[head:first] if head >= 0 else _heading(rows[:first]), filled)
    table = Table(sheet.holding(body), "", "bare", titles, ["%" if "%" in title else "" for title in titles], rows=body)
    _check_strays(table, filled[-1] + 1)
    return Block(table, filled, sheet.lines[: rows[first].number - sheet.skipped - 1])


def _split(row: Row, sheet: Sheet, remarks: bool) -> Row:
    if sheet.separator != " ":
        return Row(row.number, spread(row.cells)) if " " in sheet.line(row.number) else row
    marks = "".join("n" if looks_numeric(cell) else "w" for cell in row.cells) if remarks else ""
    found = re.match(r"w?(nn+)", marks)  # only spaces set a label before the numbers apart, and a remark after them
    return Row(row.number, row.cells[slice(*found.span(1))]) if found and not _is_comment(row) else row


def spread(cells: list[Cell]) -> list[Cell]:
    """A cell that holds several numbers becomes as many cells."""
    if not any(isinstance(cell, str) and " " in cell for cell in cells):
        return cells
    return [one for cell in cells for one in ([cell] if looks_numeric(cell) else _numbers_in(str(cell)) or [cell])]


def numbers_of(sheet: Sheet, row: Row) -> list[float]:
    """Those of a row that holds nothing else."""
    cells = [cell for cell in spread(row.cells) if cell != ""]
    if not all(map(looks_numeric, cells)):
        return []
    return [to_float(digits(cell), ".") if isinstance(cell, str) else cell for cell in cells]


def _numbers_in(cell: str) -> list[Cell]:
    return list(parts) if all(map(digits, parts := words(cell))) else []


def _numeric_columns(row: Row, all_or_none: bool) -> tuple[int, ...]:
    found = tuple(compress(range(len(row.cells)), map(is_value, row.cells)))
    return () if len(found) < len(row.cells) and (all_or_none or _is_comment(row)) else found


def _is_comment(row: Row) -> bool:
    return isinstance(row.cells[0], str) and bool(_COMMENT.match(row.cells[0]))


def _upright(rows: list[Row], key: re.Pattern[str] | None) -> list[Row]:
    """The same, or turned if time or the period runs along a row."""
    wide = [row for row in rows[:100] if sum(map(looks_numeric, row.cells)) > 1]
    if not 1 < len(wide) <= 4 + 16 * bool(key) or len(first := wide[0].cells) <= len(wide):
        return rows
    values = [to_float(digits(text_of(cell)) or "0", ".") for cell in first[1:21]]
    if (key and key.match(text_of(first[0]))) or (len(values) == 20 and values == sorted(set(values))):
        turned = zip_longest(*(row.cells for row in wide), fillvalue="")
        return [*(row for row in rows if row.number < wide[0].number), *(Row(wide[0].number, list(c)) for c in turned)]
    return rows


def _heads(row: Row, below: list[tuple[int, ...]], key: re.Pattern[str]) -> bool:
    """Whether a row has a title such as "T (s)" with numbers under it, perhaps after a row of units."""
    keys = [k for k, cell in enumerate(row.cells) if isinstance(cell, str) and key.match(cell) and "=" not in cell]
    return sum(cell != "" for cell in row.cells) > 1 and any(sum(k in shape for shape in below) > 1 for k in keys)


def is_damaged(row: Row, sheet: Sheet) -> bool:
    """Whether a row that is out of line was meant to be numbers, as against a title or a note."""
    cells = [text_of(cell)[:200] for cell in row.cells[:200] if cell != ""]
    line = " ".join(cells)
    if all(MISSING.fullmatch(cell) or digits(cell) for cell in cells):
        return not re.fullmatch(r"[\s*]+", line)
    if any(map(digits, cells)) and all(re.search(r"(^|\s)\W?\d", cell) for cell in cells):
        return sheet.separator != " " or not re.search(r"[^\W\d]{3}", line)
    return bool(re.match(r"[-+]?[.,]?[0-9]", line)) and not re.search(r"[^\W\d]{3}|[/:]", line)


def _out_of_line(sheet: Sheet, row: Row) -> InputError:
    if not all(map(looks_numeric, row.cells)):
        return sheet.spoiled(row)
    return sheet.error(
        row.number,
        "this row does not have as many values as those below. Mend it; or, if it gives the count and the step of a "
        "record, write it like NPTS=1560, DT=0.02.",
    )


def _body(sheet: Sheet, rows: list[Row], shapes: list[tuple[int, ...]], usual: tuple[int, ...]) -> list[Row]:
    """The rows of data, without comments and the notes under them."""
    last = max(k for k, shape in enumerate(shapes) if usual[0] in shape)
    for row in rows[last + 1 :]:
        if not _is_comment(row) and is_damaged(row, sheet) and any(row.cells[usual[0] : usual[-1] + 1]):
            raise sheet.spoiled(row)
    body = []
    for row, shape in zip(rows[: last + 1], shapes, strict=False):
        if shape == usual or (not _is_comment(row) and set(row.cells[usual[0] : usual[-1] + 1]) - {""}):
            if not shape:
                raise sheet.spoiled(row)
            body.append(row)
    return body


def _check_strays(table: Table, beside: int) -> None:
    """A decimal comma in a file of commas pushes half of a number into the next column."""
    sheet = table.sheet
    if sheet.separator in (",", " ") and not any(table.headers[beside : beside + 1]):
        for row in table.rows:
            if len(row.cells) > beside and looks_numeric(row.cells[beside]):
                raise sheet.error(row.number, "this row has more values than the others. Mend it, or title the column.")
    lines = [sheet.line(row.number) for row in table.rows] if sheet.separator == "," else []
    if not any("." in line or '"' in line for line in lines):
        for row in (row for row, line in zip(table.rows, lines, strict=False) if re.search(r",0[0-9]", line)):
            raise sheet.error(
                row.number,
                "commas serve both as decimal marks and between values. Save the file with semicolons between values.",
            )


def _heading(above: list[Row]) -> list[Row]:
    """The row over the numbers, with the one over that if it holds only units. A remark is no row of titles."""
    rows = [row for row in above[-8:] if re.search(r"\w", " ".join(map(str, row.cells)))]
    only_units = rows and all(_is_unit(str(cell)) or cell == "" for cell in rows[-1].cells)
    return rows[-2:] if only_units else rows[-1:]


def _is_unit(cell: str) -> bool:
    return bool(cell) and (
        cell[0] in "([" or unit_in(cell) == cell or (cell.islower() and cell != "t" and is_unit(cell))
    )


def _titles(sheet: Sheet, heading: list[Row], filled: list[int]) -> list[str]:
    """The rows of the heading, joined down each column."""
    rows = [_title_cells(sheet, row, filled) for row in heading]
    if len(rows) > 1:
        rows[1:] = [[f"({cell.strip('()[]')})" if _is_unit(cell) else cell for cell in row] for row in rows[1:]]
    return [" ".join(filter(None, cells)) for cells in zip_longest(*rows, [""] * (filled[-1] + 1), fillvalue="")]


def _title_cells(sheet: Sheet, row: Row, filled: list[int]) -> list[str]:
    """A heading may be set out otherwise than its numbers. It then has to have as many titles as they have columns."""
    cells = [text_of(cell).lstrip("#%! ") for cell in row.cells]
    line = sheet.line(row.number)[:5000].replace('"', "").strip().lstrip("#%! ")
    if sheet.separator != " " and (len(cells) > 1 or len(filled) == 1):
        return cells
    for cells in (re.split(r"\s*[\t;,]\s*|\s{2,}", line), title_words(line), [line]):
        if len(cells) == len(filled) or (len(cells) > len(filled) > 1 and re.match(r"(?i)t\b|period", cells[0])):
            return [""] * filled[0] + cells[: len(filled)]
    return []
