"""The values that a record's header promises, several to a line."""

import re
from itertools import chain

from susulan.base.arrays import Array
from susulan.base.errors import InputError
from susulan.io.tables.bare import is_damaged, spread
from susulan.io.tables.cells import looks_numeric
from susulan.io.tables.sheet import Row, Sheet
from susulan.io.tables.table import Table
from susulan.motions.record import MAX_POINTS

_FOOTER = 20  # lines of text that may follow the numbers


def read_block(sheet: Sheet, start: int, count: float, stop: int | None = None, closed: bool = True) -> Array:
    """The `count` values from line index `start`. If `closed`, no more numbers may follow before line index `stop`."""
    if (count := int(count)) > MAX_POINTS:
        raise InputError(f"the header promises {count:,} points, over the limit of {MAX_POINTS:,}.")
    part = sheet.part(start, stop if closed else start + 2 * count + _FOOTER)
    rows, held = list[Row](), 0
    for row in part.rows:
        if held >= count and not closed:
            break
        cells = [cell for cell in spread(row.cells) if cell != ""]
        if all(map(looks_numeric, cells)):
            rows.append(Row(row.number, cells))
            held += len(cells)
        elif is_damaged(row, part) or (0 < held < count and part.rows[-1].number - row.number > _FOOTER):
            raise part.spoiled(row)
    column = list(chain.from_iterable((Row(row.number, [cell]) for cell in row.cells) for row in rows))
    values, last = Table(part.holding(rows), "", "", rows=column).numbers(0), rows[-1].number if rows else start
    # Some writers fill the last line with zeros.
    width = max((len(row.cells) for row in rows), default=0)
    if held != count and not (0 < held - count < width == len(rows[-1].cells) and not values[count:].any()):
        cause = "The file is truncated or has lost values" if held < count else "The count disagrees with the data"
        raise sheet.error(
            last, f"the data end after {held} values, but the header promises {count}. {cause}; get the record again."
        )
    check_last_number(sheet, last)
    return values[:count]


def check_last_number(sheet: Sheet, last: int) -> None:
    """Refuse a file cut inside its last number, where 1.2E-04 would be read as 1.2."""
    lines = sheet.lines
    if last != sheet.skipped + len(lines):
        return
    rows = [re.findall(r"[0-9][0-9.,]*?(?:[eEdD][-+]([0-9]*))?(?=$|[^0-9.,eEdD])", line[-200:]) for line in lines[-12:]]
    *before, final = [len(row[-1]) for row in rows if row] or [0]
    if len(before) > 2 and final < min(before) and not re.search(r"(^|[\s,;])0$", lines[-1]):
        raise sheet.error(last, "the file is truncated inside its last number. Get the whole file.")
