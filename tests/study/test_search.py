import math

import pytest

from susulan.fragility.search import Search, Trial, capacity


def building(collapses):
    return lambda level: Trial(level, 0.1, "collapsed") if collapses(level) else Trial(level, 0.01 * level)


@pytest.mark.parametrize("strength", [0.013, 0.1, 0.77, 6.0])
def test_collapse_is_bracketed_and_the_curve_is_filled(strength):
    trials = Search(precision=0.02, trials=25).run(building(lambda level: level >= strength), math.inf)
    found = capacity(trials, math.inf)
    assert found.lower < strength <= found.upper <= found.lower / 0.98 and found.outcome == "collapsed"
    assert found.intensity == pytest.approx(strength, rel=0.011)
    assert len({trial.intensity for trial in trials}) == 25
    assert capacity(trials, 0.005 * strength).intensity == pytest.approx(strength / 2)


def test_the_first_collapse_counts_although_the_building_survives_a_stronger_record():
    island = building(lambda level: 1.25 <= level <= 1.5 or level >= 2.4)
    assert capacity(Search().run(island, math.inf), math.inf).intensity == pytest.approx(2.4, rel=0.03)  # hunted past
    assert capacity(Search(trials=20).run(island, math.inf), math.inf).intensity == pytest.approx(1.25, rel=0.03)


def test_a_search_ends_on_a_building_that_never_or_always_collapses():
    never = capacity(Search(top=3).run(building(lambda _: False), math.inf), math.inf)
    assert math.isnan(never.intensity) and never[1:] == (3, math.inf, "not reached")
    always = Search(trials=30).run(building(lambda _: True), math.inf)
    assert len(always) < 15 and capacity(always, math.inf).intensity < 1e-4


def test_a_crash_is_no_collapse():
    trials = Search().run(lambda x: Trial(x, math.nan, "crashed") if x > 0.3 else Trial(x, 0.01 * x), math.inf)
    found = capacity(trials, math.inf)
    assert math.isnan(found.intensity) and (found.lower, found.outcome) == (0.256, "crashed")
    assert capacity(trials, 0.002).intensity == pytest.approx(0.2)


def test_one_failure_below_runs_that_stand_sets_no_capacity():
    chance = building(lambda level: level == 1.0486 or level >= 2.5)  # the hunt lands on 1.0486
    trials = Search().run(chance, math.inf)
    assert [trial.intensity for trial in trials if trial.failed and trial.intensity < 2] == [1.0486]
    assert capacity(trials, math.inf).intensity == pytest.approx(2.5, rel=0.03)
