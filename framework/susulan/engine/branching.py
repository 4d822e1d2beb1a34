"""Many aftershocks behind one mainshock, which is run once where a process can fork.

OpenSees cannot save and restore a damaged model, but a fork of its process is an exact copy of one.
"""

from collections.abc import Generator, Iterator
from typing import TYPE_CHECKING, Any

from susulan.base.arrays import Array
from susulan.engine.messages import End
from susulan.engine.settings import HistorySettings
from susulan.frame.data import Frame
from susulan.workers.fork import in_copy
from susulan.workers.process import Worker, take_worker

if TYPE_CHECKING:
    from susulan.engine.transient import Shaker


class DamagedBuilding:
    """A building that has been through `grounds`, kept in a worker for as long as this is open."""

    def __init__(self, frame: Frame, settings: HistorySettings, grounds: list[Array]) -> None:
        self._job = frame, settings, grounds
        self._worker: Worker | None = None
        self._messages: list[Any] = []
        self._grown = False

    def messages(self, more: list[Array], timeout: float | None = None) -> Generator[Any, None, None]:
        """What a whole run would send: of the events so far, then of `more`. `timeout` is for each of the two."""
        if self._worker and self._worker.alive and self._grown:
            yield from self._messages
        else:
            self.close()
            self._worker, self._messages = take_worker(), []
            for message in self._worker.stream(f"{__name__}:grow", *self._job, timeout=timeout):
                self._messages.append(message)
                yield message
            self._grown = True
        if more and self._messages[-1].status == "completed":
            yield from self._worker.stream(f"{__name__}:branch", more, timeout=timeout)

    def close(self) -> None:
        if self._worker:
            if self._grown:
                self._worker.release()
            else:
                self._worker.close()
        self._worker, self._grown = None, False


# The rest runs in the worker.

_damaged: list["Shaker"] = []


def grow(frame: Frame, settings: HistorySettings, grounds: list[Array]) -> Iterator[Any]:
    from susulan.engine.transient import Shaker

    _damaged[:] = [Shaker(frame, settings)]
    yield _damaged[0].start
    yield from _events(grounds)


def branch(grounds: list[Array]) -> Iterator[Any]:
    """Shake a fork of this process, and pass on what it sends."""
    return in_copy(_events(grounds))


def _events(grounds: list[Array]) -> Iterator[Any]:
    for ground in grounds:
        end: End = yield from _damaged[0].event(ground)
        if end.status != "completed":
            return
