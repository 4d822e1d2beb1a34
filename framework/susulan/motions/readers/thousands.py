"""Whether 1.926 or 1,926 is near two or near two thousand. The rest of its table has to tell."""

import re
from collections import defaultdict

from susulan.errors import InputError
from susulan.motions.readers.numbers import Dialect

_EITHER = re.compile(r"'?[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_LARGE_WHOLE = re.compile(r"'?[-+]?[1-9][0-9]{1,2}")  # which a column of small decimals would not hold


def ungrouped(lines: dict[int, str], dialect: Dialect) -> dict[int, str]:
    """The lines that have thousands separators, by index and without them."""
    marks = {mark for mark in (".," if dialect.decimal_comma else ".") if any(mark in line for line in lines.values())}
    cells = (cell for line in lines.values() for cell in dialect.cells(line))
    if not marks or (len(marks) == 1 and any(map(_sure_mark, cells))):
        return {}
    rows = {index: dialect.cells(line) for index, line in lines.items()}
    grouped = _grouped_columns(rows)
    return {
        index: (dialect.separator or " ").join(
            '"{}"'.format(re.sub("[.,]", "", cell) if column in grouped else cell) for column, cell in enumerate(row)
        )
        for index, row in rows.items()
        if grouped
    }


def _grouped_columns(rows: dict[int, list[str]]) -> set[int]:
    sure: dict[int, set[str]] = defaultdict(set)
    doubtful: dict[int, tuple[int, str]] = {}
    large = set()
    for index, row in rows.items():
        for column, cell in enumerate(row):
            if mark := _sure_mark(cell):
                sure[column].add(mark)
            elif _EITHER.fullmatch(cell):
                doubtful.setdefault(column, (index, cell))
            elif _LARGE_WHOLE.fullmatch(cell):
                large.add(column)
    decimal, grouped = set().union(*sure.values()), set()
    used = {cell[-4] for _, cell in doubtful.values()}
    for column, (index, cell) in doubtful.items():
        if column in sure or decimal == {cell[-4]} or not (decimal or column in large or len(used) > 1):
            continue
        if len(decimal) != 1 or column not in large:
            raise InputError(
                f"line {index + 1}: {cell!r} may have a decimal mark or a thousands separator. "
                "Save the file with one decimal mark and no thousands separator."
            )
        grouped.add(column)
    return grouped


def _sure_mark(cell: str) -> str:
    """The decimal mark of a number that can be read in only one way."""
    return "" if _EITHER.fullmatch(cell) else re.sub(r"[^.,]", "", cell)[-1:]
