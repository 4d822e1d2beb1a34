"""Hunt, bracket and fill: choosing the intensities at which a record is tried.

After Vamvatsikos and Cornell (2004), "Applied incremental dynamic analysis", Earthquake Spectra 20(2), with a
geometric hunt. Each choice follows from the trials before it alone, so a resumed search retraces its steps.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from susulan.base.arguments import check_range
from susulan.base.errors import InputError
from susulan.base.status import LOST

_GROWTH = 1.6
_NEIGHBOUR = 1.03  # a failure is confirmed by a run this much stronger
_ROUGH = 0.25
_BELOW_GUESS, _NEAR_GUESS = 0.9, 1.24  # the first trial, and the steps from it: two halvings then leave 5 %
_ON_LIMIT = 0.1  # a demand within this share of a lower limit places its capacity well enough
_MOST_TRIALS = 200
_FLOOR = 1e-3  # of the first intensity: what fails below it has no capacity worth finding


class Trial(NamedTuple):
    intensity: float
    demand: float  # the measure of damage that limits are set on
    status: str = "completed"
    residual_drift_ratio: float = math.nan
    run: str = ""
    drift_ratio: float = math.nan
    lasting: float = math.nan  # the demand that the next event starts from

    @property
    def failed(self) -> bool:
        return self.status in ("collapsed", "unconverged")

    def reaches(self, limit: float) -> bool:
        """A run that stops converging is taken as having reached every limit."""
        return self.failed or self.demand >= limit


class Capacity(NamedTuple):
    intensity: float  # NaN if the limit was never reached
    lower: float  # the highest intensity tried below the first that reached it
    upper: float  # that first one
    outcome: str


@dataclass(frozen=True)
class Search:
    start: float = 0.1
    top: float = 10.0
    precision: float = 0.05  # the bracket's width over its upper end
    trials: int = 0  # it is filled up to this many
    passing: tuple[float, ...] = ()  # lower limits, whose capacities are wanted too
    smooth: bool = False  # whether the demand grows about in proportion to the intensity
    rough: bool = False  # then no failure is confirmed, and a step from a hint needs no halving
    guess: float = 0.0  # a neighbour's answer, if there is one
    hints: tuple[tuple[float, float], ...] = ()  # limits, each with the intensity at which a story model reached it

    def __post_init__(self) -> None:
        check_range("start", self.start, 1e-4, 10, "It is the first intensity, in g.")
        check_range("max_intensity", self.top, self.start, 100, "It is in g.")
        check_range("precision", self.precision, 1e-3, 0.5, "It is a ratio: 0.05 is 5 %.")
        if self.trials not in range(_MOST_TRIALS + 1):
            raise InputError(f"runs must be a whole number up to {_MOST_TRIALS}, not {self.trials!r}.")

    def run(self, attempt: Callable[[float], Trial], limit: float, near: float | None = None) -> list[Trial]:
        """The trials in order of intensity. With `near`, it also stops at a drift within that share above `limit`."""
        trials: list[Trial] = []
        while len(trials) < _MOST_TRIALS and (level := self._following(trials, limit, near)):
            trials = sorted([*trials, last := attempt(level)])
            close = near and last.status == "completed" and limit <= last.demand <= limit * (1 + near)
            if last.status in LOST or close:
                break
        return trials

    def _following(self, trials: list[Trial], limit: float, near: float | None) -> float | None:
        safe, reached = _split(trials, limit)
        lower = safe[-1].intensity if safe else 0.0
        aim = limit * (1 + near / 2) if near and self.smooth else None
        if reached is None and lower < self.top:
            return min(_rounded(self._higher(safe, aim)), self.top)
        if reached and reached.intensity - lower > self.precision * reached.intensity:
            return _rounded(self._between(safe, reached, aim)) if reached.intensity > _FLOOR * self.start else None
        doubted = reached and reached.failed and reached.intensity < self.top and not self.rough
        if reached and doubted and _stands_alone(reached, trials, limit):
            return min(_rounded(reached.intensity * _NEIGHBOUR), self.top)
        if level := self._beside_lower_limit(trials, limit):
            return level
        if len(trials) >= self.trials or not safe:
            return None
        # A filling run may itself reach the limit. The next turn then brackets that earlier crossing.
        low, high = max(pairwise([0.0, *(trial.intensity for trial in safe)]), key=lambda gap: gap[1] - gap[0])
        return _rounded((low + high) / 2)

    def _higher(self, safe: list[Trial], aim: float | None) -> float:
        """The hunt. `aim` is a demand to land on."""
        if not safe:
            return self.guess * (1.0 if aim or self.hints else _BELOW_GUESS) or self.start
        if aim and safe[-1].demand > 0:
            return safe[-1].intensity * min(max(aim / safe[-1].demand, 1.02), 2.5)
        if self.hints and self.guess:
            return safe[-1].intensity * self._stride(safe[-1].intensity)
        return safe[-1].intensity * (_NEAR_GUESS if safe[-1].intensity < _NEAR_GUESS * self.guess else _GROWTH)

    def _between(self, safe: list[Trial], reached: Trial, aim: float | None) -> float:
        low = safe[-1] if safe else Trial(0.0, 0.0)
        if aim and not reached.failed:
            return _inside(low.intensity, reached.intensity, (aim - low.demand) / (reached.demand - low.demand))
        if not safe and self.hints and self.guess:
            return reached.intensity / self._stride(reached.intensity)
        if not safe and reached.intensity * _NEAR_GUESS**2 > self.guess > 0:
            return reached.intensity / _NEAR_GUESS
        return (low.intensity + reached.intensity) / 2

    def _stride(self, level: float) -> float:
        """A hint is seldom far out. So the first steps from it leave one halving, and later ones two or three."""
        far, half = abs(math.log(level / self.guess)), 0.98 * self.precision / (1 - self.precision)
        if self.rough and far < 2 * half:
            return 1 + half
        return 1 + 2 * half if far < 3 * half else 1 + 4 * half if far < 0.6 else _GROWTH

    def _beside_lower_limit(self, trials: list[Trial], limit: float) -> float | None:
        """A lower limit's capacity is interpolated, so a rough bracket will do, or one run that lands near it."""
        for passed in (passed for passed in self.passing if passed < limit):
            found = capacity(trials, passed)
            if not (_FLOOR * self.start < found.upper < math.inf):
                continue
            ends = [one for one in trials if one.intensity in (found.lower, found.upper) and not one.failed]
            landed = self.smooth and any(abs(one.demand / passed - 1) <= _ON_LIMIT for one in ends)
            if not landed and 1 - found.lower / found.upper > max(self.precision, _ROUGH):
                if 1.01 * found.lower < (hint := dict(self.hints).get(passed, 0.0)) < found.upper / 1.01:
                    return _rounded(hint)
                share = (found.intensity - found.lower) / (found.upper - found.lower)
                return _rounded(_inside(found.lower, found.upper, share if self.smooth else 0.5))
        return None


def _inside(low: float, high: float, share: float) -> float:
    """Never so near an end that the bracket hardly narrows."""
    return low + (high - low) * min(max(share, 0.1), 0.9)


def capacity(trials: list[Trial], limit: float, before: float = 0.0) -> Capacity:
    """Where `limit` is first reached, among trials in order of intensity. `before` is the demand at no intensity."""
    safe, reached = _split([trial for trial in trials if trial.status not in LOST], limit)
    low = safe[-1] if safe else Trial(0.0, before)
    upper = reached.intensity if reached else math.inf
    if lost := [trial for trial in trials if trial.status in LOST and low.intensity < trial.intensity < upper]:
        return Capacity(math.nan, low.intensity, upper, lost[0].status)
    if reached is None:
        return Capacity(math.nan, low.intensity, upper, "not reached")
    if reached.status != "completed":
        return Capacity((low.intensity + upper) / 2, low.intensity, upper, reached.status)
    share = (limit - low.demand) / (reached.demand - low.demand)
    return Capacity(low.intensity + share * (upper - low.intensity), low.intensity, upper, "drift limit")


def counted(trials: list[Trial], limit: float) -> list[Trial]:
    """Without each failure whose next stronger neighbour stands. That is chance, and no capacity."""
    isolated = [
        trial
        for trial, above in pairwise(trials)
        if trial.failed and _close(trial, above) and above.status == "completed" and not above.reaches(limit)
    ]
    return [trial for trial in trials if trial not in isolated]


def _stands_alone(failure: Trial, trials: list[Trial], limit: float) -> bool:
    """Whether no run just above it has been tried, and the next one tried does not reach the limit either."""
    above = next((trial for trial in trials if trial.intensity > failure.intensity), None)
    return above is None or not (above.reaches(limit) or _close(failure, above))


def _close(trial: Trial, above: Trial) -> bool:
    return above.intensity <= trial.intensity * _NEIGHBOUR * 1.001


def _split(trials: list[Trial], limit: float) -> tuple[list[Trial], Trial | None]:
    """The trials below the first that reaches the limit, and that one. A survivor above it earns nothing."""
    trials = counted(trials, limit)
    first = next((k for k, trial in enumerate(trials) if trial.reaches(limit)), len(trials))
    return trials[:first], trials[first] if first < len(trials) else None


def _rounded(level: float) -> float:
    return float(f"{level:.5g}")
