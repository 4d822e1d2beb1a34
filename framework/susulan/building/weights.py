"""Gravity loads, and where they bear."""

from dataclasses import dataclass
from typing import Any

from susulan.building.junctions import node_at
from susulan.building.parts import Node
from susulan.building.plan import Line

Edge = tuple[Node, Node]


@dataclass(frozen=True)
class Load:
    """A downward load, in kN or kN/m."""

    dead: float = 0.0
    live: float = 0.0

    def __add__(self, other: "Load") -> "Load":
        return Load(self.dead + other.dead, self.live + other.live)

    def __mul__(self, factor: float) -> "Load":
        return Load(self.dead * factor, self.live * factor)

    def factored(self, dead: float, live: float) -> float:
        return dead * self.dead + live * self.live


@dataclass(frozen=True)
class Weight:
    """A load in kN, and where it bears: on a `node`, along an `edge`, or else on whatever is nearest under it."""

    floor: int  # whose mass it is; 0 for the ground
    load: Load
    box: Line  # the corners of the rectangle, or the ends of the line, that it is spread over
    node: Node | None = None
    edge: Edge | None = None
    area: Any = None  # shapely's, in place of `box`
    shape: float = 1.0  # the uniform load that gives an edge's fixed-end moments, over the mean load
    added: bool = False  # it comes on top of an entered mass or weight
    retrofit: bool = False  # and on top of a mass that is entered beside a weight, too


def edge_at(line: Line, elevation: float) -> Edge:
    z = round(elevation, 6) + 0.0
    return node_at(line[0], z), node_at(line[1], z)
