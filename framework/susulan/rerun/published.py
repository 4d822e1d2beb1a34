"""A table of published values, and the verdict on each."""

import csv
import io
import math
from collections import defaultdict
from decimal import Decimal
from pathlib import Path
from typing import Any

import pandas as pd

from susulan.errors import InputError, suggest
from susulan.exchange.tables.reference import converts, scale
from susulan.files import decode, read_bytes

LABELS = ("building", "case", "quantity", "direction", "level")
VERDICTS = REPRODUCED, CLOSE, DIFFERS, NOT_COMPARABLE = ("reproduced", "close", "differs", "not comparable")
_COLUMNS = (*LABELS, "value", "unit", "source", "note")
_OUR_UNITS = ("", "m", "m2", "s", "rad", "g", "kN", "kN*m", "kN/m", "MPa")
_SAME, _COARSEST_ROUNDING = 0.005, 0.05

Row = dict[str, Any]


class Published:
    """The rows of a CSV file with the columns quantity and value, and any of the other `_COLUMNS`."""

    def __init__(self, path: Path) -> None:
        self.path, self.rows = path, _read(path)
        self._by_quantity = defaultdict(list)
        for row in self.rows:
            self._by_quantity[row["quantity"]].append(row)

    def find(self, quantity: str | None, labels: dict[str, Any]) -> list[Row]:
        """A label is one value or a list of them, in capitals or not."""
        if unknown := [name for name in labels if name not in _COLUMNS]:
            raise InputError(f"{self.path}: {unknown[0]!r} is not a label. {suggest(unknown[0], (*LABELS, 'source'))}")
        if quantity is not None and quantity not in self._by_quantity:
            raise InputError(f"{self.path} has no quantity {quantity!r}. {suggest(quantity, self._by_quantity)}")
        rows = self.rows if quantity is None else self._by_quantity[quantity]
        for name, given in labels.items():
            wanted = {str(one).lower() for one in (given if isinstance(given, list | tuple | range) else [given])}
            rows = [row for row in rows if str(row[name]).lower() in wanted]
        return rows

    def one(self, quantity: str, labels: dict[str, Any]) -> list[Row]:
        """The row of one value, or its rows if it was printed in several places."""
        rows = self.find(quantity, labels)
        if not rows:
            raise InputError(f"{self.path} has no {quantity} for {labels}. Check the labels.")
        if vague := [name for name in LABELS if len({row[name] for row in rows}) > 1]:
            raise InputError(f"{self.path} has {len(rows)} values of {quantity} for {labels}. Give its {vague[0]} too.")
        return rows


def _read(path: Path) -> list[Row]:
    reader = csv.DictReader(io.StringIO(decode(read_bytes(path, 20))), restval="")
    try:
        reader.fieldnames = [name.strip().lower() for name in reader.fieldnames or ()]
        if not {"quantity", "value"} <= set(reader.fieldnames):
            raise InputError(f"{path}: the first line must name the columns quantity and value, with commas between.")
        return [_row(line, f"{path}, line {reader.line_num}") for line in reader if any(line.values())]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}. Save the table as CSV.") from None


def _row(line: dict[Any, Any], place: str) -> Row:
    if any(line.get(None, ())):
        raise InputError(f"{place}: there are more cells than columns. Write decimals with a point, and quote text.")
    row: Row = {name: line.get(name, "").strip() for name in _COLUMNS}
    try:
        value = float(row["value"] or "nan")
    except ValueError:
        raise InputError(f"{place}: {row['value']!r:.40} is not a number. Write it as in 1234.5.") from None
    if math.isinf(value):
        raise InputError(f"{place}: {row['value']!r:.40} is not a finite number.")
    half_digit = 0.5 * 10.0 ** int(Decimal(row["value"]).as_tuple().exponent) if value and not math.isnan(value) else 0
    return row | {"value": value, "slack": max(_SAME * abs(value), min(half_digit, _COARSEST_ROUNDING * abs(value)))}


def to_printed(row: Row, unit: str | None) -> float:
    """The factor from `unit`, by default Susulan's own, to the unit in which the row was printed."""
    printed = "" if row["unit"] == "-" else row["unit"]
    if unit is None:
        own = ("t",) if printed in ("kg", "t") else _OUR_UNITS
        unit = next((one for one in own if converts(printed, one)), printed)
    return scale(unit, printed)


def verdict(row: Row, ours: float, close: float, within: float) -> str:
    """Reproduced is within 0.5 % or the printed rounding. `close` is a share, `within` is in the printed unit."""
    gap = abs(ours - row["value"])
    if math.isnan(gap):
        return NOT_COMPARABLE
    if gap <= row["slack"] + 1e-12:
        return REPRODUCED
    return CLOSE if gap <= max(close * abs(row["value"]), within) else DIFFERS


def as_table(rows: list[Row]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=list(_COLUMNS))
