"""The story model beside the condensed one: its speed and its error. Each limit is what it has met, with a margin."""

import time

import numpy as np
import pandas as pd
import psutil
import pytest

import susulan as su
from benchmarks.test_condensed_model import NAMES, RECORDS
from examples import portal, stories
from susulan.workers import fork

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")


def frame(bays, count, size, bars, ties, **more):
    floors = [{"height": 3.5, "columns": "K", "beams": "B", "slab": 120, "dead": 1.5, "live": 2.5, "repeat": count}]
    column = {"size": [size, size], "bars": bars, "ties": ties}
    return portal(grid={"x": [4.5] * 3, "y": [4.0] * bays}, stories=floors, sections__K=column, **more)


BUILDINGS = {
    "ruko": su.Building.load("ruko"),
    "parapat/model5": su.Building.load("parapat/model5"),
    "masonry on one side": frame(3, 3, 350, "8D16", "D8-150", infill=[{"bays": "A", "thickness": 110, "fm": 3}]),
    "strong columns": frame(2, 4, 500, "12D19", "3D10-100"),
}


def timed(function, *arguments, **options):
    began = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - began


def test_a_run_against_the_condensed_model():
    ruko, motion = BUILDINGS["ruko"], su.Motion.load("el-centro")
    making = timed(su.time_history, ruko, motion, condense="stories")[1]
    few = min(timed(su.time_history, ruko, motion, condense="stories")[1] for _ in range(3))
    members = timed(su.time_history, ruko, motion, condense=True)[1]
    print(f"\nmade in {making:.1f} s; a run {few:.2f} s, against {members:.1f} s: ratio {members / few:.0f}")
    assert members / few > 50


def test_its_error_in_drift():
    """The last four records, and none of the six with which the model was developed."""
    rows = []
    for name, building in BUILDINGS.items():
        period = su.modal(building).periods[0]
        for motion, sa in ((motion, sa) for motion in RECORDS[6:] for sa in (0.4, 0.8, 1.2)):
            scaled = motion.scaled(sa / motion.spectrum([period])[0])
            few, members = (su.time_history(building, scaled, gap=1, condense=way) for way in ("stories", True))
            assert few.summary["stories"]
            drifts = [min(run.summary["corner_drift_ratio"], 0.1) for run in (few, members)]
            rows += [(name, drifts[1], abs(drifts[0] / drifts[1] - 1))] if min(drifts) < 0.1 else []
    table = pd.DataFrame(rows, columns=["building", "drift", "error"])
    large = table[table["drift"] > 0.03]
    print(table.groupby("building")["error"].agg(["count", "median", "max"]).round(3))
    print(
        f"median {table['error'].median():.1%} of {len(table)}; past 3 %: {large['error'].median():.1%} of {len(large)}"
    )
    assert table["error"].median() < 0.12 and large["error"].median() < 0.2


@pytest.mark.parametrize("name", ["ruko", "masonry on one side"])
def test_its_error_in_collapse_capacity_and_the_runs_that_it_saves(name, tmp_path):
    def ida(file, **options):
        return su.ida(BUILDINGS[name], RECORDS, tmp_path / file, runs=0, gap=1, limits=[], progress=False, **options)

    checked, guided = ida("stories.h5", condense="stories"), ida("guided.h5", condense=True, guided=True)
    bias = checked.condensing["bias"].item()
    errors = np.divide(checked.fragility["median"].item() / guided.fragility["median"].item(), (bias, 1))
    unguided = len(checked.results)  # the story model's own searches start from nothing, and take the same steps
    print(f"\n{name}: raw and corrected {np.round(errors, 3)}; {len(guided.results)} guided runs for {unguided}")
    assert abs(errors[0] - 1) < 0.2 and abs(errors[1] - 1) < 0.1 and len(guided.results) < 0.5 * unguided


def test_the_rukos_aftershock_fragility(tmp_path, monkeypatch):
    """The members alone would take as many runs as the story model does, each as long as those of the sample.

    The story model never forks. So without fork, only the sample is run again.
    """
    motions, marks = [su.Motion.load(name) for name in NAMES[:11]], []

    def fragility():
        def mark(share):
            marks.extend([time.perf_counter()] * (share == 1))

        options = {"condense": "stories", "end_at_rest": True, "jobs": 2, "progress": mark}
        return timed(su.aftershock_fragility, "ruko", motions, tmp_path / "f.h5", **options)

    (found, seconds), forked = fragility(), marks[-1] - marks[0]
    sample = len(su.open_results(tmp_path / "f.whole.h5"))
    members = forked / sample * len(found.results)
    print(f"\n{len(found.results)} and {sample} runs in {seconds / 60:.1f} min; members alone {members / 60:.0f} min")
    print(found.condensing.round(3).to_string(), found.fragility[["state", "median", "beta"]].round(3))
    (tmp_path / "f.whole.h5").unlink()
    monkeypatch.setattr(fork, "CAN_FORK", False)
    marks.clear()
    fragility()
    unforked = seconds - forked + marks[-1] - marks[0]
    print(f"without fork {unforked / 60:.1f} min: {unforked / seconds:.2f} times as long")
    assert np.isfinite(found.fragility["median"]).all() and members / seconds > 12 and unforked / seconds < 1.3


def test_hundreds_of_samples(tmp_path):
    """Each has a story model of its own. The study's memory must not grow with them."""
    samples = su.latin_hypercube({"concrete.fc": "lognormal(20, 0.2)", "steel.fy": "normal(400, 30)"}, 200, seed=1)
    building, motions = portal(grid__y=[], stories=stories(2, mass=30)), [one.scaled(1.5) for one in RECORDS[:2]]
    study, workers = su.Study(building, motions, parameters=samples, condense="stories", gap=1), []

    def measure(_):
        workers.append(max((one.memory_info().rss for one in psutil.Process().children()), default=0) / 1e6)

    results, seconds = timed(study.run, tmp_path / "s.h5", 2, progress=measure)
    print(f"\n{len(results)} runs in {seconds:.0f} s; workers of {max(workers):.0f} MB at most")
    print(results.condensing.round(3).to_string(), su.influence(results))
    assert results.runs["stories"].all() and results.condensing["agrees"].all() and max(workers) < 300
