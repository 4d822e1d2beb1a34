"""A building with no drawings, from what a tape gives. Its bars are those usual in Indonesia in its years."""

import math
from collections.abc import Iterable
from typing import Any

from susulan.base.arguments import check_range, check_whole
from susulan.base.errors import InputError

# From this year: fc and fy in MPa, the bars' letter and size, a column's steel ratio, and the ties. All are assumed,
# and lean to the poor side, as what is built without an engineer does.
_PRACTICE = {1900: (12, 240, "P", 12, 0.007, "P6-200"), 1990: (15, 280, "P", 12, 0.008, "P8-200")}
_PRACTICE[2012] = 17, 320, "D", 13, 0.01, "P8-150"


def typical_file(
    x: Any, y: Any, heights: Any, column: Any, year: int, walls: Any, beam: Any, name: str
) -> dict[str, Any]:
    check_whole("year", year, 1900, 2100)
    fc, fy, letter, size, ratio, ties = _PRACTICE[max(since for since in _PRACTICE if since <= year)]
    spans, rises = (
        [_listed("x", x, 0.5, 30, "m"), _listed("y", y, 0.5, 30, "m")],
        _listed("heights", heights, 1.5, 12, "m"),
    )
    if not (all(spans) and rises):
        raise InputError("Give the bays along X and along Y, and the heights of the stories, in m.")
    sides = _pair("column", column)
    depth: float = 50 * math.ceil(1000 * max(*spans[0], *spans[1]) / 12 / 50)
    width, depth = _pair("beam", beam) if beam else (max(150, 50 * math.ceil(depth / 100)), depth)

    def bars(area: float, least: int, step: int = 1) -> str:
        return f"{max(step * round(area / (math.pi * size**2 / 4) / step), least)}{letter}{size}"

    both = {"ties": ties, "cover": 25, "assumed": True}
    floor = {"columns": "K", "beams": "B", "slab": 120, "dead": 1.2, "live": 2.0}
    lines = [walls] if isinstance(walls, str) else list(walls)
    return {
        "name": name,
        "description": f"Built in {year}, and measured with a tape. Its materials, bars, slabs and loads are assumed.",
        "grid": {"x": spans[0], "y": spans[1]},
        "concrete": {"fc": fc},
        "steel": {"fy": fy, "tie_fy": 240},
        "sections": {
            "K": {"size": sides, "bars": bars(ratio * sides[0] * sides[1], 4, 2)} | both,
            "B": {
                "size": [width, depth],
                "top": bars(0.006 * width * depth, 2),
                "bottom": bars(0.004 * width * depth, 2),
            }
            | both,
        },
        "stories": [{"height": height} | floor for height in rises],
        "joints": {"ties": "none"},
    } | ({"infill": [_masonry(line) for line in lines]} if lines else {})


def _masonry(line: str) -> dict[str, Any]:
    """From a place such as "A", or "1:2-3" for line 1 in stories 2 to 3."""
    bays, _, stories = str(line).partition(":")
    return {"bays": bays.strip(), "thickness": 110, "fm": 2} | ({"stories": stories.strip()} if stories else {})


def _listed(name: str, given: Any, least: float, most: float, unit: str) -> list[float]:
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return [check_range(name, one, least, most, f"It is in {unit}.") for one in values]


def _pair(name: str, given: Any) -> list[float]:
    if len(sides := _listed(name, given, 100, 2000, "mm")) not in (1, 2):
        raise InputError(f"{name} takes its one or two sides, in mm.")
    return (sides * 2)[:2]
