"""The files that commands write: a report, a figure or tables, by the ending of each name."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from susulan.base.errors import InputError
from susulan.base.files import check_all_writable, check_writable
from susulan.cli.output import say
from susulan.language import language
from susulan.present.report.html import REPORTS, write_report
from susulan.present.workbook.export import export_tables

_HELP = (
    "A file to write; may be repeated. .html or .docx: the report. .png, .svg or .pdf: the figure. "
    ".xlsx or .csv: the tables. .h5: the result itself."
)
IMAGES, TABLES = (".png", ".svg", ".pdf"), (".xlsx", ".csv")
Outs = Annotated[list[Path] | None, typer.Option("--out", help=_HELP)]
Lang = Annotated[str, typer.Option(help="Of the report and the figure: en, or id for Indonesian.")]


def check_outputs(paths: list[Path] | None, overwrite: bool, lang: str, *more: str) -> list[Path]:
    with language(lang):  # which refuses any other
        for path in paths or ():
            if path.suffix.lower() not in (*REPORTS, ".h5", *IMAGES, *TABLES, *more):
                raise InputError(f"{path}: --out cannot tell what to write from this ending. {_HELP}")
    return check_all_writable(paths or (), overwrite)


def check_figure(path: Path, overwrite: bool) -> Path:
    if path.suffix.lower() not in IMAGES:
        raise InputError(f"{path}: not the name of an image. End it in .png, .svg or .pdf.")
    return check_writable(path, overwrite)


def write_outputs(result: Any, paths: list[Path], lang: str, overwrite: bool, figure: str = "") -> list[Path]:
    """`figure` is the name of its figure in `su.plot`."""
    written = []
    for path in paths:
        if path.suffix.lower() == ".h5":
            result.save(path, overwrite)
            written.append(path)
        elif path.suffix.lower() in TABLES:
            written += export_tables(result, path, overwrite=overwrite)
        elif path.suffix.lower() in IMAGES:
            written.append(save_plot(figure, result, path, lang, overwrite))
        else:
            written.append(write_report(result, path, lang=lang, overwrite=overwrite))
    return written


def show_written(paths: Iterable[Path]) -> None:
    for path in paths:
        say(f"Wrote {path}")


def save_plot(name: str, source: Any, path: Path, lang: str, overwrite: bool, **options: Any) -> Path:
    """`name` is that of a figure in `su.plot`, and `options` are its own."""
    from susulan import plot
    from susulan.present.figures import style

    figure = style.blank_figure(6.0, 4.4)
    with language(lang):
        getattr(plot, name)(source, figure.add_subplot(), **options)
        style.save_figure(figure, path, overwrite)
    return path
