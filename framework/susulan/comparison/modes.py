"""Which of our modes a reference's mode is. Close modes swap places from one program to the next."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from susulan.io.references.reference import Value
from susulan.notes import Note

_AXES = ("x", "y", "rz")
_EQUAL = 1e-4  # periods this close are one period, and their modes any mix of each other


def align_modes(values: list[Value], ours: pd.DataFrame) -> tuple[list[Value], dict[int, int], list[Note]]:
    """The values, with any mixed pair of modes unmixed; our number for each of their modes; and notes."""
    periods = {value.mode: value.value for value in values if value.quantity == "period" and value.value > 0}
    ratios = {
        (value.mode, value.direction): value.value / (100 if value.unit == "%" else 1)
        for value in values
        if value.quantity == "mass_ratio" and value.direction in _AXES
    }
    axes = [axis for axis in _AXES if any(own == axis for _, own in ratios)]
    shaped = [mode for mode in sorted(periods) if axes and all((mode, axis) in ratios for axis in axes)]
    numbers = {value.mode: value.mode for value in values if value.mode not in shaped and value.mode <= len(ours)}
    if len(axes) < 2 or len(shaped) < 2 or max(ratios.values()) > 1.001:
        return values, numbers | {mode: mode for mode in shaped if mode <= len(ours)}, []
    notes = []
    for first, second in ((mode, mode + 1) for mode in shaped if mode + 1 in shaped and {"x", "y"} <= set(axes)):
        mixed = min(ratios[first, "x"], ratios[first, "y"]) > 1e-4
        if mixed and abs(periods[first] / periods[second] - 1) < _EQUAL:
            x, y = (ratios[first, axis] + ratios[second, axis] for axis in "xy")
            ratios |= {(first, "x"): x, (first, "y"): 0.0, (second, "x"): 0.0, (second, "y"): y}
            notes.append(Note("modes_unmixed", first=first, second=second))
    still = {mode for mode in shaped if len(axes) == 3 and sum(ratios[mode, axis] for axis in axes) < 1e-6}
    lateral = [mode for mode in shaped if mode not in still] or shaped
    theirs = np.sqrt(np.abs([[ratios[mode, axis] for axis in axes] for mode in lateral]))
    own = np.sqrt(ours[[f"mass_{axis}" for axis in axes]].to_numpy())
    # Periods are taken relative to the first, so that a model which is stiffer all round still pairs up.
    gaps = np.log([periods[mode] / max(periods.values()) for mode in lateral])[:, None]
    gaps = gaps - np.log(ours["period"].to_numpy() / ours["period"].max())
    cost = np.linalg.norm(theirs[:, None] - own, axis=2) + 0.3 * np.abs(gaps)
    numbers |= {lateral[row]: int(column) + 1 for row, column in zip(*linear_sum_assignment(cost), strict=True)}
    unmixed = [
        replace(value, value=ratios[value.mode, value.direction], unit="")
        if value.quantity == "mass_ratio" and value.direction in _AXES
        else value
        for value in values
    ]
    return unmixed, numbers, notes
