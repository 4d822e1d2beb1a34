"""The rigid zones at the ends of members, and which joints are beam-column joints."""

import math
from collections import defaultdict
from collections.abc import Container

import numpy as np

from susulan.base.errors import InputError
from susulan.building import Building
from susulan.building.parts import Member, Node
from susulan.building.plan import Line, direction
from susulan.frame.data import Purpose

Pair = tuple[float, float]
_RIGID_SHARE = 0.5  # of a joint, unless the file says: ASCE 41-17 10.4.2.2.1, for members of like strength
_MOST_RIGID = 0.6  # of a member's length, in zones that the file did not ask for
_ROOM = 0.9  # and in those that it did


class Zones:
    def __init__(self, building: Building, purpose: Purpose, on_floors: Container[Node]) -> None:
        self._building, self._purpose, along = building, purpose, building._junctions.along
        self._columns: dict[Node, Member] = {}  # the one under each joint, or round it
        self._depths: dict[Node, float] = defaultdict(float)  # of the deepest beam at each joint
        framed, bare = set[Node](), set[Node]()
        for member in building.members:
            nodes = along[member.name]
            if member.kind == "column":
                self._columns |= dict.fromkeys(nodes[1:], member)
            for node in nodes if member.kind == "beam" else ():
                self._depths[node] = max(self._depths[node], member.profile.depth)
                if not ((node == nodes[0] and member.pinned[0]) or (node == nodes[-1] and member.pinned[1])):
                    (framed if member.profile.bars else bare).add(node)
        walled = {node for edges in building._junctions.edges.values() for edge in edges for node in edge}
        reinforced = {node for node, column in self._columns.items() if column.profile.bars and not column.pinned[1]}
        # Where reinforced beams meet a reinforced column, clear of any wall. Those of a floor can fail in shear.
        self._stiff = (
            (framed & reinforced) - bare - walled if purpose != "stated" and building.modeling.joints else set()
        )
        self.jointed = {node for node in self._stiff if node in on_floors}

    def of(self, member: Member, piece: tuple[Node, Node], outer: tuple[bool, bool]) -> tuple[Pair, Pair]:
        """The rigid ends of a piece of a member, and the part of each that a joint's spring makes flexible again.

        `outer` says which of the piece's ends are the member's.
        """
        modeling, length = self._building.modeling, math.dist(*piece)
        zones = np.array([self._zone(member, node) for node in piece])
        if not (member.rigid_ends or modeling.zones_stated):
            whole = zones * [node in self._stiff for node in piece]
            whole *= min(_MOST_RIGID * length / max(whole.sum(), 1e-9), 1.0)
            sprung = [self._purpose == "nonlinear" and node in self.jointed for node in piece]
            rigid = np.where(sprung, whole, _RIGID_SHARE * whole)
            return tuple(rigid.tolist()), tuple((rigid - _RIGID_SHARE * whole).tolist())
        ends = np.where(outer, member.rigid_ends or modeling.rigid_zones * zones, modeling.rigid_zones * zones)
        if ends.sum() > _ROOM * length:
            if all(outer) and (member.rigid_ends or not self._building._layout.drawn):
                raise InputError(
                    f"{self._building.source}: the rigid ends of {member.name} take {ends.sum():g} m of its "
                    f"{length:g} m. Give it shorter rigid_ends under [[members]]."
                )
            ends *= _MOST_RIGID * length / ends.sum()
        return tuple(ends.tolist()), (0.0, 0.0)

    def _zone(self, member: Member, node: Node) -> float:
        if member.kind == "beam":
            return half_column(self._columns[node], member.line) if node in self._columns else 0.0
        return self._depths[node] / 2 if member.kind == "column" else 0.0


def half_column(column: Member, line: Line) -> float:
    """From a column's centre to its face, along a line that meets it."""
    if column.profile.circular:
        return column.profile.depth / 2
    turn = column.angle - math.atan2(*direction(line)[::-1])
    return (column.profile.depth * abs(math.cos(turn)) + column.profile.width * abs(math.sin(turn))) / 2
