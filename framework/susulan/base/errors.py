"""The errors and the warning that Susulan raises."""

import difflib
import os
import sys
import traceback
import warnings
from collections.abc import Iterable, Mapping
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from susulan.notes import Note


LISTENERS: ContextVar[tuple[list["Note"], ...]] = ContextVar("listeners", default=())  # each is given every warning


class SusulanError(Exception):
    """The base of every error that a user can act on.

    Example:
        try:
            su.modal("house.toml")
        except su.SusulanError as error:
            print(error)
    """


class InputError(SusulanError, ValueError):
    """A file or an argument is wrong. The message names the place and the cure.

    Example:
        try:
            su.Spectrum2002(7, "medium")
        except su.InputError as error:
            print(error)
    """


class AnalysisError(SusulanError, RuntimeError):
    """An analysis could not start, for instance because the building fails under gravity.

    Example:
        try:
            su.pushover(building)
        except su.AnalysisError as error:
            print(error)
    """


class InternalError(SusulanError, RuntimeError):
    """A mistake in Susulan's own code. Trying again will not help, so a study stops at it.

    Example:
        try:
            su.time_history(building, sequence)
        except su.InternalError as error:
            print(error)  # the text to put in a report of the fault
    """

    @classmethod
    def caught(cls) -> "InternalError":
        """For the exception that is being handled, in a worker whose traceback would otherwise be lost."""
        return cls(f"This is a bug in Susulan, not in your input. Please report it with:\n{traceback.format_exc()}")


class SusulanWarning(UserWarning):
    """A result was computed, but something about it deserves a look.

    `note` is the message. It keeps the `code` and the `fields` that made it, so a program need not match on words.

    Example:
        import warnings
        warnings.simplefilter("error", su.SusulanWarning)  # stop at the first
    """

    @property
    def note(self) -> str:
        """The message."""
        note = self.args[0] if self.args else ""
        return note if isinstance(note, str) else str(note)

    @property
    def code(self) -> str:
        """Empty for a warning that is plain text."""
        return getattr(self.note, "code", "")

    @property
    def fields(self) -> Mapping[str, Any]:
        """The numbers and names in the message, by name."""
        return getattr(self.note, "fields", {})


def warn(note: "Note") -> None:
    """Issue a warning that points at the caller's own line. It takes no plain text, which would go untranslated."""
    for heard in LISTENERS.get():
        heard.append(note)
    package = str(Path(__file__).parents[1]) + os.sep
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(SusulanWarning(note), stacklevel=level)


def suggest(word: str, choices: Iterable[str]) -> "Note":
    """A sentence that offers the nearest of `choices`, or lists them."""
    from susulan.notes import Note  # it needs NumPy, which `import susulan` does without

    by_case = {choice.lower(): choice for choice in choices}
    if nearest := difflib.get_close_matches(word.lower(), by_case, n=1, cutoff=0.6):
        return Note("did_you_mean", name=repr(by_case[nearest[0]]))
    names = list(by_case.values())
    if not names:
        return Note("no_choices")
    return Note("choose_from", names=", ".join(names[:30] + (["..."] if len(names) > 30 else [])))
