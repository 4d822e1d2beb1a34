"""The irregularities of SNI 1726:2019 (Tables 13 and 14), their exceptions and their consequences."""

from collections.abc import Set
from dataclasses import dataclass
from typing import Literal

import numpy as np

from susulan.base.arrays import Array


@dataclass(frozen=True)
class Irregularity:
    name: str
    limit: float
    bound: Literal["max", "min"] = "max"  # which side of the limit a regular building keeps to


TYPES = {
    "H1a": Irregularity("torsion", 1.2),
    "H1b": Irregularity("extreme torsion", 1.4),
    "H2": Irregularity("re-entrant corner", 0.15),
    "H3": Irregularity("diaphragm", 0.5),
    "H4": Irregularity("out-of-plane offset", 0),
    "H5": Irregularity("non-parallel system", 0),
    "V1a": Irregularity("soft story", 0.7, "min"),
    "V1b": Irregularity("extreme soft story", 0.6, "min"),
    "V2": Irregularity("mass", 1.5),
    "V3": Irregularity("vertical geometry", 1.3),
    "V4": Irregularity("in-plane discontinuity", 0),
    "V5a": Irregularity("weak story", 0.8, "min"),
    "V5b": Irregularity("extreme weak story", 0.65, "min"),
}
SOFT_AGAINST_THREE = {"V1a": 0.8, "V1b": 0.7}  # the limits against the mean of the three stories above

_NEAR_FAULT_BANS = frozenset({"H1b", "V1b", "V5a", "V5b"})
BANNED = {"D": frozenset({"V5b"}), "E": _NEAR_FAULT_BANS, "F": _NEAR_FAULT_BANS}  # 7.3.3.1
WEAK_STORY_HEIGHT, WEAK_STORY_COUNT = 9.0, 2  # 7.3.3.2
STRONGER_COLLECTORS = frozenset({"H1a", "H1b", "H2", "H3", "H4", "V4"})  # 7.3.3.4
STATIC_HEIGHT = 48.8  # Table 16

_STATIC_TOLERATES = frozenset({"H2", "H3", "H4", "H5", "V4", "V5a", "V5b"})
_DRIFT_STEP = 1.3


def exemption(category: str, drift_ratios: list[Array]) -> str:
    """Why V1a, V1b and V2 do not apply (7.3.2.2), or nothing. The drifts are by story, one array a direction."""
    stories = len(drift_ratios[0])
    if stories == 1 or (stories == 2 and category in "ABCD"):
        return f"waived for {stories} stories in category {category}"
    # The top two stories are not compared.
    if stories > 2 and all((np.abs(own[:-2]) <= _DRIFT_STEP * np.abs(own[1:-1])).all() for own in drift_ratios):
        return "waived: no drift ratio is over 130 % of that above"
    return ""


def needs_accidental_torsion(category: str, found: Set[str]) -> bool:
    """For strength and drift, 7.8.4.2."""
    return ("H1b" in found and category == "B") or amplifies_torsion(category, found)


def amplifies_torsion(category: str, found: Set[str]) -> bool:
    """Whether Ax applies (7.8.4.3), and drift is read at the edges (7.8.6)."""
    return category in "CDEF" and not found.isdisjoint({"H1a", "H1b"})


def static_permitted(
    category: str, risk: str, stories: int, height: float, period_over_ts: float, found: Set[str]
) -> bool:
    """Table 16."""
    if category in "ABC" or (risk in ("I", "II") and stories <= 2):
        return True
    return found <= _STATIC_TOLERATES if height <= STATIC_HEIGHT else not found and period_over_ts < 3.5
