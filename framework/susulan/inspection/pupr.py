"""The level of damage on the form of Indonesia's Ministry of Public Works (PUPR). It sorts repairs, and is no tag."""

import numpy as np
import pandas as pd

from susulan.building import Building
from susulan.building.found import items_of
from susulan.building.placed import describe_kind
from susulan.building.survey import Survey

_GRADES = (0.0, 0.2, 0.35, 0.5, 0.7, 0.85)  # by class. A member that is gone has 1
# Per cent of the whole building, for one story, two, and more; and the kinds of member in each part.
_PARTS = {
    "columns": ((10, 13, 13), ("column", "wall", "joint")),
    "beams": ((8, 12, 12), ("beam",)),
    "masonry": ((21.5, 15, 6.25), ("masonry",)),
}
_FOUNDATION = 12, 10, 10
_SETTLEMENTS, _TILTS = (0.0, 0.05, 0.2, 1.0), (0.0, 1 / 200, 1 / 60, 1 / 30)  # assumed, for these grades:
_SETTLED = (0.0, 0.35, 0.7, 1.0)
_LIGHT, _MODERATE, _STRUCTURE = 30, 45, 30


def pupr_table(building: Building, survey: Survey) -> pd.DataFrame:
    """A row for each part that was seen. Its contribution is its weight times the mean grade of its members."""
    height, rows = min(len(building.stories), 3) - 1, []
    seen = [
        item._replace(kind="masonry") if describe_kind(item.kind).nonstructural else item
        for item in items_of(building)
        if survey._seen(item.name) is not None
    ]
    for part, (weights, kinds) in _PARTS.items():
        items = [item for item in seen if item.kind in kinds]
        grades: dict[str, float] = {}
        for name, kind, _ in items:
            gone = survey.failures.get(name) == "axial" or (survey._seen(name) == 5 and part == "masonry")
            owner = "C" + name[1:] if kind == "joint" else name
            grades[owner] = max(grades.get(owner, 0.0), 1.0 if gone else _GRADES[survey._seen(name) or 0])
        rows += [(part, weights[height], np.mean(list(grades.values())))] if grades else []
    if settled := max(np.interp(survey.settlement, _SETTLEMENTS, _SETTLED), np.interp(survey.tilt, _TILTS, _SETTLED)):
        rows.append(("foundation", _FOUNDATION[height], settled))
    table = pd.DataFrame(rows, columns=["part", "part_weight", "grade"]).astype({"part_weight": float, "grade": float})
    return table.assign(contribution=table["part_weight"] * table["grade"])


def pupr_level(table: pd.DataFrame, survey: Survey) -> tuple[str, float]:
    """And the damage in per cent, with the rest of the building taken to be like the parts that were seen."""
    if table.empty and not survey.collapse:
        return "", np.nan
    percent = 100 * table["contribution"].sum() / max(table["part_weight"].sum(), 1.0)
    structure = table["contribution"][table["part"] != "masonry"].sum()
    if survey.collapse or percent > _MODERATE or structure > _STRUCTURE:
        return "rusak berat", percent
    return "rusak sedang" if percent > _LIGHT else "rusak ringan" if percent else "tidak rusak", percent
