"""The columns of a condensed frame, with their joints and springs; and all that stays itself."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from susulan.base.arrays import Array
from susulan.building.parts import EVERY_EVENT
from susulan.components.insert import Insert
from susulan.components.joint.component import BeamColumnJoint
from susulan.components.joint.spring import JointSpring
from susulan.frame import Link
from susulan.reduced.members.draft import Draft
from susulan.reduced.members.lines import Group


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
        draft.elements.append(replace(middle, i=node(middle.i), j=node(middle.j), **named(columns)))
    for level in zip(*(line.inserts for line in lines), strict=True):
        inserts = [draft.whole.inserts[index] for index in level]
        mean = _mean_insert(inserts, shares / shares.sum())
        links = tuple(replace(link, joints=(node(link.joints[0]), node(link.joints[1]))) for link in mean.links)
        draft.inserts.append(replace(mean, links=links, **named(inserts)))


def _mean_insert(inserts: Sequence[Any], weights: Array) -> Insert:
    first: Insert = inserts[0]
    stiffness = weights @ [[link.stiffness for link in insert.links] for insert in inserts]
    links = [replace(link, stiffness=float(mean)) for link, mean in zip(first.links, stiffness, strict=True)]
    if not isinstance(first, BeamColumnJoint):
        return replace(first, links=tuple(links))
    springs = tuple(_mean_spring([insert.springs[axis] for insert in inserts], weights) for axis in (0, 1))
    for axis, spring in enumerate(springs):
        if spring:
            links[axis] = replace(links[axis], stiffness=spring.stiffness, strength=spring.peak)
    return replace(first, links=tuple(links), springs=springs)


def _mean_spring(springs: Sequence[JointSpring | None], weights: Array) -> JointSpring | None:
    """Exterior and interior joints, turning together. One that no beam meets this way adds nothing."""
    there = [spring for spring in springs if spring]
    if not there:
        return None
    weights = weights[[spring is not None for spring in springs]]
    moments, rotations = np.array([(spring.moments, spring.rotations) for spring in there]).transpose(1, 0, 2)
    turns = np.average(rotations, axis=0, weights=weights * moments[:, 2])
    return replace(there[0], moments=tuple((weights @ moments).tolist()), rotations=tuple(turns.tolist()))
