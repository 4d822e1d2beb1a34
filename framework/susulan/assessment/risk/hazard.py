"""A user's own hazard curve, from arrays or from a file."""

import csv
import math
import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from susulan.arrays import Array
from susulan.assessment.titled import titled_columns
from susulan.codes.spectrum import positive
from susulan.errors import InputError
from susulan.files import PathLike, as_path, read_bytes
from susulan.motions.intensity import LARGER_PGA, Measure
from susulan.motions.readers.labels import to_g, unit_in
from susulan.motions.reading import text_lines
from susulan.units import quantity

EACH_AFTERSHOCK = "aftershock"
YEAR = 365.25  # days
_MOST_AFTERSHOCKS = 1e5  # that a site feels
_INTENSITY = r"^\W*((avg)?_?sa|pga|pgv|iml?|intensit[a-z]*)(?![a-z])"
_CHANCE, _RATE = "prob|poe|chance|peluang", "rate|count|number|freq|frek|laju|jumlah"
_CURE = 'per="aftershock" for the chance in one aftershock, or the number of days after the mainshock that it covers'


@dataclass(frozen=True, eq=False, init=False)
class HazardCurve:
    """How often the aftershocks' shaking passes each intensity at the site.

    Args:
        intensity: Rising values, in the fragility's measure: g, or m/s for PGV.
        exceedance: For each, a chance or an expected number of times, as `per` says.
        per: "aftershock" for the chance in one aftershock of `min_magnitude` or more. Or a number of days, for the
            expected number of times in those first days after the mainshock.
        measure: Such as "Sa(0.5)". If it is given, the fragility must have the same.
        name: What messages call it.

    Raises:
        InputError: If the exceedance does not fall as the intensity rises, or a value is out of range.

    Example:
        su.HazardCurve([0.05, 0.2, 1.0], [2.0, 0.3, 0.004], per=30)
    """

    intensity: Array
    exceedance: Array
    per: float | str
    measure: Measure | None
    name: str
    _never: float  # the least intensity that is never passed

    def __init__(
        self,
        intensity: ArrayLike,
        exceedance: ArrayLike,
        per: float | str,
        measure: str | None = None,
        name: str = "hazard curve",
    ) -> None:
        try:
            levels, values = np.array([intensity, exceedance], dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"{name}: give two equally long lists of numbers, intensities and exceedances.") from None
        if levels.ndim != 1 or not (
            np.isfinite([levels, values]).all() and (levels >= 0).all() and (values >= 0).all()
        ):
            raise InputError(f"{name}: give two lists of finite numbers, none below zero.")
        order = np.argsort(levels)
        levels, values = levels[order], values[order]
        if (np.diff(levels) == 0).any() or (np.diff(values) > 0).any():
            raise InputError(f"{name}: the exceedance must fall as the intensity rises, with each intensity once.")
        used = (levels > 0) & (values > 0)
        if used.sum() < 2 or values[used][-1] == values[used][0] or not 1e-3 < levels[-1] <= 50:
            raise InputError(f"{name}: give two or more different exceedances above zero, at intensities in g or m/s.")
        if per != EACH_AFTERSHOCK:
            per = positive(per, f"{name}: give {_CURE}. per")
        elif values[0] > 1:
            raise InputError(
                f"{name}: a chance in one aftershock cannot be {values[0]:g}. Is it in per cent, or a rate?"
            )
        stated = Measure.named(measure) if measure else None
        vars(self).update(intensity=levels[used], exceedance=values[used], per=per, measure=stated, name=name)
        vars(self)["_never"] = float(np.min(levels[values == 0], initial=math.inf))

    def at(self, intensity: Array) -> Array:
        """The exceedance, on straight lines in logarithms.

        Past either end the slope there goes on, which errs on the safe side. From a zero of the curve on, it is zero.

        Args:
            intensity: In g, or m/s for PGV.
        """
        levels, values, logs = np.log(self.intensity), np.log(self.exceedance), np.log(intensity)
        before = np.flatnonzero(values > values[-1])[-1]
        first, last = ((values[b] - values[a]) / (levels[b] - levels[a]) for a, b in ((0, 1), (before, -1)))
        beyond = first * np.minimum(logs - levels[0], 0) + last * np.maximum(logs - levels[-1], 0)
        most = 0.0 if self.per == EACH_AFTERSHOCK else math.log(_MOST_AFTERSHOCKS)
        return np.asarray(
            np.exp(np.minimum(np.interp(logs, levels, values) + beyond, max(most, values[0])))
            * (intensity < self._never)
        )


def read_hazard_curve(path: PathLike, per: float | str | None = None) -> HazardCurve:
    """Read OpenQuake's CSV of one site, or a table as text, CSV or xlsx.

    Args:
        path: In the table, one column is titled "Sa", "PGA" or "intensity", and one "probability" or "rate".
        per: "aftershock", or the days after the mainshock that the curve covers. OpenQuake's file states its own.

    Returns:
        The curve, for `aftershock_risk`.

    Raises:
        InputError: If the file cannot be read as a hazard curve.

    Example:
        su.read_hazard_curve("hazard.csv", per=30)
    """
    data, name = read_bytes(path, 5), as_path(path).name
    try:
        lines = text_lines(data, None, "none", least=2)
        if any(re.search(r"poe-\d", line, re.IGNORECASE) for line in lines[:20]):
            return _from_openquake(lines, per, name)
        return _from_table(lines, per, name)
    except InputError as error:
        raise InputError(f"{path}: {str(error).removeprefix(f'{name}: ')}") from None


def _from_table(lines: list[str], per: float | str | None, name: str) -> HazardCurve:
    cure = 'title one column "Sa (g)", "PGA" or "intensity", and one "probability" or "rate", so that none is misread.'
    table = titled_columns(lines, (_INTENSITY, f"{_CHANCE}|{_RATE}"), 2, cure)
    if per is None:
        raise InputError(f"the table does not say what it counts. Give {_CURE} (--hazard-per on the command line).")
    (levels, values), title = table.values.T, table.titles[1].lower()
    if unit := unit_in(table.titles[0]):
        levels = levels * to_g(unit)
    elif re.search(r"cm/s\b", table.titles[0]):
        levels = levels / 100
    named = re.match(r"(?i)(avgsa|sa|pga|pgv)(\s*\([\d.]+\s*s?\))?", table.titles[0].lstrip("#% "))
    measure = named[0] if named else None
    values = values / 100 if "%" in title else values
    if per == EACH_AFTERSHOCK:
        return HazardCurve(levels, values, per, measure, name)
    if re.search("annual|year|tahun", title) and not math.isclose(positive(per, "per"), YEAR, rel_tol=0.002):
        raise InputError(f"{table.titles[1]!r} is for a year, but per is {per} days. Give per=365.")
    if re.search(_CHANCE, title):
        return HazardCurve(*_as_counts(levels, values), per, measure, name)
    return HazardCurve(levels, values, per, measure, name)


def _from_openquake(lines: list[str], per: float | str | None, name: str) -> HazardCurve:
    top = next(k for k, line in enumerate(lines) if re.search(r"poe-\d", line, re.IGNORECASE))
    about, separator = " ".join(lines[:top]), max(",;\t", key=lines[top].count)
    titles, *rows = (
        row for row in csv.reader(lines[top:], delimiter=separator, skipinitialspace=True) if any(map(str.strip, row))
    )
    if len(rows) != 1 or len(rows[0]) != len(titles):
        raise InputError(
            f"line {top + 2}: it must hold one site's row, with a value under each title. Keep only yours."
        )
    cells = {
        title.strip()[4:]: cell
        for title, cell in zip(titles, rows[0], strict=True)
        if title.strip().lower().startswith("poe-")
    }
    levels, chances = np.array([(quantity(level, ""), quantity(cell, "")) for level, cell in cells.items()]).T
    years, measure = (
        re.search(r"(?i)investigation.time\s*=\s*([\d.e+-]+)", about),
        re.search(r"(?i)imt\s*=\s*['\"]+([^'\"]+)", about),
    )
    if years and per is not None:
        raise InputError("it states its own investigation_time. Leave out per.")
    if not years and (per is None or per == EACH_AFTERSHOCK):
        raise InputError("its line with investigation_time is missing. Give per, in days.")
    if measure and measure[1].upper() == "PGV":
        levels = levels / 100  # from cm/s
    if measure and measure[1].upper() == "PGA":
        levels = levels * LARGER_PGA  # OpenQuake's is the mean of the components
    days = positive(years[1], "investigation_time") * YEAR if years else positive(per, "per")
    return HazardCurve(*_as_counts(levels, chances), days, measure[1] if measure else None, name)


def _as_counts(levels: Array, chances: Array) -> tuple[Array, Array]:
    """By Poisson, count = -ln(1 - chance). A chance that was rounded to 1 tells no count."""
    if (chances > 1).any():
        raise InputError(f"a probability cannot be {chances.max():g}. If it is in per cent, put % in its title.")
    return levels[chances < 1], -np.log1p(-chances[chances < 1])
