"""The parts of a report, ready for its template."""

import io
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from susulan.base.conclusion import Conclusion
from susulan.language import message
from susulan.present.figures.style import any_script
from susulan.present.report.pages.cells import PageTable

Tone = Literal["good", "caution", "bad", "neutral"]
_LARGEST_SVG = 400_000  # bytes; a drawing of thousands of members is smaller as pixels
_PRINT_DPI = 300
_in_pixels = ContextVar("in_pixels", default=False)


@contextmanager
def for_print(wanted: bool) -> Iterator[None]:
    """Pictures that are made meanwhile are PNG, which every version of Word shows."""
    token = _in_pixels.set(wanted)
    try:
        yield
    finally:
        _in_pixels.reset(token)


@dataclass(frozen=True)
class Picture:
    caption: str
    uri: str
    width: float  # inches


class Placard(NamedTuple):
    """A first page that is printed and posted on the building."""

    colour: str
    word: str
    caveat: str
    blanks: list[str]  # to be filled in by hand


@dataclass
class Page:
    kind: str
    title: str
    tone: Tone
    verdict: str
    findings: list[str] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)  # for the verdict
    warnings: list[str] = field(default_factory=list)
    more_warnings: list[str] = field(default_factory=list)  # those that are like one of the above
    pictures: list[Picture] = field(default_factory=list)
    tables: list[PageTable] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    inputs: list[PageTable] = field(default_factory=list)  # shown with the assumptions
    provenance: dict[str, str] = field(default_factory=dict)
    sources: list[PageTable] = field(default_factory=list)  # shown with the provenance
    files: dict[str, str] = field(default_factory=dict)  # each building's own text
    placard: Placard | None = None

    @classmethod
    def led_by(cls, conclusion: Conclusion, kind: str, title: str) -> "Page":
        tones: dict[bool | None, Tone] = {True: "good", False: "bad", None: "caution"}
        reasons = [*map(message, conclusion.reasons)]
        return cls(kind, title, tones[conclusion.passed], message(conclusion.text), reasons=reasons)


def picture(caption: str, drawn: Axes | Figure) -> Picture:
    """As SVG with live text, so that the browser supplies letters that matplotlib's font lacks."""
    figure = drawn if isinstance(drawn, Figure) else drawn.figure.figure
    assert isinstance(figure, Figure)
    if _in_pixels.get():
        with any_script():
            figure.savefig(png := io.BytesIO(), format="png", dpi=_PRINT_DPI, bbox_inches="tight", pad_inches=0.06)
        pixels = int.from_bytes(png.getvalue()[16:20])  # the width, in a PNG's header
        return Picture(caption, f"data:image/png;base64,{b64encode(png.getvalue()).decode()}", pixels / _PRINT_DPI)
    svg = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "susulan"}), any_script():
        figure.savefig(svg, format="svg", bbox_inches="tight", pad_inches=0.06, metadata={"Date": None})
        data, kind = svg.getvalue(), "svg+xml"
        width = float(data.split(b'width="', 1)[1].split(b"pt", 1)[0]) / 72
        if len(data) > _LARGEST_SVG:
            figure.savefig(png := io.BytesIO(), format="png", dpi=180, bbox_inches="tight", pad_inches=0.06)
            if png.tell() < len(data):
                data, kind = png.getvalue(), "png"
    return Picture(caption, f"data:image/{kind};base64,{b64encode(data).decode()}", width)
