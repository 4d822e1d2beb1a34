"""Changing a motion until its spectrum follows a target, with the wavelets of REQPY (Montejo 2021)."""

import warnings
from dataclasses import replace

import numpy as np

from susulan.base.arguments import check_range
from susulan.base.arrays import Array
from susulan.base.errors import InputError, warn
from susulan.base.extras import require
from susulan.codes.spectrum import Spectrum
from susulan.io.records.selection import checked_range
from susulan.motions.motion import Motion
from susulan.motions.record import Record
from susulan.motions.targets import as_target
from susulan.notes import Note

_SCALES, _ITERATIONS = 100, 15
_MOST_POINTS = 100_000  # the library keeps every scale of every iteration: 1.3 GB at this length


def match_spectrum(
    motion: Motion, target: Spectrum | str, period_range: tuple[float, float], *, level: float = 1.0
) -> Motion:
    """A motion whose components each follow a target spectrum. It warns of what that has done to the motion.

    Args:
        motion: The seed. The nearer its spectrum is to the target's shape, the less it is changed.
        target: A spectrum, or its text as on the command line. `level` multiplies it.
        period_range: In s. Other periods are only scaled.

    Returns:
        The matched motion.

    Raises:
        InputError: If the library is missing: pip install "susulan[matching]".

    Example:
        su.match_spectrum(su.Motion.load("el-centro"), su.Spectrum2019(0.7, 0.5), (0.1, 2.0))
    """
    if not isinstance(motion, Motion):
        raise InputError(f"Give a Motion, not a {type(motion).__name__}. For one record, write su.Motion(x=record).")
    spectrum, (low, high) = as_target(target), checked_range(period_range)
    check_range("level", level, 0.01, 20)
    periods = np.geomspace(low, high, 200)
    if not (wanted := level * spectrum(periods)).all():
        raise InputError(f"{spectrum.name} is zero at a period from {low:g} to {high:g} s.")
    for record in motion.components.values():
        if not record.pga or len(record.acceleration) > _MOST_POINTS:
            raise InputError(f"{motion.label}: matching takes a record that moves, of up to {_MOST_POINTS:,} points.")
        if low < 2 * record.dt or high > record.duration / 2:
            raise InputError(f"{motion.label} holds periods from {2 * record.dt:g} to {record.duration / 2:g} s only.")
    found = {axis: _matched(record, periods, wanted) for axis, record in motion.components.items()}
    changes = [_changes(motion.components[axis], record, periods, wanted) for axis, record in found.items()]
    error, pgv, duration = np.mean(changes, axis=0)
    warn(Note("matching_alters", name=motion.label, low=low, high=high, error=100 * error, pgv=pgv, duration=duration))
    return Motion(found.get("x"), found.get("y"), f"{motion.label} matched")


def _matched(record: Record, periods: Array, wanted: Array) -> Record:
    library = require("reqpy_M", "matching", "Spectral matching")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the result is measured here, whatever the library thinks of it
        try:
            found = library.generate_single_component_compatible_record(
                np.array(record.acceleration), 1 / record.dt, periods, wanted,
                T1PSA=periods[0], T2PSA=periods[-1], NS=_SCALES, nit=_ITERATIONS,
            )  # fmt: skip
        except ValueError as error:
            raise InputError(f"{record.name} could not be matched ({error}). Widen period_range.") from None
    values = found["sc"][: len(record.acceleration)]
    return replace(record, acceleration=values, name=f"{record.name} matched", checksum="", scale=1.0)


def _changes(seed: Record, matched: Record, periods: Array, wanted: Array) -> tuple[float, float, float]:
    """The mean misfit that is left; and PGV and significant duration, over those of the seed scaled to the target."""
    scale = np.exp(np.log(wanted / seed.spectrum(periods)).mean())
    error = float(np.abs(matched.spectrum(periods) / wanted - 1).mean())
    return error, matched.pgv / (scale * seed.pgv), matched.significant_duration() / seed.significant_duration()
