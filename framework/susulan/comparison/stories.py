"""Which of our stories a reference's label means."""

import re
from collections.abc import Mapping

from susulan.building import Building
from susulan.io.references.reference import Value
from susulan.io.tables.titles import plain

_ROOF = ("roof", "rf", "atap", "dak", "top", "techo", "azotea", "cubierta")
_BASE = ("", "0", "base", "ground", "dasar", "pondasi", "fondasi", "total")
_SAME_LEVEL = 0.05  # m


def align_stories(
    values: list[Value], building: Building, elevations: Mapping[str, float], given: Mapping[str, int]
) -> tuple[dict[str, int], str]:
    """For one table: the story of each label that has one, 0 being the base, and the rule that settled it."""
    labels = list(dict.fromkeys(value.story for value in values))
    fixed = {label: 0 for label in labels if plain(label) in _BASE}
    fixed |= {label: given[plain(label)] for label in labels if plain(label) in given}
    rest = [label for label in labels if label not in fixed]
    if not rest:
        return fixed, ""
    table, count = values[0].line.table, len(building.stories)
    named = {plain(story.name): story.number for story in building.stories if story.name != str(story.number)}
    by_name = {label: named[plain(label)] for label in rest if plain(label) in named}
    if table.kind == "tidy":
        numbers = dict.fromkeys(_ROOF, count) | {
            f"{word}{k}": k for k in range(1, count + 1) for word in ("", "story", "storey")
        }
        return {label: numbers[plain(label)] for label in rest if plain(label) in numbers} | by_name | fixed, ""
    of_joints = "story" not in table.columns and table.kind != "stories"
    levels = {label: elevations[plain(label)] for label in labels if plain(label) in elevations}
    levels = {value.story: value.elevation for value in values if value.elevation is not None} | levels
    if len(by_name) == len(rest) and not of_joints:
        return by_name | fixed, ""
    by_level = _by_elevation({label: levels[label] for label in rest if label in levels}, building, levels)
    if len(by_level) == len(rest) or of_joints:
        return by_level | fixed, "" if of_joints else "elevation"
    moving = {value.story for value in values if value.value}
    ranked = _upward([label for label in rest if label in moving])
    if len(ranked) == count:
        return dict.fromkeys(rest, 0) | {label: k for k, label in enumerate(ranked, 1)} | fixed, "order"
    usual = {
        label: k for label in rest for k in range(1, count + 1) if plain(label) == f"story{k}" and len(rest) < count
    }
    return (by_name or by_level or usual) | fixed, "" if by_name or not by_level else "elevation"


def _by_elevation(levels: dict[str, float], building: Building, every: dict[str, float]) -> dict[str, int]:
    """The reference's base need not be at zero, so its lowest level and its roof are tried too."""
    ours = [0.0] + [story.elevation for story in building.stories]
    datums = [0.0, min(every.values()), max(every.values()) - ours[-1]] if len(set(every.values())) > 2 else [0.0]
    found = [
        {label: k for label, z in levels.items() for k, own in enumerate(ours) if abs(z - datum - own) < _SAME_LEVEL}
        for datum in datums
    ]
    return max(found, key=lambda stories: sum(map(bool, stories.values())))


def _upward(labels: list[str]) -> list[str]:
    """By the numbers in their names if they have them, and else as ETABS lists them, from the top down."""
    lower = [label for label in reversed(labels) if plain(label) not in _ROOF]
    parts = [re.fullmatch(r"(\D*)(\d+)(\D*)", plain(label)) for label in lower]
    if len({(match[1], match[3]) if match else None for match in parts}) == 1 and all(parts):
        lower.sort(key=lambda label: int(re.sub(r"\D", "", label)))
    return lower + [label for label in reversed(labels) if plain(label) in _ROOF]
