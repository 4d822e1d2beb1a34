"""What a building file must say of each column, beam and wall, and the [[members]] tables that say it."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Any, TypeVar

from susulan.building.grid import Point, point_name
from susulan.exchange.e2k.model import Part
from susulan.exchange.e2k.places import name_places, name_stories
from susulan.exchange.e2k.sections import Section, Sections, concrete_keys
from susulan.exchange.e2k.skeleton import Run, Skeleton, Slot
from susulan.exchange.e2k.weights import Weights
from susulan.units import MM

H = TypeVar("H", bound=Hashable)
_HEAVIEST_WALL = 150.0  # kN/m, the limit of a wall_load


def commonest(values: Iterable[H], default: H) -> H:
    return next((value for value, _ in Counter(values).most_common(1)), default)


@dataclass(frozen=True)
class Member:
    kind: str
    level: int
    slot: Slot
    part: Part
    section: Section
    stiffness: float
    angle: float
    wall_load: float
    rigid_factor: float
    rigid_ends: tuple[float, float]  # as ETABS has them
    half_joints: tuple[float, float]  # what `rigid_zones` is a share of

    @property
    def axis(self) -> int:
        return int(self.slot[0][1] != self.slot[1][1])


class Members:
    def __init__(self, skeleton: Skeleton, sections: Sections, weights: Weights) -> None:
        self.skeleton, self.sections, self.weights = skeleton, sections, weights
        self.model, self.notes, self.grid = skeleton.model, skeleton.notes, skeleton.grid
        self.plane = len(self.grid.x) == 1 or len(self.grid.y) == 1
        self._depths: dict[tuple[int, Point], float] = defaultdict(float)
        for level, beams in skeleton.beams.items():
            for slot, parts in beams.items():
                for point in slot:
                    self._depths[level, point] = max(self._depths[level, point], self.model.outline(parts[0])[1])
        self.all = [
            self._member(kind, level, slot, parts)
            for kind, by_level in (("column", skeleton.columns), ("beam", skeleton.beams))
            for level, slots in by_level.items()
            for slot, parts in sorted(slots.items())
        ]
        self.rigid_zones = commonest((member.rigid_factor for member in self.all), 0.0)
        self.stiffness = {
            f"{kind}s": commonest((member.stiffness for member in self.all if member.kind == kind), 1.0)
            for kind in ("column", "beam")
        }
        if skeleton.walls:
            panels = (part for wall in skeleton.walls for *_, part in wall.pieces)
            self.stiffness["walls"] = commonest(map(self._wall_stiffness, panels), 1.0)
        by_section = defaultdict(list)
        for member in self.all:
            by_section[member.section.name].append(member.stiffness)
        self.section_stiffness = {name: commonest(values, 1.0) for name, values in by_section.items()}

    def departures(self, member: Member) -> dict[str, Any]:
        """Where a member differs from its section and from [modeling]."""
        usual_ends = [self.rigid_zones * half for half in member.half_joints]
        keys = {
            "angle": member.angle,
            "stiffness": member.stiffness != self.section_stiffness[member.section.name] and member.stiffness,
            "wall_load": member.wall_load,
            "rigid_ends": math.dist(member.rigid_ends, usual_ends) > 0.002 and member.rigid_ends,
        }
        return {key: value for key, value in keys.items() if value}

    def rules(
        self, wishes: dict[tuple[str, str, Any], dict[int, set[Slot]]], slots: dict[int, set[Slot]]
    ) -> list[dict[str, Any]]:
        """`wishes` has, for each kind of member, key and value, the slots that want it on each level."""
        rules = []
        for (kind, key, value), by_level in wishes.items():
            stories = defaultdict(list)
            for level, wanted in by_level.items():
                existing = {slot for slot in slots[level] if (slot[0] == slot[1]) == (kind == "column")}
                if key not in (
                    "section",
                    "remove",
                    "wall_load",
                    "load",
                ):  # a place without a member takes no harm from these
                    existing &= (self.skeleton.columns if kind == "column" else self.skeleton.beams)[level].keys()
                places = ["all"] if wanted == existing else name_places(wanted, existing)
                stories[tuple(places)].append(level - self.skeleton.base)
            for names, numbers in stories.items():
                rules.append({f"{kind}s": names if len(names) > 1 else names[0]} | self._when(numbers) | {key: value})
        return rules

    def walls(self, concrete: dict[str, float]) -> list[dict[str, Any]]:
        stories = defaultdict(list)
        for run in self.skeleton.walls:
            for keys, group in groupby(run.pieces, lambda piece: self._wall_keys(piece[2], concrete)):
                pieces = list(group)
                place = self._wall_place(run, pieces[0][0], max(piece[1] for piece in pieces))
                stories[*place.items(), *keys.items()].append(run.level - self.skeleton.base)
        return [dict(keys) | self._when(numbers) for keys, numbers in stories.items()]

    def _when(self, numbers: list[int]) -> dict[str, Any]:
        return {} if len(numbers) == len(self.skeleton.stories) else {"stories": name_stories(numbers)}

    def _wall_keys(self, part: Part, concrete: dict[str, float]) -> dict[str, Any]:
        assert part.section and part.material
        self.notes.add("needs bars", "The model gives walls no bars", part.section.name)
        self.notes.add(
            "approximated", "Each straight wall is one wide column, and its f22 modifier acts on bending alone"
        )
        keys: dict[str, Any] = {"name": part.section.name, "thickness": round(self.model.thickness(part) / MM, 1)}
        if (stiffness := self._wall_stiffness(part)) != self.stiffness["walls"]:
            keys["stiffness"] = stiffness
        return keys | (own if (own := concrete_keys(part.material)) != concrete else {})

    def _wall_stiffness(self, part: Part) -> float:
        return self._in_range(part.modifier("F22"), part)

    def _wall_place(self, run: Run, start: float, end: float) -> dict[str, Any]:
        lines = (self.grid.x, self.grid.y)[run.axis]
        first, last = (self.skeleton.index(run.axis, along) for along in (start, end))
        start, end = (lines[k] if abs(lines[k] - at) <= 0.051 else at for k, at in ((first, start), (last, end)))
        names = [point_name(self.skeleton.point(run.plan(along))) for along in (start, end)]
        if (start, end) == (lines[first], lines[last]):
            return {"between": "-".join(names)}
        origin = max(line for line in lines if line <= start)
        place = {"at": point_name(self.skeleton.point(run.plan(origin))), "direction": "xy"[run.axis]}
        offset = round(start - origin, 3)
        return place | ({"offset": offset} if offset else {}) | {"length": round(round(end - origin, 3) - offset, 3)}

    def _member(self, kind: str, level: int, slot: Slot, parts: list[Part]) -> Member:
        part = max(parts, key=lambda part: part.length)
        angle = round(part.assigned.number("ANG", 0.0) % 180, 2) if kind == "column" else 0.0
        factor = min(max(part.assigned.number("RIGIDZONE", 0.0), 0.0), 1.0)
        if kind == "column":
            below, above = (self._depths[k, slot[0]] for k in (level - 1, level))
            # ETABS hangs beams under the floor, so a column's whole joint is at its head.
            halves, offsets = (below / 2, above / 2), [0.0, above]
        else:
            heading = math.pi / 2 * (slot[0][1] != slot[1][1])
            offsets = [self.skeleton.half_column(level, point, heading) for point in slot]
            halves = offsets[0], offsets[1]
        for end, piece in enumerate((parts[0], parts[-1])):
            offsets[end] = self._offset(piece, end, level, slot, offsets[end])
        load = sum(self.weights.line_load(p) * p.length for p in parts) / sum(p.length for p in parts)
        wall_load = round(load, 2) if kind == "beam" and not self.plane and 0 < load <= _HEAVIEST_WALL else 0.0
        ends = self._rigid_ends(part, level, slot, [factor * offset for offset in offsets])
        section, stiffness = self.sections.of(kind, parts), self._stiffness(kind, part, angle)
        return Member(kind, level, slot, part, section, stiffness, angle, wall_load, factor, ends, halves)

    def _rigid_ends(self, part: Part, level: int, slot: Slot, zones: list[float]) -> tuple[float, float]:
        span = math.dist(*map(self.grid.position, slot))
        length = span or self.model.elevations[level] - self.model.elevations[level - 1]
        share = min(0.8 * length / sum(zones), 1.0) if sum(zones) > 0 else 1.0
        if share < 1:
            self.notes.add("approximated", "Rigid zones are shortened to fit a short piece", part.name)
        if 0 < span < part.length - 0.1:
            self.notes.add("approximated", "Beams are split, with hinges, at each grid line they cross", part.name)
        return round(share * zones[0], 4), round(share * zones[1], 4)

    def _offset(self, part: Part, end: int, level: int, slot: Slot, automatic: float) -> float:
        """The user's own offset at the lower or the upper end of a member, if a piece ends there and has one."""
        z = self.model.elevations[level - (slot[0] == slot[1] and end == 0)]
        target = (*self.grid.position(slot[end]), z)
        for letter, point in zip("IJ", part.points, strict=True):
            if f"LENGTHOFF{letter}" in part.assigned.values and math.dist(point, target) < 0.1:
                return part.assigned.number(f"LENGTHOFF{letter}") * self.model.text.length
        return automatic

    def _stiffness(self, kind: str, part: Part, angle: float) -> float:
        major, minor = part.modifier("I3"), part.modifier("I2")
        if kind == "beam" or major == minor:
            return self._in_range(major, part)
        if self.plane:
            along_depth = math.cos(math.radians(angle - 90 * (len(self.grid.x) == 1))) ** 2
            return self._in_range(along_depth * major + (1 - along_depth) * minor, part)
        self.notes.add("approximated", "Columns with unequal modifiers on I22 and I33 take their mean", part.name)
        return self._in_range((major + minor) / 2, part)

    def _in_range(self, factor: float, part: Part) -> float:
        if not 0.01 <= factor <= 10:
            self.notes.add("approximated", "Stiffness modifiers are kept within 0.01 to 10", part.name)
        return round(min(max(factor, 0.01), 10.0), 4)
