"""The unit of every column that a report or a spreadsheet shows."""

import pandas as pd

from susulan.motions.intensity import Measure
from susulan.results.tables import unit_of


def units_of(table: pd.DataFrame) -> dict[str, str]:
    """By column; "" for text, counts and ratios. A table may overrule the names in `attrs["units"]`."""
    own = table.attrs.get("units", {})
    return {name: own.get(name, unit_of(str(name)) if table[name].dtype.kind == "f" else "") for name in table.columns}


def with_units(table: pd.DataFrame, unit: str, *columns: str) -> pd.DataFrame:
    """For columns whose names do not tell their unit."""
    table = table.copy()
    table.attrs["units"] = table.attrs.get("units", {}) | dict.fromkeys(columns, unit)
    return table


def in_measure(table: pd.DataFrame, measure: Measure | None) -> pd.DataFrame:
    """With the unit of its intensities, which is that of their measure."""
    names = "intensity", "mainshock_intensity", "median", "median_lower", "median_upper"
    return with_units(table, measure.unit if measure else "", *names)


def with_row_units(table: pd.DataFrame, key: str) -> pd.DataFrame:
    """A `unit` column for a table whose rows hold different quantities, named in its column `key`."""
    table = table.copy()
    if "unit" not in table:
        table.insert(table.columns.get_loc("value") + 1, "unit", list(map(unit_of, table[key])))
    table.attrs["by_row"] = [name for name in ("value", "limit") if name in table]
    return table
