"""The beams of a condensed frame.

A beam within a group is stretched to reach from one stand-in to the other, with the same moments for the same end
rotations. Its shear falls in proportion, so the overturning moment is kept. An inner joint has a sagging beam on one
side and a hogging one on the other. So a second beam, turned upside down, gives each stand-in the other kind of end.

Any other beam keeps its length, and ends on a shadow of the joint that it meets.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from susulan.building.parts import EVERY_EVENT
from susulan.building.wear import Wear
from susulan.building.weights import Load
from susulan.frame import Element
from susulan.frame.data import Vector
from susulan.reduced.members.draft import Draft, along, common_axis
from susulan.sections.strength import nominal_moment

_LIKE_SPANS = 1.6  # spans within about this ratio are pooled


class Route(NamedTuple):
    """How a stand-in runs, between two joints of the condensed frame."""

    i: int
    j: int
    upside_down: bool = False
    span: Vector | None = None  # from end i to end j, if it keeps its length


class Claim(NamedTuple):
    """The share of a beam of the whole frame that goes to one stand-in."""

    beam: int
    share: float
    ends: tuple[float, float]  # the same for each end


def add_beams(draft: Draft) -> None:
    whole, pools = draft.whole, defaultdict(list)
    for index, beam in enumerate(whole.elements):
        if beam.kind != "beam":
            continue
        if beam.i not in draft.places and beam.j not in draft.places:
            draft.elements.append(replace(beam, i=draft.main(beam.i), j=draft.main(beam.j), origin=index))
            continue
        for joint in (beam.i, beam.j):
            draft.share_load(joint, beam.load * (float(whole.lengths[index]) / 2))
        size = round(math.log(whole.span_length(index), _LIKE_SPANS))
        for route, ends in _routes(draft, beam):
            if sum(ends) > 1e-6:
                kind = beam.profile.name, beam.pinned, tuple(whole.released[index]), size, beam.wear.spent > 3
                pools[route, kind].append(Claim(index, sum(ends) / 2, ends))
    best: dict[tuple[str, int], float] = defaultdict(float)
    for (route, _), claims in pools.items():
        name = _add_beam(draft, route, sorted(claims, key=lambda claim: -claim.share))
        for claim in claims:
            member = whole.elements[claim.beam].name
            for end, share in enumerate(claim.ends):
                if share > best[member, end]:
                    best[member, end] = share
                    draft.stand_ins.setdefault((member, EVERY_EVENT), [name, name])[end] = name


def _routes(draft: Draft, beam: Element) -> Iterator[tuple[Route, tuple[float, float]]]:
    """Each stand-in that has a part of this beam, with its share of each end."""
    x, y, z = (draft.whole.positions[beam.j] - draft.whole.positions[beam.i]).round(6).tolist()
    if (axis := common_axis(draft, beam.i, beam.j)) is None:
        starts, ends = draft.shares(beam.i), draft.shares(beam.j)
        for one, share in max(starts, ends, key=len).items():
            i, j = (_nearest(draft, one, nodes) for nodes in (starts, ends))
            yield Route(i, j, span=(x, y, z)), (share, share)
        return
    first, second = draft.places[beam.i], draft.places[beam.j]
    near = int((x, y)[axis] < 0)  # the side on which end i belongs
    for row in range(first.shares.shape[1 - axis]):
        for side in (near, 1 - near):
            at_i, at_j = (side, row), (1 - side, row)
            route = Route(int(along(first.nodes, axis)[at_i]), int(along(second.nodes, axis)[at_j]), side != near)
            yield route, (float(along(first.shares, axis)[at_i]), float(along(second.shares, axis)[at_j]))


def _nearest(draft: Draft, node: int, among: dict[int, float]) -> int:
    return min(among, key=lambda other: math.dist(draft.joints[node].position, draft.joints[other].position))


def _add_beam(draft: Draft, route: Route, claims: list[Claim]) -> str:
    """The beam of middling strength, as many times over as gives the strength of them all; with their stiffness."""
    whole, indices = draft.whole, [claim.beam for claim in claims]
    beams, lengths, shares = [whole.elements[k] for k in indices], whole.lengths[indices], [c.share for c in claims]
    strengths = np.array([_strength(beam) for beam in beams])
    middle = int(np.abs(strengths - np.average(strengths, weights=shares)).argmin())
    beam, count = beams[middle], float(f"{strengths @ shares / strengths[middle]:.4g}")
    i, j = route.i, route.j
    if route.span:
        x, y, z = np.add(draft.joints[i].position, route.span).round(6).tolist()
        j = draft.shadow(j, (x, y, z), turns=True)
    stretch = math.dist(draft.joints[i].position, draft.joints[j].position) / whole.distance(beam.i, beam.j)
    length = stretch * float(lengths[middle])
    rigidities = np.array([one.stiffness * one.profile.materials.E * one.profile.inertia[0] for one in beams])
    stiffer = float(rigidities / lengths @ shares / (count * rigidities[middle] / length))
    load = sum((one.load * float(w) for one, w in zip(beams, lengths**2 * shares, strict=True)), Load())
    load = load * (1 / (count * length**2))  # which gives the same fixed-end moments
    stand_in = replace(
        beam,
        name=draft.name(one.name for one in beams),
        i=i,
        j=j,
        y_axis=(0.0, 0.0, -1.0 if route.upside_down else 1.0),
        stiffness=beam.stiffness * stiffer,
        shear_stiffness=beam.shear_stiffness / stretch,
        torsion=(whole.modeling.torsion if beam.torsion is None else beam.torsion) / stretch,  # at one rate of twist
        rigid_ends=(stretch * beam.rigid_ends[0], stretch * beam.rigid_ends[1]),
        load=load,
        count=count,
        wear=Wear.mean((one.wear for one in beams), shares),
        origin=indices[middle],
        most_sheared=indices[
            int((strengths / lengths + [one.whole_load.dead + 2 * one.added_shear.dead for one in beams]).argmax())
        ],
    )
    draft.elements.append(stand_in)
    for node in (i, j):  # the joints have the true reactions already
        draft.load(node, load * (-stand_in.y_axis[2] * count * length / 2))
    return stand_in.name


def _strength(beam: Element) -> float:
    if beam.profile.hinge or not beam.profile.bars:
        return 1.0
    return sum(nominal_moment(end, 0.0, way) for end in beam.profile.ends for way in (0.0, 180.0))
