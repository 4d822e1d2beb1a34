"""A whole report in one file: a web page that needs no network, or a Word document."""

import os
from base64 import b64encode
from collections.abc import Callable, Mapping
from datetime import date
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from susulan._version import __version__
from susulan.base.arguments import check_range
from susulan.base.errors import InputError
from susulan.base.files import PathLike, atomic_write, check_writable
from susulan.language import language, message, tr
from susulan.present.workbook.sources import assessed, is_pushovers, opened
from susulan.results import Results
from susulan.results.shape import Result

if TYPE_CHECKING:
    from susulan.present.report.pages.page import Page

REPORTS = ".html", ".htm", ".docx"
_FOLDER = Path(__file__).with_name("pages")


def write_report(
    source: Any,
    path: PathLike,
    *,
    lang: str = "en",
    title: str | None = None,
    notes: str = "",
    tables: Mapping[str, pd.DataFrame] | None = None,
    figures: Mapping[str, Any] | None = None,
    drift_limit: float | None = None,
    overwrite: bool = False,
) -> Path:
    """Write a report as one HTML file, which needs no network, or as a Word document.

    A push meets the demand that it was saved with, or else its [site]'s. For another, give `su.performance`'s result.

    Args:
        source: Any analysis, fit or comparison, or a results file.
        path: A name that ends in .html or .docx.
        lang: "en", or "id" for Indonesian.
        title: In place of the building's or the study's name.
        notes: Your own plain text, with a blank line between paragraphs.
        tables: Your own DataFrames, by caption. They come before the report's.
        figures: Likewise your own matplotlib figures.
        drift_limit: The story drift ratio against which runs and studies are judged, in place of their objective's.
        overwrite: Whether to replace a file that is there.

    Returns:
        The path written.

    Raises:
        InputError: If the source has no report, or `path` is taken.

    Example:
        su.write_report(run, "report.html", lang="id")
    """
    from susulan.present.figures.style import offscreen
    from susulan.present.report.pages.page import for_print

    if Path(path).suffix.lower() not in REPORTS:
        raise InputError(f"{path}: a report is a web page or a Word document. End its name in .html or .docx.")
    in_word = Path(path).suffix.lower() == ".docx"
    path = check_writable(path, overwrite)
    if drift_limit is not None:
        check_range("drift_limit", drift_limit, 1e-5, 0.5, "It is a ratio: 0.02 is 2 %.")
    with language(lang), offscreen(), for_print(in_word):
        users_tables, users_pictures = _extras(tables or {}, figures or {})
        page = _page(result := opened(source), drift_limit)
        page.title = title or page.title
        page.tables[:0], page.pictures[:0] = users_tables, users_pictures
        if isinstance(source, str | os.PathLike):
            page.provenance = {tr("Results file"): Path(source).name} | page.provenance
        page.provenance[tr("Report written")] = f"{date.today().isoformat()}, Susulan {__version__}"
        paragraphs = [part.strip() for part in str(notes).replace("\r\n", "\n").split("\n\n") if part.strip()]
        if in_word:
            from susulan.present.report.methods import methods_of
            from susulan.present.report.word import document

            data = document(page, lang, paragraphs, methods_of(result))
        else:
            data = _render(page, lang, paragraphs).encode(errors="replace")  # the script's hash counts line ends
    with atomic_write(path, overwrite) as temporary:
        temporary.write_bytes(data)
    return path


def _page(source: Any, limit: float | None) -> "Page":
    from susulan.present.report.pages import assessment, check, evaluation, fits, pushover, retrofits, risk, run, study

    if is_pushovers(source):
        return pushover.pushover_page(assessed(source))
    if not isinstance(source, Result):
        raise InputError(
            f"A report is of a result, such as a run, a study or a code check, and not of a {type(source).__name__}. "
            "For several runs, give the file that su.save_results writes."
        )
    pages: dict[str, Callable[[Any], Page]] = {
        "time history": partial(study.study_page if isinstance(source, Results) else run.run_page, own_limit=limit),
        "ida": study.ida_page,
        "ida comparison": study.comparison_page,
        "fragility": fits.fit_page,
        "state fragility": fits.states_page,
        "risk": risk.risk_page,
        "assessment": assessment.assessment_page,
        "evaluation": evaluation.evaluation_page,
        "check": check.check_page,
        "retrofits": retrofits.retrofits_page,
    }
    return pages.get(source.kind, _plain_page)(source)


def _plain_page(result: Result) -> "Page":
    """Its conclusion, its warnings and its tables."""
    from susulan.present.report.pages.cells import table
    from susulan.present.report.pages.page import Page

    page = Page.led_by(result.conclusion, message(result.kind), getattr(result, "building", result).name)  # type: ignore[union-attr]
    page.warnings = [*map(message, result.warnings)]
    captions = {
        "table": tr("Modes"),
        "modes": tr("Modes"),
        "shapes": tr("Mode shapes"),
        "floors": tr("Floors"),
        "stories": tr("Stories"),
        "members": tr("Forces at the ends of members"),
    }
    page.tables = [table(captions.get(name, name), own) for name, own in result.tables.items()]
    return page


def _extras(tables: Mapping[str, pd.DataFrame], figures: Mapping[str, Any]) -> tuple[list[Any], list[Any]]:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from susulan.present.report.pages.cells import users_table
    from susulan.present.report.pages.page import picture

    for name, given, kinds in (("tables", tables, (pd.DataFrame,)), ("figures", figures, (Figure, Axes))):
        if not isinstance(given, Mapping) or not all(isinstance(item, kinds) for item in given.values()):
            raise InputError(f'{name} takes a dict from captions to {kinds[0].__name__}s, as in {{"Caption": ...}}.')
    return (
        [users_table(str(caption), frame) for caption, frame in tables.items()],
        [picture(str(caption), drawn) for caption, drawn in figures.items()],
    )


def _render(page: "Page", lang: str, notes: list[str]) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_FOLDER),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    style, script = ((_FOLDER / f"report.{kind}").read_text(encoding="utf-8") for kind in ("css", "js"))
    return environment.get_template("report.html").render(
        page=page,
        lang=lang,
        tr=tr,
        notes=notes,
        style=style,
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )
