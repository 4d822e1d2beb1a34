"""Jobs that misbehave as OpenSees does."""

import ctypes
import faulthandler
import os
import signal
import subprocess
import sys

from susulan.base.errors import AnalysisError


def count(n):
    print("chatter")
    yield from range(n)


def pid():
    yield os.getpid()


def refuse():
    yield 0
    raise AnalysisError("it does not stand")


def die(how):
    yield 0
    if how == "segfault" and sys.platform == "win32":  # ctypes would turn a real one into an OSError
        faulthandler._read_null()
    elif how == "segfault":
        os.kill(os.getpid(), signal.SIGSEGV)
    os.write(2, b"zero length\n")
    os._exit(0)


def hang(with_child=False):
    """In C and holding Python's lock, as OpenSees would."""
    if sys.platform == "win32":
        sleeper = [sys.executable, "-c", "import time; time.sleep(120)"]
        yield [os.getpid(), *([subprocess.Popen(sleeper).pid] if with_child else [])]
        ctypes.PyDLL("kernel32").Sleep(120_000)
        return
    child = os.fork() if with_child else None
    if child != 0:
        yield [os.getpid(), *([child] if child else [])]
    ctypes.PyDLL(None).sleep(120)


def mistake():
    yield [][0]
