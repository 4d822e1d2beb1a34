"""Reading users' files however they were saved, and writing ours without losing theirs."""

import errno
import json
import os
import shutil
import sys
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from itertools import count
from pathlib import Path, PureWindowsPath

from pathvalidate import is_valid_filename

from susulan.base.arguments import check_flag
from susulan.base.errors import InputError

PathLike = str | os.PathLike[str]
_LONGEST_NAME = 245  # bytes: file systems take 255, and a study adds an ending
_LONGEST_PATH = 32_000  # no system takes more, and Windows would not say so with an OSError
_WINDOWS = sys.platform == "win32"
_IN_USE = (5, 32, 33)  # Windows's codes: access denied, a sharing violation and a lock violation
_PATIENCE = (0.05, 0.1, 0.2, 0.4)  # s between tries; a virus scanner holds each new file for a moment
OPEN_ELSEWHERE = "the file is open in another program, or in this one. Close it there, and try again."


def as_path(given: object) -> Path:
    if not isinstance(given, str | os.PathLike) or not str(given).strip():
        raise InputError(f"Expected the name of a file, not {given!r:.60}.")
    path = Path(given)
    if (
        "\0" in str(path)
        or len(str(path)) > _LONGEST_PATH
        or any(len(os.fsencode(part)) > _LONGEST_NAME for part in path.parts)
    ):
        raise InputError(f"{str(path)!r:.80} cannot be a file's name: it is too long, or holds a control character.")
    return path


_INPUTS: ContextVar[set[Path] | None] = ContextVar("inputs", default=None)


def read_bytes(path: PathLike, limit_mb: float) -> bytes:
    """The bytes of a file, refused at once if it is larger than `limit_mb`."""
    path, limit = as_path(path), int(limit_mb * 1e6)
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Name a file inside it.")
        with path.open("rb") as file:
            data = b"" if path.stat().st_size > limit else file.read(limit + 1)
            if len(data) > limit or path.stat().st_size > limit:
                raise InputError(f"{path}: the file is over the limit of {limit_mb:g} MB. Is it the right one?")
            if (read := _INPUTS.get()) is not None:
                read.add(path.resolve())
            return data
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check the name and the current folder.") from None
    except OSError as error:
        raise unreadable(path, error) from None


def unreadable(path: Path, error: OSError) -> InputError:
    if _WINDOWS and isinstance(error, PermissionError) and is_in_use(path):
        return InputError(f"{path}: {OPEN_ELSEWHERE}")
    return InputError(f"{path}: cannot be read ({error.strerror}). Check its name, and that you may read it.")


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16 or a Windows code page, with every line ending turned into LF."""
    from bs4 import UnicodeDammit  # it tries these in order; charset-normalizer guesses, and misreads short UTF-8

    text = data and UnicodeDammit(data, user_encodings=[json.detect_encoding(data), "cp1252", "latin-1"]).unicode_markup
    return (text or "").lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def check_writable(path: PathLike, overwrite: bool) -> Path:
    """Refuse a target that is taken or cannot be written, so that this is known before a long run."""
    path = check_place(path, overwrite)
    check_replaceable(path)
    return path


def check_place(path: PathLike, overwrite: bool = True) -> Path:
    """Refuse a name that is taken, that is illegal, or that lies where no file can be made."""
    path = as_path(path)
    try:
        _check_name(path, overwrite)
        _rehearse(path)
    except OSError as error:
        raise unwritable(path, error) from None
    return path


def check_replaceable(path: Path) -> None:
    """Windows does not let a file that is read-only or open be replaced."""
    if _WINDOWS and path.is_file():
        if not os.access(path, os.W_OK):
            raise InputError(f"{path}: the file is read-only. Clear that in its Properties, or choose another name.")
        if is_in_use(path):
            raise InputError(f"{path}: {OPEN_ELSEWHERE}")


def is_in_use(path: Path) -> bool:
    """Whether a program holds the file open, on Windows. Renaming it to its own name fails then, and is harmless."""
    try:
        replace_file(path, path)
    except OSError as error:
        return getattr(error, "winerror", None) in _IN_USE
    return False


def windows_fault(path: PathLike) -> str:
    """Why Windows would refuse this name, or quietly make something else of it; or nothing."""
    pure = PureWindowsPath(path)
    for part in (part for part in pure.parts[bool(pure.anchor) :] if part != ".."):
        if not is_valid_filename(part, platform="windows"):  # run:1.h5 would be a hidden stream of the file run
            return (
                f"Windows does not allow the name {part!r}: a device's, or with <>:\"|?* or a point or space at its end"
            )
    return ""


def _check_name(path: Path, overwrite: bool) -> None:
    check_flag("overwrite", overwrite)
    if _WINDOWS and (fault := windows_fault(path)):
        raise InputError(f"{path}: {fault}. Choose another name.")
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Name a file inside it.")
    if path.exists() and any(path.samefile(read) for read in _INPUTS.get() or () if read.exists()):
        raise InputError(f"{path}: this is one of the command's own inputs. Choose another name.")
    if path.exists() and not overwrite:
        raise TakenError(f"{path}: the file exists.")


class TakenError(InputError):
    """A name is in use. `fact` says by what, without the cure."""

    def __init__(self, fact: str) -> None:
        super().__init__(fact)
        self.fact = fact

    def __str__(self) -> str:
        return f"{self.fact} Choose another name, or replace it with overwrite=True (--overwrite on the command line)."


def check_all_writable(paths: Iterable[PathLike], overwrite: bool) -> list[Path]:
    """One flag would replace them all, so the refusal names every one that is taken."""
    checked = [check_writable(path, True) for path in dict.fromkeys(paths)]
    check_flag("overwrite", overwrite)
    if not overwrite and (taken := [path for path in checked if path.exists()]):
        others = (
            f" So do {', '.join(path.name for path in taken[1:])}, which would be replaced too." if taken[1:] else ""
        )
        raise TakenError(f"{taken[0]}: the file exists.{others}")
    return checked


@contextmanager
def never_replacing() -> Iterator[None]:
    """For a file that the user did not name. `overwrite` would be no cure for it, or would cost other finished runs."""
    try:
        yield
    except TakenError as error:
        raise InputError(f"{error.fact} Move it away, or choose another name for the output.") from None


@contextmanager
def guarding_inputs() -> Iterator[None]:
    """Within this, no file that has been read may be written, whatever `overwrite` says."""
    token = _INPUTS.set(set())
    try:
        yield
    finally:
        _INPUTS.reset(token)


def _nearest_folder(path: Path) -> Path:
    folder = next((parent for parent in path.absolute().parents if parent.exists()), None)
    if folder is None:
        raise InputError(
            f"{path}: there is no drive or share {path.absolute().anchor}. Connect it, or choose another place."
        )
    if not folder.is_dir():
        raise InputError(f"{path}: {folder} is not a folder that can be written to. Choose another place.")
    return folder


def _rehearse(path: Path) -> None:
    """Make and remove a file of nearly the same name. Nothing else tells what a drive or a share will allow."""
    folder = _nearest_folder(path)
    first, *rest = (part for part in path.absolute().relative_to(folder).parts if part != "..")
    trial = folder / f".{uuid.uuid4().hex[:4]}{first}.tmp"
    try:
        trial.joinpath(*rest).parent.mkdir(parents=True, exist_ok=True)
        trial.joinpath(*rest).touch()
    finally:
        with suppress(OSError):
            shutil.rmtree(trial) if rest else trial.unlink()


def unwritable(path: Path, error: OSError) -> InputError:
    """What a failure to write `path` means, with its cure."""
    if _WINDOWS and isinstance(error, PermissionError) and is_in_use(path):
        return InputError(f"{path}: {OPEN_ELSEWHERE}")
    if error.errno in (errno.ENOSPC, errno.EFBIG):
        cure = "Free some disk space, or choose another place."
    elif error.errno == errno.ENAMETOOLONG or (_WINDOWS and len(str(path.absolute())) > 230):
        cure = "Its path may be too long: choose a shorter name, or a folder nearer the top of the drive."
    elif error.errno == errno.EINVAL:
        cure = "This drive does not take such a name. Choose another name."
    else:
        cure = "Choose another place."
    return InputError(f"{path}: could not be written ({error.strerror or error}). {cure}")


def replace_file(source: Path, target: Path) -> None:
    for pause in _PATIENCE if _WINDOWS else ():
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


@contextmanager
def atomic_write(path: PathLike, overwrite: bool) -> Iterator[Path]:
    """Give a temporary path to write to, and rename it to `path` once it is whole."""
    path = as_path(path)
    temporary = path.parent / f".{uuid.uuid4().hex[:12]}.tmp"
    try:
        _check_name(path, overwrite)
        _nearest_folder(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        _check_name(path, overwrite)  # something may have taken it meanwhile
        replace_file(temporary, path)
    except OSError as error:
        raise unwritable(path, error) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def new_folder(name: str) -> Path:
    """A path under the current folder that nothing has taken yet: name, name-2, name-3..."""
    return next(path for k in count(1) if not (path := Path(name if k == 1 else f"{name}-{k}")).exists())
