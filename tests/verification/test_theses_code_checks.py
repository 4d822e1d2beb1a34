"""What the Parapat, Padang and ten-story studies print of SNI 1726, and the slips that the check finds in them."""

import numpy as np
import pytest
from pytest import approx

import susulan as su
from assessment.check.blocks import G, finding, rows, shear_building
from susulan.codes.sni1726_2002 import forces as sni2002
from susulan.codes.sni1726_2019 import forces, limits

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")

# Tx and Ty (s), Ta and Cu Ta (s), and the static base shear (kN, with g = 9.8)
PARAPAT = {
    1: ((0.915, 0.734), (0.298, 0.417), 174.002),
    2: ((0.850, 1.072), (0.269, 0.376), 279.808),
    3: ((0.983, 1.375), (0.286, 0.400), 320.423),
    4: ((0.720, 0.720), (0.254, 0.356), 371.853),
    5: ((0.840, 0.839), (0.269, 0.376), 418.284),
}


@pytest.mark.parametrize("model", PARAPAT)
def test_parapat_site_periods_and_base_shear(model):
    periods, approximate, shear = PARAPAT[model]
    result = su.check(f"parapat/model{model}")
    site = [result.parameters[name] for name in ("fa", "fv", "sds", "sd1")]
    assert site == [approx(1.12164), approx(1.8241), approx(0.707306184), approx(0.5787, abs=5e-5)]
    assert result.summary.computed_period.tolist() == approx(periods, rel=0.04)
    assert result.summary[["ta", "period"]].iloc[0].tolist() == approx(approximate, abs=1e-3)
    assert (result.summary.static_shear * 9.8 / G).tolist() == approx([shear] * 2, rel=5e-5)


def test_parapat_drift_and_stability_arithmetic():
    assert limits.design_drift(23.928, 5.5, 1) == approx(131.604)
    assert limits.stability_coefficient(3224.69, 70.29, 66.48, 4000, 5.5, 1) == approx(0.155, abs=5e-4)


@pytest.mark.parametrize(
    ("masses", "height", "stiffness", "theta"),
    [
        ((115.598, 79.176), 4.0, (13648.769, 19301.606), (0.035, 0.025)),
        ((190.835, 127.565), 3.5, (20763.144, 11911.021), (0.043, 0.075)),
        ((212.011, 151.725), 4.0, (18104.186, 7825.879), (0.049, 0.114)),
        ((247.302, 174.958), 3.29, (43234.66, 39141.14), (0.029, 0.032)),
        ((283.590, 190.766), 3.5, (35092.264, 32873.028), (0.038, 0.040)),
    ],
)
def test_parapat_printed_weights_and_stiffnesses_fail_model_3_in_y(masses, height, stiffness, theta):
    inertia = [own / 4 * height**3 / (12 * 25e6) * 1e12 for own in stiffness]
    building = shear_building(masses, story={"height": height}).modified({"sections.K.I": inertia})
    ground = rows(su.check(building), "stability").query("story == 1")
    assert ground.value.tolist() == approx(theta, abs=5e-4)
    assert ground.passed.tolist() == [own != 0.114 for own in theta]


def test_parapat_model_3_as_rebuilt_also_fails_in_y():
    assert rows(su.check("parapat/model3"), "stability").query("verdict == 'fail'")[
        ["direction", "story"]
    ].values.tolist() == [["y", 1]]


def stacked(heights, weights, site, **keys):
    stories = [
        {"height": h, "columns": "K", "beams": "B", "mass": w / G} for h, w in zip(heights, weights, strict=True)
    ]
    return shear_building([1], site=site, stories=stories, **keys)


def padang(weight, system):
    shares = np.array([8763.38, 7818.489, 6867.323, 6867.323, 4555.856])
    site = {"sds": 2 / 3 * 1.1809, "sd1": 0.66025, "risk": "IV", "system": system}
    return stacked([5.25, 4.4, 4.45, 4.45, 4.45], weight * shares / shares.sum(), site, x=(8,) * 6, y=(13.5, 13.5))


def test_padang_existing():
    result = su.check(padang(99172, "SRPMK"), period=(0.981749, 0.960803), rho=1.3)
    assert result.summary.static_shear.tolist() == approx([12505.36, 12777.97], rel=2e-5)
    assert result.summary.ta[0] == approx(0.783, abs=5e-4)
    assert (1000 * G * result.parameters["importance"] / result.summary.r[0]) == approx(1838.75, abs=0.005)
    assert limits.design_drift(10.967, result.summary.cd[0], 1.5) == approx(40.21, abs=0.005)
    # The thesis allows 0.015 h / 1.3, which is for four stories at most, and so passes 40.2 and 36.9 mm.
    assert result.stories.allowable_drift[1:3].tolist() == approx([0.0338, 0.0342], abs=5e-5)
    assert (finding(result, "V2").value, finding(result, "V2").verdict) == (approx(1.51, abs=0.005), "exempt")


def test_padang_retrofit():
    summary = su.check(padang(98180, "dual")).summary
    assert summary[["ta", "period"]].iloc[1].tolist() == approx([0.513, 0.7175], abs=5e-4)
    assert summary.static_shear.tolist() == approx([16562.99] * 2, rel=1e-4)  # the thesis has 14075 kN along Y
    assert 1000 * G * 1.5 / summary.r[0] == approx(2101.43, abs=0.01)
    assert forces.approximate_period(23, moment_frame=False) == summary.ta[0]


@pytest.mark.parametrize(("period", "modal", "factor"), [(0.981749, 10177.69, 2259.585), (0.960803, 8879.26, 2646.47)])
def test_padang_spectrum_scale(period, modal, factor):
    # One story, under a flat table that gives the printed modal shear.
    sa = modal * 8 / 1.5 / 99172
    site = {"sds": 0.7873, "sd1": 0.66025, "risk": "IV", "spectrum": [[0, sa], [20, sa]]}
    building = stacked([4], [99172], site, x=(60,), y=(60,))
    assert 1839 * su.check(building, period=period).summary.scale[0] == approx(factor, rel=2e-5)


def test_ten_story_static_forces_and_drift_limits():
    weights = [852537.98, 827153.19, 698934.11, 582332.45, 582332.45, 538815.67, *[501635.67] * 3, 466361.88]  # kgf
    site = {"code": "SNI 1726-2002", "zone": 4, "soil": "hard", "system": "SRPMM"}
    building = stacked([4.5] + [4] * 9, np.array(weights) * G / 1000, site, x=(6,) * 5, y=(6,) * 3)
    stories = su.check(building, procedure="static", period=1.505835).stories.query("direction == 'y'")
    printed = [6887, 12621, 15683, 17248, 21430, 23697, 25664, 29266, 32868, 33905]
    assert stories.static_shear.iloc[0] * 1000 / G == approx(219269.76, rel=1e-6)
    assert (stories.static_force * 1000 / G).tolist() == approx(printed, abs=0.51)
    assert stories.allowable_drift.iloc[1] == approx(0.080)
    assert sni2002.ultimate_factor(5.5) * np.array([18.38, 21.62]) == approx([70.763, 83.237])
