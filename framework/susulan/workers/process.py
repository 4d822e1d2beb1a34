"""Running a job in a worker process, so that OpenSees can neither kill nor clutter the caller."""

import atexit
import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any

from susulan.base.errors import AnalysisError
from susulan.notes import Note
from susulan.workers import lifetime

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_SERVICE = 60.0  # s of work, after which a worker is replaced: OpenSees never frees all that a model took
_stop: ContextVar[threading.Event | None] = ContextVar("stop", default=None)
# Each value is the code of a note.
_WINDOWS_FAULTS = {  # NTSTATUS values
    0xC0000005: "crash_access",
    0xC0000017: "crash_memory",
    0xC000001D: "crash_instruction",
    0xC0000094: "crash_division",
    0xC00000FD: "crash_stack",
    0xC0000135: "crash_dll",
    0xC000013A: "crash_interrupted",
    0xC0000374: "crash_corruption",
    0xC0000409: "crash_fatal",
}
_SIGNALS = {
    "SIGSEGV": "crash_access",
    "SIGILL": "crash_instruction",
    "SIGFPE": "crash_division",
    "SIGABRT": "crash_fatal",
    "SIGKILL": "crash_killed",
}


class WorkerLostError(AnalysisError):
    """The worker died or ran past its time limit. `status` is "crashed" or "timeout"."""

    def __init__(self, message: Note, status: str = "crashed") -> None:
        super().__init__(message)
        self.reason, self.status = message, status


class Stopped(BaseException):
    """What Ctrl-C is to the main thread, for the others."""


@contextmanager
def stopped_by(event: threading.Event) -> Iterator[None]:
    """Once `event` is set, this thread's job is killed and `Stopped` is raised in it."""
    token = _stop.set(event)
    try:
        yield
    finally:
        _stop.reset(token)


def check_stopped() -> None:
    if (event := _stop.get()) and event.is_set():
        raise Stopped


def describe_exit(code: int | None) -> Note:
    """How a worker ended. POSIX gives minus the signal, and Windows the status of the fault."""
    if code in _WINDOWS_FAULTS:
        return Note("opensees_crashed", how=Note(_WINDOWS_FAULTS[code]), number=code, name=f"0x{code:08X}")
    if code and code < 0:
        with suppress(ValueError):
            name = signal.Signals(-code).name
            return Note("opensees_crashed", how=Note(_SIGNALS.get(name, "crash_signal")), number=code, name=name)
    return Note("opensees_exited", number=code)


class Worker:
    """One process. What a job leaves in it is there for the next."""

    def __init__(self) -> None:
        self.owner, self._worked = os.getpid(), 0.0
        search_path = os.pathsep.join(folder for folder in sys.path if folder and folder != os.getcwd())  # noqa: PTH109
        try:
            self._log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
            self.process = lifetime.start(
                # -P: a user's own random.py in the current folder must not shadow the real one.
                [sys.executable, "-P", "-m", "susulan.workers.child"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                env=os.environ | _ONE_THREAD | {"PYTHONPATH": search_path},
            )
        except OSError as error:
            raise AnalysisError(
                f"OpenSees could not be started ({error}). Free some memory and disk space, or use fewer jobs."
            ) from None
        self._replies: queue.Queue[tuple[str, Any]] = queue.Queue()
        self._requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        # Each pipe is touched, and closed, only by its own thread. A blocked one then holds up nobody else.
        threading.Thread(target=self._read, daemon=True).start()
        threading.Thread(target=self._write, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def stream(self, job: str, *arguments: Any, timeout: float | None = None) -> Generator[Any, None, None]:
        """What the generator function `job` yields. The worker is killed unless the job comes to its end."""
        began, kind = time.monotonic(), "lost"
        try:
            self._submit(job, arguments)
            while True:
                kind, value = self._receive(began + (timeout or math.inf))
                if kind == "done":
                    return
                if kind == "error":
                    raise value
                if kind == "timeout":
                    raise WorkerLostError(Note("time_limit", seconds=timeout), "timeout")
                if kind == "lost":
                    raise WorkerLostError(self._last_words())
                yield value
        finally:
            self._worked += time.monotonic() - began
            if kind not in ("done", "error"):
                self.close()

    def release(self) -> None:
        """Leave it for the next caller of `take_worker`."""
        if self.alive and self._worked < _SERVICE:
            _idle.append(self)
        else:
            self.close()

    def close(self) -> None:
        if not self._log.closed:
            lifetime.kill(self.process)
            self._requests.put(b"")
            self._log.close()

    def _read(self) -> None:
        assert self.process.stdout
        with self.process.stdout as pipe, suppress(Exception):
            while True:
                self._replies.put(pickle.load(pipe))
        self._replies.put(("lost", None))

    def _write(self) -> None:
        assert self.process.stdin
        with suppress(OSError), self.process.stdin as pipe:  # a dead worker is reported by the reader
            while message := self._requests.get():
                pipe.write(message)
                pipe.flush()

    def _submit(self, job: str, arguments: tuple[Any, ...]) -> None:
        self._log.seek(0)
        self._log.truncate()
        self._requests.put(pickle.dumps((job, arguments), pickle.HIGHEST_PROTOCOL))

    def _receive(self, deadline: float) -> tuple[str, Any]:
        while (left := deadline - time.monotonic()) > 0:
            check_stopped()
            with suppress(queue.Empty):  # short waits, or Ctrl-C would not get through on Windows
                return self._replies.get(timeout=min(left, 0.2))
        return "timeout", None

    def _last_words(self) -> Note:
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(5)
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - 2000))
        lines = self._log.read().decode(errors="replace").splitlines()
        said = " ".join([line.strip() for line in lines if line.strip() and "Terminating" not in line][-3:])
        ended = describe_exit(self.process.returncode)
        return Note("exit_with_words", exit=ended, said=said) if said else Note("exit_in_silence", exit=ended)


_idle: list[Worker] = []  # starting one takes a second, so they are used again


def take_worker() -> Worker:
    with suppress(IndexError):
        while True:
            worker = _idle.pop()
            if worker.owner == os.getpid():
                if worker.alive:
                    return worker
                worker.close()
    return Worker()


@atexit.register
def close_idle_workers(keep: int = 0) -> None:
    with suppress(IndexError):
        while len(_idle) > keep:
            worker = _idle.pop()
            if worker.owner == os.getpid():
                worker.close()


def stream(job: str, *arguments: Any, timeout: float | None = None) -> Generator[Any, None, None]:
    """What the generator function `job`, named as "module:function", yields in a worker process."""
    worker = take_worker()
    try:
        yield from worker.stream(job, *arguments, timeout=timeout)
    finally:
        worker.release()
