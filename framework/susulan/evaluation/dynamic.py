"""The nonlinear dynamic procedure of ASCE 41-17 7.4.4, and of SNI 1726:2019 chapter 11."""

from typing import Any

import numpy as np
import pandas as pd

from susulan.base.errors import InputError, warn
from susulan.base.status import Status
from susulan.building import Building
from susulan.components import build_frame
from susulan.evaluation.criteria import Members, Response, Rules, ratios
from susulan.evaluation.hazards import Hazard
from susulan.evaluation.judged import NO_RATIOS, Judged, judged
from susulan.io.records.selection import candidates, select_motions
from susulan.linear.modes import find_modes
from susulan.linear.structure import gravity_structure
from susulan.motions import Motion, Scaling, Sequence
from susulan.notes import Note
from susulan.results import Run
from susulan.results.damage import frame_hinges
from susulan.results.judging import doubts_of
from susulan.results.objectives import LEVELS

RECORDS, DAMPING = 11, 0.025
_SHAPE, _ALIKE = np.geomspace(0.1, 2.0, 15), 0.03


def usable(records: Any, building: Building, reading: dict[str, Any]) -> list[Motion]:
    """Pairs of components. A plane frame gets one, along its plane, and is scaled by that one alone."""
    motions, axes = candidates(records, **reading), build_frame(building).directions
    if len(axes) == 1:
        firsts: list[dict[str, Any]] = [{axes[0]: next(iter(one.components.values()))} for one in motions]
        return _distinct([Motion(**first, name=one.label) for first, one in zip(firsts, motions, strict=True)])
    if not (pairs := [one for one in motions if len(one.components) == 2]):
        raise InputError("A building in 3D needs both horizontal components of each record, and these have one.")
    return _distinct(pairs)


def _distinct(motions: list[Motion]) -> list[Motion]:
    """A copy that is scaled, turned, reversed or padded has the same shape of spectrum."""
    logs = np.log(np.maximum([one.spectrum(_SHAPE, component="rotd100") for one in motions], 1e-12))
    shapes, kept = logs - logs.mean(axis=1, keepdims=True), list[int]()
    for k, shape in enumerate(shapes):
        kept += [] if (np.abs(shapes[kept] - shape).max(axis=1) < _ALIKE).any() else [k]
    if copies := [one.label for k, one in enumerate(motions) if k not in kept]:
        warn(Note("records_are_copies", names=copies))
    return [motions[k] for k in kept]


def period_range(buildings: list[Building]) -> tuple[float, float]:
    """From 0.2 times the shortest first period to twice the longest, and to 1 s at least."""
    frames = [build_frame(building) for building in buildings]
    periods = [find_modes(gravity_structure(one)).period(axis) for one in frames for axis in one.directions]
    return 0.2 * min(periods), max(2 * max(periods), 1.0)


def sequences_for(
    motions: list[Motion], hazard: Hazard, periods: tuple[float, float], aftershock: float
) -> list[Sequence]:
    """The eleven that fit best, scaled so that their mean RotD100 is nowhere under 90 % of the hazard."""
    count = min(RECORDS, len(motions))
    chosen = select_motions(motions, hazard.spectrum, count, periods, level=hazard.factor, component="rotd100").motions
    rule = Scaling.sni2019(periods, spectrum=hazard.spectrum, level=hazard.factor)
    mainshocks = [one.events[0] for one in rule.apply([Sequence([motion], name=motion.label) for motion in chosen])]
    shares = [1.0, aftershock] if aftershock else [1.0]
    return [
        Sequence(
            [one.scaled(share) for share in shares], name=f"{hazard.name} {one.label}", artificial=bool(aftershock)
        )
        for one in mainshocks
    ]


def dynamic_procedure(runs: list[Run], events: int, members: Members, rules: Rules, *labels: str) -> Judged:
    """Of the first `events` of each run. `labels` are the hazard and the procedure."""
    hazard, procedure = labels
    known = [run for run in runs if run.status not in (Status.CRASHED, Status.TIMEOUT) or _finished(run, events)]
    each = {run.id: ratios(_response(run, events), members, rules) for run in known if _finished(run, events)}
    bad = [run for run in known if _unacceptable(run, events, rules)]
    names = [run.summary["sequence"].removeprefix(f"{hazard} ") for run in bad]
    failures = [Note("unacceptable_responses", names=names)] if len(bad) > rules.tolerates_one else []
    if len(known) < RECORDS:
        too_few = Note("too_few_records", count=len(known), least=RECORDS)
        return judged(hazard, rules.level.name, procedure, NO_RATIOS, [], [too_few, *failures])
    doubts = [note for run in known if run not in bad for note in _doubts(run, events)]
    demand = over_records(pd.DataFrame(each), [run.id for run in bad]) if each else NO_RATIOS
    return judged(hazard, rules.level.name, procedure, demand, failures, {note.code: note for note in doubts}.values())


def over_records(each: pd.DataFrame, unacceptable: list[str]) -> pd.Series:
    """The mean. With an unacceptable response, the mean of the others, but at least 1.2 times the median of all."""
    if not unacceptable:
        return each.mean(axis=1).rename("ratio")
    rest = each.drop(columns=unacceptable, errors="ignore")
    ranked = rest.assign(**dict.fromkeys(unacceptable, float("inf")))
    median = 1.2 * ranked.median(axis=1).replace(float("inf"), float("nan"))
    return pd.concat([(rest if rest.shape[1] else each).mean(axis=1), median], axis=1).max(axis=1).rename("ratio")


def _finished(run: Run, events: int) -> bool:
    return bool(run.peaks["residual_drift_ratio"][run.peaks["event"] == events].notna().all())


def _until(table: pd.DataFrame, events: int) -> pd.DataFrame:
    return table[table["event"] <= events]


def _response(run: Run, events: int) -> Response:
    hinges = run.hinges[run.hinges["event"] == events]  # whose ratios are the largest so far
    drifts = _until(run.peaks, events).groupby("story")["corner_drift_ratio"].max()
    return Response(hinges, _until(run.shear, events), _until(run.supports, events), drifts)


def _unacceptable(run: Run, events: int, rules: Rules) -> bool:
    """A collapse, no equilibrium, a failure in shear or of a device, a hinge past CP; up to LS, fallen masonry."""
    if not _finished(run, events):
        return True
    hinges = _until(run.hinges, events)
    fell = hinges["fall_height"].notna().any() and rules.level.member_state <= LEVELS["LS"].member_state
    failed = _until(run.shear, events)["onset_time"].count() + _until(run.devices, events)["failure_time"].count()
    return bool(fell or failed or (frame_hinges(hinges)["cp_ratio"] > 1).any())


def _doubts(run: Run, events: int) -> list[Note]:
    yielded = bool(_until(run.hinges, events)["onset_time"].notna().any())
    return doubts_of(run, yielded, _until(run.supports, events).dropna(subset="onset_time"))
