"""What matching takes from the user, and what it finds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from susulan.io.tables.table import Line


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
