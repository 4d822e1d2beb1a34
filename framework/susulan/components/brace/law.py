"""A steel diagonal that yields and buckles. docs/retrofit.md gives the sources."""

import math
from dataclasses import dataclass

import numpy as np

from susulan.base.units import MPA
from susulan.components.brace.placing import Brace

E = 200_000 * MPA
RESIDUAL = 0.3  # of the buckling load, once it has buckled far
_FRACTURE = 11.0  # plastic stretch, over that at yield: b of ASCE 41 for tubes
_ROD = 200.0  # KL / r, past which AISC 360 E2 does not count a member in compression
_FAR = 400.0  # likewise: past any collapse


Limits = tuple[float, float, float]


@dataclass(frozen=True)
class Diagonal:
    """In kN and m, between the centres of its joints."""

    brace: Brace
    length: float

    @property
    def stiffness(self) -> float:
        return E * self.brace.area / self.length

    @property
    def yield_force(self) -> float:
        return self.brace.fy * self.brace.area

    @property
    def buckling_force(self) -> float:
        """AISC 360 E3, which SNI 1729 follows."""
        brace = self.brace
        euler = math.pi**2 * E / self.slenderness**2
        return brace.area * (0.658 ** (brace.fy / euler) * brace.fy if brace.fy <= 2.25 * euler else 0.877 * euler)

    @property
    def yield_stretch(self) -> float:
        return self.yield_force / self.stiffness

    @property
    def slenderness(self) -> float:
        return self.brace.length_factor * self.length / self.brace.radius

    @property
    def tearing(self) -> float:
        """The plastic change of length at which it tears."""
        return _FRACTURE * self.yield_stretch

    @property
    def tension_limits(self) -> Limits:
        """IO, LS and CP as plastic stretches: ASCE 41-17 Table 9-8, for tubes. A rod has half of them."""
        stretch = self.yield_stretch / (2 if self.slenderness > _ROD else 1)
        return 0.5 * stretch, 8 * stretch, _FRACTURE * stretch

    @property
    def limits(self) -> Limits:
        """The same in compression, as multiples of the shortening at buckling. A rod only has to pull again."""
        buckling = self.buckling_force / self.stiffness
        if self.slenderness > _ROD:
            io, ls, cp = (limit + self.yield_stretch - buckling for limit in self.tension_limits)
            return io, ls, cp
        slender = float(np.interp(self.slenderness / math.sqrt(E / self.brace.fy), (2.1, 4.2), (0, 1)))
        return 0.5 * buckling, (6 + slender) * buckling, (7 + 2 * slender) * buckling

    def tension(self, weakens: bool) -> list[tuple[float, float]]:
        """Force and stretch: it yields, hardens a little, and then tears."""
        after = [(0.02, 4 + _FRACTURE), (0.021, _FAR)] if weakens else [(1.031, 4 + _FRACTURE), (1.1, _FAR)]
        points = (1.0, 1.0), (1.01, 4.0), (1.03, 1 + _FRACTURE), *after
        return [(force * self.yield_force, stretch * self.yield_stretch) for force, stretch in points]

    def compression(self, weakens: bool) -> list[tuple[float, float]]:
        """Force and shortening: it buckles, and sheds its load as it bows out."""
        after = (0.55, RESIDUAL, 1.01 * RESIDUAL) if weakens else (1.002, 1.003, 1.1)
        points = zip((1.0, 1.001, *after), (0.0, 0.1, 1.5, 6.0, _FAR), strict=True)
        force = self.buckling_force
        return [(share * force, force / self.stiffness + more * self.yield_stretch) for share, more in points]
