"""The step of a time column, seen through its rounding."""

import numpy as np
from numpy.typing import ArrayLike

from susulan.base.arrays import Array
from susulan.base.errors import InputError


def is_clock(column: ArrayLike) -> bool:
    """Whether a column runs one way as time does, even if unevenly. No accelerogram does."""
    steps = np.diff(column)
    fewer, more = sorted((int((steps > 0).sum()), int((steps < 0).sum())))
    return more > 9 * fewer and more >= 0.15 * len(steps)


def step_of(times: Array, places: list[int], given: float | None = None) -> float:
    """The even step of `times`. A `given` step is accepted if the times are its multiples, however coarsely rounded."""
    if len(times) < 2:
        raise InputError(f"line {places[0]}: this is the only row. A record needs two or more.")
    count, steps = np.arange(len(times)), np.diff(times)
    grain = _grain(times)
    if given and (steps >= 0).all() and np.ptp(times - given * count) <= 1.001 * grain and grain > 0.55 * given:
        # A lost row also shifts the times by one step, but it shifts them for good.
        lag = times - given * count
        jumps = np.abs(steps - given) > 1e-6 * given
        if not jumps.any() or (jumps.mean() > 0.1 and abs(lag[-1] - lag[0]) <= 1.001 * grain):
            return given
    step, start = np.polyfit(count, times - times[0], 1)
    error = float(np.abs(times - times[0] - start - step * count).max())
    drifts = np.abs(steps - step).max() <= 0.005 * step  # a sum kept in single precision
    if step <= 0 or (error > max(0.05 * step, min(0.3 * step, 0.75 * grain)) and not drifts):
        raise _uneven(times, places)
    roundings = [float(f"{step:.{digits}g}") for digits in range(1, 13)]
    candidates = [*roundings[:2], 1 / max(1, round(1 / step)), *roundings[2:]]
    return next(c for c in candidates if abs(c - step) * len(steps) <= 2 * error + 1e-10 * step * len(steps))


def _grain(times: Array) -> float:
    """The last decimal place that the later times are written to."""
    late = times[len(times) // 2 :]
    return next((10.0**-place for place in range(9) if np.abs(late - late.round(place)).max() < 1e-11), 0.0)


def _uneven(times: Array, places: list[int]) -> InputError:
    steps = np.diff(times)
    usual = float(np.median(steps))
    if usual < 0:
        return InputError(f"line {places[1]}: time runs backwards. Sort the rows by rising time.")
    off = np.abs(steps - usual)
    row = int(np.argmax(off > 0.5 * off.max()))
    return InputError(
        f"line {places[row + 1]}: time is uneven. It goes from {times[row]:.10g} to {times[row + 1]:.10g}, where the "
        f"usual step is {usual:.6g}. Mend lost or repeated rows; if the times are only rounded, give dt."
    )
