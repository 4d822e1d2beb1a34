"""How much of a model an import skips, and whether what is left is still that building."""

import math
from collections import defaultdict
from dataclasses import dataclass

from susulan.building.plan import NEAR
from susulan.io.e2k.layout import plan_line
from susulan.io.e2k.model import ModelObject
from susulan.io.e2k.skeleton import Skeleton
from susulan.io.e2k.weights import SELF_WEIGHT, area_of
from susulan.notes import Note

_MOST = 0.2  # of a story's members, and of the section of its columns and walls


@dataclass(frozen=True, kw_only=True)
class Skipped:
    """The members of the model that the building lacks. Their weight, in kN, stays on the floors."""

    members: int = 0
    of_members: int = 0
    weight: float = 0.0
    of_weight: float = 0.0

    @property
    def note(self) -> Note:
        return Note("etabs_members_lost", **vars(self))

    def __str__(self) -> str:
        return str(self.note)


def skipped(skeleton: Skeleton, *kinds: str) -> Skipped:
    """Those that were dropped with a note of these kinds."""
    model, gone = skeleton.layout.model, [part for part, kind in skeleton.notes.dropped.items() if kind in kinds]
    every = {*gone, *(part for part in (*model.lines.values(), *model.areas.values()) if part.section)}

    def weight(part: ModelObject) -> float:
        size = part.length if len(part.points) == 2 else area_of(part)
        return skeleton.weights.loads[part].get(SELF_WEIGHT, 0.0) * size

    return Skipped(
        members=len(gone), of_members=len(every), weight=sum(map(weight, gone)), of_weight=sum(map(weight, every))
    )


def above_the_top(skeleton: Skeleton) -> str:
    """How many columns, beams and walls lie above the top story; "" if they are few enough to be weight alone."""
    layout = skeleton.layout
    parts = [*layout.posts, *layout.beams, *(panel for panel in layout.panels if panel.section)]
    above = [part for part in parts if layout.height(part.heights[1]) > layout.elevations[-1] + NEAR]
    return f"{len(above)} of its {len(parts)} members" if len(above) > _MOST * len(parts) else ""


def too_much(skeleton: Skeleton) -> str:
    """Why the building would no longer be the model's, or "" if it would."""
    layout = skeleton.layout
    gone = {part for part, kind in skeleton.notes.dropped.items() if kind == "unsupported"}
    if links := [part.name for part in gone if not part.section]:
        return f"links such as {min(links)} carry load that nothing else would"
    upright = [*layout.posts, *(panel for panel in layout.panels if panel.section)]
    measures = {
        "columns and walls, by their section": {part: _section(part) for part in upright},
        "columns, beams and walls": dict.fromkeys([*upright, *layout.beams], 1.0),
    }
    for what, sizes in measures.items():
        whole, lost = defaultdict[int, float](float), defaultdict[int, float](float)
        for part, size in sizes.items():
            story = layout.story_at(layout.height(part.heights[1]))
            whole[story] += size
            lost[story] += size * (part in gone)
        if worst := [story for story in sorted(whole) if lost[story] > _MOST * whole[story]]:
            return f"{layout.story_name(worst[0])} would lose {lost[worst[0]] / whole[worst[0]]:.0%} of its {what}"
    return ""


def _section(part: ModelObject) -> float:
    """In plan, in m2. One whose size is not known is taken to be of a usual size."""
    if len(part.points) == 2:
        return part.shape.area or 0.16
    return (part.thickness or 0.2) * math.dist(*plan_line(part) or ((0, 0), (0, 0)))
