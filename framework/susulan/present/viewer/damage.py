"""When each hinge and member of a result changes its state."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import pandas as pd

from susulan.language import message
from susulan.present.figures.instants import WORSENING, run_instant
from susulan.results import Pushover, Run
from susulan.results.damage import STATES

SHOWN = (*STATES, WORSENING)  # a state is its place in this
_JUST_AFTER = 1e-4  # s

Changes = dict[tuple[str, str], list[tuple[float, int]]]


def damage_of(result: Run | Pushover) -> dict[str, list[dict[str, Any]]]:
    """Instants are times in a run and steps in a pushover; None is never."""
    unit = "time" if isinstance(result, Run) else "step"
    changes = _in_run(result) if isinstance(result, Run) else _in_push(result)
    hinges = [
        {
            "member": member,
            "end": end,
            "changes": changes.get((member, end), []),
            "spent": row[f"failure_{unit}"],
            "mode": message(row["failure_mode"] or ""),
        }
        for (member, end), row in _first(result.hinges, ["member", "end"])
    ]
    shear = [
        {"member": member, "failed": row[f"onset_{unit}"], "fallen": row[f"support_{unit}"]}
        for member, row in _first(result.shear, "member")
    ]
    return {"hinges": hinges, "shear": shear}


def _first(table: pd.DataFrame, keys: str | list[str]) -> Iterator[tuple[Any, dict[str, Any]]]:
    """Over all events, the first value that each column has."""
    firsts = table.mask(table.astype(str) == "").groupby(keys, sort=False, observed=True).first()
    yield from firsts.astype(object).where(firsts.notna(), None).to_dict("index").items()


def _in_run(run: Run) -> Changes:
    """States are judged when an event ends. Until then a hinge that will pass a further limit is "worsening"."""
    changes: Changes = defaultdict(list)
    for event in run.events.dropna(subset="start").itertuples():
        start = event.start + _JUST_AFTER * (event.event > 1)
        during = run_instant(run, max(min(event.end, run.end_time) - _JUST_AFTER, 0.0))
        for since, instant in ((start, during), (event.end, run_instant(run, event=event.event))):
            now = {(row.member, row.end): row for row in instant.hinges.itertuples()}
            for key, own in changes.items():  # a panel that has been rebuilt is whole again
                if own[-1][1] and (key not in now or now[key].onset > since):
                    own.append((since, 0))
            for key, row in now.items():
                if not changes[key] or changes[key][-1][1] != SHOWN.index(row.state):
                    changes[key].append((max(since, row.onset), SHOWN.index(row.state)))
    return changes


def _in_push(push: Pushover) -> Changes:
    changes: Changes = {}
    for row in push.hinges.dropna(subset="onset_step").itertuples():
        steps = (row.onset_step, row.io_step, row.ls_step, row.cp_step)
        changes[row.member, row.end] = [(max(s, row.onset_step), k) for k, s in enumerate(steps, 1) if s >= 0]
    return changes
