"""Intensity measures: one number for how hard a motion shakes a building."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from susulan.base.arguments import check_choice, positive
from susulan.base.arrays import Array
from susulan.base.errors import InputError
from susulan.motions.motion import Motion

MEASURES = ("sa", "avgsa", "pga", "pgv")
SPECTRAL = ("sa", "avgsa")
LARGER_PGA = 1.1  # the larger component's PGA over the mean that hazard models give (Beyer and Bommer 2006)
AVERAGED = np.linspace(0.2, 1.5, 10)  # AvgSa's periods over the building's, after Kohrangi et al. (2016)


@dataclass(frozen=True)
class Measure:
    """Sa, AvgSa and PGV are geometric means of the two components. PGA is that of the larger."""

    kind: str
    period: float = math.nan  # s; the building's, which PGA and PGV do not use

    @classmethod
    def named(cls, name: str, period: float | None = None, default: float = math.nan) -> "Measure":
        """From "avgsa" and a `period`, or from "Sa(0.5)". With no period in either, it is `default`."""
        if isinstance(name, str) and (stated := re.fullmatch(r"\s*(\w+)\s*\((.+)\)\s*", name)):
            if period is not None:
                raise InputError(f"The measure {name!r} has its own period. Leave out period.")
            name, period = stated[1], positive(stated[2], "The measure's period", "s", 20)
        check_choice("measure", kind := name.lower() if isinstance(name, str) else name, MEASURES)
        if period is not None and kind not in SPECTRAL:
            raise InputError(f"{kind.upper()} has no period. Leave it out, or choose the measure sa or avgsa.")
        return cls(kind, default if period is None else positive(period, "period", "s", 20))

    @property
    def unit(self) -> str:
        return "m/s" if self.kind == "pgv" else "g"

    @property
    def symbol(self) -> str:
        return {"sa": "Sa", "avgsa": "AvgSa"}.get(self.kind, self.kind.upper())

    @property
    def periods(self) -> Array:
        """Those whose 5 % damped Sa it averages."""
        return self.period * AVERAGED if self.kind == "avgsa" else np.array([self.period])

    def agrees_with(self, other: "Measure", tolerance: float = 1e-6) -> bool:
        alike = self.kind not in SPECTRAL or math.isclose(self.period, other.period, rel_tol=tolerance)
        return self.kind == other.kind and alike

    def of(self, motion: Motion, directions: Collection[str] = "xy") -> float:
        """Of the components that act along `directions`, since a plane frame does not feel the other."""
        records = [record for axis, record in motion.components.items() if axis in directions]
        if not records or self.kind == "pga":
            return max((record.pga for record in records), default=0.0)
        if self.kind == "pgv":
            return geometric_mean(np.array([record.pgv for record in records]))
        return geometric_mean(np.array([record.spectrum(self.periods) for record in records]))

    def __str__(self) -> str:
        return f"{self.symbol}({self.period:.3g} s)" if self.period > 0 and self.kind in SPECTRAL else self.symbol


def geometric_mean(values: Array) -> float:
    return float(np.prod(values ** (1 / values.size)))
