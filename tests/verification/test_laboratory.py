"""A sample of the tested columns and walls that evidence.py scores in full, and a tested frame."""

import runpy

import numpy as np
import pandas as pd
import pytest

import susulan as su
from susulan.sections.deterioration import column_rotation_capacity
from verification import fitting, frames, members


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["columns", "circular"])
def test_every_fifth_column(test_data, shape):
    rows = members.columns(test_data, shape)[::5].itertuples()
    results = pd.DataFrame([members.column_result(test_data, row) for row in rows])
    assert set(results["status"]) <= {"completed", "collapsed"} and (results["status"] == "collapsed").sum() <= 1
    assert (results["test_lost"] & ~results["model_lost"]).sum() <= 2
    # Half as much again as the aims for the whole set, since the median of a few is coarse.
    for measure, aim in {"peak_kN": 0.07, "secant_kN_mm": 0.2, "work_kNm": 0.2, "loss_drift": 0.25}.items():
        assert members.error(results[measure]) < 1.5 * aim, measure


@pytest.mark.parametrize("name", ["RW2", "WSH3", pytest.param("R2", marks=pytest.mark.slow)])
@pytest.mark.slow
def test_a_walls_strength_and_work(test_data, name):
    push, _, found, measured = members.wall_result(test_data, name)
    assert push.status == "completed"
    assert found["peak_kN"] == pytest.approx(measured["peak_kN"], rel=0.15)
    assert found["work_kNm"] == pytest.approx(measured["work_kNm"], rel=0.3)


@pytest.mark.parametrize("model", ["hinge", "fiber"])
def test_vecchio_emara_frame(model):
    assert frames.vecchio_emara_peak(model) == pytest.approx(330, rel=0.15)


@pytest.fixture(scope="module")
def pavia():
    return frames.pavia_result(frames.pavia())


@pytest.mark.slow
def test_the_pavia_frame_fails_at_its_outer_joints(pavia):
    push, found = pavia
    assert {"J:A1:1", "J:D1:1"} <= set(push.hinges.query("failure_mode == 'joint shear'")["member"])
    assert found["peak"] == pytest.approx(frames.PAVIA["peak"], rel=0.15)


@pytest.mark.slow
@pytest.mark.parametrize(
    "story", [1, 2, pytest.param(3, marks=pytest.mark.xfail(strict=True, reason="half the test's"))]
)
def test_the_pavia_frame_shares_its_drift(pavia, story):
    assert pavia[1]["drifts"][story - 1] == pytest.approx(frames.PAVIA["drifts"][story - 1], rel=0.3)


@pytest.mark.slow
def test_the_rotation_capacity_is_that_of_the_censored_fit(test_data):
    found = fitting.cross_validation(test_data)[3]
    column = su.Section(size=[400, 400], bars="8D19", ties="D10-100", fc=30, fy=400)
    fitted = np.exp(found[:3] @ (1, 0.2, np.log(2 * 78.54 / (400 * 100) * 400 / 30)))
    assert column_rotation_capacity(column._profile, 960, 0) == pytest.approx(fitted, rel=0.05)


@pytest.mark.slow
def test_the_periods_of_the_e_defense_building(test_data):
    modes = su.modal(frames.e_defense(test_data), "hinge")
    assert (modes.period("x"), modes.period("y")) == pytest.approx((0.85, 0.58), rel=0.1)


@pytest.mark.slow
def test_every_third_infilled_frame(test_data):
    folder = test_data / "verification" / "infill"
    run = runpy.run_path(str(folder / "score_infill.py"))["run"]
    ratios = pd.DataFrame([run(row) for row in pd.read_csv(folder / "infill.csv")[::3].itertuples()])
    assert 0.85 < ratios["peak"].median() < 1.15 and members.error(ratios["peak"]) < 0.25
    assert 0.7 < ratios["drift at peak"].median() < 1.4
