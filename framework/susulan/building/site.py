"""The [site] table of a building file: the seismic code, the hazard and the structural system.

A table that is incomplete still loads, since only the code check and scaling to the design spectrum need it.
"""

import re
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from susulan.base.errors import InputError, suggest
from susulan.building.fields import Table, measure
from susulan.codes.sni1726_2002.spectrum import Spectrum2002
from susulan.codes.sni1726_2019.spectrum import DEFAULT_TL, SITE_CLASSES, Spectrum2019
from susulan.codes.sni1726_2019.systems import IMPORTANCE, system_named
from susulan.codes.spectrum import Spectrum, TableSpectrum

SNI_2019, SNI_2002 = "SNI 1726:2019", "SNI 1726-2002"
EXAMPLE = 'ss = 0.95, s1 = 0.48, class = "SD", risk = "II" and system = "SRPMK"'


def _code(text: str) -> str:
    match = re.fullmatch(r"(?:SNI)?\W*(?:(?:03\W*)?1726\W*)?(2019|2002)", text.strip().upper())
    if not match:
        raise InputError(f'{text!r} is not a code that Susulan has. Write "{SNI_2019}" or "{SNI_2002}".')
    return SNI_2019 if match[1] == "2019" else SNI_2002


def _site_class(text: str) -> str:
    name = "S" + text.strip().upper().removeprefix("S")
    if name not in (*SITE_CLASSES, "SF"):
        raise InputError(f"{text!r} is not a site class. Choose from: {', '.join(SITE_CLASSES)}, SF.")
    return name


def _risk(text: str) -> str:
    name = dict(zip("1234", IMPORTANCE, strict=True)).get(text.strip(), text.strip().upper())
    if name not in IMPORTANCE:
        raise InputError(f"{text!r} is not a risk category. {suggest(name, IMPORTANCE)}")
    return name


def _by_direction(value: Any) -> Any:
    if isinstance(value, dict):
        if set(value) != {"x", "y"}:
            raise InputError("give one value, or one for each direction as { x = ..., y = ... }.")
        return value["x"], value["y"]
    return value if isinstance(value, list | tuple) else (value, value)


def _rows(rows: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    TableSpectrum([row[0] for row in rows], [row[1] for row in rows], "the table")
    return rows


_BOTH = BeforeValidator(_by_direction)
_Acceleration = Annotated[float, measure("g", 0.001, 4, "gal", "m/s2")]
_Row = tuple[Annotated[float, measure("s", 0, 1000)], Annotated[float, measure("g", 0, 8, "gal", "m/s2")]]
_System = Annotated[str, AfterValidator(lambda name: system_named(name).name)]
_Factor = Annotated[float, measure("", 1, 10)]


class Site(Table):
    code: Annotated[str, AfterValidator(_code)] = SNI_2019
    ss: _Acceleration | None = None
    s1: _Acceleration | None = None
    site_class: Annotated[str, AfterValidator(_site_class)] | None = Field(None, alias="class")
    sds: _Acceleration | None = None
    sd1: _Acceleration | None = None
    tl: Annotated[float, measure("s", 1, 100)] | None = None
    table: Annotated[tuple[_Row, ...], Field(max_length=20_000), AfterValidator(_rows)] | None = Field(
        None, alias="spectrum"
    )
    zone: Annotated[int, Field(strict=True), AfterValidator(lambda zone: Spectrum2002(zone, "hard").zone)] | None = None
    soil: Annotated[str, AfterValidator(lambda soil: Spectrum2002(1, soil).soil)] | None = None
    risk: Annotated[str, AfterValidator(_risk)] = "II"
    importance: Annotated[float, measure("", 0.5, 3)] | None = None
    system: Annotated[tuple[_System, _System], _BOTH] | None = None  # along X and along Y, as are the next three
    r: Annotated[tuple[_Factor, _Factor], _BOTH] | None = None
    cd: Annotated[tuple[_Factor, _Factor], _BOTH] | None = None
    omega0: Annotated[tuple[_Factor, _Factor], _BOTH] | None = None

    @model_validator(mode="after")
    def _one_code(self) -> Self:
        """The other code's keys may stay, as a variant inherits them, but never stand in for this code's own."""
        given = {code: [key for key in one.keys if getattr(self, key)] for code, one in _STANDARDS.items()}
        for other, keys in given.items():
            if keys and not (given[self.code] or self.table):
                key = keys[0].removeprefix("site_")
                raise InputError(f'{key} belongs to {other}, but the code is {self.code}. Write code = "{other}".')
        return self

    def spectrum(self) -> Spectrum:
        """The elastic design spectrum: the user's table, or else the code's."""
        if self.table:
            return TableSpectrum([row[0] for row in self.table], [row[1] for row in self.table], "[site] spectrum")
        return _STANDARDS[self.code].spectrum(self)


def _spectrum_2002(site: Site) -> Spectrum:
    if not (site.zone and site.soil):
        raise InputError(f'[site] needs zone (1 to 6) and soil ("hard", "medium" or "soft") for {SNI_2002}.')
    return Spectrum2002(site.zone, site.soil)


def _spectrum_2019(site: Site) -> Spectrum:
    """That of SDS and SD1, or else the mapped one."""
    if site.sds and site.sd1:
        return Spectrum2019(site.sds, site.sd1, site.tl or DEFAULT_TL)
    if site.sds or site.sd1:
        raise InputError("[site] has only one of sds and sd1. Give both, in g.")
    if site.site_class == "SF":
        raise InputError(
            "[site] class SF has no code spectrum; it needs a site-specific study (SNI 1726:2019, 6.10). "
            "Give that study's sds and sd1, or its table as spectrum = [[period, Sa], ...], in s and g."
        )
    if not (site.ss and site.s1 and site.site_class):
        missing = [key for key, has in (("ss", site.ss), ("s1", site.s1), ("class", site.site_class)) if not has]
        raise InputError(
            f"[site] lacks {' and '.join(missing)}. Give ss and s1 in g with the site class; or sds and sd1; "
            "or a table, as spectrum = [[period, Sa], ...]."
        )
    return Spectrum2019.for_site(site.ss, site.s1, site.site_class, site.tl or DEFAULT_TL)


class _Standard(NamedTuple):
    keys: tuple[str, ...]  # those of [site] that only it has
    spectrum: Callable[[Site], Spectrum]


_STANDARDS = {
    SNI_2019: _Standard(("ss", "s1", "site_class", "sds", "sd1", "tl", "cd", "omega0"), _spectrum_2019),
    SNI_2002: _Standard(("zone", "soil"), _spectrum_2002),
}


def require_site(site: Site | None, source: str) -> Site:
    """A site that has a spectrum, or an error that names the building's file and what to supply."""
    if site is None:
        raise InputError(f"{source} has no [site] table. Add one, with keys such as {EXAMPLE}.")
    try:
        site.spectrum()
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    return site
