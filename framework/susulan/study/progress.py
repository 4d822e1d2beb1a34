"""A progress bar in plain text, which shows alike in a terminal, a notebook and an editor's console."""

import os
import stat
import sys
import time
from collections.abc import Callable

Progress = bool | Callable[[float], None]
_WIDTH = 24


class ProgressBar:
    """`total` things, of which `found` were done before. `progress` may be a function of the share done of the rest."""

    def __init__(self, progress: Progress, total: int, found: int, noun: str) -> None:
        self._progress, self._total, self._found, self._noun = progress, total, found, noun
        self._began = self._shown = time.monotonic()
        self._logged = _is_log()
        self._line = ""

    def show(self, finished: int, under_way: float) -> None:
        left = self._total - self._found
        share = min((finished + under_way) / left, 1.0) if left else 1.0
        if callable(self._progress):
            self._progress(share)
        elif self._progress and sys.stderr:
            now = time.monotonic()
            if finished == left or not self._line or now - self._shown >= (60 if self._logged else 0.5):
                self._shown = now
                self._draw(finished, share, now - self._began)

    def close(self) -> None:
        if self._line and not self._logged:
            print(file=sys.stderr, flush=True)

    def _draw(self, finished: int, share: float, spent: float) -> None:
        done = self._found + finished
        bar = "#" * int(_WIDTH * (self._found + share * (self._total - self._found)) / self._total + 1e-9)
        line = f"[{bar:-<{_WIDTH}}] {done}/{self._total} {self._noun}"
        if self._found:
            line += f" ({self._found} from before)"
        if done == self._total:
            line += f" in {spell(spent)}"
        elif share > 0:
            line += f", {spell(spent * (1 - share) / share)} left"
        if line != self._line:
            print(f"{line}\n" if self._logged else f"\r{line:<{len(self._line)}}", end="", file=sys.stderr, flush=True)
            self._line = line


def _is_log() -> bool:
    """Whether standard error goes to a file, as in a batch job. A notebook's is no file of its own."""
    try:
        return sys.stderr is sys.__stderr__ and stat.S_ISREG(os.fstat(2).st_mode)
    except OSError:
        return True


def spell(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"
