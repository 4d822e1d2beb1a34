"""Raising one record on one building, intact or behind a mainshock, until a limit is reached."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from susulan.analysis.history import HistoryPlan
from susulan.base.errors import InputError
from susulan.base.status import LOST
from susulan.fragility.ida import Trace
from susulan.fragility.search import Search, Trial, capacity, counted
from susulan.motions import Motion, Sequence
from susulan.motions.intensity import Measure
from susulan.results import Run
from susulan.results.demands import INTACT, Demand
from susulan.study.inputs import Planner, changed
from susulan.study.notes import RunNotes
from susulan.study.pool import Report
from susulan.study.runners import Runner
from susulan.study.store import Store
from susulan.workers.process import check_stopped

Guide = dict[str, float]  # intensities by polarity and limit, as in "-1 0.02"; and that of the "mainshock"
_TOP_PGA = 15.0  # g; a time history refuses what is much stronger
_NEAR = 0.05  # how far above its state's drift a mainshock may land
_ABOUT = 0.8, 1.25  # shares of that drift
_USUAL_TRIALS = 12
_WEAKENED = 0.9  # a first guess at a damaged capacity, over the intact one


def intensity(planner: Planner, measure: Measure, motion: Motion) -> float:
    """Of the components that act on the building."""
    if not (value := measure.of(motion, planner.first.frame.directions)) > 1e-9:
        raise InputError(f"{motion.label} has a component of zeros, so it cannot be scaled. Leave that component out.")
    return value


def _guess(trials: list[Trial], limit: float) -> float:
    """Where these reach the limit; or, if they never do, the furthest that they went."""
    found = capacity(trials, limit)
    return found.lower if math.isnan(found.intensity) else found.intensity


def guide_from(trace: Trace, limits: Iterable[float]) -> Guide:
    """Where a story model's search reached each limit."""
    found = {f"{way} {limit}": _guess(trials, limit) for way, trials in trace.trials.items() for limit in limits}
    return found | ({"mainshock": trace.mainshock.intensity} if trace.mainshock else {})


@dataclass
class Tracer:
    """For one task. Its runs are saved as they end, and those found saved are not repeated."""

    planner: Planner
    measure: Measure
    demand: Demand
    search: Search
    runner: Runner
    store: Store | None  # None for a search that only guides another
    notes: RunNotes
    report: Report
    intact_traces: dict[str, Trace]  # by sequence; shared among the tasks, for their first guesses
    guide: Guide | None = None
    _tried: list[Trial] = field(default_factory=list)

    def intact(self, sequence: Sequence, limit: float, polarities: tuple[int, ...]) -> Trace:
        """The whole of `sequence` is scaled, by the intensity of its first event."""
        trials = self._each_way(
            self.search, polarities, limit, lambda way, s: self._raise(sequence, INTACT, way, s, limit)
        )
        self.intact_traces[sequence.name] = Trace(sequence.name, INTACT, self._unit(sequence.events[0]), trials)
        return self.intact_traces[sequence.name]

    def damaged(self, sequence: Sequence, state: str, drift: float, limit: float, polarities: tuple[int, ...]) -> Trace:
        """First the mainshock is scaled until it takes the building to `drift`."""
        while self.guide is None and sequence.name not in self.intact_traces:  # its task began before this one
            check_stopped()
            time.sleep(0.05)
        intact = self.intact_traces[sequence.name].trials[1] if self.guide is None else []
        mainshock = changed(sequence, sequence.events[:-1])
        guess = (self.guide or {}).get("mainshock") or _guess(intact, drift)
        precision, near = self.search.precision / 5, _NEAR
        if self.search.rough and self.guide:  # it checks the story model, so a mainshock about as damaging will do
            precision, near, drift = self.search.precision / 2, _ABOUT[1] / _ABOUT[0] - 1, _ABOUT[0] * drift
        search = replace(self.search, precision=precision, trials=0, passing=(), guess=guess)
        trials = self._raise(mainshock, "mainshock", 1, search, drift, near)
        found = next((trial for trial in counted(trials, drift) if trial.status in LOST or trial.reaches(drift)), None)
        if found is None or found.status != "completed":
            why = found.status if found and found.status in LOST else "state not reached"
            return Trace(sequence.name, state, self._unit(sequence.events[-1]), {}, None, why, tuple(trials))
        scaled = mainshock.scaled(found.intensity / self._unit(mainshock.events[0]))
        sequence = changed(sequence, [*scaled.events, sequence.events[-1]])
        trace = self.after_mainshock(sequence, state, limit, polarities, found, _WEAKENED * _guess(intact, limit))
        return replace(trace, others=tuple(trials))

    def after_mainshock(
        self,
        sequence: Sequence,
        state: str,
        limit: float,
        polarities: tuple[int, ...],
        mainshock: Trial | None = None,
        guess: float = 0.0,
    ) -> Trace:
        """The last event is scaled, both ways, behind the others as they are."""
        *before, aftershock = sequence.events
        unit, level = self._unit(aftershock), self._unit(before[0])
        first = self._plan(changed(sequence, before), "mainshock", level, 1)
        with self.runner.after_mainshock(first) as run:
            mainshock = mainshock or self._trial(first, run)
            if mainshock.status in LOST or mainshock.reaches(limit):
                return Trace(sequence.name, state, unit, {}, mainshock, mainshock.status * (mainshock.status in LOST))

            passing = tuple(one for one in self.search.passing if one > mainshock.demand)

            def trace(polarity: int, search: Search) -> list[Trial]:
                def attempt(level: float) -> Trial:
                    whole = changed(sequence, [*before, aftershock.scaled(polarity * level / unit)])
                    return self._trial(self._plan(whole, "aftershock", level, polarity), run, len(before) + 1)

                return self._capped(search, unit, aftershock.pga).run(attempt, limit)

            trials = self._each_way(replace(self.search, passing=passing, guess=guess), polarities, limit, trace)
            return Trace(sequence.name, state, unit, trials, mainshock)

    def _each_way(
        self, search: Search, polarities: tuple[int, ...], limit: float, trace: Callable[[int, Search], list[Trial]]
    ) -> dict[int, list[Trial]]:
        """Each starts from its guide's answer. With none, the second polarity starts from that of the first."""
        trials = {}
        for polarity in polarities:
            hints = {one: (self.guide or {}).get(f"{polarity} {one}", 0.0) for one in (*search.passing, limit)}
            if hints[limit]:
                search = replace(search, guess=hints[limit], hints=tuple(hints.items()))
            trials[polarity] = trace(polarity, search)
            search = replace(search, guess=_guess(trials[polarity], limit))
        return trials

    def _raise(
        self, sequence: Sequence, stage: str, polarity: int, search: Search, limit: float, near: float | None = None
    ) -> list[Trial]:
        unit = self._unit(sequence.events[0])

        def attempt(level: float) -> Trial:
            plan = self._plan(sequence.scaled(polarity * level / unit), stage, level, polarity)
            return self._trial(plan, self.runner.run)

        return self._capped(search, unit, max(event.pga for event in sequence.events)).run(attempt, limit, near)

    def _plan(self, sequence: Sequence, stage: str, level: float, polarity: int) -> HistoryPlan:
        return self.planner.plan(sequence, {"stage": stage, "intensity": level, "polarity": polarity})

    def _trial(self, plan: HistoryPlan, compute: Callable[[HistoryPlan], Run], first_event: int = 1) -> Trial:
        check_stopped()
        run = self._stored(self.store, plan, compute) if self.store else compute(plan)
        peaks = run.peaks[run.peaks["event"] >= first_event]
        residual = peaks["residual_drift_ratio"][peaks["event"] == len(plan.sequence.events)].abs().max()
        drift = math.nan if run.status in LOST else float(peaks["drift_ratio"].max())
        demand = (
            math.nan
            if run.status in LOST
            else float(self.demand.by_event(run.peaks, run.events).loc[first_event:].max())
        )
        lasting = float(residual) if self.demand.is_drift else demand
        self._tried.append(
            Trial(plan.parameters["intensity"], demand, run.status, float(residual), run.id, drift, lasting)
        )
        self.report(1 - math.exp(-len(self._tried) / _USUAL_TRIALS))  # how many it takes is not known beforehand
        return self._tried[-1]

    def _stored(self, store: Store, plan: HistoryPlan, compute: Callable[[HistoryPlan], Run]) -> Run:
        store.mark_tried(plan.id)
        if store.has(plan.id):
            return store.load(plan.id)
        store.put(run := compute(plan))
        self.notes.add(run)
        return run

    def _unit(self, motion: Motion) -> float:
        return intensity(self.planner, self.measure, motion)

    @staticmethod
    def _capped(search: Search, unit: float, pga: float) -> Search:
        top = max(min(search.top, float(f"{_TOP_PGA * unit / pga:.3g}")), 1e-4)
        return replace(search, start=min(search.start, top), top=top)
