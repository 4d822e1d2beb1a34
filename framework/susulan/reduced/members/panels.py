"""The masonry of a condensed frame.

The panels of one story on one grid line become one. It stays on that line, so that the building twists as it should,
and is stretched from one stand-in to the other, with the same shear for the same drift.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from susulan.components.insert import Insert
from susulan.frame import Link
from susulan.frame.data import Bearing, Vector
from susulan.reduced.members.draft import Draft, along, common_axis

Moved = Callable[[int], tuple[int, Vector]]  # for the end of a strut: the joint that it bears on, and its own place


def add_panels(draft: Draft) -> None:
    whole, pools, bearings = draft.whole, defaultdict(list), defaultdict(list)
    for bearing in whole.bearings:
        bearings[bearing.link].append(bearing)
    for panel in whole.inserts:
        if not isinstance(panel, Insert) or panel.merges != "by plane":
            continue
        i, j = panel.links[0].joints
        if i not in draft.places and j not in draft.places:
            continue
        if (axis := common_axis(draft, i, j)) is None:
            _add_panel(draft, [panel], lambda k: (draft.main(k), whole.joints[k].position), bearings)
        else:
            line = round(whole.joints[i].position[1 - axis], 1)
            pools[draft.places[i].group, axis, line, panel.story, panel.events, panel.likeness].append(panel)
    for (_, axis, *_), panels in pools.items():
        panels.sort(key=lambda one: one.sway_strength)
        panels.insert(0, panels.pop(len(panels) // 2))
        _add_panel(draft, panels, _stretching(draft, panels[0], axis), bearings)


def _cosine(link: Link) -> float:
    return math.hypot(*link.direction[:2])


def _stretching(draft: Draft, panel: Insert, axis: int) -> Moved:
    ends = list(panel.links[0].joints)
    middle = draft.whole.positions[ends].mean(axis=0)
    row = int(np.sum([along(draft.places[joint].shares, axis) for joint in ends], axis=(0, 1)).argmax())

    def moved(joint: int) -> tuple[int, Vector]:
        place, position = draft.places[joint], draft.whole.positions[joint].copy()
        side = int(position[axis] > middle[axis])
        position[axis], position[1 - axis] = place.group.places[axis][side], middle[1 - axis]
        x, y, z = position.tolist()
        return int(along(place.nodes, axis)[side, row]), (x, y, z)

    return moved


def _add_panel(draft: Draft, panels: Sequence[Insert], moved: Moved, bearings: dict[Link, list[Bearing]]) -> None:
    """The first of `panels`, as many times over as gives the strength of them all."""
    panel, links = panels[0], []
    for old in panel.links:
        (foot, start), (head, end) = map(moved, old.joints)
        joints, length = (draft.shadow(foot, start, False), draft.shadow(head, end, False)), math.dist(start, end)
        direction = *(np.subtract(end, start) / length).tolist(), 0.0, 0.0, 0.0
        flatter = math.hypot(*direction[:2]) / _cosine(old)
        stiffness, strength = old.stiffness / flatter**2, old.strength / flatter
        links.append(Link(joints=joints, direction=direction, length=length, stiffness=stiffness, strength=strength))
        draft.bearings += [one._replace(link=links[-1], joint=(foot, head)[one.end]) for one in bearings[old]]
    name = draft.name((one.name for one in panels), panel.events)
    count = float(f"{sum(one.count * one.sway_strength for one in panels) / panel.sway_strength:.4g}")
    draft.inserts.append(replace(panel.flattened(flatter), name=name, links=tuple(links), count=count))
    draft.stand_ins |= {(one.name, one.events): [name] * 2 for one in panels}
