"""The rules of both editions, on plain numbers."""

import numpy as np
import pytest
from pytest import approx

from susulan.codes.sni1726_2002 import forces as sni2002
from susulan.codes.sni1726_2019 import forces, irregularities, limits
from susulan.codes.sni1726_2019.systems import design_category, system_named


@pytest.mark.parametrize(
    ("sds", "sd1", "s1", "risk", "category"),
    [
        (0.166, 0.066, 0.1, "IV", "A"),
        (0.167, 0.05, 0.1, "II", "B"),
        (0.1, 0.067, 0.1, "IV", "C"),
        (0.33, 0.1, 0.1, "I", "C"),
        (0.33, 0.1, 0.1, "IV", "D"),
        (0.2, 2 / 3 * 0.3, 0.2, "II", "D"),
        (1, 1, 0.74, "IV", "D"),
        (1, 1, 0.75, "III", "E"),
        (1, 1, 0.75, "IV", "F"),
    ],
)
def test_design_category(sds, sd1, s1, risk, category):
    assert design_category(sds, sd1, s1, risk) == category


def test_systems():
    dual = system_named("srpmm + sdsk")
    assert (dual.r, dual.omega0, dual.cd) == (6.5, 2.5, 5)
    assert [dual.height_limit(category) for category in "ACDEF"] == [np.inf, np.inf, 48, 30, 30]


@pytest.mark.parametrize(
    ("period", "sds", "sd1", "s1", "cs"),
    [
        (0.5, 1.0, 0.6, 0.5, 0.125),
        (1.0, 1.0, 0.6, 0.5, 0.075),
        (3.0, 1.0, 0.6, 0.5, 0.044),
        (3.0, 0.1, 0.1, 0.1, 0.01),
        (3.0, 1.0, 0.6, 0.8, 0.05),
        (3.0, 0.5, 0.3, 0.59, 0.022),
        (5.0, 0.2, 0.6, 0.5, 0.012),
    ],
)
def test_each_bound_of_cs(period, sds, sd1, s1, cs):
    assert forces.response_coefficient(period, sds, sd1, s1, tl=4, r=8, importance=1).value == approx(cs)


def test_cu_distribution_and_ax():
    assert [forces.period_cap_factor(sd1) for sd1 in (0.05, 0.15, 0.25, 0.6)] == approx([1.7, 1.6, 1.45, 1.4])
    assert [forces.vertical_distribution([1, 1], [1, 4], t)[0] for t in (0.3, 1.5, 3)] == approx([1 / 5, 1 / 9, 1 / 17])
    assert forces.torsion_amplification([1.0, 1.8, 3.0]) == approx([1, 2.25, 3])
    assert [limits.stability_limit(cd) for cd in (5.5, 1.5)] == approx([1 / 11, 0.25])


@pytest.mark.parametrize(
    ("height", "over_ts", "found", "allowed"),
    [
        (48, 9, set(), True),
        (50, 3.4, set(), True),
        (50, 3.6, set(), False),
        (48, 1, {"H2", "V5a"}, True),
        (50, 1, {"H2"}, False),
        (20, 1, {"V3"}, False),
    ],
)
def test_table_16(height, over_ts, found, allowed):
    assert irregularities.static_permitted("D", "II", 6, height, over_ts, found) == allowed


def test_sni_2002_slender_buildings_and_tall_stories():
    assert sni2002.vertical_distribution([1, 1], [3, 6], width=2) == approx([0.3, 0.7])
    assert sni2002.vertical_distribution([1, 1], [3, 6], width=2.1) == approx([1 / 3, 2 / 3])
    assert sni2002.service_drift_limit([4, 6], 5.5) == approx([0.0218182, 0.03])
