"""[[braces]] in the building file, and the brace that it places in a bay."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool

from susulan.base.errors import InputError
from susulan.base.units import MM, MPA, G
from susulan.building import Building
from susulan.building import fields as f
from susulan.building.bays import Bay
from susulan.building.fields import Table, measure
from susulan.building.parts import STEEL_DENSITY
from susulan.building.placed import Placed
from susulan.building.weights import Load, Weight, edge_at
from susulan.components.brace.shapes import area_and_radius


class Braces(Table):
    bays: f.Places = Field(min_length=1)
    stories: f.StoryNumbers = None
    pattern: Literal["x", "single", "chevron"] = "x"
    flip: StrictBool = False
    section: str = ""
    area: Annotated[float, measure("mm2", 25, 1e5, "cm2", "m2")] | None = None
    radius: Annotated[float, measure("mm", 1, 500, "cm", "m")] | None = None
    fy: f.SteelStrength = 240.0
    length_factor: Annotated[float, measure("", 0.2, 2)] | None = None


@dataclass(frozen=True, kw_only=True)
class Brace(Placed):
    """The steel diagonals of one bay of one story."""

    pattern: Literal["x", "single", "chevron"]
    flip: bool  # a single diagonal rises from the end, not from the start
    area: float
    radius: float  # of gyration
    fy: float
    length_factor: float

    def weights(self, building: Building) -> Iterator[Weight]:
        story, line = building.stories[self.story - 1], (self.start, self.end)
        quarter = Load(G * self.quantities(building)[1] / 4)
        for floor, z in ((self.story - 1, story.foot), (self.story, story.elevation)):
            yield from (Weight(floor, quarter, line, node, added=True, retrofit=True) for node in edge_at(line, z))

    def quantities(self, building: Building) -> tuple[float, float, float]:
        """Without its gussets."""
        run = math.dist(self.start, self.end) / (2 if self.pattern == "chevron" else 1)
        length = math.hypot(run, building.stories[self.story - 1].height) * (1 if self.pattern == "single" else 2)
        return 0.0, STEEL_DENSITY * self.area * length, 0.0


def brace_in(bay: Bay, table: Braces, labels: dict[str, Any]) -> Brace:
    area, radius = _section(table)
    bay.require_frame()
    if table.pattern == "chevron" and not bay.beam:
        raise InputError(f'{bay.name} has no beam for a chevron to meet. Use pattern = "x".')
    return Brace(
        **labels,
        pattern=table.pattern,
        flip=table.flip,
        area=area * MM**2,
        radius=radius * MM,
        fy=table.fy * MPA,
        # Where two diagonals cross, the one in tension holds the other.
        length_factor=table.length_factor or (0.5 if table.pattern == "x" else 1.0),
    )


def _section(table: Braces) -> tuple[float, float]:
    if table.flip and table.pattern != "single":
        raise InputError('flip turns a single diagonal. Add pattern = "single", or remove it.')
    if table.section and not (table.area or table.radius):
        return area_and_radius(table.section)
    if table.section or not (table.area and table.radius):
        raise InputError('give either a section such as "L70x70x7", or both its area in mm2 and its radius in mm.')
    return table.area, table.radius
