"""One component of an accelerogram."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike, NDArray

from susulan.base.arguments import check_range
from susulan.base.arrays import Array
from susulan.base.errors import InputError
from susulan.base.units import G
from susulan.motions import oscillator
from susulan.notes import Note

MAX_POINTS = 2_000_000  # in one component
STEPS = (1e-5, 0.25)  # s: the shortest and the longest that a record may have


@dataclass(frozen=True, eq=False, repr=False)
class Record:
    """One channel of ground acceleration, starting at time zero. `read_record` makes one from a file.

    Args:
        acceleration: In g.
        dt: The constant step, in s.
        name: A label for tables and figures.
        source: The file that it came from.
        checksum: That file's SHA-256.
        azimuth: The direction of positive values, in degrees clockwise from north.
        vertical: Whether it is the vertical channel.
        scale: The factor that `acceleration` already includes. To apply one, use `scaled`.
        component: The channel's label in its file.
        station: Where it was recorded.
        event: The earthquake's name.
        date: The earthquake's date, as 1994-01-17 or just 1994.
        start: The time of the first sample, in s since 1970 (UTC).
        doubts: Why the ground may have shaken harder than this, as when it is clipped. No run under it is passed.

    Raises:
        InputError: If the step or the values are out of range.

    Example:
        su.Record([0.0, 0.1, -0.1, 0.0], dt=0.02).pga
    """

    acceleration: NDArray[np.float64]
    dt: float
    name: str = ""
    source: str = ""
    checksum: str = ""
    azimuth: float | None = None
    vertical: bool = False
    scale: float = 1.0
    component: str = ""
    station: str = ""
    event: str = ""
    date: str = ""
    start: float | None = None
    doubts: tuple[Note, ...] = ()

    def __post_init__(self) -> None:
        label = self.name or "record"
        try:
            values = np.array(self.acceleration, dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"{label}: give the accelerations as numbers. To read a file, use read_record.") from None
        if values.ndim != 1 or len(values) < 2 or not np.isfinite(values).all():
            raise InputError(f"{label}: give two or more finite accelerations in one list.")
        if len(values) > MAX_POINTS:
            raise InputError(f"{label}: it has {len(values):,} values, over the limit of {MAX_POINTS:,}.")
        if not STEPS[0] <= check_range(f"{label}: dt", self.dt) <= STEPS[1]:
            raise InputError(
                f"{label}: a step of {self.dt:g} s is outside {STEPS[0]:g} to {STEPS[1]:g} s. "
                "Is it a rate in Hz, or in ms?"
            )
        values.flags.writeable = False
        object.__setattr__(self, "acceleration", values)
        object.__setattr__(self, "dt", float(self.dt))
        object.__setattr__(self, "scale", check_range(f"{label}: scale", self.scale))
        if self.azimuth is not None:
            object.__setattr__(self, "azimuth", round(check_range(f"{label}: azimuth", self.azimuth), 9) % 360)

    def __repr__(self) -> str:
        return f"<Record {self.name!r}: {len(self.acceleration)} points at {self.dt:g} s, PGA {self.pga:.4g} g>"

    @property
    def duration(self) -> float:
        """In s."""
        return (len(self.acceleration) - 1) * self.dt

    @property
    def time(self) -> Array:
        """That of each sample, in s."""
        return np.arange(len(self.acceleration), dtype=float) * self.dt

    @property
    def velocity(self) -> Array:
        """In m/s, integrated from rest with no correction."""
        return _integral(self.acceleration * G, self.dt)

    @property
    def displacement(self) -> Array:
        """In m, integrated from rest with no correction."""
        return _integral(self.velocity, self.dt)

    @property
    def pga(self) -> float:
        """The peak acceleration, in g."""
        return float(np.abs(self.acceleration).max())

    @property
    def pgv(self) -> float:
        """In m/s."""
        return float(np.abs(self.velocity).max())

    @property
    def arias_intensity(self) -> float:
        """In m/s."""
        return math.pi * G / 2 * float(_integral(self.acceleration**2, self.dt)[-1])

    def significant_window(self, start: float = 0.05, end: float = 0.95) -> tuple[float, float]:
        """The times, in s, at which the Arias intensity passes two fractions of its total.

        Args:
            start: The first fraction of the Arias intensity.
            end: The second fraction.
        """
        start = check_range("start, a fraction,", start, 0, 1)
        end = check_range("end, a fraction,", end, start, 1)
        energy = _integral(self.acceleration**2, self.dt)
        first, last = np.interp([start * energy[-1], end * energy[-1]], energy, self.time)
        return float(first), float(last)

    def significant_duration(self, start: float = 0.05, end: float = 0.95) -> float:
        """The length of `significant_window`, in s; by default D5-95 (Trifunac and Brady 1975).

        Args:
            start: The first fraction of the Arias intensity.
            end: The second fraction.
        """
        first, last = self.significant_window(start, end)
        return last - first

    def spectrum(self, periods: ArrayLike, damping: float = 0.05) -> Array:
        """Pseudo-acceleration in g, with peaks between samples and after the record's end.

        Args:
            periods: In s.
            damping: The viscous damping ratio.
        """
        return oscillator.spectrum(self.acceleration, self.dt, periods, damping)

    def average_sa(self, period: float, low: float = 0.2, high: float = 3.0, damping: float = 0.05) -> float:
        """The geometric mean of Sa at 100 evenly spaced periods (Eads et al. 2015), in g.

        Args:
            period: In s.
            low: The shortest, as a factor on `period`.
            high: The longest, as a factor on `period`.
            damping: The viscous damping ratio.
        """
        low = check_range("low", low, 0)
        periods = check_range("period", period, 0) * np.linspace(low, check_range("high", high, low), 100)
        return float(np.prod(self.spectrum(periods, damping) ** (1 / len(periods))))

    def scaled(self, factor: float) -> "Record":
        """The record times a factor.

        Args:
            factor: A negative factor reverses polarity.
        """
        factor = check_range("A scale factor", factor)
        return replace(self, acceleration=self.acceleration * factor, scale=self.scale * factor)

    def as_horizontal(self) -> "Record":
        """A vertical channel, released for use as X or Y."""
        return replace(self, vertical=False)

    def trimmed(self, start: float = 0.0, end: float | None = None) -> "Record":
        """A part of it, with time starting again at zero.

        Args:
            start: In s.
            end: In s; by default the record's end.

        Raises:
            InputError: If under two samples are left.
        """
        start = check_range("start", start, 0)
        end = self.duration if end is None else min(check_range("end", end, start), self.duration)
        first = math.ceil(start / self.dt - 1e-6)
        values = self.acceleration[first : math.floor(end / self.dt + 1e-6) + 1]
        if len(values) < 2:
            raise InputError(f"{self.name or 'The record'} lasts {self.duration:g} s; that cut leaves nothing of it.")
        return replace(self, acceleration=values, start=None if self.start is None else self.start + first * self.dt)

    def resampled(self, dt: float) -> "Record":
        """At another step: on straight lines if it is shorter, low-pass filtered first if longer.

        Args:
            dt: The new step, in s.
        """
        values, step, dt = self.acceleration, self.dt, check_range("dt", dt, 1e-9)
        if self.duration / dt > MAX_POINTS or dt > 500 * step:
            raise InputError(f"{self.name or 'The record'} has a step of {step:g} s; {dt:g} s is too far from it.")
        if dt > step * (1 + 1e-9):
            from scipy.signal import resample_poly

            ratio = Fraction(step / dt).limit_denominator(1000)
            values = resample_poly(values, ratio.numerator, ratio.denominator)
            step = step / ratio
        times = np.arange(math.ceil(self.duration / dt - 1e-9) + 1) * dt
        return replace(self, acceleration=np.interp(times, np.arange(len(values)) * step, values), dt=dt)

    def baseline_corrected(self, order: int = 1) -> "Record":
        """Less the polynomial that leaves the least velocity, in the least-squares sense.

        Args:
            order: Of the polynomial, from 0 to 5.
        """
        if order not in range(6):
            raise InputError(f"The order of a baseline is a whole number from 0 to 5, not {order!r}.")
        shapes = np.polynomial.legendre.legvander(np.linspace(-1, 1, len(self.acceleration)), int(order))
        drifts = np.column_stack([_integral(shape, self.dt) for shape in shapes.T])
        weights = np.linalg.lstsq(drifts, _integral(self.acceleration, self.dt))[0]
        return replace(self, acceleration=self.acceleration - shapes @ weights)

    def filtered(self, low: float | None = None, high: float | None = None) -> "Record":
        """Through a fourth-order Butterworth filter, forward and back.

        Args:
            low: The corner below which motion is removed, in Hz; by default none.
            high: The corner above which it is removed, in Hz; by default none.
        """
        from scipy.signal import butter, sosfiltfilt

        values = self.acceleration
        if low is not None and high is not None and check_range("low", low) >= check_range("high", high):
            raise InputError(f"low ({low:g} Hz) must be under high ({high:g} Hz).")
        for corner, kind in ((low, "highpass"), (high, "lowpass")):
            if corner is not None:
                corner = check_range("A corner in Hz", corner, 0.005, 0.499 / self.dt)
                pad = math.ceil(3 / corner / self.dt)  # room for the filter to ring out (Boore 2005)
                sections = butter(4, corner, kind, fs=1 / self.dt, output="sos")
                values = sosfiltfilt(sections, np.pad(values, pad), padtype=None)[pad:-pad]
        return replace(self, acceleration=values)


def _integral(values: Array, dt: float) -> Array:
    return np.concatenate([[0.0], np.cumsum(values[1:] + values[:-1]) * dt / 2])
