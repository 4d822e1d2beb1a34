"""Warnings kept for the report, and those of a study's runs said once for all of them."""

import threading
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from susulan.base.errors import LISTENERS, warn
from susulan.base.status import LOST
from susulan.notes import Note, kind_of
from susulan.results import Run

_MOST = 5


@contextmanager
def recorded_warnings() -> Iterator[list[Note]]:
    """Gives a list of our warnings in this block, even of those that a filter hides."""
    heard: list[Note] = []
    token = LISTENERS.set((*LISTENERS.get(), heard))
    try:
        yield heard
    finally:
        LISTENERS.reset(token)


def with_notes(run: Run, notes: Iterable[Note]) -> Run:
    return replace(run, warnings=tuple(dict.fromkeys((*notes, *run.warnings))))


class RunNotes:
    def __init__(self) -> None:
        self._counts: Counter[tuple[bool, str]] = Counter()
        self._examples: dict[tuple[bool, str], str] = {}
        self._adding = threading.Lock()

    def add(self, run: Run) -> None:
        lost = run.status in LOST
        notes = [Note("study_retries", reason=run.reason)] if lost else run.warnings
        kinds = {(lost, run.status if lost else kind_of(note)): note for note in notes}
        names = {name: run.summary[name] for name in ("building", "sequence")}
        with self._adding:
            for kind, note in kinds.items():
                self._counts[kind] += 1
                self._examples.setdefault(kind, Note("of_one_run", note=note, **names))

    def warn(self) -> None:
        kinds = sorted(self._counts, key=lambda kind: (not kind[0], -self._counts[kind]))
        for kind in kinds[:_MOST]:
            count = self._counts[kind]
            runs = Note("one_run") if count == 1 else Note("several_runs", count=count)
            warn(Note("runs_lost" if kind[0] else "runs_warned", runs=runs, example=self._examples[kind]))
        if len(kinds) > _MOST:
            warn(Note("runs_warned_too"))
