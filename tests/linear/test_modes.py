import numpy as np
from pytest import approx

import susulan as su
from assessment.check.blocks import COLUMN_STIFFNESS, shear_building


def test_one_story_with_equal_periods():
    table = su.modal(shear_building([100])).table
    sway = 2 * np.pi * np.sqrt(100 / (4 * COLUMN_STIFFNESS))
    assert table.period.tolist() == approx([sway, sway, sway / np.sqrt(3)], rel=1e-4)
    assert table[["mass_x", "mass_y", "mass_rz"]].to_numpy() == approx(np.eye(3), abs=1e-9)
    assert table.participation_x[0] == table.participation_y[1] == approx(10)


def test_three_equal_periods():
    table = su.modal(shear_building([100], story={"rotary_inertia": 5000}, sections=_RIGID)).table
    assert table.period.tolist() == approx([table.period[0]] * 3, rel=1e-5)
    assert np.sort(table[["mass_x", "mass_y", "mass_rz"]].to_numpy().max(axis=0)) == approx([1, 1, 1])


_RIGID = {"K": {"A": 1e14, "I": 2e9, "J": 0}, "B": {"A": 1e11, "I": 1e19, "J": 0}}


def test_every_pair_of_equal_periods_lies_along_x_then_y():
    result = su.modal(shear_building([100, 100]))
    golden = (1 + np.sqrt(5)) / 2
    first = (1 + golden) ** 2 / (2 * (1 + golden**2))
    assert result.table.mass_x[result.table.mass_x > 1e-9].tolist() == approx([first, 1 - first], rel=1e-3)
    assert (result.table.mass_x * result.table.mass_y).max() < 1e-12
    assert result.table[["sum_x", "sum_y", "sum_rz"]].iloc[-1].tolist() == approx([1, 1, 1])
    shape = result.shapes[result.shapes["mode"] == 1]
    assert (shape.x[1] / shape.x[0], 100 * (shape.x**2).sum()) == approx((golden, 1), rel=1e-4)


def test_an_eccentric_mass_couples_sway_and_twist():
    k, inertia, offset = 4 * COLUMN_STIFFNESS, 2000, 2
    stiffness = k * np.array([[1, -offset], [-offset, 50 + offset**2]])
    coupled = 2 * np.pi / np.sqrt(np.linalg.eigvals(stiffness / [[100], [inertia]]))
    periods = su.modal(shear_building([100], story={"mass_centre": [7, 5], "rotary_inertia": inertia})).periods
    assert periods[[0, 2]] == approx(np.sort(coupled)[::-1], rel=1e-4)
