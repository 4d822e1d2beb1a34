"""The states of hinges, and the one way of counting them for the terminal, notebooks and reports."""

from dataclasses import dataclass

import pandas as pd

from susulan.building.placed import component_types

STATES = ("elastic", "B-IO", "IO-LS", "LS-CP", ">CP")
YIELDED, PAST_LIFE_SAFETY = STATES[1:], STATES[3:]


@dataclass(frozen=True, kw_only=True)
class Tally:
    total: int
    yielded: int  # or, of panels, cracked
    past_life_safety: int
    past_collapse_prevention: int
    failed: int  # those that have lost a fifth of their strength


def frame_hinges(hinges: pd.DataFrame) -> pd.DataFrame:
    """The rows of a `hinges` table that are not masonry."""
    return hinges[~_is_panel(hinges)]


def failed_hinges(hinges: pd.DataFrame) -> pd.DataFrame:
    """The rows that have lost a fifth of their strength."""
    return hinges[hinges["failure_mode"] != ""]


def count_damage(hinges: pd.DataFrame) -> tuple[Tally, Tally]:
    """Of the frame's hinges, and of the infill panels, in the rows of one event or of one push."""
    is_panel = _is_panel(hinges)
    return _tally(hinges[~is_panel]), _tally(hinges[is_panel])


def _is_panel(hinges: pd.DataFrame) -> pd.Series:
    return hinges["kind"].isin([kind.about.name for kind in component_types() if kind.about.nonstructural])


def _tally(hinges: pd.DataFrame) -> Tally:
    states = hinges["state"]
    return Tally(
        total=len(states),
        yielded=int(states.isin(YIELDED).sum()),
        past_life_safety=int(states.isin(PAST_LIFE_SAFETY).sum()),
        past_collapse_prevention=int((states == STATES[-1]).sum()),
        failed=len(failed_hinges(hinges)),
    )
