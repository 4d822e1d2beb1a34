"""Each story's table: its plan, its usual sections and its mass."""

import math
from collections import defaultdict
from itertools import product
from typing import Any

from susulan.building.grid import Point
from susulan.errors import InputError
from susulan.exchange.e2k.members import Member, Members, commonest
from susulan.exchange.e2k.places import name_places
from susulan.exchange.e2k.skeleton import Slot
from susulan.exchange.e2k.weights import SELF_MASS, SELF_WEIGHT
from susulan.units import G

_NONE = "none"


class Floors:
    """`tables` has each story's keys, and `rules` the [[members]] tables that correct them."""

    def __init__(self, members: Members) -> None:
        self.members, self.skeleton, self.weights = members, members.skeleton, members.weights
        self.model, self.notes, self.grid = members.model, members.notes, members.grid
        self._slots: dict[int, set[Slot]] = {}
        self._wishes: dict[tuple[str, str, Any], dict[int, set[Slot]]] = defaultdict(lambda: defaultdict(set))
        self.live_mass = self._live_mass()
        self.tables = [self._table(level) for level in self.skeleton.stories]
        self.rules = members.rules(self._wishes, self._slots)

    def counted_twice(self, level: int) -> float:
        """The mass, in t, that the source takes both from the elements and from their weight."""
        factors = self.weights.mass
        return self.weights.weight(level, {SELF_WEIGHT: factors[SELF_WEIGHT]}) / G * factors[SELF_MASS]

    def _table(self, level: int) -> dict[str, Any]:
        own = {member.slot: member for member in self.members.all if member.level == level}
        slabs = self._slab_bays(level, own)
        bays = self._plan(slabs, own)
        corners = {(point, point) for bay in bays for point in self.grid.corners(bay)}
        self._slots[level] = corners | {edge for bay in bays for edge in self.grid.edges(bay)}
        height = self.model.elevations[level] - self.model.elevations[level - 1]
        table: dict[str, Any] = {"name": self.model.names[level], "height": round(height, 4)}
        table |= self._sections(level, own)
        for key, chosen in (("remove", set(self.grid.bays) - bays), ("openings", bays - slabs)):
            if chosen:
                table[key] = name_places(set(map(self._box, chosen)), set(map(self._box, self.grid.bays)))
        return table | self._mass(level, slabs, list(own.values()))

    def _box(self, bay: Point) -> Slot:
        return bay, self.grid.corners(bay)[-1]

    def _area(self, bay: Point) -> float:
        (x1, y1), (x2, y2) = map(self.grid.position, self._box(bay))
        return (x2 - x1) * (y2 - y1)

    def _slab_bays(self, level: int, own: dict[Slot, Member]) -> set[Point]:
        """The bays over which the floor's weight is spread: those with a slab, or else those that beams enclose."""
        bays = self.grid.bays
        if self.members.plane:
            return {bay for bay in bays if self._box(bay) in own} or set(bays)
        slabs = {bay for bay in bays if self.weights.slab_areas.get((level, bay), 0.0) > self._area(bay) / 2}
        return slabs or self._enclosed(own) or set(bays)

    def _enclosed(self, own: dict[Slot, Member]) -> set[Point]:
        padded = set(product(range(-1, len(self.grid.x)), range(-1, len(self.grid.y))))
        outside, front = {(-1, -1)}, [(-1, -1)]
        while front:
            i, j = front.pop()
            for bay in {(i + 1, j), (i - 1, j), (i, j + 1), (i, j - 1)} & padded - outside:
                a, b = max(i, bay[0]), max(j, bay[1])
                if ((a, b), (a, b + 1) if bay[0] != i else (a + 1, b)) not in own:
                    outside.add(bay)
                    front.append(bay)
        return set(self.grid.bays) - outside

    def _plan(self, slabs: set[Point], own: dict[Slot, Member]) -> set[Point]:
        """A building file has members only round its bays, so a stray member needs an open bay beside it."""
        bays, existing = set(slabs), set(self.grid.bays)
        for a, b in sorted(own, key=lambda slot: slot[0] == slot[1]):
            beside = set(product(range(b[0] - 1, a[0] + 1), range(b[1] - 1, a[1] + 1))) & existing
            if not beside & bays:
                bays.add(min(beside))
        return bays

    def _sections(self, level: int, own: dict[Slot, Member]) -> dict[str, Any]:
        groups: dict[str, dict[Slot, str]] = {"columns": {}, "x": {}, "y": {}}
        for a, b in sorted(self._slots[level]):
            group = "columns" if a == b else "x" if a[1] == b[1] else "y"
            groups[group][a, b] = own[a, b].section.name if (a, b) in own else _NONE
        usual = {group: commonest(names.values(), _NONE) for group, names in groups.items()}
        for group, names in groups.items():
            kind = "column" if group == "columns" else "beam"
            for slot, name in names.items():
                wishes = self.members.departures(own[slot]) if slot in own else {}
                if name != usual[group]:
                    wishes = ({"remove": True} if name == _NONE else {"section": name}) | wishes
                for key, value in wishes.items():
                    self._wishes[kind, key, value][level].add(slot)
        beams = {axis: usual[axis] for axis in "xy" if groups[axis]}
        one = next(iter(beams.values()), _NONE)
        return {"columns": usual["columns"], "beams": beams if len(set(beams.values())) > 1 else one}

    def _live_mass(self) -> float:
        live, mass = self.weights.live, self.weights.mass
        shares = {name: mass.get(name, 0.0) for name in live if name != SELF_WEIGHT}
        total, counted = (sum(self.weights.weight(k, f) for k in self.skeleton.stories) for f in (live, shares))
        if total > 0 and self.members.plane:
            self.notes.add(
                "left out",
                f"The live load of {total:.0f} kN, beyond its share of the mass: a plane frame has no floor for it",
            )
        return round(min(counted / total, 1.0), 4) if total > 0 and not self.members.plane else 0.0

    def _mass(self, level: int, slabs: set[Point], members: list[Member]) -> dict[str, Any]:
        """The file's `mass` is what remains of ETABS's when the wall loads and the live load have given theirs."""
        seismic = self.weights.weight(level, self.weights.mass)
        area = sum(map(self._area, slabs))
        live = 0.0 if self.members.plane else round(max(self.weights.weight(level, self.weights.live), 0) / area, 3)
        walls = sum(member.wall_load * math.dist(*map(self.grid.position, member.slot)) for member in members)
        if seismic <= 0:
            raise InputError(
                f"{self.model.text.path}: the mass source gives {self.model.names[level]} no mass. "
                "Put the self-weight or the dead load in it, under Define > Mass Source."
            )
        # A floor whose whole load is on its beams still needs a mass of its own.
        rest = max(seismic - walls - self.live_mass * live * area, 1e-4 * seismic)
        keys: dict[str, Any] = {"mass": float(f"{rest / G:.5g}")} | ({"live": live} if live else {})
        if self.members.plane:
            return keys
        centre, inertia = self.weights.inertia(level)
        return keys | {"mass_centre": [round(float(at), 3) for at in centre], "rotary_inertia": float(f"{inertia:.5g}")}
