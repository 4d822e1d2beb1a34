"""What a code check gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields

import pandas as pd

from susulan.building import Building
from susulan.conclusion import Conclusion
from susulan.display import summary_html
from susulan.notes import Note


@dataclass(frozen=True, eq=False, repr=False)
class Check:
    """`verdict` is "pass", "fail", or "incomplete" where nothing fails but the `conclusion` is not shown.

    A table that the building's code does not have is empty.
    """

    building: Building
    code: str
    conclusion: Conclusion
    options: Mapping[str, object]
    parameters: Mapping[str, object]  # the hazard, the design category and the weight
    warnings: tuple[Note, ...]
    summary: pd.DataFrame  # a row a direction
    governing: pd.DataFrame  # the worst row of `checks` for each check and direction
    checks: pd.DataFrame
    modes: pd.DataFrame
    stories: pd.DataFrame
    irregularities: pd.DataFrame = field(default_factory=pd.DataFrame)
    redundancy: pd.DataFrame = field(default_factory=pd.DataFrame)
    combinations: pd.DataFrame = field(default_factory=pd.DataFrame)
    envelope: pd.DataFrame = field(default_factory=pd.DataFrame)
    members: pd.DataFrame = field(default_factory=pd.DataFrame)
    shear: pd.DataFrame = field(default_factory=pd.DataFrame)
    joints: pd.DataFrame = field(default_factory=pd.DataFrame)
    not_checked: tuple[str, ...] = ()  # what the code asks for, and the verdict does not cover

    @property
    def verdict(self) -> str:
        return {True: "pass", False: "fail", None: "incomplete"}[self.conclusion.passed]

    @property
    def passed(self) -> bool:
        return self.conclusion.passed is True

    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table that has rows, in the order of a report."""
        listed = {
            "parameters": pd.DataFrame(self.parameters.items(), columns=["parameter", "value"]),
            "options": pd.DataFrame([(k, str(v)) for k, v in self.options.items()], columns=["option", "value"]),
        }
        own = {item.name: getattr(self, item.name) for item in fields(self)}
        return listed | {name: table for name, table in own.items() if isinstance(table, pd.DataFrame) and len(table)}

    def _repr_html_(self) -> str:
        open_rows = self.governing[~self.governing["verdict"].isin(["pass", "regular"])]
        rows = open_rows[["check", "clause", "direction", "story", "value", "limit", "verdict"]].to_dict("records")
        return summary_html(f"{self.building.name}: {self.code}", [], rows, self.warnings, self.conclusion)

    def __repr__(self) -> str:
        failed = self.checks.loc[self.checks["verdict"] == "fail", "check"].unique()
        reasons = f" ({', '.join(failed)})" if len(failed) else ""
        return f"<Check of {self.building.name!r} to {self.code}: {self.verdict}{reasons}>"
