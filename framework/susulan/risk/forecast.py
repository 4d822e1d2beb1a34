"""The aftershocks and their shaking at one site: the hazard that a damaged building faces, and for how long."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from susulan.base.arrays import Array
from susulan.motions.intensity import LARGER_PGA
from susulan.notes import Note
from susulan.risk.aftershocks import Aftershocks
from susulan.risk.chain import INTENSITIES, Outlook
from susulan.risk.hazard import EACH_AFTERSHOCK, HazardCurve
from susulan.risk.shaking import Shaking

HORIZON = 3650.0  # days; by then ordinary earthquakes matter more than aftershocks


@dataclass(frozen=True, kw_only=True, eq=False)
class Forecast:
    region: str
    aftershocks: Aftershocks
    least: float  # magnitude
    most: float
    shaking: Shaking | HazardCurve

    @property
    def counted_days(self) -> float | None:
        """The days that a user's curve covers, if it counts the aftershocks itself."""
        curve = self.shaking
        return float(curve.per) if isinstance(curve, HazardCurve) and curve.per != EACH_AFTERSHOCK else None

    @property
    def a_deviation(self) -> float:
        return 0.0 if self.counted_days else self.aftershocks.a_deviation

    @cached_property
    def hazard(self) -> Array:
        """How often each of INTENSITIES is passed, for a `count` of one."""
        if isinstance(self.shaking, HazardCurve):
            return self.shaking.at(INTENSITIES)
        return self.shaking.exceedance(INTENSITIES, *self.aftershocks.magnitudes(self.least, self.most))

    def count(self, start: ArrayLike, days: float) -> Array:
        """The aftershocks expected at the mean a; or the share of a user's own count that falls in these days."""
        law = self.aftershocks
        scale = 1 / law.omori(0, self.counted_days) if self.counted_days else law.productivity(self.least)
        return np.asarray(scale * law.omori(start, days))

    def mean_count(self, start: float, days: float) -> float:
        """Over all values of a, which makes the count lognormal."""
        return float(self.count(start, days) * math.exp((math.log(10) * self.a_deviation) ** 2 / 2))

    def first_day_under(self, outlook: Outlook, threshold: float | None, days: float) -> float:
        """From when the chance of the last limit within `days` stays under `threshold`. Past the horizon, infinity."""
        if threshold is None:
            return math.nan

        def excess(day: float) -> float:
            return float(outlook.chance(self.count(day, days))) / threshold - 1

        return 0.0 if excess(0) <= 0 else math.inf if excess(HORIZON) > 0 else float(brentq(excess, 0, HORIZON))

    def variations(self, deviate: float) -> Iterator[tuple[str, tuple[float, float], list["Forecast"]]]:
        """Each doubtful assumption, a low and a high value of it, and the forecast with each."""
        law, shaking = self.aftershocks, self.shaking
        if self.a_deviation:
            ends = law.a - deviate * law.a_deviation, law.a + deviate * law.a_deviation
            yield "productivity a", ends, [self._with(replace(law, a=a, a_deviation=0.0)) for a in ends]
        ends = law.p - 0.1, law.p + 0.1
        yield "decay p", ends, [self._with(replace(law, p=p)) for p in ends]
        if isinstance(shaking, HazardCurve):
            return
        ends = min(law.magnitude, self.most), min(self.most + 0.5, 9.6)
        yield "largest magnitude", ends, [replace(self, most=max(most, self.least)) for most in ends]
        ends = shaking.distance / 1.5, max(shaking.distance * 1.5, 5.0)
        yield "distance (km)", ends, [replace(self, shaking=replace(shaking, distance=end)) for end in ends]
        ends = shaking.vs30 / 1.3, shaking.vs30 * 1.3
        yield "Vs30 (m/s)", ends, [replace(self, shaking=replace(shaking, vs30=end)) for end in ends]

    def _with(self, aftershocks: Aftershocks) -> "Forecast":
        changed = replace(self, aftershocks=aftershocks)
        vars(changed)["hazard"] = self.hazard  # a and p leave it as it is
        return changed

    def assumptions(self, elapsed: float) -> list[Note]:
        law, shaking = self.aftershocks, self.shaking
        if self.counted_days and isinstance(shaking, HazardCurve):
            return [Note("risk_counted_curve", name=shaking.name, days=self.counted_days, p=law.p, c=law.c)]
        said = [
            Note("risk_rates", region=self.region, **vars(law)),
            Note("risk_expected", count=self.mean_count(elapsed, 30), least=self.least),
        ]
        if isinstance(shaking, HazardCurve):
            return [*said, Note("risk_curve_each", name=shaking.name, least=self.least)]
        where = "risk_along_rupture" if shaking.rupture_length else "risk_at_one_place"
        scenario = ", ".join(f"{name} = {value}" for name, value in shaking.scenario.items())
        return [
            *said,
            Note("risk_magnitudes", least=self.least, most=self.most),
            Note(where, distance=shaking.distance, depth=shaking.depth, length=shaking.rupture_length),
            Note(f"risk_{shaking.event_type}_ruptures"),
            Note("risk_shaking", model=shaking.model + (f" ({scenario})" if scenario else ""), vs30=shaking.vs30),
            *([Note("risk_larger_pga", factor=LARGER_PGA)] if shaking.measure.kind == "pga" else []),
        ]
