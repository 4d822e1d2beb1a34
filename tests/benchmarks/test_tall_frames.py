"""How the whole model's cost grows with its height."""

import pytest

import susulan as su
from benchmarks.frames import set_up_and_step, strongest, tower


@pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")
def test_twenty_stories_against_two():
    motion, low, tall = strongest(su.Motion.load("northridge-canyon-country"), 2), tower(2, 6, 500), tower(20, 6, 900)
    su.time_history(tower(1, 1, 500), motion.trimmed(0, 0.02), gap=0)  # starts the worker
    (_, of_low), (set_up, of_tall) = (set_up_and_step(building, motion) for building in (low, tall))
    growth = of_tall / len(tall.members) / (of_low / len(low.members))
    print(f"\na step of {of_tall:.2f} s, {growth:.2f} times as much a member; set-up {set_up / of_tall:.0f} steps")
    assert growth <= 1.6
    assert set_up / of_tall <= 45
