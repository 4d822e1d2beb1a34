"""Lets a study script run by itself, with the options of `susulan thesis`."""

import sys

from susulan.base.files import PathLike
from susulan.cli import main


def run_script(path: PathLike) -> None:
    """Run a study script as `susulan thesis` does, with the options on the command line.

    Args:
        path: The script, which defines `study(rerun)`.

    Example:
        if __name__ == "__main__":
            su.run_script(__file__)
    """
    sys.argv[1:1] = ["thesis", str(path)]
    main()
