"""What a reader is given and what it gives back."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np

from susulan.base.arrays import Array
from susulan.base.errors import InputError
from susulan.io.tables.sheet import Sheet
from susulan.notes import Note

_NO_SHEET = Sheet("", "", [])
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_VERTICAL = re.compile(r"UP|DOWN|DWN|DN|U-?D\d?|U|V\d?|Z|VRT|VER|VERT|VERTI[CK]AL|([A-Z][HNLG]|AC)Z")
_POINTS = {
    0.0: r"N|N-?S\d?|U-S|NORTH(-SOUTH)?|UTARA(-SELATAN)?|([A-Z][HNLG]|AC)N",
    90.0: r"E|E-?W\d?|EAST(-WEST)?|B-T|T-B|TIMUR(-BARAT)?|BARAT-TIMUR|([A-Z][HNLG]|AC)E",
    180.0: r"S|SOUTH",
    270.0: r"W|WEST",
}


@dataclass(frozen=True)
class Text:
    """A file's lines, with what the user said about them."""

    lines: list[str]
    sheet: Sheet = _NO_SHEET  # the same lines as cells
    dt: float | None = None
    layout: str | None = None
    spell: Callable[[str], str] = "{}=".format  # an option's name, for a message

    def find(self, pattern: str, within: int = 100) -> tuple[int, re.Match[str]] | None:
        """The index of the first of the opening lines that holds `pattern`, and the match."""
        for index, line in enumerate(self.lines[:within]):
            if match := re.search(pattern, line[:500], re.IGNORECASE):
                return index, match
        return None

    def field(self, pattern: str, start: int = 0, stop: int = 100) -> str:
        """The first group of `pattern` in the lines from `start` to `stop`, or nothing."""
        found = Text(self.lines[max(start, 0) : stop]).find(pattern, stop)
        return found[1][1].strip() if found else ""

    def numeric_header(self, start: int, across: int, count: int) -> list[int]:
        """The indices of `count` filled lines, from the first after `start` that is `across` whole numbers."""
        filled = [index for index in range(start, min(start + 200, len(self.lines))) if self.lines[index].strip()]
        for place, index in enumerate(filled[: 1 - count]):
            if re.fullmatch(rf"(\s*+-?[0-9]++){{{across}}}\s*", self.lines[index]):
                return filled[place : place + count]
        raise InputError(
            f"line {start + 1}: the header that starts here is incomplete. The file is truncated or edited."
        )

    def starts(self, pattern: str) -> list[int]:
        """The index of every line that begins with `pattern`."""
        begins = re.compile(pattern, re.IGNORECASE).match
        return [index for index, line in enumerate(self.lines) if begins(line)]


@dataclass(frozen=True)
class Channel:
    """One series as its file has it. `dt` and `units` are None where the file does not say."""

    values: Array
    dt: float | None
    units: str | None
    component: str = ""
    station: str = ""
    event: str = ""
    date: str = ""
    trace: "SeedCodes | None" = None  # only of a raw record, as are those below
    start: float | None = None  # s since 1970, in UTC
    azimuth: float | None = None  # where more than the label tells it
    vertical: bool = False
    sensitivity: float | None = None  # that the counts were divided by
    fault: str = ""  # why it cannot be used, such as a gap
    doubts: tuple[Note, ...] = ()

    @property
    def is_named_horizontal(self) -> bool:
        return azimuth_of(self.component) is not None

    @property
    def other_quantity(self) -> str:
        """What a raw channel holds, if that is not acceleration."""
        return self.trace.other_quantity if self.trace else ""


@dataclass(frozen=True, kw_only=True)
class SeedCodes:
    """The codes by which a seismic network knows a channel, as in IA.PCJR.00.HNE."""

    network: str
    station: str
    location: str
    code: str  # band, instrument and direction (SEED manual, appendix A)
    quantity: str = ""  # if the file says

    def __str__(self) -> str:
        return ".".join((self.network, self.station, self.location, self.code)).strip(".") or "it"

    @property
    def other_quantity(self) -> str:
        """N is an accelerometer, and networks use L and G for them too, and BMKG AC. H and P are seismometers."""
        if self.quantity:
            return "" if self.quantity == "acceleration" else self.quantity
        is_seed = re.fullmatch(r"[A-Z]{2}[ENZRT123]|[LV][A-Z]{2}|[A-Z]D[FHIO]", self.code)
        if not is_seed or self.code[1] in "NLGX" or self.code.startswith("AC"):
            return ""
        return "velocity" if self.code[1] in "HP" else "another quantity"

    def channel(self, values: Array, dt: float, start: float | None) -> Channel:
        if not np.isfinite(values).all():
            raise InputError(f"{self} holds NaN or a missing value. Get the record again.")
        date = "" if start is None else (_EPOCH + timedelta(seconds=start)).date().isoformat()
        return Channel(values, dt, None, self.code, self.station, date=date, trace=self, start=start)


def not_acceleration(index: int, kind: str) -> InputError:
    return InputError(f"line {index + 1}: this file holds {kind.lower()}, not acceleration. Use the acceleration file.")


def is_vertical(label: str) -> bool:
    return bool(_VERTICAL.fullmatch(label.strip().upper()))


def azimuth_of(label: str) -> float | None:
    """Degrees clockwise from north, for labels such as 090, 90 DEG, E-W, HNE and S40W."""
    label = label.strip().upper()
    if match := re.fullmatch(r"(\d{1,3}(?:\.\d+)?)\s*(?:DEG\w*|°)?", label):
        return float(match[1]) % 360 if float(match[1]) <= 360 else None
    if match := re.fullmatch(r"([NS])\s*(\d{1,2})\s*([EW])", label):
        angle = float(match[2]) * (1 if match[3] == "E" else -1)
        return (angle if match[1] == "N" else 180 - angle) % 360
    return next((angle for angle, pattern in _POINTS.items() if re.fullmatch(pattern, label)), None)


def header_number(text: str, what: str) -> float:
    """A number that a format's header must hold."""
    try:
        value = float(text.upper().replace(",", ".").replace("D", "E"))
    except ValueError:
        value = 0.0
    if not 0 < value < 1e12:
        raise InputError(f"the header does not give {what}. Is the file whole and unedited?")
    return value
