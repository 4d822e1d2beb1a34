"""One component of an accelerogram."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from susulan.errors import InputError


@dataclass(frozen=True, eq=False)
class Record:
    """Ground acceleration in g at a constant step `dt` in s, starting at time zero."""

    acceleration: NDArray[np.float64]
    dt: float
    name: str = ""
    source: str = ""  # the file that it was read from
    checksum: str = ""  # SHA-256 of that file
    azimuth: float | None = None  # degrees clockwise from north
    vertical: bool = False
    scale: float = 1.0  # the factor already applied to the values in the file

    def __post_init__(self) -> None:
        values = np.array(self.acceleration, dtype=float)
        if values.ndim != 1 or len(values) < 2 or not np.isfinite(values).all():
            raise InputError(f"{self.name or 'record'}: give two or more finite accelerations in one list.")
        if not (math.isfinite(self.dt) and self.dt > 0):
            raise InputError(f"{self.name or 'record'}: dt must be a positive number of seconds.")
        values.flags.writeable = False
        object.__setattr__(self, "acceleration", values)

    @property
    def pga(self) -> float:
        return float(np.abs(self.acceleration).max())

    @property
    def duration(self) -> float:
        return (len(self.acceleration) - 1) * self.dt

    def scaled(self, factor: float) -> "Record":
        return replace(self, acceleration=self.acceleration * factor, scale=self.scale * factor)

    def resampled(self, dt: float) -> "Record":
        """At another step: on straight lines if it is shorter, low-pass filtered first if longer."""
        values, step = self.acceleration, self.dt
        if dt > step * (1 + 1e-9):
            from scipy.signal import resample_poly

            ratio = Fraction(step / dt).limit_denominator(1000)
            values = resample_poly(values, ratio.numerator, ratio.denominator)
            step = step / ratio
        times = np.arange(math.ceil(self.duration / dt - 1e-9) + 1) * dt
        return replace(self, acceleration=np.interp(times, np.arange(len(values)) * step, values), dt=dt)
