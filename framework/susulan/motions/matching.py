"""Whether events followed one another at one site, and how their components line up."""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np

from susulan.base.errors import InputError
from susulan.motions import orientation
from susulan.motions.motion import Motion
from susulan.motions.record import Record


def plain_name(text: str) -> str:
    """A station's or an event's name without the case and punctuation that differ from file to file."""
    return re.sub(r"[\W_]+", "", text).casefold()


def is_artificial(events: tuple[Motion, ...]) -> bool:
    """True if the events name different stations, or one recording comes twice."""
    records = [list(event.components.values()) for event in events]
    if len({plain_name(own[0].station) for own in records} - {""}) > 1:
        return True
    return any(_same_recording(a, b) for first, second in combinations(records, 2) for a in first for b in second)


def _same_recording(a: Record, b: Record) -> bool:
    if a.checksum and a.checksum == b.checksum:
        return True
    if a.event and a.date and (a.event, a.date, a.station) == (b.event, b.date, b.station):
        return True
    if len(a.acceleration) != len(b.acceleration):
        return False
    product = np.linalg.norm(a.acceleration) * np.linalg.norm(b.acceleration)
    return bool(abs(a.acceleration @ b.acceleration) > product * (1 - 1e-9))


def matched(events: tuple[Motion, ...]) -> tuple[Motion, ...]:
    """The events with X and Y pointing as in the first. One that needs no change is given back as it is."""
    axes: dict[str, float] = {}
    result = []
    for place, event in enumerate(events, 1):
        if _has_bearings(event):
            try:
                event = _aligned(event, axes)
            except InputError as error:
                raise InputError(
                    f"Event {place}: {error} To apply it as given, mark the sequence artificial."
                ) from None
            axes = {axis: record.azimuth or 0.0 for axis, record in event.components.items()} | axes
        elif _labels(event) == _labels(events[0])[::-1] and len(set(_labels(event)) - {""}) == 2:
            event = replace(event, x=event.y, y=event.x)
        result.append(event)
    return tuple(result)


def _labels(event: Motion) -> list[str]:
    return [record.component.upper() for record in event.components.values()]


def _has_bearings(event: Motion) -> bool:
    records = list(event.components.values())
    return orientation.is_square(*records) if len(records) == 2 else records[0].azimuth is not None


def _aligned(event: Motion, axes: dict[str, float]) -> Motion:
    if not axes:
        return event
    if len(axes) == 1:
        # The other axis is free: point it the way that one of this event's own components points.
        ((axis, azimuth),) = axes.items()
        turns = [orientation.turn(azimuth, record.azimuth or 0.0) for record in event.components.values()]
        across = min(turns, key=lambda angle: abs(abs(angle) - 90))
        axes = axes | {"y" if axis == "x" else "x": azimuth + (90 if across > 0 else -90)}
    turned = event.oriented(axes["x"], axes["y"])
    return event if turned.x is event.x and turned.y is event.y else turned
