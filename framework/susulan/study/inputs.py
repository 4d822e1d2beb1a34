"""What every kind of study does with its buildings, sequences and settings."""

from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from dataclasses import replace
from numbers import Real
from os import PathLike
from typing import Any

from susulan.analysis.history import plan_history
from susulan.analysis.history_plan import STILL, HistoryPlan
from susulan.base.errors import InputError
from susulan.building import Building
from susulan.building.building import as_building
from susulan.building.site import require_site
from susulan.engine.settings import HistorySettings
from susulan.io.records.sources import is_suite
from susulan.motions import Motion, Scaling, Sequence, Suite
from susulan.reduced.stories.choosing import Keep


def as_buildings(given: Any) -> list[Building]:
    buildings = [as_building(one) for one in _listed(given, "building")]
    names = _distinct([building.name for building in buildings])
    return [b if b.name == name else b.modified({"name": name}) for b, name in zip(buildings, names, strict=True)]


def as_sequences(given: Any, gap: float | None) -> list[Sequence]:
    """Each gets a name of its own, since tables are grouped by name."""
    sequences = [sequence for one in _listed(given, "sequence") for sequence in _sequences_in(one)]
    names = _distinct([sequence.name for sequence in sequences])
    return [changed(sequence, name=name, gap=gap) for sequence, name in zip(sequences, names, strict=True)]


def changed(sequence: Sequence, events: Any = None, name: str = "", gap: float | None = None) -> Sequence:
    gap = sequence.gap if gap is None else gap
    return Sequence(events or sequence.events, gap, name or sequence.name, sequence.artificial)


def _sequences_in(one: Any) -> Iterator[Sequence]:
    if isinstance(one, Sequence):
        yield one
    elif isinstance(one, Motion):
        yield Sequence([one], name=one.label)
    elif isinstance(one, Suite):
        yield from one
    elif isinstance(one, str | PathLike):
        yield from Suite.load(one) if is_suite(one) else [Sequence.load(one)]
    else:
        raise InputError(f"Expected a Sequence, not a {type(one).__name__}. Write su.Sequence([su.Motion(x=record)]).")


def _listed(given: Any, noun: str) -> list[Any]:
    items = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not items:
        raise InputError(f"A study needs at least one {noun}.")
    return items


def _distinct(names: list[str]) -> list[str]:
    """The second "a" becomes "a (2)"."""
    taken, counts, distinct = set(names), dict[str, int](), []
    for name in names:
        unique = name
        while name in counts and unique in taken:
            counts[name] += 1
            unique = f"{name} ({counts[name]})"
        counts.setdefault(name, 1)
        taken.add(unique)
        distinct.append(unique)
    return distinct


class Planner:
    """Plans many sequences on one building, whose frame, modes and time step are worked out once."""

    def __init__(self, building: Building, settings: HistorySettings) -> None:
        self.first = plan_history(building, STILL, settings)

    def plan(self, sequence: Sequence, labels: Mapping[str, Any]) -> HistoryPlan:
        return self.first.under(sequence, labels)

    def whole(self) -> "Planner":
        return self._from(self.first.whole())

    def made(self, keep: Keep) -> "Planner":
        return self._from(self.first.made(keep))

    def _from(self, first: HistoryPlan) -> "Planner":
        planner = copy(self)
        planner.first = first
        return planner

    @property
    def periods(self) -> list[float]:
        return [float(period) for period in self.first.modes.periods]


def as_rule(rule: Any) -> Scaling | None:
    """A rule may also be given as a factor, or as the text of a command line."""
    if rule is None or isinstance(rule, Scaling):
        return rule
    if not isinstance(rule, str | Real):
        raise InputError(f'scaling must be a rule such as su.Scaling.sa() or "pga=0.3", not {rule!r:.60}.')
    return Scaling.parse(rule) if isinstance(rule, str) else Scaling.factor(float(rule))


def _felt(sequence: Sequence, directions: tuple[str, ...]) -> Sequence:
    """Without the component across a plane frame, which must not count in its scaling."""
    if len(directions) == 2:
        return sequence
    idle: dict[str, Any] = {"y" if directions == ("x",) else "x": None}
    events = [replace(event, **idle) if len(event.components) == 2 else event for event in sequence.events]
    return Sequence(events, sequence.gap, sequence.name, artificial=True)


class Scaler:
    """Resolves rules for each building. It remembers factors, which are small, and not scaled records."""

    def __init__(self, sequences: Iterable[Sequence]) -> None:
        self._sequences = tuple(sequences)
        self._factors: dict[object, list[list[float]]] = {}

    def scaled(self, place: int, rule: Scaling | None, planner: Planner) -> Sequence:
        if rule is None:
            return self._sequences[place]
        plan, site = planner.first, None
        periods = tuple(float(plan.modes.periods[plan.modes.dominant(axis)]) for axis in plan.frame.directions)
        if rule.needs_spectrum:
            site = require_site(plan.building.site, plan.building.source)
            if rule.method == "sni2002" and rule.importance is None:
                rule = replace(rule, importance=site.importance)
        if (key := (rule, periods if rule.needs_periods else (), site, plan.frame.directions)) not in self._factors:
            felt = [_felt(sequence, plan.frame.felt) for sequence in self._sequences]
            scaled = rule.apply(felt, periods, site.spectrum() if site else None)
            self._factors[key] = [
                [after.scale / (before.scale or 1) for before, after in zip(old.events, new.events, strict=True)]
                for old, new in zip(self._sequences, scaled, strict=True)
            ]
        return self._sequences[place].scaled(self._factors[key][place])
