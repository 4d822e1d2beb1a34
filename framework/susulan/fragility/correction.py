"""What a sample on the members says of a study on the story model."""

from typing import NamedTuple

import pandas as pd

from susulan.notes import Note
from susulan.results import Results

DISAGREE = "models disagree"  # the outcome of a capacity that is withheld


class Correction(NamedTuple):
    factor: float = 1.0  # on intensities
    error: float = 0.0  # the standard error of its logarithm
    notes: tuple[Note, ...] = ()

    @property
    def disagreement(self) -> Note | None:
        return next((note for note in self.notes if note.code in ("stories_disagree", "stories_all_fell")), None)


def correction_of(results: Results, building: str) -> Correction:
    """A search compares capacities, and any other study drifts, which grow about in proportion to the intensity."""
    runs, rows = results.runs, results.condensing
    if "stories" not in runs or not runs["stories"][runs["building"] == building].any():
        return Correction()
    if of_drifts := "quantity" in rows:
        rows = rows[(rows["building"] == building) & (rows["quantity"] == "drift_ratio")]
    if "agrees" not in rows or rows.empty:
        return Correction(notes=(Note("stories_unchecked"),))
    if not rows["agrees"].all():
        return Correction(notes=(Note("stories_disagree", names=[building]),))
    row = rows.iloc[-1]
    if not row["pairs"]:
        return Correction(notes=(Note("stories_all_fell", names=[building]),))
    factor = float(1 / row["bias"] if of_drifts else row["bias"])
    return Correction(
        factor, float(row["standard_error"]), (Note("stories_corrected", pairs=row["pairs"], factor=factor),)
    )


def corrected(capacities: pd.DataFrame, errors: pd.DataFrame | None) -> pd.DataFrame:
    """`errors` has a row for the limit "collapse", or for "drift", or for each."""
    if errors is None:
        return capacities.assign(model_error=0.0)
    if not errors["agrees"].all():
        unknown = dict.fromkeys(capacities.filter(regex="^(intensity|multiplier)"), float("nan"))
        return capacities.assign(**unknown, lower=0.0, upper=float("inf"), outcome=DISAGREE, model_error=0.0)
    kinds = capacities["drift_limit"].isna().map({True: "collapse", False: "drift"})
    own = errors.set_index("limit").reindex(["drift", "collapse"]).ffill().bfill().loc[kinds]
    scaled = capacities.filter(regex="^(intensity|lower|upper|multiplier)").mul(own["bias"].to_numpy(), axis=0)
    return capacities.assign(**scaled, model_error=own["standard_error"].to_numpy())
