"""The chance of each state of damage after any number of aftershocks.

Aftershocks come as a Poisson process, and each may take the building to a worse state, from which it meets the next.
That is a Markov chain. If R holds the chances of each step in one aftershock, then after an expected number N of
them the states are those of exp(N R). Time enters through N alone, so one curve in N serves every window of time.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from susulan.base.arrays import Array
from susulan.fragility.states import StateFragility, state_shares
from susulan.notes import Note

INTENSITIES = np.geomspace(1e-4, 50, 600)  # g, or m/s
_DOUBLINGS, _BETWEEN = 60, 5
_LOG_COUNTS = -11 + np.log10(2) * np.arange(_DOUBLINGS * _BETWEEN) / _BETWEEN  # log10 of N, up to 7
_TINY = 1e-300


@dataclass(frozen=True, kw_only=True)
class Standing:
    """Where a building stands among the states. A place of 1.5 is halfway from state 1 to state 2."""

    state: int
    places: tuple[float, ...]  # equally likely ones, if it is not known exactly
    beyond: Note | None = None  # why it is worse than any state that has a fragility, if it is


def step_chances(fragility: StateFragility, hazard: Array, shift: float = 0.0) -> Array:
    """(from, to): the chance that one aftershock, which passes INTENSITIES as `hazard` says, brings that or worse."""
    middles = np.append(np.sqrt(INTENSITIES[:-1] * INTENSITIES[1:]), INTENSITIES[-1])
    return np.asarray(np.tensordot(-np.diff(hazard, append=0.0), fragility.exceedance(middles, shift), 1))


def chain(steps: Array, state: int, place: float) -> Array:
    """(N, limit): ln of the chance of each limit or a worse one, from a building at `place` in `state`."""
    size = len(steps)
    steps, own = steps.copy(), np.zeros(size)
    for limit in range(state + 1, size):  # a limit must be reached anew, so no row at or past it counts
        own[limit] = np.interp(place, np.arange(limit), steps[:limit, limit])
    steps[state] = own
    steps = np.maximum.accumulate(np.triu(steps, 1)[:, ::-1], axis=1)[:, ::-1]
    steps[state:] = np.maximum.accumulate(steps[state:], axis=0)
    rates = np.triu(state_shares(steps), 1)
    rates -= np.diag(rates.sum(axis=1))
    shares = _exponentials(rates)[:, state]
    reached = np.cumsum(shares[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(np.log(np.maximum.accumulate(np.clip(reached, _TINY, 1), axis=0)))


def _exponentials(rates: Array) -> Array:
    """exp(N R) at every N. Squaring doubles N. The identity is kept apart, so small chances keep their digits."""
    changes = [10 ** _LOG_COUNTS[:_BETWEEN, None, None] * rates]
    for _ in range(_DOUBLINGS - 1):
        changes.append(2 * changes[-1] + changes[-1] @ changes[-1])
    return np.asarray(np.eye(len(rates)) + np.concatenate(changes))


@dataclass(frozen=True, eq=False)
class Outlook:
    """ln of the chances, as (N, limit)."""

    logs: Array

    def chance(self, count: ArrayLike, limit: int = -1) -> Array:
        return np.asarray(np.exp(np.interp(np.log10(count), _LOG_COUNTS, self.logs[:, limit])))


def mean_outlook(steps: Array, standing: Standing, a_deviation: float) -> Outlook:
    """Averaged over the sequence's productivity. A rich sequence adds more than a poor one takes away."""
    deviates = np.linspace(-6, 6, 97)
    weights = np.exp(-(deviates**2) / 2)
    chains = [_stretched(chain(steps, standing.state, place), a_deviation * deviates) for place in standing.places]
    return Outlook(np.log(np.average(np.exp(chains).mean(axis=0), axis=0, weights=weights)))


def bounding_outlooks(
    fragility: StateFragility, hazard: Array, standing: Standing, a_deviation: float
) -> tuple[Outlook, Outlook]:
    """Percentiles over the productivity, the building's place, and the sampling error of the medians.

    All medians come from the same records, so they are taken to err together.
    """
    shifts = equally_likely(11) if np.nansum(fragility.errors) else np.zeros(1)
    samples = [
        _stretched(chain(steps, standing.state, place), a_deviation * equally_likely(60))
        for steps in (step_chances(fragility, hazard, shift) for shift in shifts)
        for place in standing.places
    ]
    tail = (1 - fragility.confidence) / 2
    lower, upper = np.quantile(np.concatenate(samples), [tail, 1 - tail], axis=0, method="hazen")
    return Outlook(lower), Outlook(upper)


def equally_likely(count: int) -> Array:
    """The middles of `count` equal shares of a standard normal distribution."""
    return np.asarray(special.ndtri((np.arange(count) + 0.5) / count))


def _stretched(logs: Array, decades: Array) -> Array:
    """(case, N, limit), with N times 10 to each of `decades`."""
    return np.stack([np.interp(_LOG_COUNTS + decades[:, None], _LOG_COUNTS, column) for column in logs.T], axis=-1)
