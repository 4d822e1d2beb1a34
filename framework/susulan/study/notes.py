"""What the runs of a study warn of, said once for all of them."""

import re
import threading
from collections import Counter

from susulan.errors import warn
from susulan.results import Run
from susulan.study.store import LOST

_MOST = 5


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
