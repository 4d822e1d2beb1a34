"""A mainshock and its aftershocks."""

from collections.abc import Iterable
from dataclasses import dataclass

from susulan.errors import InputError
from susulan.motions.motion import Motion


@dataclass(frozen=True, eq=False, init=False)
class Sequence:
    """Events in order, each followed by `gap` seconds of free vibration."""

    events: tuple[Motion, ...]
    gap: float
    name: str
    artificial: bool  # True if the events did not follow one another at one site

    def __init__(self, events: Iterable[Motion], gap: float = 20.0, name: str = "", artificial: bool = False) -> None:
        events = tuple(events)
        if not events:
            raise InputError("A Sequence needs at least one Motion.")
        object.__setattr__(self, "events", events)
        object.__setattr__(self, "gap", float(gap))
        object.__setattr__(self, "name", name or "sequence")
        object.__setattr__(self, "artificial", artificial)
