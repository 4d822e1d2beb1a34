"""The columns of a condensed frame, with their joints and springs; and all that stays itself."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from susulan.base.arrays import Array
from susulan.building.parts import EVERY_EVENT, Profile
from susulan.building.wear import Wear
from susulan.components.insert import Insert
from susulan.frame import Element, Link
from susulan.linear.structure import gravity_forces
from susulan.reduced.members.draft import Draft
from susulan.reduced.members.lines import Group
from susulan.sections.strength import nominal_moment


def add_columns(draft: Draft) -> None:
    for group in draft.groups:
        for spot in np.ndindex(group.shares.shape[1:]):
            _add_line(draft, group, spot)
    for element in draft.whole.elements:
        if not (element.kind == "beam" or element.i in draft.places):
            draft.elements.append(replace(element, i=draft.main(element.i), j=draft.main(element.j)))


def add_kept_inserts(draft: Draft) -> None:
    """Those that meet no group's line."""
    moved: dict[Link, Link] = {}
    for insert in draft.whole.inserts:
        assert isinstance(insert, Insert)
        if not any(joint in draft.places for link in insert.links for joint in link.joints):
            moved |= {k: replace(k, joints=(draft.main(k.joints[0]), draft.main(k.joints[1]))) for k in insert.links}
            draft.inserts.append(replace(insert, links=tuple(moved[link] for link in insert.links)))
    draft.bearings += [one._replace(link=moved[one.link]) for one in draft.whole.bearings if one.link in moved]


def column_strengths(column: Element) -> Array:
    """Its moment about each axis under a usual load. One that has no bars counts for nothing."""
    profile = column.profile
    if not profile.bars:
        return np.zeros(2)
    return np.array([nominal_moment(profile, 0.15 * profile.area * profile.materials.fc, way) for way in (0.0, 90.0)])


def _with_mean_steel(profiles: list[Profile], shares: Array) -> Profile:
    """The nearest of them, with its bars resized."""
    steel = np.array([sum(bar.area for bar in profile.bars) for profile in profiles])
    if np.ptp(steel) < 1e-9:
        return profiles[len(profiles) // 2]
    mean = float(np.average(steel, weights=shares))
    nearest = int(np.abs(steel - mean).argmin())
    factor = round(float(mean / steel[nearest]) ** 0.5, 2)
    bars = tuple(replace(bar, diameter=factor * bar.diameter) for bar in profiles[nearest].bars)
    return replace(profiles[nearest], bars=bars)


def _add_line(draft: Draft, group: Group, spot: tuple[int, ...]) -> None:
    every = group.shares[:, spot[0], spot[1]]
    order = [k for k in np.argsort(-every, kind="stable").tolist() if every[k]]
    lines, shares = [group.lines[k] for k in order], every[order]
    own = [np.unravel_index(group.shares[k].argmax(), group.shares[k].shape) == spot for k in order]

    def node(joint: int) -> int:
        return int(draft.places[joint].nodes[spot])

    def named(members: Sequence[Any]) -> dict[str, Any]:
        name = draft.name(member.name for member in members)
        draft.stand_ins |= {(one.name, EVERY_EVENT): [name] * 2 for one, its in zip(members, own, strict=True) if its}
        return {"name": name, "count": round(float(shares.sum()), 6)}

    for level in zip(*(line.columns for line in lines), strict=True):
        columns = [draft.whole.elements[index] for index in level]
        middle = sorted(columns, key=lambda column: sum(column.rigid_ends))[len(columns) // 2]
        profile = _with_mean_steel([column.profile for column in columns], shares)
        middle = replace(middle, profile=profile, wear=Wear.mean((column.wear for column in columns), shares))
        draft.elements.append(replace(middle, i=node(middle.i), j=node(middle.j), **named(columns)))
    loads = gravity_forces(draft.whole)[[line.columns[0] for line in lines], 0]
    for level in zip(*(line.inserts for line in lines), strict=True):
        inserts: list[Any] = [draft.whole.inserts[index] for index in level]
        mean = inserts[0].mean_of(inserts, shares / shares.sum(), loads)
        links = tuple(replace(link, joints=(node(link.joints[0]), node(link.joints[1]))) for link in mean.links)
        draft.inserts.append(replace(mean, links=links, **named(inserts)))
