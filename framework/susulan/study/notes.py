"""Warnings kept for the report, and those of a study's runs said once for all of them."""

import re
import threading
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from susulan.errors import SusulanWarning, warn
from susulan.results import Run
from susulan.study.store import LOST

_MOST = 5


@contextmanager
def overheard() -> Iterator[list[str]]:
    """Gives a list of our warnings in this block, which are still shown as they come."""
    heard: list[str] = []
    show = warnings.showwarning

    def keep(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if issubclass(category, SusulanWarning):
            heard.append(str(message))
        show(message, category, *place, **more)

    with warnings.catch_warnings():
        warnings.showwarning = keep
        yield heard


def with_notes(run: Run, notes: Iterable[str]) -> Run:
    return replace(run, warnings=tuple(dict.fromkeys((*notes, *run.warnings))))


class Notes:
    def __init__(self) -> None:
        self._counts: Counter[tuple[bool, str]] = Counter()
        self._examples: dict[tuple[bool, str], str] = {}
        self._adding = threading.Lock()

    def add(self, run: Run) -> None:
        lost = run.status in LOST
        notes = [f"{run.reason} Running the study again retries it."] if lost else run.warnings
        # Notes that begin alike but for their figures are of one kind.
        kinds = {(lost, re.sub(r"\S*\d\S*", "", note)[:24]): note for note in notes}
        with self._adding:
            for kind, note in kinds.items():
                self._counts[kind] += 1
                self._examples.setdefault(kind, f"{run.summary['building']} under {run.summary['sequence']}: {note}")

    def warn(self) -> None:
        kinds = sorted(self._counts, key=lambda kind: (not kind[0], -self._counts[kind]))
        for kind in kinds[:_MOST]:
            count, what = self._counts[kind], "did not finish" if kind[0] else "gave a warning like this"
            warn(f"{count} run{'s' * (count > 1)} {what}. {self._examples[kind]}")
        if len(kinds) > _MOST:
            warn("Runs gave other warnings too. Each run's are in its `.warnings`.")
