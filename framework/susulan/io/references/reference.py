"""What a reference holds, once read: single values, curves, and rows that could not be used."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from susulan.base.arrays import Array
from susulan.base.errors import InputError
from susulan.base.units import factor
from susulan.io.tables.table import Line, Table
from susulan.io.tables.titles import is_unit
from susulan.notes import Note


@dataclass(frozen=True)
class Value:
    """One number, in the unit that the reference gives it."""

    line: Line
    quantity: str
    value: float
    unit: str
    case: str = ""
    direction: str = ""
    story: str = ""
    mode: int = 0
    event: int = 0
    building: str = ""
    step: str = ""  # "max", "min", "mode", "step" or ""
    case_type: str = ""
    elevation: float | None = None  # m
    tolerance: float | None = None
    also: tuple[Line, ...] = ()  # the other rows that it was summed from


@dataclass(frozen=True, eq=False)
class Curve:
    """A pushover curve in m and kN, or a history against seconds in its own `unit`."""

    table: Table
    name: str
    lines: list[Line]
    x: Array
    y: Array
    unit: str = "kN"


@dataclass(frozen=True)
class Miss:
    line: Line
    reason: str
    case: str = ""
    quantity: str = ""


@dataclass
class Reference:
    default_units: tuple[str, ...]
    values: list[Value] = field(default_factory=list)
    pushovers: list[Curve] = field(default_factory=list)
    histories: list[Curve] = field(default_factory=list)
    elevations: dict[str, float] = field(default_factory=dict)  # of stories, or of joints, in m
    misses: list[Miss] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def miss(self, lines: Iterable[Line], reason: str, case: str = "", quantity: str = "") -> None:
        self.misses += [Miss(line, reason, case, quantity) for line in lines]

    def unit(self, stated: str, like: str) -> str:
        """The stated unit, or else the user's own of the same kind; "" if there is neither."""
        return stated or next((unit for unit in self.default_units if converts(unit, like)), "")

    def require_unit(self, table: Table, column: str | int, like: str) -> str:
        index = table.columns[column] if isinstance(column, str) else column
        unit, header = self.unit(table.unit(index), like), table.headers[index]
        place = table.sheet.place(table.lines[0].number)
        if not unit:
            raise MissingUnitError(
                f"{place}: {header} has no unit. Keep the row of units under the headers, "
                'or give them, as in units="kN,mm" (--units kN,mm on the command line).'
            )
        if not converts(unit, like):
            raise MissingUnitError(f"{place}: the unit of {header}, {unit!r}, is not one like {like}. Correct it.")
        return unit


class MissingUnitError(InputError):
    """One table cannot be used, though the others of its workbook may."""


def scale(unit: str, target: str) -> float:
    """As `factor`, with ratios ("") and percentages."""
    ratios = {"": 1.0, "%": 0.01}
    if unit in ratios and target in ratios:
        return ratios[unit] / ratios[target]
    if unit in ratios or target in ratios:
        raise InputError(f"{unit or 'a ratio'} cannot be converted to {target or 'a ratio'}.")
    return 1.0 if unit == target else factor(unit, target)


def converts(unit: str, target: str) -> bool:
    try:
        return scale(unit, target) > 0
    except InputError:
        return False


def parse_units(units: str | None) -> tuple[str, ...]:
    words = tuple(re.findall(r"[^,;\s]+", units or ""))
    if unknown := [word for word in words if not is_unit(word)]:
        raise InputError(f'{unknown[0]!r} is not a known unit. Give units like "kN,mm" or "tonf,m".')
    return words
