"""Braces put up, and masonry rebuilt, between the events of a sequence."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import tomli_w

from susulan.building.axes import turned
from susulan.building.building import Building, as_building
from susulan.building.parts import Brace, Panel
from susulan.building.variants import plain
from susulan.errors import InputError

# For each event, the text of the building from then on, or of the changes to it.
Retrofits = tuple[tuple[int, str], ...]
_Part = TypeVar("_Part", Brace, Panel)
_MAY_DIFFER = ("braces", "infill", "name", "description", "format_version", "site", "laws", "imported")


def as_retrofits(given: Any) -> Retrofits:
    """From {event: building}, where a dict of changes may stand for a building."""
    if not given:
        return ()
    try:
        pairs = [(int(str(event)), variant) for event, variant in dict(given).items()]
    except (TypeError, ValueError):
        raise InputError(f"retrofits takes buildings by event, as in {{2: braced}}, not {given!r:.60}.") from None
    if (first := min(event for event, _ in pairs)) < 2:
        raise InputError(f"retrofits: event {first} follows no other. Events count from 1; run that building itself.")
    return tuple(sorted((event, _text(variant)) for event, variant in pairs))


def _text(variant: Any) -> str:
    if isinstance(variant, Mapping):
        return tomli_w.dumps(plain(variant))
    return variant if isinstance(variant, str) and "\n" in variant else as_building(variant).text


def with_repairs(building: Building, retrofits: Retrofits) -> Building:
    """The building with every brace and panel that it will ever have, each with its events. Its weight is as built."""
    braces, panels, before = list(building._braces), list(building.infill), building
    for event, text in retrofits:
        after = turned(stage(before, event, text), building._turn)
        _check_possible(before, after, event)
        old, new = before._layout.file, after._layout.file
        same = (old.braces, old.infill) == (new.braces, new.infill)
        # Only the building itself, as it was built, stands for rebuilding all of its masonry.
        if same and not (after.infill and is_whole(text) and new == building._layout.file):
            raise InputError(f"retrofits: nothing changes before event {event}. Add [[braces]] or [[infill]].")
        braces = _renewed(braces, after._braces, event, _shared(old.braces, new.braces))
        panels = _renewed(panels, after.infill, event, 0 if same else _shared(old.infill, new.infill))
        before = after
    return replace(building, _braces=tuple(braces), infill=tuple(panels))


def is_whole(text: str) -> bool:
    return "grid" in tomllib.loads(text)


def stage(before: Building, event: int, text: str) -> Building:
    if is_whole(text):
        return Building.from_text(text, f"the retrofit before event {event}")
    return before.modified(tomllib.loads(text))


def _check_possible(before: Building, after: Building, event: int) -> None:
    old, new = before._layout.file, after._layout.file
    changed = [key for key, value in vars(new).items() if key not in _MAY_DIFFER and value != getattr(old, key)]
    low = {(panel.name, panel.height) for panel in before.infill}
    changed += [f"the low wall {p.name}" for p in after.infill if p.height and (p.name, p.height) not in low][:1]
    if changed:
        raise InputError(
            f"retrofits: {' and '.join(changed)} cannot be changed in mid-run, before event {event}; only braces and "
            "infill can. Run that building from the start, or give the changes alone, as {2: {'braces': [...]}}."
        )


def _shared(old: Sequence[object], new: Sequence[object]) -> int:
    """How many tables the two begin with in common."""
    return next((k for k, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), min(len(old), len(new)))


def _renewed(parts: list[_Part], wanted: Sequence[_Part], event: int, shared: int) -> list[_Part]:
    """What is unchanged stays, with its damage, unless a table that was added states it again."""
    standing = [part for part in parts if event in part.events]
    kept = [part for part in wanted if part.table < shared and part in standing]
    ended = [
        replace(part, events=range(part.events.start, event)) if event in part.events and part not in kept else part
        for part in parts
    ]
    return ended + [replace(part, events=range(event, part.events.stop)) for part in wanted if part not in kept]
