"""Tables as Markdown, to be pasted into a README or a thesis."""

import re
from typing import Any

import pandas as pd


def markdown(table: pd.DataFrame) -> str:
    rules = ["---:" if pd.api.types.is_numeric_dtype(table[name]) else "---" for name in table.columns]
    rows = [table.columns, rules, *table.itertuples(index=False)]
    return "".join(f"| {' | '.join(map(_cell, row))} |\n" for row in rows)


def _cell(value: Any) -> str:
    if pd.isna(value):
        return "-"
    if isinstance(value, float):
        return format(value, ".0f" if abs(value) >= 1e4 else ".4g")
    return re.sub(r"([|<*\\])", r"\\\1", " ".join(str(value).split()))
