"""A target spectrum from a user's table, among remarks, side calculations and other spectra."""

import os
import re
from dataclasses import replace

import numpy as np

from susulan.base.errors import InputError
from susulan.base.files import PathLike, as_path, read_bytes
from susulan.codes.spectrum import TableSpectrum
from susulan.io.records.labels import column_kind, header_unit
from susulan.io.records.options import Caller, spell
from susulan.io.tables.bare import Block, find_block
from susulan.io.tables.cells import is_value, text_of
from susulan.io.tables.sheet import one_sheet, sheets_of
from susulan.io.tables.table import Table
from susulan.io.tables.titles import to_g, unit_in

_PERIOD = re.compile(r"\W*(t|tn|per[ií]od[aeo]?s?|waktu|time|(natural|spectral) period)(?![\w/+-])", re.IGNORECASE)
_NOT_SA = re.compile(
    r"^\W*(p?sv|fre[qkc]|f\W*hz|remark|note|nota|comment|ket|catatan|observ|damp|redam)", re.IGNORECASE
)


def read_spectrum(
    path: PathLike, units: str | None = None, *, column: str | int | None = None, sheet: str | None = None
) -> TableSpectrum:
    """A target spectrum from a table of period in s and Sa, as text, CSV or xlsx. Remarks are passed over.

    Args:
        path: The file.
        units: Of Sa, such as "g" or "m/s2", for a file that does not state it.
        column: Which of several Sa columns: its title, or its number among them from 1.
        sheet: Which of several sheets.

    Raises:
        InputError: If a row is spoiled, or a column or a sheet must be chosen. The message lists them.

    Example:
        mce = su.read_spectrum("site.xlsx", column="SD", sheet="MCE")
    """
    return load_spectrum(path, units, column, sheet, "python")


def load_spectrum(
    path: PathLike, units: str | None, column: str | int | None, sheet: str | None, caller: Caller
) -> TableSpectrum:
    own = one_sheet(sheets_of(read_bytes(path, 5), os.fspath(path)), sheet, spell("sheet", caller))
    block = find_block(own, _PERIOD)
    table = block.table
    try:
        periods = _period_columns(block)
        chosen = _choose(columns := _sa_columns(block, periods), table.headers, column, caller)
        stated = _unit(table.headers, chosen) or header_unit(block.above)
        if stated and units and not np.isclose(to_g(stated), to_g(units)):
            raise InputError(f"the file gives its unit as {stated}, not units={units!r}.")
        if not (unit := stated or units):
            raise InputError(
                f'it does not state the unit of Sa. Give {spell("units", caller)}, or a title such as "Sa (g)".'
            )
    except InputError as error:
        raise InputError(f"{own.file}: {error}") from None
    beside = max((at for at in periods if at < chosen), default=periods[0])  # spectra are pasted side by side
    sa = table.numbers(chosen, ragged=len(columns) > 1)
    seconds = replace(table, rows=table.rows[: len(sa)]).numbers(beside)
    in_ms = re.search(r"\b(ms|msec)\b", table.headers[beside])
    name = [as_path(path).name, sheet, _bare(table.headers[chosen]) if len(columns) > 1 else None]
    return TableSpectrum(seconds / (1000 if in_ms else 1), sa * to_g(unit), ", ".join(filter(None, name)))


def _period_columns(block: Block) -> list[int]:
    """Those so titled; or else the first column of numbers, unless that only counts the rows."""
    table, filled = block.table, block.filled
    titled = [place for place, title in enumerate(table.headers) if _PERIOD.match(title)]
    if titled := [place for place in titled if _is_numbers(table, place)]:
        return titled
    first = filled[len(filled) > 2 and _counts_rows(table, filled[0])]
    if len(filled) < 2 or _NOT_SA.match(table.headers[first]) or "hz" in table.headers[first].lower():
        raise InputError('it has no column of periods. Put them first, in seconds, under a title such as "T (s)".')
    return [first]


def _sa_columns(block: Block, periods: list[int]) -> list[int]:
    table, found = block.table, []
    for place, title in enumerate(table.headers):
        is_other = _NOT_SA.match(title) or (column_kind(title) in ("velocity", "displacement") and not unit_in(title))
        is_count = place < periods[0] and _counts_rows(table, place)
        holds = place in block.filled or (unit_in(title) and _is_numbers(table, place))
        if holds and not (place in periods or is_other or is_count):
            found.append(place)
    if not found:
        raise InputError("it has periods, but no column of spectral acceleration beside them.")
    return found


def _is_numbers(table: Table, place: int) -> bool:
    return sum(map(is_value, table.cells(place))) > 1


def _counts_rows(table: Table, place: int) -> bool:
    cells = list(map(text_of, table.cells(place)))
    return any(cells == [str(k + first) for k in range(len(cells))] for first in (0, 1))


def _unit(titles: list[str], place: int) -> str | None:
    """Its own title's; or that of a title such as "Sa (g)" which spans several columns from the left."""
    spanning = (title for title in titles[place::-1] if re.match(r"\W*p?sa\b", title, re.IGNORECASE))
    return unit_in(titles[place]) or (None if "(" in titles[place] else unit_in(next(spanning, "")))


def _bare(title: str) -> str:
    return " ".join(re.sub(r"[(\[].*?[)\]]", lambda found: "" if unit_in(found[0]) else found[0], title).split())


def _choose(columns: list[int], titles: list[str], wanted: str | int | None, caller: Caller) -> int:
    found = columns if wanted is None else _matches(columns, titles, wanted)
    if len(found) == 1:
        return found[0]
    listed = ", ".join(f"{number} ({_bare(titles[place]) or 'untitled'})" for number, place in enumerate(columns, 1))
    problem = "it has several columns of Sa" if wanted is None else f"{wanted!r} does not single out a column of Sa"
    raise InputError(f"{problem}. Choose from {listed}, by title or number, with {spell('column', caller)}.")


def _matches(columns: list[int], titles: list[str], wanted: str | int) -> list[int]:
    """By title, with or without its unit; else by number; else by a word of the title."""
    word = " ".join(str(wanted).casefold().split())
    by_number = [place for number, place in enumerate(columns, 1) if word == str(number)]
    if not isinstance(wanted, str):
        return by_number
    by_title = [place for place in columns if word in (titles[place].casefold(), _bare(titles[place]).casefold())]
    within = re.compile(rf"(?<![^\W_]){re.escape(word)}(?![^\W_])")
    return by_title or by_number or [place for place in columns if within.search(titles[place].casefold())]
