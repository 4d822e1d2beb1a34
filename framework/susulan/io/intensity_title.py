"""A table's column of intensities: its measure, its period and its unit, as the title gives them."""

from susulan.base.arrays import Array
from susulan.base.errors import InputError
from susulan.base.units import factor
from susulan.io.tables.declared import whole_title
from susulan.io.tables.table import Table
from susulan.io.tables.titles import ACCELERATION, SECOND, to_g, understood

INTENSITY = r"^\W*((avg)?[_ ]?p?sa|pga|pgv|iml?|intensit[a-z]*|spectral acc[a-z]*|percepatan)(?![a-z])"
DAMPING = r"5\s*%\s*(damp\w*|redam\w*)|(damp\w*|redam\w*|[ξζ])[\s=:]*5\s*%"
_PHRASES = {
    "damping": DAMPING + r"|\b5\s*%(?!\s*g)",
    "unit": ACCELERATION.pattern,
    "speed": r"\b([cm]?m)/s\b",
    "measure": r"\b(avg ?sa|sa ?avg|p?sa|pga|pgv|spectral acc[a-z]*)(?![a-z])",
    "period": rf"(?:\bt1?\s*=\s*|(?<![a-z\d]))(\d*[.,]?\d+)\s*(?:{SECOND}\b)?",
    "_filler": r"\b(iml?|intensit[a-z]*|measure|level|percepatan|at|in|t1?)\b",
}


def intensity_of(table: Table) -> tuple[Array, str | None]:
    """The column "intensity" in g or m/s, and its measure if the title names one."""
    said = understood(title := whole_title(table, "intensity"), _PHRASES, '"Sa(0.5) (g)" or "PGA (m/s2)"')
    word = said["measure"][0] if "measure" in said else "pgv" if "speed" in said else "sa" if "period" in said else ""
    measure = "AvgSa" if "avg" in word else word.upper() if word.startswith("pg") else word and "Sa"
    is_speed, is_peak = measure == "PGV", measure.startswith("PG")
    if ("unit" if is_speed else "speed") in said or (is_peak and "period" in said):
        raise InputError(f"the title {title!r} gives {measure} a unit or a period that it cannot have. Mend it.")
    size = to_g(said["unit"][0]) if "unit" in said else factor(said["speed"][1], "m") if "speed" in said else 1.0
    period = f"({said['period'][1].replace(',', '.')})" if "period" in said else ""
    return table.numbers(table.columns["intensity"]) * size, measure + period or None
