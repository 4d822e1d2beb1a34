"""What a user should be told about a finished time history."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from susulan.analysis.history_tables import HistoryTables
from susulan.analysis.trust import status_word
from susulan.base.status import Status
from susulan.linear import Modes
from susulan.notes import Note

_STILL = 0.02  # of the event's peak drift
_ENERGY_ERROR = 0.02
_CRACKED = 1.2  # times the elastic period


def history_notes(history: HistoryTables, tables: dict[str, pd.DataFrame], model: str, surveyed: bool) -> list[Note]:
    notes, end = _of_members(tables, model, surveyed) if "hinges" in tables else [], history.end
    notes += [note for event in range(len(history.logs)) for note in _swaying(history, event)]
    if (error := tables["events"]["energy_error"].max()) > _ENERGY_ERROR:
        notes.append(Note("energy_unbalanced", percent=100 * error))
    if end.status not in (Status.COMPLETED, Status.COLLAPSED):
        notes.append(Note("peaks_are_lower_bounds", status=status_word(end.status), reason=end.reason))
    return notes


def _of_members(tables: dict[str, pd.DataFrame], model: str, surveyed: bool) -> list[Note]:
    hinges = tables["hinges"]
    notes = [] if surveyed else gravity_note(list(hinges["member"][hinges["onset_event"] == 0]))
    failed = tables["shear"].dropna(subset="onset_time").drop_duplicates("member").sort_values("onset_time")
    notes += shear_notes(failed, lambda first: Note("at_time", time=first["onset_time"]), model)
    if len(fell := hinges.dropna(subset="fall_height").sort_values("failure_time")):
        when, height = Note("at_time", time=fell["failure_time"].iloc[0]), fell["fall_height"].max()
        notes.append(Note("masonry_fell", members=list(fell["member"].unique()), when=when, height=height))
    return notes


def gravity_note(members: list[str]) -> list[Note]:
    return [Note("gravity_yields", members=list(dict.fromkeys(members)))] if members else []


def cracking_note(elastic: Modes, standing: Modes) -> list[Note]:
    """`standing` are those of the nonlinear model under gravity."""
    stated, period = float(elastic.periods[0]), float(standing.periods[0])
    return [Note("gravity_cracks", period=period, elastic=stated)] if period > _CRACKED * stated else []


def shear_notes(failed: pd.DataFrame, when: Callable[[pd.Series], Note], model: str) -> list[Note]:
    """`failed` has the rows of the `shear` table in order of failure. Those that cannot weaken need a caution."""
    watched = "shear_passed_elastic" if model == "elastic" else "shear_passed"
    codes = np.where(failed["weakens"], "shear_failed", watched)
    return [
        Note(str(code), members=list(alike["member"]), when=when(alike.iloc[0]))
        for code, alike in failed.groupby(codes)
    ]


def _swaying(history: HistoryTables, event: int) -> list[Note]:
    log = history.logs[event]
    if not (log.end and log.completed):
        return []
    time, drift = history.time[history.span(event)], history.drift[history.span(event)]
    last = drift[time >= time[-1] - np.fmax(log.end.periods[0], 1.0)]
    sway = float(np.ptp(last, axis=0).max() / 2)
    if sway <= max(_STILL * np.abs(drift - drift[0]).max(), 1e-5):
        return []
    return [Note("still_swaying", percent=100 * sway, event=event + 1)]
