"""What matching takes from the user, and what it finds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from susulan.io.tables.table import Line
from susulan.results.units import unit_of

_UNITS = {"drift": "m", "force": "kN", "dead_load": "kN", "live_load": "kN", "overturning": "kN m", "torque": "kN m"}
_UNITS |= {"base_weight": "kN", "base_mass": "t", "stiffness": "kN/m", "initial_stiffness": "kN/m"}
_UNITS |= {"design_drift": "m", "allowable_drift": "m", "ta": "s", "computed_period": "s", "gravity_load": "kN"}


def our_unit(quantity: str) -> str:
    return _UNITS.get(quantity) or unit_of(quantity).replace("1", "")


@dataclass(frozen=True)
class Pair:
    """Two values in our unit, and the rows that the reference's came from."""

    lines: tuple[Line, ...]
    quantity: str
    reference: float
    ours: float
    unit: str
    kind: str
    building: str = ""
    case: str = ""
    direction: str = ""
    story: int | None = None
    mode: int | None = None
    event: int | None = None
    at: float = math.nan  # the roof displacement of a point of a pushover curve
    tolerance: float | None = None
    note: str = ""


@dataclass(frozen=True, eq=False)
class Overlay:
    """Two curves, each as a pair of arrays."""

    quantity: str
    case: str
    against: str
    reference: tuple[np.ndarray, np.ndarray]
    ours: tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True)
class Hints:
    """What the user says that their cases, stories and columns are."""

    cases: Mapping[str, str] = field(default_factory=dict)
    stories: Mapping[str, int] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
