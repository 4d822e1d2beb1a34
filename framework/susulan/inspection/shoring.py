"""Which members need props, what those carry down to the ground, and how many timber posts that is."""

import math
from collections import defaultdict

import pandas as pd

from susulan.building import Building
from susulan.building.found import UPRIGHT, joint_of
from susulan.building.parts import Member
from susulan.building.survey import Survey
from susulan.frame import Frame
from susulan.linear.structure import gravity_forces

_E, _CRUSHING = 7.8e6, 5900.0  # kPa, of timber of strength class III: PKKI 1961, as recalled
_SLENDEREST = 50  # length over side
_SOIL = 100.0  # kPa, assumed under a sole plate
_TYPES = {"member": str, "story": "int64", "load": float, "height": float, "posts": "int64", "sole_area": float}


def post_capacity(side: float, length: float, modulus: float = _E) -> float:
    """The working load of a square post, 0.3 E A / (L / d)^2, after the US Army Corps of Engineers' guide."""
    return min(0.3 * modulus / (length / side) ** 2, _CRUSHING) * side**2


def to_be_shored(building: Building, survey: Survey) -> list[Member]:
    """From class IV, or III if it is in shear; and the column under such a joint."""

    def needs(name: str) -> bool:
        least = 3 if survey.failures.get(name) == "shear" else 4
        return (survey._seen(name) or 0) >= least and survey.repairs.get(name, "props") == "props"

    def propped(column: Member) -> bool:
        return needs(joint_of(column)) or survey.repairs.get(column.name) == "props"

    return [one for one in building.members if needs(one.name) or (one.kind == "column" and propped(one))]


def shoring_table(building: Building, frame: Frame, survey: Survey, side: float) -> pd.DataFrame:
    """A row for each member, in its own story and in each below. A slender post is taken as braced at mid-height."""
    shored, loads, rows = to_be_shored(building, survey), _loads(frame), []
    taken_over = {(one.story, one.line) for one in shored if one.kind in UPRIGHT}
    for member in shored:
        load = loads[member.name]
        for story in reversed(building.stories[: member.story]):
            if story.number < member.story and (story.number, member.line) in taken_over:
                break  # the props of the column below carry its whole load, which includes this one
            length = story.height / math.ceil(story.height / side / _SLENDEREST)
            posts = max(math.ceil(load / post_capacity(side, length)), 2)
            sole = load / _SOIL if story.number == 1 else math.nan
            rows.append((member.name, story.number, load, story.height, posts, sole))
    return pd.DataFrame(rows, columns=list(_TYPES)).astype(_TYPES)


def _loads(frame: Frame) -> dict[str, float]:
    """At the foot of a column or a wall; and all that a beam carries to its two ends."""
    loads: dict[str, float] = defaultdict(float)
    for element, forces in zip(frame.elements, gravity_forces(frame).tolist(), strict=True):
        if element.vertical:
            loads[element.member] = max(loads[element.member], forces[0])
        elif element.kind == "beam":
            own = element.whole_load.factored(1, frame.modeling.live_factor)
            loads[element.member] += max(own, abs(forces[1]) + abs(forces[7]))
    return loads
