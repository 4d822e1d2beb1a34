"""What a user should be told about a finished time history."""

import numpy as np
import pandas as pd

from susulan.analysis.history_tables import HistoryTables
from susulan.analysis.preflight import few

_STILL = 0.02  # of the event's peak drift
_ENERGY_ERROR = 0.02


def history_notes(history: HistoryTables, tables: dict[str, pd.DataFrame]) -> list[str]:
    notes = [note for event in range(len(history.logs)) if (note := _swaying(history, event))]
    failed = tables["shear"].dropna(subset="onset_time").drop_duplicates("member").sort_values("onset_time")
    if len(failed):
        notes.append(shear_note(list(failed["member"]), f"{failed['onset_time'].iloc[0]:.2f} s"))
    if (error := tables["events"]["energy_error"].max()) > _ENERGY_ERROR:
        notes.append(f"The energy balance is off by {100 * error:.1f} % of the input. Run again with a shorter dt.")
    return notes


def gravity_note(members: list[str]) -> list[str]:
    names = list(dict.fromkeys(members))
    return [f"Gravity alone yields {few(names)}. Check their bars and the masses."] if names else []


def shear_note(members: list[str], when: str) -> str:
    return (
        f"Shear passes its strength in {few(members)}, first at {when}. The model does not weaken in shear, "
        "so what follows is unconservative; shear_collapse=True (--shear-collapse) counts it as collapse."
    )


def _swaying(history: HistoryTables, event: int) -> str:
    log = history.logs[event]
    if not (log.end and log.completed):
        return ""
    time, drift = history.time[history.span(event)], history.drift[history.span(event)]
    last = drift[time >= time[-1] - np.fmax(log.end.periods[0], 1.0)]
    sway = float(np.ptp(last, axis=0).max() / 2)
    if sway <= max(_STILL * np.abs(drift - drift[0]).max(), 1e-5):
        return ""
    return (
        f"The building is still swaying by a drift of {100 * sway:.2g} % at the end of event {event + 1}, "
        "so its residual drift is uncertain by that much. Lengthen the gap."
    )
