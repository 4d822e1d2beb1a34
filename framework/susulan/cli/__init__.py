"""The `susulan` command: parse, call the library, print."""

import sys
import warnings

from susulan.base.errors import SusulanError, SusulanWarning


def main() -> None:
    from susulan.base.files import guarding_inputs
    from susulan.cli.app import app_for
    from susulan.cli.output import show_problem

    def show_warning(message: Warning | str, *_: object, **__: object) -> None:
        show_problem("Warning", str(message))

    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # Windows gives a file or a pipe its old code page, which lacks letters of users' names.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    with warnings.catch_warnings(), guarding_inputs():
        warnings.simplefilter("default", SusulanWarning)
        warnings.showwarning = show_warning
        try:
            app_for("".join(sys.argv[1:2]))(prog_name="susulan")
        except SusulanError as error:
            show_problem("Error", str(error))
            sys.exit(2)
