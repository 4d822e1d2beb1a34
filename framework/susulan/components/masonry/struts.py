"""Where a masonry panel's struts meet the frame."""

import math
from dataclasses import dataclass
from functools import cached_property

from susulan.base.errors import InputError
from susulan.building import Building, parts
from susulan.components.masonry.law import StrutLaw, strut_law
from susulan.components.masonry.placing import Panel
from susulan.frame import Frame, Link
from susulan.frame.cutting import cut_column, joint_on
from susulan.frame.zones import half_column


@dataclass(frozen=True)
class FramedPanel:
    """A panel with the members round it."""

    panel: Panel
    story: parts.Story
    columns: tuple[parts.Member, ...]
    beam_depth: float

    @property
    def height(self) -> float:
        """That of the story, less any rise of the ground."""
        return self.story.height - sum(max(column.elevations[0] - self.story.foot, 0.0) for column in self.columns) / 2

    @property
    def clear(self) -> tuple[float, float]:
        line = self.panel.start, self.panel.end
        length = math.dist(*line) - sum(half_column(column, line) for column in self.columns)
        return length, self.panel.height or self.height - self.beam_depth

    def rigidity(self, column: parts.Member) -> float:
        """Its gross EI as it bends in the panel's plane."""
        start, end = self.panel.start, self.panel.end
        turn = column.angle - math.atan2(end[1] - start[1], end[0] - start[0])
        about_z, about_y = column.profile.inertia
        return column.profile.materials.E * (about_z * math.cos(turn) ** 2 + about_y * math.sin(turn) ** 2)

    @cached_property
    def strut(self) -> StrutLaw:
        rigidity = sum(map(self.rigidity, self.columns)) / 2
        return strut_law(self.panel, self.panel.height or self.height, self.clear, rigidity)


def bays_of(building: Building) -> list[FramedPanel]:
    members, bays = {(member.elevations[1], member.line): member for member in building.members}, []
    for panel in building.infill:
        top = round(building.stories[panel.story - 1].elevation, 6)
        columns = tuple(members[top, (point, point)] for point in (panel.start, panel.end))
        beam = members.get((top, (panel.start, panel.end)))
        bays.append(
            bay := FramedPanel(panel, building.stories[panel.story - 1], columns, beam.profile.depth if beam else 0.0)
        )
        if min(bay.clear) <= 0:
            raise InputError(f"{building.source}: the frame leaves no room for {panel.name}. Leave it out.")
    return bays


def with_struts(frame: Frame, bay: FramedPanel) -> tuple[Frame, tuple[Link, ...]]:
    """Either diagonal works alone, in compression; in a linear model each takes half."""
    strut, story, low, links = bay.strut, bay.story, bay.panel.height, []
    for near, far in (bay.columns, bay.columns[::-1]):
        foot, head = joint_on(frame, near, story.foot), joint_on(frame, far, story.elevation)
        stiffness, strength = strut.stiffness, strut.force[1]
        if low and frame.purpose == "stated":
            stiffness, strength = _as_if_whole(bay, far)
        elif low:
            frame, head = cut_column(frame, far.name, far.profile, max(story.foot, far.elevations[0]) + low)
        links.append(frame.axial_link(foot, head, stiffness / 2, strength / 2))
    return frame, tuple(links)


def _as_if_whole(bay: FramedPanel, column: parts.Member) -> tuple[float, float]:
    """A strut to the joint above that stiffens and strengthens the story as a low wall does by holding this column."""
    low, height, span = bay.clear[1], bay.story.height, math.dist(bay.panel.start, bay.panel.end)
    real, whole = span / math.hypot(span, low), span / math.hypot(span, height)  # the cosines of the two struts
    moved = 3 * (low / height) ** 2 - 2 * (low / height) ** 3  # the column there, for a unit sway between held ends
    bending = (low * (height - low) / height) ** 3 / (3 * column.stiffness * bay.rigidity(column))
    sway = moved**2 / (1 / (bay.strut.stiffness * real**2) + bending)
    return sway / whole**2, bay.strut.force[1] * real * low / height / whole
