"""The files that `risk` and `fragility` write: a report, a figure or tables, by the ending of each name."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from susulan.base.errors import InputError
from susulan.base.files import check_all_writable, check_writable
from susulan.language import language
from susulan.present.report.html import write_report
from susulan.present.workbook.export import export_tables

_HELP = (
    "A file to write; may be repeated. .html: the report. .png, .svg or .pdf: the figure. .xlsx or .csv: the tables. "
    ".h5: the result itself."
)
_IMAGES, _TABLES = (".png", ".svg", ".pdf"), (".xlsx", ".csv")
Outs = Annotated[list[Path] | None, typer.Option("--out", help=_HELP)]
Lang = Annotated[str, typer.Option(help="Of the report and the figure: en, or id for Indonesian.")]


def check_outputs(paths: list[Path] | None, overwrite: bool, lang: str, *more: str) -> list[Path]:
    with language(lang):  # which refuses any other
        for path in paths or ():
            if path.suffix.lower() not in (".html", ".htm", ".h5", *_IMAGES, *_TABLES, *more):
                raise InputError(f"{path}: --out cannot tell what to write from this ending. {_HELP}")
    return check_all_writable(paths or (), overwrite)


def check_figure(path: Path, overwrite: bool) -> Path:
    if path.suffix.lower() not in _IMAGES:
        raise InputError(f"{path}: not the name of an image. End it in .png, .svg or .pdf.")
    return check_writable(path, overwrite)


def write_outputs(result: Any, figure: str, paths: list[Path], lang: str, overwrite: bool) -> list[Path]:
    """`figure` is the name of its figure in `su.plot`."""
    written = []
    for path in paths:
        if path.suffix.lower() == ".h5":
            result.save(path, overwrite)
            written.append(path)
        elif path.suffix.lower() in _TABLES:
            written += export_tables(result, path, overwrite=overwrite)
        elif path.suffix.lower() in _IMAGES:
            written.append(save_plot(lambda plot, ax: getattr(plot, figure)(result, ax), path, lang, overwrite))
        else:
            written.append(write_report(result, path, lang=lang, overwrite=overwrite))
    return written


def save_plot(draw: Callable[[Any, Any], object], path: Path, lang: str, overwrite: bool) -> Path:
    """`draw` is given `su.plot` and the axes."""
    from susulan import plot
    from susulan.present.figures import style

    figure = style.blank_figure(6.0, 4.4)
    with language(lang):
        draw(plot, figure.add_subplot())
        style.save_figure(figure, path, overwrite)
    return path
