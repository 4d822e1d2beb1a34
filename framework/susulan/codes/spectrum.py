"""What every target spectrum offers, and a user's own table of one."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from susulan.base.arrays import Array
from susulan.base.errors import InputError

MAX_SA = 20.0  # g


class Spectrum(ABC):
    """A 5 %-damped elastic spectrum. Call it on periods in s for Sa in g: a number for a number, else an array."""

    @overload
    def __call__(self, periods: float) -> float: ...
    @overload
    def __call__(self, periods: ArrayLike) -> Array: ...
    def __call__(self, periods: ArrayLike) -> Any:
        values = as_periods(periods)
        ordinates = self._ordinates(np.atleast_1d(values))
        return ordinates if values.ndim else float(ordinates[0])

    @abstractmethod
    def _ordinates(self, periods: Array) -> Array: ...

    @property
    @abstractmethod
    def name(self) -> str:
        """A label for tables and figures."""

    @property
    @abstractmethod
    def sds(self) -> float:
        """The plateau, g."""

    @property
    @abstractmethod
    def sd1(self) -> float:
        """Sa times T on the constant-velocity branch, g s."""

    @property
    def ts(self) -> float:
        """The corner period at the end of the plateau, s."""
        return self.sd1 / self.sds

    @property
    def pga(self) -> float:
        """The ordinate at zero period, g."""
        return self(0.0)

    @property
    def mce_factor(self) -> float:
        """The risk-targeted maximum considered earthquake over this spectrum; 1 where the source has none."""
        return 1.0


def as_periods(periods: ArrayLike) -> Array:
    try:
        values = np.asarray(periods, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"Periods must be numbers of seconds, not {periods!r:.60}.") from None
    if not (np.isfinite(values) & (values >= 0)).all():
        raise InputError("Periods must be finite numbers of seconds, zero or more.")
    return values


@dataclass(frozen=True, init=False)
class TableSpectrum(Spectrum):
    """Sa in g at rising periods in s, on straight lines between them.

    Below the first period it keeps the first value. A period past the last is refused, since any tail would be a guess.

    Args:
        periods: In s.
        sa: In g.
        name: A label for tables and figures.

    Raises:
        InputError: If the periods do not rise, or a value is out of range.

    Example:
        su.TableSpectrum([0, 0.5, 2], [0.3, 0.7, 0.2])(1.0)
    """

    periods: tuple[float, ...]
    sa: tuple[float, ...]
    label: str

    def __init__(self, periods: ArrayLike, sa: ArrayLike, name: str = "spectrum table") -> None:
        try:
            times, values = np.asarray(periods, dtype=float), np.asarray(sa, dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"{name}: the periods and Sa must be lists of numbers.") from None
        if times.ndim != 1 or times.shape != values.shape or len(times) < 2:
            raise InputError(f"{name}: give two or more periods, and one Sa for each.")
        if not np.isfinite(times).all() or times[0] < 0 or (np.diff(times) < 0).any() or times[0] == times[-1]:
            raise InputError(f"{name}: the periods must rise from zero or more. Is the period the first column?")
        if not ((values >= 0) & (values <= MAX_SA)).all() or not (values * times).any():
            raise InputError(f"{name}: Sa must lie between 0 and {MAX_SA:g} g. Is it in cm/s2 or m/s2?")
        object.__setattr__(self, "periods", tuple(times.tolist()))
        object.__setattr__(self, "sa", tuple(values.tolist()))
        object.__setattr__(self, "label", name)

    def _ordinates(self, periods: Array) -> Array:
        if (periods > self.periods[-1] * (1 + 1e-9)).any():
            raise InputError(
                f"{self.name} ends at {self.periods[-1]:g} s, but Sa is needed at {periods.max():.3g} s. "
                "Add rows to the table."
            )
        return np.interp(periods, self.periods, self.sa)

    @property
    def name(self) -> str:
        return self.label

    @property
    def sds(self) -> float:
        return max(self.sa)

    @property
    def sd1(self) -> float:
        """The largest Sa times T in the table, which is SD1 itself for a code's shape."""
        return float(np.max(np.multiply(self.periods, self.sa)))
