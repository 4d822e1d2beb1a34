import h5py
import numpy as np
import pandas as pd
import pytest

import susulan as su
from examples import burst, portal, push, shake

TABLES = [
    "events",
    "peaks",
    "hinges",
    "mechanisms",
    "shear",
    "damage",
    "records",
    "histories",
    "energy",
    "hinge_histories",
]


@pytest.fixture(scope="module")
def run():
    motion = su.Motion(x=burst(0.4), y=burst(0.3, seed=2), name="a/b ü").scaled(2)
    return shake(portal(name="=Ruko/№1"), motion, motion.scaled(-0.5), gap=1, hinge_histories=True)


def test_a_run_comes_back_whole(run, tmp_path):
    run.save(tmp_path / "run.h5")
    results = su.open_results(tmp_path / "run.h5")
    back = results[results.runs["run"][0]]
    for name in TABLES:
        pd.testing.assert_frame_equal(getattr(back, name), getattr(run, name), check_exact=True)
    for name in ("id", "status", "reason", "end_time", "settings", "versions", "warnings"):
        assert getattr(back, name) == getattr(run, name)
    assert set(results.peaks["building"]) == {"=Ruko/№1"}


def test_a_saved_run_can_be_run_again(run, tmp_path):
    run.save(tmp_path / "run.h5")
    back = su.open_results(tmp_path / "run.h5")[0]
    again = shake(back.building, *back.sequence.events, gap=back.sequence.gap, hinge_histories=True)
    assert again.id == run.id
    pd.testing.assert_frame_equal(again.peaks, run.peaks)


def test_h5py_alone_can_read_it(run, tmp_path):
    run.save(tmp_path / "run.h5")
    with h5py.File(tmp_path / "run.h5") as file:
        assert file.attrs["format_version"] == 3
        assert np.array_equal(file["tables/peaks/drift_ratio"], run.peaks["drift_ratio"])
        assert file["tables/peaks/displacement"].attrs["units"] == "m"
        assert file[f"runs/{run.id}/histories/base_shear_x"].compression == "gzip"
        assert (
            file.visititems(lambda name, item: name if hasattr(item, "dtype") and not item.attrs["units"] else None)
            is None
        )


def test_results_are_never_overwritten_unasked(run, tmp_path):
    (tmp_path / "run.h5").write_text("mine")
    with pytest.raises(su.InputError, match="overwrite=True"):
        run.save(tmp_path / "run.h5")
    assert (tmp_path / "run.h5").read_text() == "mine"
    run.save(tmp_path / "run.h5", overwrite=True)
    assert [path.name for path in tmp_path.iterdir()] == ["run.h5"]


def test_pushovers_share_the_format(tmp_path):
    pushes = [push(portal(), direction, steps=20) for direction in ("x", "-y")]
    su.save_results(pushes, tmp_path / "push.h5")
    for back, pushed in zip(su.open_results(tmp_path / "push.h5"), pushes, strict=True):
        for name in ("curve", "drifts", "hinges", "states", "mechanisms", "shear", "mode"):
            pd.testing.assert_frame_equal(getattr(back, name), getattr(pushed, name))
