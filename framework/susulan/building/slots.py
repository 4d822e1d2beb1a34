"""The places where columns and beams may stand, and how a building file picks among them."""

from dataclasses import dataclass, field

from susulan.base.errors import InputError
from susulan.building import schema
from susulan.building.grid import Grid, Spot
from susulan.building.parts import Kind
from susulan.building.plan import Line, main_axis
from susulan.building.source import Place

NONE = "none"
_ENDS = {"I": (True, False), "J": (False, True), "BOTH": (True, True), "NONE": (False, False)}


@dataclass(kw_only=True, eq=False)
class Slot:
    """A place for a column or a beam, and the tables that speak of it."""

    kind: Kind
    story: int  # 0 for a beam at the base
    spots: tuple[Spot, ...]
    section: str
    place: Place
    on_perimeter: bool = False
    level: tuple[float, float] | None = None  # of its ends above the story's foot, if they are not at floors
    label: str = ""  # in its name, where its ends have no names
    drawn: bool = False  # by a table of its own, and not by the grid
    rules: list[schema.MemberKeys] = field(default_factory=list)

    @property
    def name(self) -> str:
        at = f"@{round(self.level[0], 3):g}" if self.level and (self.level[0] or self.kind == "beam") else ""
        return f"{self.kind[0].upper()}:{self.label or '-'.join(spot.name for spot in self.spots)}:{self.story}{at}"

    @property
    def line(self) -> Line:
        return self.spots[0].at, self.spots[-1].at

    def released(self, grid: Grid, words: tuple[str, ...]) -> tuple[bool, bool]:
        """The ends that `release` names, by letter or, for a beam, by place."""
        found = []
        for word in (word.strip().upper() for word in words):
            if word not in _ENDS and self.kind == "column":
                raise InputError(f'a column\'s release is "i" for its foot, "j", "both" or "none", not {word!r:.40}.')
            try:
                found.append(_ENDS.get(word) or tuple(map(grid.holder(word), self.spots)))
            except InputError as error:
                raise InputError(f'a beam\'s release is "i", "j", "both", "none" or a place. {error}') from None
        return any(ends[0] for ends in found), any(ends[1] for ends in found)


def lying_at(slots: list[Slot], grid: Grid, text: str) -> list[Slot]:
    """Those of one kind that a place picks. A beam between floors is picked by its name alone."""
    word = text.strip().upper()
    if ":" in word:
        return [slot for slot in slots if slot.name.upper() == word]
    slots = [slot for slot in slots if slot.kind == "column" or not slot.level]
    if word == "PERIMETER":
        return [slot for slot in slots if slot.on_perimeter]
    if word in ("ALONG X", "ALONG Y") and all(slot.kind == "beam" for slot in slots):
        return [slot for slot in slots if main_axis(slot.line) == "XY".index(word[-1])]
    if word == "ALL":
        return slots
    holds = grid.holder(text)
    return [slot for slot in slots if all(map(holds, slot.spots))]


def check_keys(table: schema.MemberKeys, *, columns: bool, beams: bool) -> None:
    if (columns and (table.wall_load or table.live_load)) or (
        beams and (table.angle or table.load or table.joint_ties)
    ):
        raise InputError(
            "wall_load is for beams, as is live_load; angle, load and joint_ties are for columns. Use separate tables."
        )
