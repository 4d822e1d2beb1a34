"""[[infill]] in the building file, and the panel that it places in a bay."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Self

from susulan.base.errors import InputError
from susulan.base.units import MM, MPA, G
from susulan.building import Building
from susulan.building import fields as f
from susulan.building.bays import Bay
from susulan.building.fields import Table, measure
from susulan.building.placed import Placed
from susulan.building.plan import TOLERANCE
from susulan.building.wear import masonry_drift
from susulan.building.weights import Load, Weight, edge_at

DENSITY = 1.7  # t/m3
_LEAST_GAP = 0.15  # m; masonry that comes closer to the beam fills the bay


class Infill(Table):
    bays: f.Places
    stories: f.StoryNumbers = None
    thickness: f.Thickness
    fm: Annotated[float, measure("MPa", 0.1, 50, "kg/cm2", "kPa")]
    E: Annotated[float, measure("MPa", 30, 40_000, "GPa", "kPa")] | None = None
    shear_strength: Annotated[float, measure("MPa", 0.02, 2, "kg/cm2", "kPa")] | None = None
    diagonal_strength: Annotated[float, measure("MPa", 0.02, 5, "kg/cm2", "kPa")] | None = None
    height: Annotated[float, measure("m", 0.3, 50, "mm", "cm")] | None = None
    opening: f.Fraction = 0.0
    density: Annotated[float, measure("t/m3", 0, 3, "kg/m3", "kN/m3")] = DENSITY


@dataclass(frozen=True, kw_only=True)
class Panel(Placed):
    """Masonry that fills one bay of one story."""

    thickness: float
    fm: float
    E: float
    shear_strength: float | None  # of its bed joints
    opening: float
    density: float
    diagonal_strength: float | None = None
    height: float | None = None  # if it stops short of the beam
    drifted: float = field(default=0.0, compare=False)  # the drift ratio that cracked it, before the first event

    def worn(self, level: float) -> Self:
        return replace(self, drifted=masonry_drift(level), left=self.left * (level < 5))

    @property
    def cuts_columns(self) -> bool:
        return bool(self.height)

    def weights(self, building: Building) -> Iterator[Weight]:
        line, story = (self.start, self.end), building.stories[self.story - 1]
        volume = self.thickness * math.dist(*line) * (self.height or story.height) * (1 - self.opening)
        below = 1.0 if self.height else 0.5  # a low wall stands on its floor alone
        for floor, z, share in ((self.story - 1, story.foot, below), (self.story, story.elevation, 1 - below)):
            yield Weight(floor, Load(self.density * G * volume * share), line, edge=edge_at(line, z))


def panel_in(bay: Bay, table: Infill, labels: dict[str, Any]) -> Panel | None:
    """A shear wall displaces masonry, and an opening of 1 removes it."""
    if table.height and table.height > bay.height + TOLERANCE:
        raise InputError(f"{bay.name} is higher than its story of {bay.height:g} m. Give its height in m.")
    if bay.in_wall or table.opening >= 1:
        return None
    bay.require_frame()
    soffit = bay.height - (bay.beam.profile.depth if bay.beam else 0.0)
    return Panel(
        **labels,
        thickness=table.thickness * MM,
        fm=table.fm * MPA,
        E=(table.E or 550 * table.fm) * MPA,  # FEMA 356 Table 7-2
        shear_strength=table.shear_strength and table.shear_strength * MPA,
        diagonal_strength=table.diagonal_strength and table.diagonal_strength * MPA,
        height=table.height if table.height and table.height < soffit - _LEAST_GAP else None,
        opening=table.opening,
        density=table.density,
    )
