"""What the check of one edition of the code hands back."""

from dataclasses import dataclass, field

import pandas as pd

from susulan.checks.rows import CheckRow
from susulan.notes import Note


@dataclass
class Findings:
    parameters: dict[str, object]
    rows: list[CheckRow] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    not_checked: tuple[str, ...] = ()
    parts: dict[str, list[pd.DataFrame]] = field(default_factory=dict)

    def add(self, **tables: pd.DataFrame) -> None:
        """Rows for the tables of these names in Check."""
        for name, table in tables.items():
            self.parts.setdefault(name, []).append(table)

    def tables(self) -> dict[str, pd.DataFrame]:
        filled = {name: [part for part in parts if len(part)] or parts[:1] for name, parts in self.parts.items()}
        return {name: pd.concat(parts, ignore_index=True) for name, parts in filled.items()}
