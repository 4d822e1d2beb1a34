"""What the user says about a record file, and how each is spelled where it is said."""

import os
from dataclasses import dataclass
from typing import Literal

from susulan.base.arguments import check_range
from susulan.base.errors import InputError
from susulan.base.files import PathLike, as_path
from susulan.io.tables.titles import to_g

LAYOUTS = ("columns", "rows")
Band = tuple[float | None, float | None]

# Python; a suite file; `susulan record`; the other commands; a spectrum's name in a line of text; or with no options.
Caller = Literal["python", "suite", "record", "command", "target", "none"]


def spell(option: str, caller: Caller) -> str:
    """An option as a message should name it, so that the advice works where it is read."""
    if caller == "python":
        return f"{option}="
    if caller == "target":
        return f'",{option}=..." after the file\'s name'
    if caller == "record" or (caller == "command" and option in ("dt", "units")):
        return f"--{option.replace('_', '-')}"
    return f"the key {option} in {'the' if caller == 'suite' else 'a'} suite file"


@dataclass(frozen=True)
class ReadOptions:
    dt: float | None = None
    units: str | None = None
    sheet: str | None = None
    layout: str | None = None
    shared: bool = False  # said of many files at once, so one that states its own dt or units keeps them
    sensitivity: float | None = None  # counts for one of `units`, or else for 1 m/s2
    station_xml: PathLike | None = None
    baseline: int | None = None
    band: Band | None = None
    caller: Caller = "python"
    channel: int | str | None = None  # the only one that will be used

    def __post_init__(self) -> None:
        if self.dt is not None:
            check_range("dt", self.dt, 1e-9)
        if self.units is not None:
            to_g(self.units)
        if self.layout not in (None, *LAYOUTS):
            raise InputError(f'layout must be "columns" or "rows", not {self.layout!r}.')
        if isinstance(self.sensitivity, str | os.PathLike):
            raise InputError(f"sensitivity is a number. A StationXML file goes in {self.spell('station_xml')}.")
        if self.sensitivity is not None and check_range("sensitivity", self.sensitivity) == 0:
            raise InputError("sensitivity is the counts for 1 m/s2, and cannot be zero.")
        if self.station_xml is not None and as_path(self.station_xml) and self.sensitivity is not None:
            raise InputError(f"Give {self.spell('sensitivity')} or {self.spell('station_xml')}, not both.")
        if self.baseline is not None and (isinstance(self.baseline, bool) or self.baseline not in range(6)):
            raise InputError(f"baseline is the order of a polynomial, from 0 to 5, not {self.baseline!r}.")
        if self.band is not None and (not isinstance(self.band, tuple | list) or len(self.band) != 2):
            raise InputError(f"band is two corners in Hz, such as 0.1 and 25, not {self.band!r:.60}.")

    def spell(self, option: str) -> str:
        return spell(option, self.caller)
