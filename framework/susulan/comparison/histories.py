"""Which of a run's histories a pasted column is."""

import re
from collections.abc import Collection

from susulan.io.tables.titles import plain

_QUANTITIES = (
    (r"base ?shear|geser dasar", "base_shear"),
    (r"drift", "drift_ratio"),
    (r"disp|simpangan|perpindahan", "displacement"),
    (r"shear|geser", "shear"),
    (r"accel|percepatan", "acceleration"),
)


def history_named(header: str, ours: Collection[str], directions: tuple[str, ...]) -> str:
    """Our column for one of our own names, or for words such as "Story 2 X displacement"; "" if there is none.

    In such words the axes are Ruaumoko's: Y is vertical, and Z is the second horizontal one.
    """
    if exact := [name for name in ours if plain(name) == plain(header)]:
        return exact[0]
    words = re.sub(r"[\W_]+", " ", header.lower())
    quantity = next((name for pattern, name in _QUANTITIES if re.search(pattern, words)), "")
    axes = set(re.findall(r"\bu?([xyz])\b", words))
    if len(axes) > 1 or "y" in axes or not (axes or len(directions) == 1):
        return ""
    direction = {"x": "x", "z": "y"}[axes.pop()] if axes else directions[0]
    story = re.search(r"\b(?:store?y|floor|level|lantai|lt) ?(\d+)\b", words)
    if quantity == "base_shear":
        return f"base_shear_{direction}"
    if re.search(r"\b(roof|top|atap)\b", words):
        stories = [name for name in ours if re.fullmatch(rf"{quantity}_{direction}_\d+", name)]
        return stories[-1] if stories else ""
    name = f"{quantity}_{direction}_{story[1]}" if story else ""
    return name if name in ours else ""
