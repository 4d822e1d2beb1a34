"""One HTML file that holds a whole report and needs no network."""

import os
from base64 import b64encode
from collections.abc import Mapping
from datetime import date
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from susulan._version import __version__
from susulan.arguments import check_range
from susulan.assessment.check import Check
from susulan.assessment.fitting.curve import Fragility
from susulan.assessment.risk.decision import AftershockRisk
from susulan.assessment.risk.states import StateFragility
from susulan.errors import InputError
from susulan.files import PathLike, atomic_write, check_writable
from susulan.language import language, tr
from susulan.results import Results, Run
from susulan.study.ida_comparison import IdaComparison
from susulan.study.ida_results import Ida
from susulan.study.retrofits import RetrofitComparison
from susulan.tables.sources import assessed, is_pushovers, opened

if TYPE_CHECKING:
    from susulan.report.pages.page import Page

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
    """Write a report as one HTML file, which needs no network.

    A push meets the demand that it was saved with, or else its [site]'s. For another, give `su.performance`'s result.

    Args:
        source: Any analysis, fit or comparison, or a results file.
        path: A name that ends in .html.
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
    from susulan.figures.style import offscreen

    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: a report is a web page. End its name in .html, and print it for a PDF.")
    path = check_writable(path, overwrite)
    if drift_limit is not None:
        check_range("drift_limit", drift_limit, 1e-5, 0.5, "It is a ratio: 0.02 is 2 %.")
    with language(lang), offscreen():
        users_tables, users_pictures = _extras(tables or {}, figures or {})
        page = _page(opened(source), drift_limit)
        page.title = title or page.title
        page.tables[:0], page.pictures[:0] = users_tables, users_pictures
        if isinstance(source, str | os.PathLike):
            page.provenance = {tr("Results file"): Path(source).name} | page.provenance
        page.provenance[tr("Report written")] = f"{date.today().isoformat()}, Susulan {__version__}"
        text = _render(page, lang, str(notes))
    with atomic_write(path, overwrite) as temporary:
        temporary.write_bytes(text.encode(errors="replace"))  # as bytes, since the script's hash counts line ends
    return path


def _page(source: Any, limit: float | None) -> "Page":
    from susulan.report.pages import check, fits, pushover, retrofits, risk, run, study

    if isinstance(source, Run):
        return run.run_page(source, limit)
    if isinstance(source, Results):
        return study.study_page(source, limit)
    if isinstance(source, Ida):
        return study.ida_page(source)
    if isinstance(source, IdaComparison):
        return study.comparison_page(source)
    if isinstance(source, Fragility):
        return fits.fit_page(source)
    if isinstance(source, StateFragility):
        return fits.states_page(source)
    if isinstance(source, AftershockRisk):
        return risk.risk_page(source)
    if isinstance(source, Check):
        return check.check_page(source)
    if isinstance(source, RetrofitComparison):
        return retrofits.retrofits_page(source)
    if is_pushovers(source):
        return pushover.pushover_page(assessed(source))
    raise InputError(
        f"A report is of a run, a study, an IDA, a fit, a risk, a code check or pushovers, "
        f"not of a {type(source).__name__}. "
        "For several runs, give the file that su.save_results writes."
    )


def _extras(tables: Mapping[str, pd.DataFrame], figures: Mapping[str, Any]) -> tuple[list[Any], list[Any]]:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from susulan.report.pages.cells import users_table
    from susulan.report.pages.page import picture

    for name, given, kinds in (("tables", tables, (pd.DataFrame,)), ("figures", figures, (Figure, Axes))):
        if not isinstance(given, Mapping) or not all(isinstance(item, kinds) for item in given.values()):
            raise InputError(f'{name} takes a dict from captions to {kinds[0].__name__}s, as in {{"Caption": ...}}.')
    return (
        [users_table(str(caption), frame) for caption, frame in tables.items()],
        [picture(str(caption), drawn) for caption, drawn in figures.items()],
    )


def _render(page: "Page", lang: str, notes: str) -> str:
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
        notes=[part.strip() for part in notes.replace("\r\n", "\n").split("\n\n") if part.strip()],
        style=style,
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )
