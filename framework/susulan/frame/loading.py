"""Putting a building's weights on the joints and the beams of its frame."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from susulan.base.arrays import Array
from susulan.building.parts import Node
from susulan.building.weights import Edge, Load, Weight
from susulan.frame.data import Element
from susulan.frame.tributary import shared_out


class Loading:
    """`pieces` has, for each beam from end to end, its stretches between joints."""

    def __init__(self, nodes: Sequence[Node], elements: Sequence[Element], pieces: Mapping[Edge, list[Edge]]) -> None:
        self._nodes, self._elements, self._pieces = nodes, elements, pieces
        self._at: dict[Node, Load] = defaultdict(Load)  # what reaches each joint, were every beam simply supported
        self._uniform: dict[Edge, Load] = defaultdict(Load)
        self._whole: dict[Edge, Load] = defaultdict(Load)
        self._added: dict[Edge, tuple[Load, Load]] = {}
        self._standing: dict[float, set[Node]] = defaultdict(set)
        for node in nodes:
            self._standing[node[2]].add(node)
        self._lying: dict[float, dict[Edge, None]] = defaultdict(dict)
        for i, j in ((nodes[e.i], nodes[e.j]) for e in elements if nodes[e.i][2] == nodes[e.j][2]):
            self._lying[i[2]][i, j] = None

    def add(self, weights: Sequence[Weight], elevation: float) -> None:
        """Those of one floor."""
        for weight in weights:
            if weight.node:
                self._put(weight.node, weight.load)
            elif weight.edge and weight.edge in self._pieces:
                for piece in self._pieces[weight.edge]:
                    load = weight.load * (math.dist(*piece) / math.dist(*weight.edge))
                    self._put_on(piece, load * 0.5, load * 0.5, load * (weight.shape / math.dist(*piece)))
            else:  # no beam lies there
                for end in weight.edge or ():
                    self._put(end, weight.load * 0.5)
        loose = [weight for weight in weights if not (weight.node or weight.edge)]
        for piece, share in self._shared([weight for weight in loose if not weight.added], elevation):
            self._put_on(piece, *(Load(*pair) for pair in share[:3].tolist()))
        for piece, share in self._shared([weight for weight in loose if weight.added], elevation):
            first, second, uniform, near, far = (Load(*pair) for pair in share[:5].tolist())
            self._put_on(piece, first, second, uniform)
            self._whole[piece] += near + far + (first + second) * -1
            peak = np.maximum(share[5:].max(axis=0) - share[2] * math.dist(*piece) ** 2 / 8, 0.0)
            self._added[piece] = Load(*(np.abs(share[3] - share[4]) / 2).tolist()), Load(*peak.tolist())

    def settled(self) -> tuple[list[Load], list[Element]]:
        """The load on each joint, and the elements with theirs. What a beam does not carry stays on its joints."""
        at, elements = defaultdict(Load, self._at), []
        for element in self._elements:
            i, j = piece = self._nodes[element.i], self._nodes[element.j]
            if element.kind == "beam" and i[2] == j[2]:
                shear, moment = self._added.get(piece, (Load(), Load()))
                element = replace(
                    element,
                    load=self._uniform[piece],
                    whole_load=self._whole[piece],
                    added_shear=shear,
                    added_moment=moment,
                )
                for node in piece:
                    at[node] += element.load * (-0.5 * (math.dist(i, j) - sum(element.rigid_ends)))
            elements.append(element)
        return [at[node] for node in self._nodes], elements

    def _put(self, node: Node, load: Load) -> None:
        """On the nearest joint of its level. With none there, it lies on the ground."""
        if standing := self._standing[node[2]]:
            self._at[node if node in standing else min(sorted(standing), key=lambda other: math.dist(other, node))] += (
                load
            )

    def _put_on(self, piece: Edge, first: Load, second: Load, uniform: Load) -> None:
        self._at[piece[0]] += first
        self._at[piece[1]] += second
        self._uniform[piece] += uniform
        self._whole[piece] += first + second

    def _shared(self, weights: Sequence[Weight], elevation: float) -> list[tuple[Edge, Array]]:
        if not weights:
            return []
        supports = list(self._lying[elevation])
        supports += [
            (node, node) for node in sorted(self._standing[elevation] - {n for piece in supports for n in piece})
        ]
        loads = tuple((one.box if one.area is None else one.area, one.load.dead, one.load.live) for one in weights)
        shares = shared_out(loads, tuple((i[:2], j[:2]) for i, j in supports))
        return list(zip(supports, shares, strict=True))
