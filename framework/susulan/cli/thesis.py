import inspect
import runpy
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from susulan.base import bundled
from susulan.base.errors import InputError, suggest
from susulan.cli import study_options as shared
from susulan.cli.output import AsJson, say, show_json, show_problem, show_table
from susulan.rerun import Rerun


def thesis(
    name: Annotated[
        str | None,
        typer.Argument(metavar="NAME", help="A bundled study, or the folder of your copy. Leave it out for a list."),
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Run a small part, in a minute or two.")] = False,
    out: Annotated[
        Path | None, typer.Option(help="The folder to write to, or to resume; a new one by default.")
    ] = None,
    records: Annotated[Path | None, typer.Option(help="A folder with the study's own records.")] = None,
    jobs: shared.Jobs = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace the reports. Runs are resumed.")] = False,
    as_json: AsJson = False,
) -> None:
    """Rerun a published study, and set our numbers beside its own."""
    if name is None:
        _list(as_json)
        return
    script = _script(name)
    title, study = _load(script)
    rerun = Rerun(
        script.with_name("published.csv"),
        out,
        title=title,
        quick=quick,
        records=records,
        jobs=jobs,
        overwrite=overwrite,
    )
    try:
        files = rerun.finish(study(rerun))
    except KeyboardInterrupt:
        show_problem("Stopped", f'Finished runs are kept. To resume, give --out "{rerun.out}".')
        raise typer.Exit(130) from None
    if as_json:
        about = {key: getattr(rerun, key) for key in ("name", "title", "quick", "seconds", "notes", "headlines")}
        show_json(about | {"verdicts": rerun.verdicts, "comparison": rerun.comparison, "files": files})
        return
    say(f"{rerun.title}\n", "bold")
    for note in rerun.notes:
        say(f"{note}\n")
    for caption, table in rerun.headlines.items():
        show_table(table, caption)
    show_table(rerun.verdicts.tail(1), "Published values by verdict")
    say(f"Wrote {', '.join(file.name for file in files)} in {rerun.out.resolve()}")


def _bundled() -> dict[str, Path]:
    return {script.parent.name: script for script in sorted(bundled.folder("studies").glob("*/study.py"))}


def _list(as_json: bool) -> None:
    titles = {name: _load(script)[0] for name, script in _bundled().items()}
    if as_json:
        show_json({"folder": bundled.folder("studies"), "studies": titles})
        return
    for name, title in titles.items():
        say(f"{name:<10} {title}")
    say(f"\nTheir scripts, to read or to copy, are in {bundled.folder('studies')}")


def _script(name: str) -> Path:
    """A bare name is a bundled study first, so that no script of the same name runs unasked."""
    known, path = _bundled(), Path(name[:4000])
    if name.lower() in known:
        return known[name.lower()]
    script = path if path.suffix == ".py" else path / "study.py"
    try:
        if script.is_file():
            return script
    except OSError:
        pass
    raise InputError(f"{name[:200]!r} is neither a bundled study nor a folder with a study.py. {suggest(name, known)}")


def _load(script: Path) -> tuple[str, Callable[[Rerun], object]]:
    """The first line of the script's docstring, and its function `study`."""
    names = runpy.run_path(str(script))
    if not callable(names.get("study")):
        raise InputError(f"{script}: a study script must define the function study(rerun).")
    return inspect.cleandoc(names["__doc__"] or "").partition("\n")[0].rstrip("."), names["study"]
