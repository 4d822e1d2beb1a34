import math

import numpy as np
import pandas as pd
import pytest

from susulan import InputError
from susulan.results import statistics

NAN, INF = math.nan, math.inf
# status, then the peak and the residual drift of each of two events, in per cent
RUNS = [
    ("completed", 1, 0.3, 2, -0.1),
    ("completed", 3, 0.5, 1, 0.4),
    ("completed", 2, 0.1, 4, 0.6),
    ("collapsed", 4, 1.0, 10, NAN),
    ("collapsed", 10, NAN, NAN, NAN),
    ("unconverged", 5, 2.0, 0.5, NAN),
    ("crashed", 0.1, NAN, NAN, NAN),
]
runs = pd.DataFrame([(f"r{k}", "b", f"s{k}", row[0]) for k, row in enumerate(RUNS)])
runs.columns = ["run", "building", "sequence", "status"]
peaks = pd.DataFrame(
    [
        (f"r{k}", event, story, "x", row[2 * event - 1] / story, row[2 * event] / story)
        for k, row in enumerate(RUNS)
        for event in (1, 2)
        for story in (1, 2)
    ],
    columns=["run", "event", "story", "direction", "drift_ratio", "residual_drift_ratio"],
)


def test_counts_by_status():
    assert statistics.counts(runs, ["building"]).values.tolist() == [["b", 7, 3, 2, 1, 1, 0]]


def test_collapses_rank_highest_and_only_survivors_are_averaged():
    mainshock, whole = statistics.statistics(runs, peaks, "drift_ratio", ["building"], "collapse").values.tolist()
    # Ranked: 1 2 3 4 5 inf, and 2 3 4 inf inf inf. The 16 % value lies 0.8 of the way from the first to the second.
    assert mainshock == ["b", "mainshock", 7, 5, 1, 0, 1, pytest.approx(1.8), 3.5, INF, 3.0]
    assert whole == ["b", "whole_sequence", 7, 3, 2, 1, 1, pytest.approx(2.8), INF, INF, 3.0]


def test_unconverged_runs_may_be_left_out_and_stories_kept_apart():
    table = statistics.statistics(runs, peaks, "drift_ratio", ["story"], "omit")
    assert list(table[table["scope"] == "whole_sequence"]["median"]) == [4, 2]


def test_a_residual_is_that_left_by_the_last_event():
    table = statistics.demands(runs, peaks, "residual_drift_ratio", [], [])
    np.testing.assert_array_equal(table["mainshock"], [0.3, 0.5, 0.1, 1.0, INF, 2.0, NAN])
    np.testing.assert_array_equal(table["whole_sequence"], [0.1, 0.4, 0.6, INF, INF, NAN, NAN])


def test_finite_percentiles_are_numpys():
    values = np.random.default_rng(0).random(11)
    shares = [0, 0.16, 0.5, 0.84, 1]
    assert [statistics.percentile(values, share) for share in shares] == pytest.approx(np.quantile(values, shares))
    assert statistics.percentile([1, 2, INF], 0.5) == 2


def test_a_misspelt_quantity_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'drift_ratio'"):
        statistics.statistics(runs, peaks, "drift", [], "collapse")
