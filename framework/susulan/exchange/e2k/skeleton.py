"""Which of a model's lines and areas become columns, beams and walls, and the grid that holds them."""

import math
import re
from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from susulan.building.fields import MAX_BAYS
from susulan.building.grid import Grid, Point
from susulan.errors import InputError
from susulan.exchange.e2k.model import NEAR, Model, Part, Place, Plan
from susulan.exchange.e2k.notes import Notes

Slot = tuple[Point, Point]  # a beam's two grid points, or a column's point twice


@dataclass
class Run:
    """Beams, or walls, that follow one another along one line of one level."""

    level: int
    axis: int
    across: float
    start: float
    end: float
    pieces: list[tuple[float, float, Part]] = field(default_factory=list)

    def plan(self, along: float) -> Plan:
        return (along, self.across) if self.axis == 0 else (self.across, along)

    def holds(self, point: Plan) -> bool:
        along, across = point[self.axis], point[1 - self.axis]
        return abs(across - self.across) < NEAR and self.start - NEAR < along < self.end + NEAR

    def parts(self, start: float, end: float) -> list[Part]:
        return [part for a, b, part in self.pieces if min(b, end) - max(a, start) > min(NEAR, (b - a) / 2)]


class Skeleton:
    """Levels are the model's own; `base` and `top` are the lowest and highest that a column or wall reaches."""

    def __init__(self, model: Model, notes: Notes) -> None:
        self.model, self.notes = model, notes
        self._posts: dict[int, list[Part]] = defaultdict(list)
        self.walls = self._walls()
        level_lines, strays = self._sort_lines()
        stories = [level for level, parts in self._posts.items() if parts] + [wall.level for wall in self.walls]
        if not stories:
            raise InputError(f"{model.text.path}: the model has no upright concrete column or wall to import.")
        self.base, self.top = min(stories) - 1, max(stories)
        self._runs = self._framing(level_lines)
        self._judge_strays(strays)
        self.grid = self._grid()
        self.columns = self._columns()
        self.beams = self._beams()

    @property
    def stories(self) -> range:
        return range(self.base + 1, self.top + 1)

    def index(self, axis: int, value: float) -> int:
        """Of the nearest grid line."""
        lines = (self.grid.x, self.grid.y)[axis]
        right = min(bisect_left(lines, value), len(lines) - 1)
        return min((max(right - 1, 0), right), key=lambda k: abs(lines[k] - value))

    def point(self, place: Plan | Place) -> Point:
        return self.index(0, place[0]), self.index(1, place[1])

    def half_column(self, level: int, point: Point, heading: float) -> float:
        """From the centre of the column under a point to its face, along a heading in plan."""
        parts = self.columns.get(level, {}).get((point, point))
        if not parts:
            return 0.0
        shape, depth, width = self.model.outline(parts[-1])
        turn = 0.0 if shape == "circle" else math.radians(parts[-1].assigned.number("ANG", 0.0)) - heading
        return (depth * abs(math.cos(turn)) + width * abs(math.sin(turn))) / 2

    def _refuse(self, why: str, *parts: Part) -> None:
        self.notes.add("unsupported", why, *(part.name for part in parts))

    def _sort_lines(self) -> tuple[list[Part], list[Part]]:
        """Files the columns; returns the level lines that follow X or Y, and all others."""
        level_lines, strays = [], []
        for part in self.model.lines.values():
            (x1, y1, z1), (x2, y2, z2) = part.points
            moves = abs(x2 - x1) >= NEAR, abs(y2 - y1) >= NEAR
            if part.section is None:
                if part.assigned.values.keys() & {"LINK", "LINKPROP"}:
                    self._refuse("Links", part)
            elif not any(moves) and abs(z2 - z1) >= NEAR:
                self._add_post(part)
            elif all(moves) or abs(z2 - z1) >= NEAR or self.model.level_at(z1) is None:
                strays.append(part)
            elif {"M3I", "M3J"} <= _releases(part):
                self.notes.add(
                    "left out", "Beams pinned at both ends, which resist no sway (their mass is kept)", part.name
                )
            else:
                level_lines.append(part)
        return level_lines, strays

    def _add_post(self, part: Part) -> None:
        if not self.model.outline(part)[0]:
            self._refuse("Columns that are not concrete rectangles or circles", part)
            return
        if _releases(part):
            self._refuse("Members with a released end", part)
        low, high = part.heights
        for level, (foot, head) in enumerate(pairwise(self.model.elevations), 1):
            if min(high, head) - max(low, foot) >= NEAR:
                self._posts[level].append(part)

    def _walls(self) -> list[Run]:
        pieces = []
        for part in self.model.areas.values():
            low, high = part.heights
            if high - low < NEAR or not (part.section or part.is_opening):
                continue
            spans = [max(p[axis] for p in part.points) - min(p[axis] for p in part.points) for axis in (0, 1)]
            foot, head = self.model.level_at(low), self.model.level_at(high)
            corners = {(round(p[spans.index(max(spans))], 2), round(p[2], 2)) for p in part.points}
            boxed = len(corners) == 4 and all(len(set(values)) == 2 for values in zip(*corners, strict=True))
            if part.is_opening:
                self._refuse("Openings in walls", part)
            elif min(spans) >= NEAR:
                self._refuse("Ramps, stairs and walls that follow neither X nor Y", part)
            elif foot is None or head is None or not boxed or not part.material:
                self._refuse("Walls that are layered, or not rectangles from floor to floor", part)
            else:
                pieces += [(level, part) for level in range(foot + 1, head + 1)]
        return _join(pieces)

    def _stands_on(self, level: int, run: Run) -> list[float]:
        """Where a column or a wall, from above or below, meets a run."""
        points = [part.points[0][:2] for k in (level, level + 1) for part in self._posts[k]]
        for wall in (wall for wall in self.walls if wall.level in (level, level + 1)):
            points += [wall.plan(wall.start), wall.plan(wall.end)]
            near = (run.plan(run.start), run.plan(run.end), run.plan(wall.across))
            points += [point for point in near if wall.holds(point)]
        return [point[run.axis] for point in points if run.holds(point)]

    def _framing(self, lines: list[Part]) -> list[Run]:
        """The runs that frame into columns or walls, cut back to their outermost supports."""
        runs = _join([(self.model.level_at(part.points[0][2]) or 0, part) for part in lines])
        framed: dict[int, list[tuple[Run, list[float]]]] = defaultdict(list)
        for run in runs:
            if self.base < run.level <= self.top and (stands := self._stands_on(run.level, run)):
                framed[run.level].append((run, stands))
        kept = []
        for floor in framed.values():
            spanning = [run for run, stands in floor if max(stands) - min(stands) >= NEAR]
            for run, stands in floor:
                crossed = [o.across for o in spanning if o.axis != run.axis and _cross(run, o)]
                start, end = min(stands + crossed), max(stands + crossed)
                if end - start >= NEAR:
                    kept.append(Run(run.level, run.axis, run.across, start, end, run.pieces))
        used = {part for run in kept for part in run.parts(run.start, run.end)}
        for part in lines:
            if part in used:
                self._check_beam(part)
            elif part.points[0][2] < self.model.elevations[self.base] + NEAR:
                self.notes.add("left out", "Beams at the base", part.name)
            else:
                self.notes.add("left out", "Secondary beams and cantilevers (their mass is kept)", part.name)
        return kept

    def _check_beam(self, part: Part) -> None:
        if self.model.outline(part)[0] != "rectangle":
            self._refuse("Beams that are not concrete rectangles", part)
        elif part.assigned.number("ANG", 0.0) % 180:
            self._refuse("Beams turned about their own axis", part)
        elif _releases(part) - {"TI", "TJ", "M2I", "M2J"}:
            self._refuse("Members with a released end", part)
        elif _releases(part):
            self.notes.add("left out", "Releases of torsion and of bending in plan", part.name)

    def _judge_strays(self, parts: list[Part]) -> None:
        """A skew beam in a floor does no harm unless it frames into a column or a wall."""
        for part in parts:
            low, high = part.heights
            level = self.model.level_at(low)
            if high - low >= NEAR:
                self._refuse("Braces and other sloping members", part)
            elif level is None:
                self._refuse("Beams between floors", part)
            elif level > self.base and any(self._stands_on(level, Run(level, 0, y, x, x)) for x, y, _ in part.points):
                self._refuse("Beams that follow neither X nor Y", part)
            else:
                self.notes.add("left out", "Secondary beams and cantilevers (their mass is kept)", part.name)

    def _grid(self) -> Grid:
        points = [part.points[0][:2] for parts in self._posts.values() for part in parts]
        points += [run.plan(along) for run in self._runs for along in (run.start, run.end)]
        lines = []
        for axis in (0, 1):
            values = [point[axis] for point in points] + [wall.across for wall in self.walls if wall.axis != axis]
            # A wall may end between grid lines, but not outside them.
            ends = values + [end for wall in self.walls if wall.axis == axis for end in (wall.start, wall.end)]
            lines.append(_distinct([*values, min(ends), max(ends)]))
            if any(min(abs(value - line) for line in lines[-1]) > 0.002 for value in set(values)):
                self.notes.add("approximated", f"Members under {NEAR * 1000:g} mm off a grid line are moved onto it")
            if len(lines[-1]) > MAX_BAYS + 1:
                raise InputError(f"{self.model.text.path}: its members need more than the limit of {MAX_BAYS} bays.")
        return Grid(*lines)

    def _columns(self) -> dict[int, dict[Slot, list[Part]]]:
        columns: dict[int, dict[Slot, list[Part]]] = {level: {} for level in self.stories}
        for level in self.stories:
            foot, head = self.model.elevations[level - 1 : level + 1]
            stacks = defaultdict(list)
            for part in sorted(self._posts[level], key=lambda part: part.heights):
                stacks[self.point(part.points[0])].append(part)
            for point, parts in stacks.items():
                filled = sum(min(part.heights[1], head) - max(part.heights[0], foot) for part in parts)
                if abs(filled - (head - foot)) < 2 * NEAR:
                    columns[level][point, point] = parts
                else:
                    self._refuse("Columns that overlap, or stop between floors", *parts)
        return columns

    def _beams(self) -> dict[int, dict[Slot, list[Part]]]:
        beams: dict[int, dict[Slot, list[Part]]] = {level: {} for level in self.stories}
        for run in self._runs:
            lines = (self.grid.x, self.grid.y)[run.axis]
            for start, end in pairwise(lines[self.index(run.axis, run.start) : self.index(run.axis, run.end) + 1]):
                parts = run.parts(start, end) or run.parts(start - NEAR, end + NEAR)
                if parts and all(self.model.outline(part)[0] == "rectangle" for part in parts):
                    beams[run.level][self.point(run.plan(start)), self.point(run.plan(end))] = parts
            for (_, end, first), (start, _, second) in pairwise(run.pieces):
                if start < end - NEAR:
                    self._refuse("Beams that overlap", first, second)
        return beams


def _releases(part: Part) -> set[str]:
    text = part.assigned.upper("RELEASE").replace("PINNED", "TI M2I M3I M2J M3J")
    return set(re.findall(r"\w+", text))


def _cross(a: Run, b: Run) -> bool:
    point = a.plan(b.across)
    return a.holds(point) and b.holds(point)


def _distinct(values: list[float]) -> tuple[float, ...]:
    """One value, the middle one, for each cluster; to the millimetre."""
    clusters: list[list[float]] = []
    for value in sorted(values):
        if not clusters or value - clusters[-1][-1] > NEAR + 0.001:
            clusters.append([])
        clusters[-1].append(value)
    return tuple(round(cluster[len(cluster) // 2], 3) for cluster in clusters)


def _join(parts: list[tuple[int, Part]]) -> list[Run]:
    """Parts, each with its level, joined where they touch along one line."""
    lines = defaultdict(list)
    for level, part in parts:
        xs, ys, _ = zip(*part.points, strict=True)
        axis = int(max(ys) - min(ys) > max(xs) - min(xs))
        along, beside = (ys, xs) if axis else (xs, ys)
        lines[level, axis].append((sum(beside) / len(beside), min(along), max(along), part))
    runs: list[Run] = []
    for (level, axis), found in sorted(lines.items()):
        offsets = _distinct([piece[0] for piece in found])
        placed = [(min(offsets, key=lambda line: abs(line - at)), a, b, part) for at, a, b, part in found]
        for across, start, end, part in sorted(placed, key=lambda piece: piece[:3]):
            last = runs[-1] if runs else None
            if not last or (last.level, last.axis, last.across) != (level, axis, across) or start >= last.end + NEAR:
                runs.append(Run(level, axis, across, start, end))
            runs[-1].end = max(runs[-1].end, end)
            runs[-1].pieces.append((start, end, part))
    return runs
