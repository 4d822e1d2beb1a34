"""The code check takes under 5 s for ten stories of 5 x 5 bays, and grows in step with the members."""

import os
import subprocess
import sys
import time

import pytest

import susulan as su
from assessment.check.blocks import office
from susulan.checks import capacity

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")


def tower(stories, bays):
    """With an eccentric mass, so that every mode takes part and torsion is analysed."""
    story = {"mass_centre": [2.9 * bays, 2.8 * bays]}
    building = office([story] * stories, x=(5,) * bays, y=(5,) * bays, modeling={"p_delta": stories < 50})
    return building.modified({"sections.K.size": [800, 800], "sections.K.bars": "20D25"})


def seconds(building):
    times = []
    for _ in range(2):
        capacity._surface.cache_clear()
        start = time.thread_time()
        su.check(building)
        times.append(time.thread_time() - start)
    return min(times)


def test_the_command_checks_ten_stories_in_five_seconds(tmp_path):
    tower(10, 5).save(tmp_path / "tower.toml")
    start, before = time.perf_counter(), sum(os.times()[2:4])
    subprocess.run([sys.executable, "-m", "susulan", "check", tmp_path / "tower.toml"], check=True, capture_output=True)
    elapsed, used = time.perf_counter() - start, sum(os.times()[2:4]) - before
    print(f"\nsusulan check, with its start: {elapsed:.2f} s, of which {used:.2f} s on the processor")
    assert min(elapsed, used or elapsed) < 5  # other work on the machine does not count; Windows reports no child time


@pytest.mark.parametrize(("stories", "bays"), [(10, 17), (24, 11), (100, 5)])
def test_time_grows_in_step_with_the_members(stories, bays):
    small, large = tower(10, 5), tower(stories, bays)
    size, base, own = len(large.members) / len(small.members), seconds(small), seconds(large)
    print(f"\n{size:.1f} times the members: {base:.2f} s, then {own:.2f} s, {own / base:.1f} times")
    assert own / base < 1.5 * size
