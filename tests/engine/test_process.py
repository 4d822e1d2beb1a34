import os
import subprocess
import sys
import threading

import pytest

from study.hut import running, wait_for
from susulan.base.errors import AnalysisError, InternalError
from susulan.workers import lifetime
from susulan.workers.process import Stopped, Worker, WorkerLostError, describe_exit, stopped_by, stream


def test_a_worker_is_quiet_and_outlasts_its_thread_and_an_error(capfd):
    first = []
    thread = threading.Thread(target=lambda: first.extend(stream("engine.jobs:pid")))
    thread.start()
    thread.join()
    assert list(stream("engine.jobs:count", 3)) == [0, 1, 2]
    with pytest.raises(AnalysisError, match="does not stand"):
        list(stream("engine.jobs:refuse"))
    assert list(stream("engine.jobs:pid")) == first != [os.getpid()]
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("how", "words"), [("segfault", "access violation.*(SIGSEGV|0xC0000005)"), ("exit", "exit code 0: zero length")]
)
def test_a_dead_worker_is_an_error_that_says_how(how, words):
    with pytest.raises(WorkerLostError, match=words) as lost:
        list(stream("engine.jobs:die", how))
    assert lost.value.status == "crashed"


def test_a_hung_worker_is_killed_at_its_time_limit():
    (pid,) = stream("engine.jobs:pid")
    with pytest.raises(WorkerLostError, match="time limit of 0.2 s") as lost:
        list(stream("engine.jobs:hang", timeout=0.2))
    assert lost.value.status == "timeout"
    assert not running(pid)


def test_a_hung_worker_and_its_child_are_killed_on_request():
    stop = threading.Event()
    with stopped_by(stop), pytest.raises(Stopped):
        for pids in stream("engine.jobs:hang", True):  # noqa: B007
            stop.set()
    wait_for(lambda: not any(map(running, pids)), 10)


def test_no_hung_worker_outlives_a_killed_parent_even_if_that_has_forked():
    script = (
        "import os, sys\n"
        "from susulan.workers.process import stream\n"
        "for pids in stream('engine.jobs:hang', True):\n"
        "    if hasattr(os, 'fork') and not os.fork():\n"
        "        sys.stdin.read(), os._exit(0)\n"
        "    print(*pids, flush=True)\n"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen([sys.executable, "-c", script], env=environment, **pipes) as parent:
        pids = [int(word) for word in parent.stdout.readline().split()]
        assert len(pids) == 2 and all(map(running, pids))
        parent.kill()
        wait_for(lambda: not any(map(running, pids)), 10)


def test_a_python_error_in_the_worker_is_ours_and_has_its_traceback():
    with pytest.raises(InternalError, match=r"(?s)bug in Susulan.*in mistake.*IndexError"):
        list(stream("engine.jobs:mistake"))


def test_windows_exit_codes_are_put_in_words():
    assert "access violation" in describe_exit(3221225477) and "stack overflow" in describe_exit(3221225725)


def test_closing_does_not_wait_for_a_blocked_pipe(monkeypatch):
    worker = Worker()
    hung = worker.stream("engine.jobs:hang")
    next(hung)
    worker._submit("engine.jobs:count", (bytes(10_000_000),))  # more than the pipe holds, and nobody reads it
    wait_for(worker._requests.empty)
    with monkeypatch.context() as patch:
        patch.setattr(lifetime, "kill", lambda process: None)  # as when the end of the pipe outlives the worker
        closing = threading.Thread(target=worker.close, daemon=True)
        closing.start()
        closing.join(20)
    stuck = closing.is_alive()
    lifetime.kill(worker.process)
    assert not stuck
