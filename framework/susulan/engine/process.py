"""Running a job in a worker process, so that OpenSees can neither kill nor clutter the caller."""

import atexit
import os
import pickle
import queue
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Generator
from contextlib import suppress
from typing import Any

from susulan.errors import AnalysisError

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class WorkerLostError(AnalysisError):
    """The worker died or ran past its time limit. `status` is "crashed" or "timeout"."""

    def __init__(self, message: str, status: str = "crashed") -> None:
        super().__init__(message)
        self.status = status


class _Worker:
    def __init__(self) -> None:
        self.owner = os.getpid()
        self.log = tempfile.TemporaryFile()  # noqa: SIM115
        search_path = os.pathsep.join(folder for folder in sys.path if folder and folder != os.getcwd())  # noqa: PTH109
        self.process = subprocess.Popen(
            # -P: a user's own random.py in the current folder must not shadow the real one.
            [sys.executable, "-P", "-m", "susulan.engine.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.log,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": search_path},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self.replies: queue.Queue[tuple[str, Any]] = queue.Queue()
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self) -> None:
        assert self.process.stdout
        with self.process.stdout as pipe, suppress(Exception):
            while True:
                self.replies.put(pickle.load(pipe))
        self.replies.put(("lost", None))

    def submit(self, job: str, arguments: tuple[Any, ...]) -> None:
        assert self.process.stdin
        self.log.seek(0)
        self.log.truncate()
        with suppress(OSError):  # a dead worker is reported by the reader
            pickle.dump((job, arguments), self.process.stdin, pickle.HIGHEST_PROTOCOL)
            self.process.stdin.flush()

    def receive(self, deadline: float) -> tuple[str, Any]:
        while time.monotonic() < deadline:
            with suppress(queue.Empty):  # short waits, or Ctrl-C would not get through on Windows
                return self.replies.get(timeout=0.2)
        return "timeout", None

    def last_words(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(5)
        self.log.seek(max(0, self.log.seek(0, os.SEEK_END) - 2000))
        lines = self.log.read().decode(errors="replace").splitlines()
        said = " ".join([line.strip() for line in lines if line.strip() and "Terminating" not in line][-3:])
        return f"OpenSees stopped with exit code {self.process.returncode}" + (f": {said}" if said else ".")

    def close(self) -> None:
        assert self.process.stdin
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            self.process.stdin.close()
        self.log.close()


_idle: list[_Worker] = []  # starting one takes a second, so they are used again


def _take_worker() -> _Worker:
    with suppress(IndexError):
        while True:
            worker = _idle.pop()
            if worker.owner == os.getpid():
                if worker.process.poll() is None:
                    return worker
                worker.close()
    return _Worker()


@atexit.register
def close_idle_workers() -> None:
    with suppress(IndexError):
        while True:
            worker = _idle.pop()
            if worker.owner == os.getpid():
                worker.close()


def stream(job: str, *arguments: Any, timeout: float | None = None) -> Generator[Any, None, None]:
    """What the generator function `job`, named as "module:function", yields in a worker process."""
    deadline = time.monotonic() + (timeout or float("inf"))
    worker, kind = _take_worker(), "lost"
    try:
        worker.submit(job, arguments)
        while True:
            kind, value = worker.receive(deadline)
            if kind == "done":
                return
            if kind == "error":
                raise value
            if kind == "timeout":
                raise WorkerLostError(f"The run passed its time limit of {timeout:g} s.", "timeout")
            if kind == "lost":
                raise WorkerLostError(worker.last_words())
            yield value
    finally:
        if kind in ("done", "error"):
            _idle.append(worker)
        else:
            worker.close()
