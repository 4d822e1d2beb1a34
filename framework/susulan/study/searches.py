"""The searches of an incremental analysis on one model, and the story model that may guide them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial

import pandas as pd

from susulan.base.errors import warn
from susulan.engine.settings import STORIES
from susulan.fragility.ida import Trace, tabulate
from susulan.fragility.search import Search, counted
from susulan.motions.intensity import Measure
from susulan.notes import Note
from susulan.results.demands import Demand
from susulan.results.simulation import content_id
from susulan.study.cost import Clock, making
from susulan.study.driver import Done
from susulan.study.inputs import Planner, changed
from susulan.study.notes import RunNotes
from susulan.study.pool import Report, run_tasks
from susulan.study.progress import Progress, ProgressBar
from susulan.study.runners import Runner
from susulan.study.store import Store
from susulan.study.tracer import Guide, Tracer, guide_from
from susulan.workers.fork import CAN_FORK

Task = partial[Trace]  # a method of Tracer, with all but the Tracer given
# The runs that a search usually takes: from nothing, from a neighbour's answer, and for each lower limit or mainshock.
_COLD, _WARM, _MORE = 11, 5, 2
_OF_ROUGH = 0.75  # of those
_WORTH_GUIDING = 3.0  # s, of one run on the members
# The precision of a sample, since the story model's own error is larger; and that where it has mainshocks to run too.
_COARSE, _ROUGH = 0.1, 0.2


@dataclass(frozen=True, kw_only=True)
class Searches:
    planner: Planner
    tasks: list[Task]
    limits: dict[str, float]
    states: dict[str, float]
    measure: Measure
    demand: Demand
    search: Search
    confidence: float
    fills: bool = True  # whether a guided search is filled up to its number of trials too
    guided: bool = False  # by the story model
    guides_all: bool = False  # or else only where that saves time
    of_stories: bool = False  # whether this is the sample that checks a story model
    ids = None

    def sample(self, names: list[str]) -> "Searches":
        """Of a story model, each record is searched one way, and the records take the states in turn."""
        each = [[task for task in self.tasks if task.keywords["sequence"].name == name] for name in names]
        found = replace(
            self, planner=self.planner.whole(), tasks=[one for one in self.tasks if any(one in own for own in each)]
        )
        if not self.planner.first.stories:
            return found
        tasks = [partial(own[k % len(own)], polarities=(1,)) for k, own in enumerate(each)]
        precision = max(self.search.precision, _ROUGH if self.search.rough else _COARSE)
        search = replace(self.search, precision=precision, trials=0)
        return replace(found, tasks=tasks, search=search, of_stories=True)

    def costs(self, store: Store | None) -> list[tuple[int, float]]:
        clock, costs = Clock(), []
        for task in self.tasks:
            sequence, ways = task.keywords["sequence"], len(task.keywords["polarities"])
            guided = self.of_stories or self._is_guided(task, clock)
            first = _MORE + _WARM if "drift" in task.keywords else _WARM if guided else _COLD
            lower = len(self._passing(guided)) * (_MORE / 2 if self.states else 1.5 * guided)
            runs = max(
                first + _WARM * (ways - 1) + int(lower * ways), ways * self.search.trials * (self.fills or not guided)
            )
            runs = math.ceil(runs * (_OF_ROUGH if self.search.rough else 1.0))
            if "state" in task.keywords and CAN_FORK and not self.planner.first.stories:  # the mainshock is run once
                sequence = changed(sequence, sequence.events[-1:])
            costs.append((runs, runs * clock.seconds(self.planner.plan(sequence, {}))))
        return [*costs, (0, making(self.planner.first))] if self.planner.first.stories else costs

    def fill(
        self, store: Store, runner: Runner, notes: RunNotes, progress: Progress, checked: Done | None = None
    ) -> Done:
        planner, intact = self.planner.made(store.keep), dict[str, Trace]()
        if checked and self.of_stories:
            if not checked.found:  # the story model was declined, so there is nothing to check
                return Done(store, [], {})
            guides: list[Guide | None] = [
                guide_from(checked.found[key_of(task)], self._every_limit) for task in self.tasks
            ]
        else:
            guides = self._guides(store, runner, progress)

        def trace(task: Task, guide: Guide | None, report: Report) -> Trace:
            search = replace(self.search, passing=self._passing(guide is not None))
            search = search if self.fills or guide is None else replace(search, trials=0)
            return task(Tracer(planner, self.measure, self.demand, search, runner, store, notes, report, intact, guide))

        bar = ProgressBar(progress, len(self.tasks), 0, "searches")
        traces = run_tasks((partial(trace, *pair) for pair in zip(self.tasks, guides, strict=True)), runner.slots, bar)
        tried = [trials for trace in traces for trials in trace.trials.values()]
        isolated = sum(len(trials) - len(counted(trials, max(self.limits.values()))) for trials in tried)
        if isolated and not checked:
            warn(Note("isolated_failures", count=isolated))
        found = (
            dict(zip(map(key_of, self.tasks), traces, strict=True)) if planner.first.stories or self.of_stories else {}
        )
        return Done(store, [trial.run for trace in traces for trial in trace.runs], self.tables(traces), found)

    def tables(self, traces: list[Trace], errors: pd.DataFrame | None = None) -> dict[str, pd.DataFrame]:
        states = {} if self.of_stories else self.states
        return tabulate(traces, self.limits, self.confidence, self.demand, states, errors)

    @property
    def _every_limit(self) -> list[float]:
        return [*self.states.values(), *self.limits.values()]

    def _passing(self, guided: bool) -> tuple[float, ...]:
        """The lower limits that need runs beside them. A straight line between the runs of a hunt serves for drift."""
        if self.states and not self.of_stories:
            return tuple(self.states.values())
        return tuple(one for one in self.limits.values() if one < math.inf and (guided or not self.search.smooth))

    def _is_guided(self, task: Task, clock: Clock) -> bool:
        """All the searches of one record are, or none: the later ones start from the first."""
        sequence = task.keywords["sequence"]
        last = changed(sequence, sequence.events[-1:] if self.states else None)
        worth = self.guides_all or clock.seconds(self.planner.plan(last, {})) > _WORTH_GUIDING
        return self.guided and worth and bool(self._guide.first.stories)

    @cached_property
    def _guide(self) -> Planner:
        first = self.planner.first
        settings = replace(first.settings, condense=STORIES, end_at_rest=True, hinge_histories=False)
        return Planner(first.building, settings)

    def _guides(self, store: Store, runner: Runner, progress: Progress) -> list[Guide | None]:
        """The same searches on the story model. Only where they ended is kept."""
        clock = Clock()
        wanted = [self._is_guided(task, clock) for task in self.tasks]
        if not (any(wanted) and (planner := self._guide.made(store.keep)).first.stories):
            return [None] * len(self.tasks)
        search = replace(self.search, trials=0, passing=tuple(self._every_limit))

        def guide(task: Task, report: Report) -> Guide:
            def make() -> Guide:
                own = Tracer(planner, self.measure, self.demand, search, runner, None, RunNotes(), report, {}, {})
                return guide_from(task(own), self._every_limit)

            plan = planner.plan(task.keywords["sequence"], {})
            about = {name: value for name, value in task.keywords.items() if name != "sequence"}
            name = content_id(plan.building, plan.id, about, self.measure, self.demand.name, search)
            return dict(store.keep(f"guide-{name}", make))

        bar = ProgressBar(progress is True, sum(wanted), 0, "guides")
        found = iter(
            run_tasks((partial(guide, t) for t, on in zip(self.tasks, wanted, strict=True) if on), runner.slots, bar)
        )
        return [next(found) if on else None for on in wanted]


def key_of(task: Task) -> tuple[str, str]:
    return task.keywords["sequence"].name, task.keywords.get("state", "")
