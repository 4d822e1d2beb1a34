"""Work done in an exact copy of this process, which leaves the process itself as it was."""

import os
import pickle
import sys
from collections.abc import Iterator
from typing import Any, NoReturn

from susulan.base.errors import InternalError, SusulanError
from susulan.notes import Note
from susulan.workers.process import WorkerLostError, describe_exit

CAN_FORK = sys.platform == "linux"  # Windows has no fork, and macOS's system libraries do not survive one
_FINISHED = 77  # not 0, with which OpenSees may itself give up


def in_copy(work: Iterator[Any]) -> Iterator[Any]:
    """What `work`, a generator that has not begun, yields when a fork of this process runs it."""
    ours, theirs = os.pipe()
    if not (child := os.fork()):
        os.close(ours)
        _send(work, theirs)
    os.close(theirs)
    with os.fdopen(ours, "rb") as pipe:
        try:
            while pipe.peek(1):
                message = pickle.load(pipe)
                if isinstance(message, SusulanError):
                    raise message
                yield message
        except (EOFError, pickle.UnpicklingError):  # it died in the middle of a message
            pass
        finally:
            code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if code != _FINISHED:
        raise WorkerLostError(Note("exit_in_silence", exit=describe_exit(code)))


def _send(work: Iterator[Any], descriptor: int) -> NoReturn:
    code = 1
    try:
        with os.fdopen(descriptor, "wb") as pipe:
            try:
                for message in work:
                    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
                    pipe.flush()
            except SusulanError as error:
                pickle.dump(error, pipe)
            except MemoryError:
                raise
            except Exception:
                pickle.dump(InternalError.caught(), pipe)
        code = _FINISHED
    finally:
        os._exit(code)
