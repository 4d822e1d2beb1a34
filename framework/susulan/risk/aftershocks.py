"""How many aftershocks to expect, and how large.

By Reasenberg and Jones (1989), the daily rate of those of magnitude M or more, t days after a mainshock of Mm, is
10^(a + b (Mm - M)) (t + c)^-p. The regions' values are those of Page et al. (2016), "Three ingredients for improved
global aftershock forecasts", BSSA 106(5), as the USGS's program opensha-oaf holds them.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from susulan.base.arguments import check_choice, check_range
from susulan.base.arrays import Array
from susulan.base.errors import InputError

_PAGE = {  # mean a, p, and sigma1, which widens the spread of a after smaller mainshocks
    "subduction": (-2.47, 0.88, 570),
    "subduction-onshore": (-2.34, 0.81, 500),
    "subduction-backarc": (-2.43, 0.86, 640),
    "subduction-outer-trench": (-2.42, 0.92, 540),
    "crustal": (-2.42, 0.98, 570),  # active shallow continental
}
_SIGMA_0 = 0.49
REGIONS = (*_PAGE, "california")
_RANGES = {"a": (-6, 1), "b": (0.3, 2), "p": (0.3, 2.5), "c": (1e-5, 10), "a_deviation": (0, 1.5)}
_MAGNITUDE_STEP = 0.1


@dataclass(frozen=True, kw_only=True)
class Aftershocks:
    magnitude: float  # of the mainshock
    a: float
    b: float = 1.0
    p: float
    c: float = 0.018  # days
    a_deviation: float = 0.0  # from one sequence to another

    @classmethod
    def of_region(cls, region: str, magnitude: float, own: Mapping[str, float] | None = None) -> "Aftershocks":
        """`own` replaces some of the region's values, as once the sequence itself has been observed."""
        check_choice("region", region, REGIONS)
        check_range("magnitude", magnitude, 4, 9.6, "It is the mainshock's moment magnitude.")
        if own is not None and not isinstance(own, Mapping):
            raise InputError('parameters takes a dict, such as {"a": -2.1, "a_deviation": 0.2}.')
        for name, value in (own or {}).items():
            check_choice("A name in parameters", name, _RANGES)
            check_range(name, value, *_RANGES[name])
        if region == "california":  # Reasenberg and Jones's own generic sequence
            return replace(cls(magnitude=magnitude, a=-1.67, b=0.91, p=1.08, c=0.05), **(own or {}))
        a, p, sigma_1 = _PAGE[region]
        deviation = math.sqrt(_SIGMA_0**2 + sigma_1**2 / 10 ** max(magnitude, 6))
        return replace(cls(magnitude=magnitude, a=a, p=p, a_deviation=deviation), **(own or {}))

    def omori(self, start: ArrayLike, days: ArrayLike) -> Array:
        """The integral of (t + c)^-p over `days` from `start`."""
        first = np.asarray(start, dtype=float) + self.c
        growth, power = np.log1p(np.asarray(days, dtype=float) / first), 1 - self.p
        return np.asarray(first**power * np.expm1(power * growth) / power if power else growth)

    def productivity(self, least: float) -> float:
        """Times `omori`, this is the expected number of magnitude `least` or more, at the mean a."""
        return float(10 ** (self.a + self.b * (self.magnitude - least)))

    def magnitudes(self, least: float, most: float) -> tuple[Array, Array]:
        """Magnitudes and their shares, by Gutenberg and Richter. Those above `most` count as of `most`."""
        edges = np.linspace(least, most, max(math.ceil((most - least) / _MAGNITUDE_STEP), 1) + 1)
        above = 10 ** (-self.b * (edges - least))
        return np.append((edges[:-1] + edges[1:]) / 2, most), -np.diff(above, append=0.0)
