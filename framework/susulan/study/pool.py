"""Tasks side by side. Each only waits on a process, so threads suffice and no script is ever imported again."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import partial
from typing import TypeVar

from susulan.study.progress import ProgressBar
from susulan.workers.process import stopped_by

MAX_JOBS = 1024
T = TypeVar("T")
Report = Callable[[float], None]  # takes a task's share done


def run_tasks(tasks: Iterable[Callable[[Report], T]], slots: Callable[[], int], bar: ProgressBar) -> list[T]:
    """The tasks' results in order. Tasks are drawn as slots come free, so few are in memory at once.

    An error or Ctrl-C stops them all, and is raised when they have stopped.
    """
    stop, waiting = threading.Event(), enumerate(tasks)
    running: dict[Future[T], int] = {}
    shares: dict[int, float] = {}
    results: dict[int, T] = {}

    def work(number: int, task: Callable[[Report], T]) -> T:
        with stopped_by(stop):
            return task(partial(shares.__setitem__, number))

    with ThreadPoolExecutor(MAX_JOBS, "susulan") as threads:
        try:
            following = next(waiting, None)
            while following or running:
                while following and len(running) < min(slots(), MAX_JOBS):
                    running[threads.submit(work, *following)] = following[0]
                    following = next(waiting, None)
                bar.show(len(results), sum(shares.get(number, 0.0) for number in running.values()))
                for future in wait(running, 0.2, FIRST_COMPLETED).done:
                    results[running.pop(future)] = future.result()
            bar.show(len(results), 0.0)
        finally:
            stop.set()
            bar.close()
    return [results[number] for number in range(len(results))]
