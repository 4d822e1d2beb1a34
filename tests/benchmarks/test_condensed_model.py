"""The condensed model beside the whole one: its speed, and its error."""

import pandas as pd
import pytest

import susulan as su
from benchmarks.frames import set_up_and_step, strongest, tower

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")

NAMES = [name for name in su.Motion.bundled() if "chichi" not in name and len(su.Motion.load(name).components) == 2]
RECORDS = [strongest(su.Motion.load(name), 6) for name in NAMES[:10]]
LARGE = ("padang/existing", "padang/retrofit", "tenstory/frame")


@pytest.mark.parametrize(("name", "least"), [("parapat/model5", 4.5), ("tower", 9)])
def test_a_step_against_the_whole(name, least):
    building = tower(10, 5, 700) if name == "tower" else su.Building.load(name)
    motion = strongest(su.Motion.load("northridge-canyon-country"), 4).scaled(0.7)
    su.time_history(building, motion.trimmed(0, 0.02), gap=0, condense=True)  # starts the worker
    few, whole = (set_up_and_step(building, motion, condense=condense)[1] for condense in (True, False))
    print(f"\n{building.name}: whole {1e3 * whole:.1f} ms a step, condensed {1e3 * few:.2f}, ratio {whole / few:.1f}")
    assert whole / few >= least


def test_its_error_in_drift():
    """Each record is scaled to 0.5 g at T1, falling as 1 / T past 0.6 s, which takes every building past yield."""
    rows = []
    for name in (name for name in su.Building.bundled() if name != "lampung/hospital"):  # that one runs whole
        period = su.modal(name).periods[0]
        for motion in RECORDS[: 3 if name in LARGE else None]:
            scaled = motion.scaled(0.5 * min(1, 0.6 / period) / motion.spectrum([period])[0])
            few, whole = (su.time_history(name, scaled, gap=0, condense=condense) for condense in (True, False))
            assert few.summary["condensed"]
            drifts = [run.summary["corner_drift_ratio"] for run in (few, whole)]
            rows.append((name, few.status, whole.status, drifts[1], drifts[0] / drifts[1]))
            print(rows[-1], flush=True)
    table = pd.DataFrame(rows, columns=["building", "few", "whole", "drift", "ratio"])
    table["error"] = (table["ratio"] - 1).abs()
    print(table.groupby("building")[["drift", "ratio", "error"]].agg(["median", "max"]).round(3))
    print(f"median error {table['error'].median():.1%}; {(table['few'] != table['whole']).sum()} ended differently")
    assert table["error"].median() <= 0.1


@pytest.mark.parametrize("name", ["parapat/model2", "ruko"])
def test_its_error_in_collapse_capacity(name, tmp_path):
    options = {
        "runs": 0,
        "gap": 1,
        "start": 0.6,
        "precision": 0.1,
        "limits": [],
        "progress": False,
        "jobs": 1,
        "guided": False,
    }
    found = su.ida(name, RECORDS[:4], tmp_path / "ida.h5", condense=True, whole=4, **options)
    print(found.condensing.round(3).to_string())
    assert found.condensing["bias"].item() == pytest.approx(1, abs=0.1)
