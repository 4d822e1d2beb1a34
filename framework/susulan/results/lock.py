"""One study at a time on a file. The lock is the operating system's, so it ends with its holder however that ends."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from susulan.base.errors import InputError, warn
from susulan.notes import Note


@contextmanager
def locked(path: Path) -> Iterator[None]:
    from filelock import FileLock, Timeout

    with ExitStack() as held:
        try:
            held.enter_context(FileLock(f"{path}.lock", timeout=0))
        except Timeout:
            raise InputError(
                f"{path}: another study is writing to this file. Wait for it or stop it, or choose another name."
            ) from None
        except (NotImplementedError, OSError):
            warn(Note("no_file_locks", path=path))
        try:
            yield
        finally:
            with suppress(OSError):  # Windows removes it on release
                Path(f"{path}.lock").unlink()
