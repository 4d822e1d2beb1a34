"""The framed bays that a table of the building file names."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from susulan.base.errors import InputError
from susulan.building.layout import Layout
from susulan.building.parts import Member
from susulan.building.placed import Kind
from susulan.building.plan import TOLERANCE, overlap
from susulan.building.slots import Slot


@dataclass(frozen=True)
class Bay:
    slot: Slot
    name: str  # of what is placed in it
    height: float
    beam: Member | None  # over it
    in_wall: bool
    has_columns: bool

    def labels(self, kind: Kind, table: int) -> dict[str, Any]:
        """The fields that every `Placed` has."""
        start, end = self.slot.line
        return {"kind": kind, "name": self.name, "story": self.slot.story, "start": start, "end": end, "table": table}

    def require_frame(self) -> None:
        if self.in_wall:
            raise InputError(f"{self.name} would lie in a shear wall. Leave that bay out.")
        if not self.has_columns:
            raise InputError(f"{self.name} needs a column on each side. Leave that bay out.")


def bays_named(layout: Layout, members: list[Member], table: Any, prefix: str) -> Iterator[Bay]:
    """By the table's `bays` and `stories`.

    A region passes over cantilevers, secondary beams and what is in the ground.
    """
    tops = [story.elevation - TOLERANCE for story in layout.stories]
    columns = {(m.start, m.story) for m in members if m.kind == "column" and m.elevations[1] > tops[m.story - 1]}
    walls, beams = [m for m in members if m.kind == "wall"], {m.name: m for m in members if m.kind == "beam"}

    def has_columns(slot: Slot) -> bool:
        return {(end, slot.story) for end in slot.line} <= columns

    def is_open(slot: Slot) -> bool:
        above_ground = max(map(layout.ground.level, slot.spots)) < tops[slot.story - 1]
        return above_ground and (has_columns(slot) or not slot.drawn)

    for text in table.bays:
        slots = [slot for slot in layout.select("beam", text, layout.story_numbers(table.stories)) if not slot.level]
        for slot in list(filter(is_open, slots)) or slots:
            in_wall = any(w.story == slot.story and overlap(w.line, slot.line) > TOLERANCE for w in walls)
            height = layout.stories[slot.story - 1].height
            yield Bay(slot, prefix + slot.name[1:], height, beams.get(slot.name), in_wall, has_columns(slot))
