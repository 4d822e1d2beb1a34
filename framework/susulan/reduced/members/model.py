"""Choosing a condensed frame: the smallest that sways and twists as the whole does."""

from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from susulan.base.arrays import Array
from susulan.base.errors import AnalysisError
from susulan.building.plan import Plan
from susulan.components import kinds
from susulan.frame import Frame
from susulan.linear import Modes, find_modes
from susulan.linear.structure import gravity_compression, gravity_structure
from susulan.notes import Note
from susulan.reduced.members.beams import add_beams
from susulan.reduced.members.columns import add_columns, add_kept_inserts, column_strengths
from susulan.reduced.members.draft import Draft, Key
from susulan.reduced.members.lines import ColumnLine, Group, as_drawn, by_outline, groups_of, load_bands, plain_lines
from susulan.reduced.members.panels import add_panels
from susulan.sections.shear import column_shear_strength
from susulan.sections.strength import axial_limits, nominal_moment

_LEAST_GAIN = 1.25
_WITHIN = 0.08
_OVERSTRENGTH = 1.25
_COLUMN_COST = 4.0  # of a step, beside a beam's


@dataclass(frozen=True, eq=False)
class Condensed:
    frame: Frame
    stand_ins: Mapping[Key, list[str]]  # for each end of a member; those that are not here stay themselves
    joints: tuple[int, ...]  # the main stand-in of each of the whole's

    def stand_in(self, member: str, events: range, end: int) -> str:
        return self.stand_ins.get((member, events), [member] * 2)[min(end, 1)]


def condense_frame(whole: Frame, modes: Modes, keep: Collection[Plan] = ()) -> tuple[Condensed | None, list[Note]]:
    """None, and why, if nothing is to be gained. `modes` are the whole's, and the lines at `keep` stay themselves."""
    lines = [line for line in plain_lines(whole) if line.plan not in keep]
    note = Note("condensed_no_gain")
    for likeness in (as_drawn, by_outline):
        bands = load_bands(whole, lines, gravity_compression(whole), likeness)
        for label in _labels(whole, lines):
            labels = {one.plan: (bands[one.plan], label(one)) for one in lines}
            found = condensed(whole, groups_of(whole, lines, labels, likeness))
            if cost(whole) < _LEAST_GAIN * cost(found.frame):
                break
            if max(period_error(found.frame, modes), _strength_error(found.frame, whole)) <= _WITHIN:
                return found, []
            note = Note("condensed_unlike", percent=100 * _WITHIN)
    return None, [note]


def condensed(whole: Frame, groups: list[Group]) -> Condensed:
    draft = Draft(whole, groups)
    for add in (add_columns, add_kept_inserts, add_beams, add_panels):
        add(draft)
    draft.inserts.sort(key=lambda insert: kinds().index(type(insert)))
    return Condensed(draft.frame(), draft.stand_ins, tuple(map(draft.main, range(len(whole.joints)))))


@lru_cache(maxsize=4)
def cost(frame: Frame) -> float:
    """Of a step, roughly, in beams."""
    return sum(_COLUMN_COST if element.vertical else 1.0 for element in frame.elements) + len(frame.inserts) / 2


def _labels(whole: Frame, lines: list[ColumnLine]) -> Iterator[Callable[[ColumnLine], Hashable]]:
    """Ways to keep like lines apart, from the coarsest on."""
    ends = [joint for one in whole.inserts if one.nonstructural for link in one.links for joint in link.joints]
    infilled = {whole.joints[joint].position[:2] for joint in ends}
    beams: dict[Plan, set[tuple[str, int]]] = {line.plan: set() for line in lines}
    for element in (element for element in whole.elements if element.kind == "beam"):
        for joint in (whole.joints[element.i], whole.joints[element.j]):
            beams.get(joint.position[:2], set()).add((element.profile.name, joint.floor))
    # A panel presses on every column that its stand-in stands for. That must be about true, or do no harm.
    if 2 * sum(line.plan in infilled for line in lines) > len(lines) or not _masonry_may_shear(whole):
        yield lambda line: None
    yield lambda line: line.plan in infilled
    yield lambda line: (line.plan in infilled, frozenset(beams[line.plan]))


def _masonry_may_shear(frame: Frame) -> bool:
    """Whether a strut at its peak could shear a column that is hinging, with a tenth of its squash load on it."""
    for bearing, index in frame.borne:
        if (profile := frame.elements[index].profile).bars and not bearing.pulls:
            along = np.abs(frame.axes[index, 1:] @ bearing.link.direction[:3])
            axis, axial = int(along.argmax()), 0.1 * axial_limits(profile)[1]
            moments = 2 * _OVERSTRENGTH * nominal_moment(profile, axial, 90.0 * axis)
            push = bearing.share * 2 * bearing.link.strength * along[axis]  # a link has half of its panel's strength
            demand = min(moments / frame.lengths[index] + push, moments / bearing.length)
            if demand > column_shear_strength(profile, axial, bearing.length / 2, axis):
                return True
    return False


def _strength_error(frame: Frame, whole: Frame) -> float:
    """The largest, in the sum of the moments that a story's columns can take about one of their axes."""
    sums = np.zeros((2, len(whole.floors), 2))
    for own, one in zip(sums, (frame, whole), strict=True):
        for column in (element for element in one.elements if element.kind == "column"):
            own[column.story - 1] += column.count * column_strengths(column)
    return float((np.abs(sums[0] - sums[1]) / np.maximum(sums[1], 1e-9)).max())


def period_error(frame: Frame, modes: Modes) -> float:
    """The largest, among the modes of sway and twist that are the whole's longest."""
    try:
        own = find_modes(gravity_structure(frame))
    except AnalysisError:
        return np.inf
    longest: Array = own.periods[: sum(frame.moves)] / modes.periods[: sum(frame.moves)]
    return float(np.abs(longest - 1).max())
