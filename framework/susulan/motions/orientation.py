"""Turning horizontal components, and lining one event's up with another's."""

import hashlib
import math
import os
from dataclasses import replace

import numpy as np

from susulan.base.arrays import Array
from susulan.motions.record import Record

_SLACK = 1.0  # degrees; azimuths are listed in whole degrees


def stack(first: Record, second: Record) -> tuple[Array, float]:
    """Both records as rows at the shorter step, the shorter one followed by zeros; and that step."""
    dt = min(first.dt, second.dt)
    rows = [(record if record.dt == dt else record.resampled(dt)).acceleration for record in (first, second)]
    count = max(map(len, rows))
    return np.array([np.pad(row, (0, count - len(row))) for row in rows]), dt


def turn(start: float, end: float) -> float:
    """Degrees clockwise from one azimuth to another, from -180 to 180."""
    return (end - start + 180) % 360 - 180


def is_square(first: Record, second: Record) -> bool:
    """Whether the two are known to be at right angles."""
    if first.azimuth is None or second.azimuth is None:
        return False
    return abs(abs(turn(first.azimuth, second.azimuth)) - 90) <= 5 * _SLACK


def mix(first: Record, second: Record, weights: tuple[float, float], azimuth: float | None) -> Record:
    """A weighted sum of two components, which keeps track of both files."""
    for record, weight, other in ((first, *weights), (second, *weights[::-1])):
        if abs(other) < 1e-12:
            return _signed(record, weight, azimuth)
    rows, dt = stack(first, second)
    checksum = first.checksum
    if second.checksum != checksum:
        checksum = hashlib.sha256((first.checksum + second.checksum).encode()).hexdigest()
    return replace(
        first,
        acceleration=np.array(weights) @ rows,
        dt=dt,
        name=f"{shared_name(first, second)} turned{'' if azimuth is None else f' to {azimuth % 360:g}'}".strip(),
        source=" + ".join(dict.fromkeys(filter(None, (first.source, second.source)))),
        checksum=checksum,
        azimuth=azimuth,
        component="",
    )


def shared_name(first: Record, second: Record) -> str:
    """What the names of two components have in common, or failing that the first's."""
    stem = os.path.commonprefix([first.name, second.name]).rstrip(" _-.(")  # noqa: RUF071 - names, not paths
    return stem if len(stem) > 2 else first.name


def _signed(record: Record, sign: float, azimuth: float | None) -> Record:
    if sign > 0:
        return record
    name = f"{record.name} reversed"
    return replace(record, acceleration=-record.acceleration, azimuth=azimuth, name=name, component="")


def along(records: list[Record], azimuth: float) -> Record | None:
    """The motion towards `azimuth`, or None if these components do not tell it."""
    angles = [turn(record.azimuth, azimuth) for record in records if record.azimuth is not None]
    if len(angles) < len(records):
        return None
    for record, angle in zip(records, angles, strict=True):
        if min(abs(angle), 180 - abs(angle)) <= _SLACK / 2:
            return _signed(record, 90 - abs(angle), azimuth)
    if len(records) == 1 or not is_square(*records):
        return None
    first, second = map(math.radians, angles)
    skew = math.sin(first - second)
    return mix(records[0], records[1], (-math.sin(second) / skew, math.sin(first) / skew), azimuth)
