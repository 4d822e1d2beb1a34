"""What an inspector would see in a building after an event of a run."""

from bisect import bisect_right
from typing import Any

import numpy as np
import pandas as pd

from susulan.base.arguments import check_whole
from susulan.base.errors import InputError
from susulan.building import wear
from susulan.building.found import FRAME, classes_of, items_of
from susulan.building.placed import describe_kind
from susulan.building.survey import CLASSES, Survey, as_survey

_HAIRLINE = 0.004  # the story drift ratio that leaves cracks in a frame
_MASONRY_CRACKS = 0.0007  # the drift at which a panel's plastic rotation begins, about
_LEAST_LEAN = 5e-4  # that a plumb line shows
_AVERAGED = 2  # periods


def survey_of(run: Any, event: int) -> Survey:
    check_whole("event", event, 1, len(run.events))
    if run.summary.get("stories") or run.summary["model"] == "elastic":
        raise InputError('A survey is of members, so it needs the model "hinge" or "fiber", and not the story model.')
    peaks = run.peaks[run.peaks["event"] <= event]
    standing = bool(peaks["residual_drift_ratio"].notna().all())
    if not standing and run.status != "collapsed":
        raise InputError(f"The run ended as {run.status!r} before event {event} was over. {run.reason}")
    event = min(event, int(run.events["start"].count()))
    hinges, shear = (_whole_members(table[table["event"] <= event]) for table in (run.hinges, run.shear))
    worst, drifts = _classes(hinges, event), peaks.groupby("story")["corner_drift_ratio"].max()
    sheared = set(shear["member"][shear["onset_time"].notna()])
    lost = set(shear["member"][shear["support_time"].notna()])
    before, members, failures = as_survey(run.settings.get("survey")) or Survey(others="none"), {}, {}
    taken = classes_of(run.building, before)
    for name, kind, story in items_of(run.building):
        level = max(worst.get(name, 0), int(kind in FRAME and drifts[story] > _HAIRLINE), 3 * (name in sheared))
        level = max(level, 0 if name in before.repairs else before._seen(name) or 0)
        if before._seen(name) is None and level <= taken[name] and name not in sheared | lost:
            continue  # what nobody saw stays unseen, unless it is now worse than it was taken to be
        members[name] = CLASSES[level]
        if name in lost or before.failures.get(name) == "axial":
            failures[name] = "axial"
        elif name in sheared or (before.failures.get(name) == "shear" and name not in before.repairs):
            failures[name] = "shear"
    about = {"ground": before.ground, "settlement": before.settlement, "tilt": before.tilt, "hazards": before.hazards}
    return Survey(
        members,
        _lean(run, event) if standing else {},
        failures=failures,
        collapse=before.collapse or not standing,
        repairs={name: repair for name, repair in before.repairs.items() if repair == "props"},
        periods=before.periods,
        periods_before=before.periods_before,
        **about,  # type: ignore[arg-type]
    )


def _whole_members(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(member=table["member"].str.partition("/")[0]) if len(table) else table


def _classes(hinges: pd.DataFrame, event: int) -> dict[str, int]:
    """Each member's worst hinge. What was rebuilt between events has only its own history."""
    now, found = hinges[hinges["event"] == event], dict[str, int]()
    earlier = hinges[hinges["onset_time"].notna()].groupby(["member", "onset_time"])["plastic_rotation"].max()
    for row in now[now["onset_time"].notna()].itertuples():
        level = _class_of(row, float(earlier[row.member, row.onset_time]))
        found[row.member] = max(found.get(row.member, 0), level)
    return found


def _class_of(hinge: Any, plastic: float) -> int:
    """Of a hinge that has yielded."""
    failed = not np.isnan(hinge.failure_time)
    if (kind := describe_kind(hinge.kind)).nonstructural and kind.drifts:  # masonry in a bay
        return 5 if failed else 1 + bisect_right(wear.MASONRY_DRIFTS, plastic + _MASONRY_CRACKS)
    if hinge.kind not in FRAME:
        return 5 if failed else int(np.clip(hinge.member_state + 1, 2, 4))
    by_rotation = max(
        2 + bisect_right(wear.SHARES, np.nan_to_num(hinge.damage_index)), 2 + (plastic >= wear.CRUSHING_ROTATION)
    )
    if np.isnan(hinge.strength_left):
        return 5 if failed else by_rotation
    return int(
        max(min(by_rotation, 4), *(4 + k for k, share in enumerate(wear.STRENGTHS) if hinge.strength_left < share), 2)
    )


def _lean(run: Any, event: int) -> dict[int, tuple[float, float]]:
    """The mean over the last of the gap, since the building may still sway."""
    row, histories = run.events.iloc[event - 1], run.histories
    span = min(_AVERAGED * float(np.nan_to_num(row["period_after"], nan=1.0)), run.settings["gap"])
    last = histories.loc[row["end"] - span - 1e-9 : row["end"] + 1e-9].mean()
    leans = {
        story.number: tuple(round(float(last[f"drift_ratio_{axis}_{story.number}"]), 4) + 0.0 for axis in "xy")
        for story in run.building.stories
    }
    return {story: (x, y) for story, (x, y) in leans.items() if np.hypot(x, y) >= _LEAST_LEAN}
