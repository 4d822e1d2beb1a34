"""Whether a verdict can be trusted: what a rerun at shorter steps, or slightly disturbed, says of it."""

from dataclasses import dataclass

import numpy as np

from susulan.base.status import LOST, Status
from susulan.engine.messages import End
from susulan.notes import Note

SHORTER = 4  # the parts into which a confirming run cuts each step
DISTURBANCES = ((1.001, 1), (0.999, 1), (1.0, 2))  # a factor on the shaking, and the parts of a step
_SENSITIVE = 0.1  # the spread of peak drift that draws a warning


@dataclass(frozen=True, kw_only=True)
class StepCheck:
    outcome: str = ""  # "confirmed" or "changed"; empty where there was nothing to confirm
    use_shorter: bool = False  # whether the results to report are those of the shorter steps
    notes: tuple[Note, ...] = ()


def compare_steps(usual: End, shorter: End) -> StepCheck:
    """The shorter steps have the last word, unless they gave no verdict."""
    if shorter.status == usual.status:
        return StepCheck(outcome="confirmed", use_shorter=usual.status == Status.UNCONVERGED)
    if shorter.status in (*LOST, Status.UNCONVERGED):
        return StepCheck(outcome="unconfirmed", notes=(Note("verdict_not_confirmed", reason=shorter.reason),))
    first, second = status_word(usual.status), status_word(shorter.status)
    note = Note("verdict_hangs_on_step", first=first, second=second, reason=usual.reason)
    return StepCheck(outcome="changed", use_shorter=True, notes=(note,))


def drift_spread(statuses: list[Status], drifts: list[float]) -> tuple[float, list[Note]]:
    """The range of peak drift over a run and its disturbed twins, as a share of the run's own, which comes first."""
    spread = float(np.ptp(drifts) / max(drifts[0], 1e-12))
    if others := [status for status in statuses if status != statuses[0]]:
        return spread, [Note("sensitive_verdict", first=status_word(statuses[0]), second=status_word(others[0]))]
    if spread > _SENSITIVE and statuses[0] == Status.COMPLETED:
        return spread, [Note("sensitive_drift", low=100 * min(drifts), high=100 * max(drifts))]
    return spread, []


def status_word(status: Status) -> Note:
    return Note(f"status_{status}")
