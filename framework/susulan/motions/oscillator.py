"""Peak response of a linear oscillator, exact for a ground acceleration that is straight between samples.

Within a step the pseudo-acceleration is a straight line plus a damped sinusoid Re(C exp(mu t)). C decays from step to
step and takes a kick from each change of slope, which is a first-order recursion. Since |C| bounds the response between
samples, only the few steps that may hold the peak are evaluated finely, however short the period is against the step.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from susulan.base.arguments import check_range
from susulan.base.arrays import Array
from susulan.base.errors import InputError
from susulan.codes.spectrum import as_periods

_PER_CYCLE = 128  # misses a peak by at most 1 - cos(pi / 128), or 0.03 %
_RIGID = 1e-5  # s
_LONGEST = 1000.0  # s
_ANGLES = np.radians(np.arange(180))
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


def spectrum(acceleration: Array, dt: float, periods: ArrayLike, damping: float) -> Array:
    """Pseudo-acceleration at each period. Two rows of acceleration give the peak over all angles, RotD100."""
    return _each_period(np.atleast_2d(acceleration), dt, periods, damping, _peak, _peak)


def median_spectrum(pair: Array, dt: float, periods: ArrayLike, damping: float) -> Array:
    """RotD50 (Boore 2010): the median peak over 180 horizontal directions."""
    return _each_period(pair, dt, periods, damping, _median_floor, lambda path: float(np.median(_by_direction(path))))


def _each_period(
    ground: Array,
    dt: float,
    periods: ArrayLike,
    damping: float,
    floor: Callable[[Array], float],
    measure: Callable[[Array], float],
) -> Array:
    periods, damping = as_periods(periods), check_range("damping", damping)
    if not 0 <= damping < 1:
        raise InputError(f"damping is a ratio from 0 to below 1, not {damping:g}. For 5 % give 0.05.")
    if (periods > _LONGEST).any():
        raise InputError(f"A period of {periods.max():g} s is over the limit of {_LONGEST:g} s.")
    slope = np.diff(ground) / dt
    kinks = np.diff(slope, prepend=0.0)
    values = [
        measure(ground if period < _RIGID else _outer_path(ground, slope, kinks, dt, period, damping, floor))
        for period in periods.flat
    ]
    return np.array(values).reshape(periods.shape)


def _outer_path(
    ground: Array, slope: Array, kinks: Array, dt: float, period: float, zeta: float, floor: Callable[[Array], float]
) -> Array:
    """(component, point): the response wherever its size may reach `floor`, and in the free vibration after."""
    from scipy.signal import lfilter

    omega = 2 * math.pi / period
    mu = omega * complex(-zeta, math.sqrt(1 - zeta**2))

    def amplitude(value: Array | float, rate: Array | float) -> Array:
        return np.asarray(value + 1j * (mu.real * value - rate) / mu.imag)

    kicks = kinks * amplitude(2 * zeta / omega, -1.0)
    kicks[:, 0] += amplitude(-ground[:, 0], 0.0)
    waves = lfilter([1.0], [1.0, -np.exp(mu * dt)], kicks)
    offset = ground[:, :-1] - 2 * zeta / omega * slope

    last = waves[:, -1] * np.exp(mu * dt)
    end = offset[:, -1] + slope[:, -1] * dt + last.real
    times = np.linspace(0, min(math.pi / mu.imag, period), _PER_CYCLE)
    free = np.outer(amplitude(end, slope[:, -1] + (mu * last).real), np.exp(mu * times)).real

    samples = np.column_stack([offset + waves.real, end])
    size, swing = _size(samples), np.sqrt((waves.real**2 + waves.imag**2).sum(axis=0))
    bound = np.maximum(size[:-1], size[1:]) + swing * min(2.0, (omega * dt) ** 2 / 8)
    steps = np.flatnonzero(bound > floor(samples) * (1 - 1e-9))
    times = np.linspace(0, dt, min(math.ceil(_PER_CYCLE * dt / period), 512) + 4)
    fine = offset[:, steps, None] + slope[:, steps, None] * times + (waves[:, steps, None] * np.exp(mu * times)).real
    return np.column_stack([fine.reshape(len(ground), -1), free])


def _size(path: Array) -> Array:
    return np.asarray(np.abs(path[0]) if len(path) == 1 else np.sqrt(path[0] ** 2 + path[1] ** 2))


def _peak(path: Array) -> float:
    return float(_size(path).max())


def _median_floor(path: Array) -> float:
    """A size under the median peak. Points inside it can only move peaks that are under the median too."""
    corners = path[:, np.abs(_DIRECTIONS[::30] @ path).argmax(axis=1)]
    return float(np.sort(np.abs(_DIRECTIONS @ corners).max(axis=1))[len(_DIRECTIONS) // 2 - 1])


def _by_direction(path: Array) -> Array:
    outer = path[:, _size(path) >= _median_floor(path) * (1 - 1e-9)]
    blocks = np.array_split(outer, 1 + outer.shape[1] // 10_000, axis=1)
    return np.asarray(np.max([np.abs(_DIRECTIONS @ block).max(axis=1) for block in blocks], axis=0))
