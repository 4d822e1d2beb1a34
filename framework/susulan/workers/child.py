"""The child process in which OpenSees runs: `python -m susulan.workers.child`.

It reads pickled jobs from its standard input and writes what they yield to its standard output.
It starts no thread, so that it is safe to fork.
"""

import os
import pickle
import pkgutil
import sys

from susulan.base.errors import InternalError, SusulanError
from susulan.workers import lifetime


def main() -> None:
    lifetime.hold()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever OpenSees prints goes to the log

    def send(kind: str, value: object) -> None:
        pickle.dump((kind, value), replies, pickle.HIGHEST_PROTOCOL)
        replies.flush()

    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        job, arguments = pickle.load(sys.stdin.buffer)
        try:
            for item in pkgutil.resolve_name(job)(*arguments):
                send("item", item)
            send("done", None)
        except SusulanError as error:
            send("error", error)
        except MemoryError:
            raise
        except Exception:
            send("error", InternalError.caught())


if __name__ == "__main__":
    main()
