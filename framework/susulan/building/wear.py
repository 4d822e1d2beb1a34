"""What a class of damage says of a member's past. A run is classed by the same limits, so the two agree."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

# Class II begins at yield. Class III begins at this plastic rotation, which is about a drift of 2 % and FEMA P-58's
# first damage state, or at this share of the rotation that takes a fifth of the strength. IV and V begin at the next.
CRUSHING_ROTATION, SHARES = 0.01, (0.25, 0.55, 1.0)
STRENGTHS = 0.97, 0.75  # or IV and V begin under these shares of the strength
# The drifts at which masonry enters classes II to IV (Sassun et al. 2016), and at which its strut has broken up.
MASONRY_DRIFTS = 0.0018, 0.0046, 0.0105, 0.025
# A class is that of the worst end and direction. The others have seldom turned as far, so stiffness falls by less.
OVERALL = 0.7
CLASS_AS_LOAD = 0.11  # of Ag fc. A condensed model sets apart what is more than a class worse than its like
_LONGEST = 0.06  # rad, for a hinge that never loses strength
_CLASSES = range(6)


@dataclass(frozen=True)
class Wear:
    """Classes as numbers from 0 to 5, each in the middle of its range. A repair lowers the two unequally."""

    softened: float = 0.0  # the class that its stiffness is of
    spent: float = 0.0  # and its strength, and what it has used of its capacity
    in_shear: bool = False

    def __bool__(self) -> bool:
        """Hairline cracks change nothing: the model's stiffness is a cracked one."""
        return self.spent > 1

    @classmethod
    def mean(cls, each: Iterable["Wear"], weights: Iterable[float]) -> "Wear":
        rows = [(max(one.softened, 1), max(one.spent, 1), one.in_shear) for one in each]
        softened, spent, in_shear = np.average(rows, axis=0, weights=list(weights)).round(2).tolist()
        return cls(softened, spent, in_shear > 0.25) if spent > 1 else cls()


def plastic_rotation(level: float, capacity: float) -> float:
    """The largest that a hinge of this class has had. `capacity` is the one that takes a fifth of its strength."""
    capacity = min(capacity, _LONGEST)
    crushing, spalling = min(CRUSHING_ROTATION, SHARES[0] * capacity), SHARES[1] * capacity
    return by_class(level, (0.0, 0.0, crushing / 2, (crushing + spalling) / 2, 0.7 * capacity, 1.3 * capacity))


def masonry_drift(level: float) -> float:
    """The largest that a panel of this class has had."""
    return by_class(level, (0.0, 0.001, *np.sqrt(np.multiply(MASONRY_DRIFTS[:-1], MASONRY_DRIFTS[1:])), 0.04))


def by_class(level: float, values: Iterable[float]) -> float:
    return float(np.interp(level, _CLASSES, list(values)))
