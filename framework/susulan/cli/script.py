"""Lets a study script run by itself, with the options of `susulan thesis`."""

import sys

from susulan.cli import main
from susulan.files import PathLike


def run_script(path: PathLike) -> None:
    """End a study script with `if __name__ == "__main__": su.run_script(__file__)`."""
    sys.argv[1:1] = ["thesis", str(path)]
    main()
