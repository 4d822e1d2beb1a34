import numpy as np
import pytest
from pytest import approx
from scipy.linalg import eigh

import susulan as su
from assessment.check.blocks import COLUMN_STIFFNESS, G, shear_building

STIFFNESS = 4 * COLUMN_STIFFNESS
FLAT = [(0, 0.5), (10, 0.5)]


@pytest.mark.parametrize(("rule", "stories"), [("cqc", 3), ("srss", 3), ("abs", 3), ("cqc", 40)])
def test_against_a_shear_building_solved_directly(rule, stories):
    masses, factors = np.linspace(100, 20, stories), np.linspace(1, 0.2, stories)
    difference = np.eye(stories) - np.eye(stories, k=-1)
    squares, shapes = eigh(difference.T @ np.diag(factors * STIFFNESS / 2) @ difference, np.diag(masses))
    moved = shapes * (masses @ shapes) * 0.5 * G / squares
    r = np.sqrt(squares / squares[:, None])
    rho = 8 * 0.05**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * 0.05**2 * r * (1 + r) ** 2)

    def peak(modal):
        weights = rho if rule == "cqc" else np.eye(stories)
        return np.abs(modal).sum(axis=1) if rule == "abs" else np.sqrt(np.einsum("si,ij,sj->s", modal, weights, modal))

    result = su.response_spectrum(shear_building(masses, factors.tolist(), y=()), FLAT, combination=rule)
    drift = peak(difference @ moved)
    assert result.stories.displacement.tolist() == approx(peak(moved), rel=1e-3)
    assert result.stories.drift.tolist() == approx(drift, rel=1e-3)
    assert result.stories.shear.tolist() == approx(drift * factors * STIFFNESS / 2, rel=1e-3)
    assert result.members.moment_3[0] == approx(drift[0] * COLUMN_STIFFNESS * 1.5, rel=1e-3)
    assert result.modes.base_shear.sum() == approx(masses.sum() * 0.5 * G)
    if rule != "abs":
        assert drift[-1] > 1.02 * np.diff(peak(moved))[-1]  # what differencing the peaks would have given


@pytest.mark.parametrize("rule", ["cqc", "srss"])
def test_equal_periods_do_not_leak_across(rule):
    stories = su.response_spectrum(shear_building([100]), scale=1 / 8, combination=rule).stories
    assert stories.shear.tolist() == approx([0.1 * 100 * G] * 2)
    assert stories.cross_shear.max() < 1e-3


def test_accidental_torsion_adds_to_the_edge():
    building = shear_building([100])
    plain, twisted = (su.response_spectrum(building, FLAT, "x", eccentricity=e).stories.iloc[0] for e in (0, -0.05))
    assert (twisted.corner_drift_ratio, twisted.drift) == approx((1.05 * plain.drift_ratio, plain.drift), rel=1e-4)
    assert su.response_spectrum(building, FLAT, "x", eccentricity=0.3, amplify=True).stories.ax[0] == approx(
        (1.3 / 1.2) ** 2, rel=1e-4
    )


def test_a_function_or_a_record_is_a_spectrum():
    building, period = shear_building([100]), 2 * np.pi * np.sqrt(100 / STIFFNESS)
    assert su.response_spectrum(building, lambda t: 0.1 / t).stories.shear[0] == approx(10 * G / period, rel=1e-4)
    step = su.Record(np.full(2000, 0.2), 0.001)
    overshoot = 1 + np.exp(-0.02 * np.pi / np.sqrt(1 - 0.02**2))
    assert su.response_spectrum(building, step, damping=0.02).stories.shear[0] == approx(20 * G * overshoot, rel=0.005)


def test_warnings():
    with pytest.warns(su.SusulanWarning, match="only 88% of the mass along X"):
        su.response_spectrum(shear_building([20] * 5, y=()), modes=1)
    coupled = shear_building([100], story={"mass_centre": [5.3, 5], "rotary_inertia": 5000})
    with pytest.warns(su.SusulanWarning, match="Use CQC"):
        su.response_spectrum(coupled, direction="y", combination="srss")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"spectrum": "x"}, 'write direction="x"'),
        ({"spectrum": [1, 2]}, "rows of"),
        ({"damping": 5}, "5 % is 0.05"),
        ({"spectrum": [(0, 1), (0.1, 1)]}, "ends at 0.1 s"),
        ({"spectrum": lambda t: t * np.nan}, "one Sa for each"),
        ({"scale": 0}, "above 0"),
        ({"modes": 1.5}, "whole number"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(su.InputError, match=message):
        su.response_spectrum(shear_building([100]), **arguments)
