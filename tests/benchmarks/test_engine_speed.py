"""Susulan beside textbook.py on the same frame, by the clock, recording and result tables included."""

import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import psutil
import pytest

import susulan as su

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")

# Gross sections, as the textbook has. It has no joints, but they are our default.
FRAME = su.Building.load("parapat/model5").modified({"modeling.stiffness": 1.0, "modeling.joints": True})
NORTHRIDGE = su.Motion.load("northridge-canyon-country")


def ground(motion, gap=0.0):
    x, y = (record.resampled(0.01).acceleration for record in (motion.x, motion.y))
    count = min(len(x), len(y))
    return np.vstack([np.column_stack([x[:count], y[:count]]), np.zeros((round(gap / 0.01), 2))])


def textbook_step(model, accelerations, folder):
    np.savetxt(folder / "ground.txt", accelerations)
    command = [sys.executable, Path(__file__).with_name("textbook.py"), model, folder / "ground.txt"]
    seconds, steps = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()[:2]
    return float(seconds) / int(steps)


def own_step(model, accelerations):
    """Building the model is left out on both sides, by taking off the time of a run of one step."""

    def seconds(rows):
        motion, began = su.Motion(*(su.Record(values, 0.01) for values in rows.T)), time.perf_counter()
        assert su.time_history(FRAME, su.Sequence([motion], gap=0), model, dt=0.01).status == "completed"
        return time.perf_counter() - began

    seconds(accelerations[:2])  # starts the worker
    return (seconds(accelerations) - seconds(accelerations[:2])) / (len(accelerations) - 2)


@pytest.mark.parametrize(("model", "least"), [("hinge", 3.3), ("fiber", 5)])
def test_a_step_against_the_textbook(model, least, tmp_path):
    shaking = ground(NORTHRIDGE)[:801]
    theirs, ours = textbook_step(model, shaking, tmp_path), own_step(model, shaking)
    print(f"\n{model}: textbook {1e3 * theirs:.1f} ms a step, Susulan {1e3 * ours:.2f}, ratio {theirs / ours:.1f}")
    assert theirs / ours >= least


def test_memory_of_a_run():
    me, peak = psutil.Process(), [0]

    def measure(_=None):
        workers = [child.memory_info().rss for child in me.children(recursive=True)]
        peak[0] = max(peak[0], me.memory_info().rss + max(workers, default=0))

    sequence = su.Sequence([motion.scaled(0.4) for motion in su.Sequence.load("duzce").events])
    run = su.time_history(FRAME, sequence, progress=measure)
    measure()
    print(f"\nmemory: {peak[0] / 1e6:.0f} MB for the caller and its worker over {len(run.histories)} steps")
    assert peak[0] < 500e6
