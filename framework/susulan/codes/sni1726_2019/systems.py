"""Importance, design category and the reinforced-concrete systems of SNI 1726:2019 (Tables 4, 8, 9 and 12)."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from typing import Literal

from susulan.base.errors import InputError, suggest

IMPORTANCE = {"I": 1.0, "II": 1.0, "III": 1.25, "IV": 1.5}  # Table 4

_SDS_STEPS, _SD1_STEPS = (0.167, 0.33, 0.50), (0.067, 0.133, 0.20)  # Tables 8 and 9
_NL, _NP = math.inf, 0.0


@dataclass(frozen=True)
class System:
    row: str
    name: str
    description: str
    kind: Literal["frame", "wall", "dual"]
    r: float
    omega0: float
    cd: float
    heights: tuple[float, float, float, float, float]  # m, in categories B to F; zero where it is not permitted

    @property
    def special_frame(self) -> bool:
        return self.name.startswith("SRPMK")

    @property
    def frame_ductility(self) -> Literal["ordinary", "intermediate", "special"]:
        return "special" if self.special_frame else "intermediate" if self.name.startswith("SRPMM") else "ordinary"

    @property
    def special_walls(self) -> bool:
        return self.name.endswith("SDSK")

    def height_limit(self, category: str) -> float:
        return _NL if category == "A" else self.heights["BCDEF".index(category)]


_ANY, _TO_C, _TO_B = (_NL,) * 5, (_NL, _NL, _NP, _NP, _NP), (_NL, _NP, _NP, _NP, _NP)
SYSTEMS = (  # Table 12
    System("A.1", "bearing SDSK", "special bearing wall", "wall", 5, 2.5, 5, (_NL, _NL, 48, 48, 30)),
    System("A.2", "bearing SDSB", "ordinary bearing wall", "wall", 4, 2.5, 4, _TO_C),
    System("B.4", "SDSK", "special wall", "wall", 6, 2.5, 5, (_NL, _NL, 48, 48, 30)),
    System("B.5", "SDSB", "ordinary wall", "wall", 5, 2.5, 4.5, _TO_C),
    System("C.5", "SRPMK", "special moment frame", "frame", 8, 3, 5.5, _ANY),
    System("C.6", "SRPMM", "intermediate moment frame", "frame", 5, 3, 4.5, _TO_C),
    System("C.7", "SRPMB", "ordinary moment frame", "frame", 3, 3, 2.5, _TO_B),
    System("D.3", "SRPMK+SDSK", "special frame and special wall", "dual", 7, 2.5, 5.5, _ANY),
    System("D.4", "SRPMK+SDSB", "special frame and ordinary wall", "dual", 6, 2.5, 5, _TO_C),
    System("E.2", "SRPMM+SDSK", "intermediate frame and special wall", "dual", 6.5, 2.5, 5, (_NL, _NL, 48, 30, 30)),
    System("E.8", "SRPMM+SDSB", "intermediate frame and ordinary wall", "dual", 5.5, 2.5, 4.5, _TO_C),
    System("F.1", "SRPMB+SDSB", "ordinary frame and ordinary wall", "dual", 4.5, 2.5, 4, _TO_B),
)
_BY_NAME = {name: system for system in SYSTEMS for name in (system.name, system.row, system.description)}
_BY_NAME |= dict.fromkeys(("dual", "ganda", "sistem ganda"), _BY_NAME["D.3"])


def system_named(name: str) -> System:
    """By its Indonesian abbreviation, its row of Table 12 or its description. Case and spaces do not matter."""
    for known, system in _BY_NAME.items():
        if "".join(known.lower().split()) == "".join(name.lower().split()):
            return system
    raise InputError(f"{name!r} is not a structural system. {suggest(name, ['dual', *(s.name for s in SYSTEMS)])}")


def design_category(sds: float, sd1: float, s1: float, risk: str) -> str:
    """Clause 6.5: the worse of Tables 8 and 9, or E or F where S1 is 0.75 g or more."""
    if s1 >= 0.75:
        return "F" if risk == "IV" else "E"
    # Rounded, since two thirds of 0.3 is a hair under 0.2.
    step = max(bisect_right(_SDS_STEPS, round(sds, 9)), bisect_right(_SD1_STEPS, round(sd1, 9)))
    return ("ACDD" if risk == "IV" else "ABCD")[step]
