"""The child process in which OpenSees runs: `python -m susulan.engine.worker`.

It reads pickled jobs from its standard input and writes what they yield to its standard output.
"""

import os
import pickle
import pkgutil
import queue
import sys
import threading
import traceback
from typing import IO, Any

from susulan.errors import SusulanError


def _listen(source: IO[bytes], jobs: "queue.Queue[Any]") -> None:
    try:
        while True:
            jobs.put(pickle.load(source))
    except EOFError:  # the parent is gone, or is done with us
        os._exit(0)
    except BaseException:
        traceback.print_exc()
        os._exit(1)


def main() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever OpenSees prints goes to the log

    def send(kind: str, value: object) -> None:
        pickle.dump((kind, value), replies, pickle.HIGHEST_PROTOCOL)
        replies.flush()

    # The first job is read before a thread blocks on the pipe: on Windows that would stall loading DLLs.
    job = pickle.load(sys.stdin.buffer)
    jobs: queue.Queue[Any] = queue.Queue()
    listener = threading.Thread(target=_listen, args=(sys.stdin.buffer, jobs), daemon=True)
    while True:
        try:
            function = pkgutil.resolve_name(job[0])
            if not listener.ident:
                listener.start()
            for item in function(*job[1]):
                send("item", item)
            send("done", None)
        except SusulanError as error:
            send("error", error)
        job = jobs.get()


if __name__ == "__main__":
    main()
