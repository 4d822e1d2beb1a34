"""Incremental dynamic analysis, of the intact building and of the building that a mainshock has damaged."""

import math
from contextlib import AbstractContextManager
from dataclasses import asdict, dataclass, fields, replace
from functools import partial
from typing import Any

import pandas as pd

from susulan.base.arguments import check_range
from susulan.base.errors import InputError, suggest, warn
from susulan.base.files import PathLike, never_replacing
from susulan.building import Building
from susulan.building.building import as_building
from susulan.engine.settings import SETTINGS, history_settings
from susulan.fragility.ida import Ida, Trace, open_ida, tabulate
from susulan.fragility.search import Search, counted
from susulan.motions import Sequence
from susulan.motions.intensity import Measure
from susulan.notes import Note, as_note
from susulan.results.demands import Limits, demand_named
from susulan.study import condensing
from susulan.study.condensing import Sample
from susulan.study.cost import Clock, Estimate, Listener, Plan, announce, planned, shared_out
from susulan.study.inputs import Planner, Scaler, as_rule, as_sequences, changed
from susulan.study.notes import RunNotes
from susulan.study.pool import Report, run_tasks
from susulan.study.progress import Progress, ProgressBar
from susulan.study.runners import Runner, open_runner
from susulan.study.store import Store, open_store
from susulan.study.tracer import Tracer, intensity
from susulan.workers.fork import CAN_FORK

_Task = partial[Trace]  # a method of Tracer, with all but the Tracer given
_COLLAPSE = {"collapse": math.inf}
# The runs that a search usually takes: from nothing, from a neighbour's answer, and for each lower limit or mainshock.
_COLD, _WARM, _MORE = 11, 5, 2


@planned
def ida(
    building: Building | PathLike,
    motions: Any,
    path: PathLike,
    *,
    limits: Limits | None = None,
    runs: int = 15,
    **options: Any,
) -> Plan[Ida]:
    """Raise each motion, or each whole sequence, until the building collapses, and fit a fragility.

    Args:
        building: A Building, or the name of its file.
        motions: Motions, sequences or a suite.
        path: The HDF5 file for the runs. They resume if they are stopped.
        limits: Story drift ratios whose fragility is wanted besides that of collapse: by default 1, 2 and 4 %. With the
            option `demand`, they are values of that measure of damage.
        runs: The number of runs up to which each curve is filled.
        **options: Those of the search, of `time_history` and of `Study.run`. docs/ida.md lists them.

    Returns:
        An Ida, with the tables `curves`, `capacities` and `fragility`.

    Raises:
        InputError: If the building or an option is wrong.

    Example:
        su.ida(building, suite, "ida.h5", limits={"IO": 0.01, "LS": 0.02}).fragility
    """
    work = _Work("ida", building, motions, runs, options)
    tasks = [partial(Tracer.intact, sequence=s, limit=math.inf, polarities=(1,)) for s in work.sequences]
    return work.plan(path, tasks, work.drifts("limits", limits) | _COLLAPSE)


@planned
def aftershock_capacity(
    building: Building | PathLike,
    sequences: Any,
    path: PathLike,
    *,
    drift_limit: float | None = None,
    scaling: Any = None,
    runs: int = 0,
    **options: Any,
) -> Plan[Ida]:
    """The multiplier on each sequence's last event at which `drift_limit`, or else collapse, is first reached.

    It is the lower of the two polarities', and zero if the mainshock has passed the limit.

    Args:
        building: A Building, or the name of its file.
        sequences: A suite, sequences or motions. A lone motion is its own aftershock.
        path: The HDF5 file for the runs. They resume if they are stopped.
        drift_limit: A story drift ratio; by default the limit is collapse.
        scaling: A rule for the sequences, which is applied first.
        runs: The number of runs up to which each curve is filled.
        **options: Those of the search, of `time_history` and of `Study.run`. docs/ida.md lists them.

    Returns:
        An Ida, with the tables `curves`, `capacities` and `fragility`. The multiplier is a column of `capacities`.

    Raises:
        InputError: If the building or an option is wrong.

    Example:
        su.aftershock_capacity(building, motion, "capacity.h5", drift_limit=0.03).capacities
    """
    work = _Work("aftershock capacity", building, sequences, runs, options)
    ((name, limit),) = work.limit(drift_limit).items()
    scaler, rule = Scaler(work.sequences), as_rule(scaling)
    tasks = [
        partial(
            Tracer.after_mainshock,
            sequence=_paired(scaler.scaled(place, rule, work.planner)),
            state="damaged",
            limit=limit,
        )
        for place in range(len(work.sequences))
    ]
    return work.plan(path, tasks, {name: limit})


@planned
def aftershock_fragility(
    building: Building | PathLike,
    sequences: Any,
    path: PathLike,
    *,
    damage_states: Limits | None = None,
    drift_limit: float | None = None,
    runs: int = 0,
    **options: Any,
) -> Plan[Ida]:
    """The fragility to each sequence's last event, of the intact building and after each state of damage.

    With the option `demand`, the states and the limit are values of that measure of damage.

    Args:
        building: A Building, or the name of its file.
        sequences: A suite, sequences or motions. A lone motion is its own aftershock.
        path: The HDF5 file for the runs. They resume if they are stopped.
        damage_states: Peak story drift ratios to which the mainshock is scaled; by default 1, 2 and 4 %.
        drift_limit: The story drift ratio whose fragility is wanted; by default that of collapse.
        runs: The number of runs up to which each curve is filled.
        **options: Those of the search, of `time_history` and of `Study.run`. docs/ida.md lists them.

    Returns:
        An Ida, with the tables `curves`, `capacities` and `fragility`. Its `transitions` gives the chance from every
        state to every worse one.

    Raises:
        InputError: If the building or an option is wrong.

    Example:
        found = su.aftershock_fragility(building, suite, "fragility.h5", damage_states={"LS": 0.02})
    """
    work = _Work("aftershock fragility", building, sequences, runs, options)
    ((name, limit),) = work.limit(drift_limit).items()
    states, pairs = work.drifts("damage_states", damage_states, limit), [_paired(s) for s in work.sequences]
    if not states:
        raise InputError("Give damage_states below the limit, as peak story drift ratios such as [0.0025, 0.005].")
    alone = [changed(sequence, sequence.events[-1:]) for sequence in pairs]
    tasks = [partial(Tracer.intact, sequence=sequence, limit=limit, polarities=(1, -1)) for sequence in alone]
    for state, drift in states.items():
        tasks += [partial(Tracer.damaged, sequence=s, state=state, drift=drift, limit=limit) for s in pairs]
    return work.plan(path, tasks, {name: limit}, states)


def _paired(sequence: Sequence) -> Sequence:
    if len(sequence.events) > 1:
        return sequence
    return Sequence(sequence.events * 2, sequence.gap, sequence.name, artificial=True)


@dataclass(frozen=True)
class _Options:
    measure: str = "sa"
    period: float | None = None
    demand: str = "drift_ratio"
    start: float = Search.start
    max_intensity: float = Search.top
    precision: float = Search.precision
    confidence: float = 0.9
    whole: Sample = 0
    gap: float | None = None
    jobs: int | None = None
    timeout: float | None = None
    cluster: Any = None
    overwrite: bool = False
    retry: bool = True
    progress: Progress = True


class _Work:
    def __init__(self, analysis: str, building: Any, sequences: Any, runs: int, options: dict[str, Any]) -> None:
        known = [one.name for one in fields(_Options)]
        for name in options.keys() - {*known, *SETTINGS}:
            raise InputError(f"{name} is not an option of this analysis. {suggest(name, [*known, *SETTINGS])}")
        self.analysis, self.options = analysis, _Options(**{k: v for k, v in options.items() if k in known})
        self.demand = demand_named(self.options.demand)
        check_range("confidence", self.options.confidence, 0.5, 0.999, "It is a ratio: 0.9 is 90 %.")
        self.search = Search(self.options.start, self.options.max_intensity, self.options.precision, runs)
        self.search = replace(self.search, smooth=self.demand.name in ("drift_ratio", "corner_drift_ratio"))
        settings = history_settings({name: value for name, value in options.items() if name not in known})
        self.planner = Planner(as_building(building), settings)
        self.measure = Measure.named(self.options.measure, self.options.period, self.planner.periods[0])
        self.sequences = as_sequences(sequences, self.options.gap)
        sample = condensing.chosen(self.options.whole, [one.name for one in self.sequences], settings.condense)
        self.sample = sample if self.planner.first.condensed else []
        for sequence in self.sequences:
            self.planner.plan(sequence if analysis == "ida" else _paired(sequence), {}).check_events()
            for event in (sequence.events[0], sequence.events[-1]):
                intensity(self.planner, self.measure, event)

    def drifts(self, what: str, given: Limits | None, below: float = math.inf) -> dict[str, float]:
        """Values of the demand by name, from the smallest up."""
        found = self.demand.limits(what, given, self.planner.first.settings.collapse_drift)
        return found if given is not None else {name: value for name, value in found.items() if value < below}

    def limit(self, drift_limit: float | None) -> dict[str, float]:
        return _COLLAPSE if drift_limit is None else self.drifts("drift_limit", [drift_limit])

    def plan(
        self, path: PathLike, tasks: list[_Task], limits: dict[str, float], states: dict[str, float] | None = None
    ) -> Plan[Ida]:
        again = [task for task in tasks if task.keywords["sequence"].name in self.sample]

        def estimate() -> Estimate:
            with open_runner(self.options.jobs, self.options.timeout, self.options.cluster) as runner:
                return self._estimate(runner, tasks, again, len(states or ()))

        return Plan(estimate, partial(self._run, path, tasks, again, limits, states))

    def _run(
        self,
        path: PathLike,
        tasks: list[_Task],
        again: list[_Task],
        limits: dict[str, float],
        states: dict[str, float] | None,
        tell: Listener | None,
    ) -> Ida:
        options, building, notes = self.options, self.planner.first.building.name, RunNotes()
        about = {
            "analysis": self.analysis,
            "parameters": ["stage", "intensity", "polarity"],
            "building": building,
            "measure": self.measure.kind,
            "period": self.measure.period,
            "demand": self.demand.name,
            "confidence": options.confidence,
            "search": asdict(self.search),
            "limits": {name: drift if math.isfinite(drift) else None for name, drift in limits.items()},
            "damage_states": states or {},
        }
        names, sampled = {(building, sequence.name) for sequence in self.sequences}, {"whole": self.sample}
        with open_runner(options.jobs, options.timeout, options.cluster) as runner:
            expected = self._estimate(runner, tasks, again, len(states or ()))
            with self._store(path, about | (sampled if again else {}), names) as store:
                announce(expected, options.progress, tell)
                traces, tables = self._trace(self.planner, tasks, limits, states, runner, store, notes)
                if again:
                    with never_replacing(), self._store(condensing.whole_file(path), about, names) as other:
                        whole, theirs = self._trace(
                            self.planner.whole(), again, limits, states, runner, other, RunNotes()
                        )
                        other.finish(_run_ids(whole), theirs)
                    both = tables["capacities"], theirs["capacities"]
                    tables["condensing"] = condensing.of_ida(*both, tables["fragility"], options.confidence)
                store.finish(_run_ids(traces), tables)
        notes.warn()
        searches = [trials for trace in traces for trials in trace.trials.values()]
        isolated = sum(len(trials) - len(counted(trials, max(limits.values()))) for trials in searches)
        for note in (found := open_ida(path)).warnings:
            warn(as_note(note))
        if isolated:
            warn(Note("isolated_failures", count=isolated))
        return found

    def _store(
        self, path: PathLike, about: dict[str, Any], names: set[tuple[str, str]]
    ) -> AbstractContextManager[Store]:
        return open_store(path, about, names, None, self.options.overwrite, self.options.retry)

    def _trace(
        self,
        planner: Planner,
        tasks: list[_Task],
        limits: dict[str, float],
        states: dict[str, float] | None,
        runner: Runner,
        store: Store,
        notes: RunNotes,
    ) -> tuple[list[Trace], dict[str, pd.DataFrame]]:
        passing = states or ({} if self.search.smooth else limits)  # a straight line between runs serves only for drift
        search, intact = replace(self.search, passing=tuple(passing.values())), dict[str, Trace]()

        def task(trace: _Task, report: Report) -> Trace:
            return trace(Tracer(planner, self.measure, self.demand, search, runner, store, notes, report, intact))

        bar = ProgressBar(self.options.progress, len(tasks), 0, "searches")
        traces = run_tasks((partial(task, trace) for trace in tasks), runner.slots, bar)
        return traces, tabulate(traces, limits, self.options.confidence, self.demand, states)

    def _estimate(self, runner: Runner, tasks: list[_Task], again: list[_Task], states: int) -> Estimate:
        clock, seconds, runs = Clock(), [], 0
        for planner, own in ((self.planner, tasks), (self.planner.whole(), again)):
            for task in own:
                sequence, ways = task.keywords["sequence"], len(task.keywords.get("polarities", (1, -1)))
                first = _MORE + _WARM if "drift" in task.keywords else _COLD
                runs += (
                    count := max(first + _WARM * (ways - 1) + _MORE * states // 2 * ways, ways * self.search.trials)
                )
                if "state" in task.keywords and CAN_FORK:  # the mainshock is run once
                    sequence = changed(sequence, sequence.events[-1:])
                seconds.append(count * clock.seconds(planner.plan(sequence, {})))
        return shared_out(seconds, runner.slots(), runs)


def _run_ids(traces: list[Trace]) -> list[str]:
    return [trial.run for trace in traces for trial in trace.runs]
