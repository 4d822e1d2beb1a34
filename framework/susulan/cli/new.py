from importlib import resources
from pathlib import Path
from typing import Annotated

import typer

from susulan.base.files import atomic_write
from susulan.cli.output import Overwrite, say


def new(
    file: Annotated[Path, typer.Argument(help="The building file to write.")] = Path("building.toml"),
    out: Annotated[Path | None, typer.Option(help="The same as FILE.")] = None,
    overwrite: Overwrite = False,
) -> None:
    """Write a commented building file that runs as it is."""
    path = out or file
    path = path if path.suffix or path.is_dir() else path.with_suffix(".toml")
    with atomic_write(path, overwrite) as temporary:
        temporary.write_bytes(resources.files("susulan.building").joinpath("starter.toml").read_bytes())
    say(f'Wrote {path}. Edit it, then try: susulan modal "{path}"')
