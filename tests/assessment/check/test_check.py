import pickle

import numpy as np
import pytest
from pytest import approx

import susulan as su
from assessment.check.blocks import COLUMN_STIFFNESS, WALL, G, office, rows, shear_building

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")

STIFFNESS = 4 * COLUMN_STIFFNESS
TA = 0.0466 * 3**0.9


def along_x(building, **options):
    result = su.check(building, **options)
    return result, result.summary.iloc[0], result.stories.iloc[0]


def swaying(period, **keys):
    """One story of 100 t with this period."""
    return shear_building([100], [100 * (2 * np.pi / period) ** 2 / STIFFNESS], **keys)


def test_one_story_by_hand():
    result, summary, story = along_x(swaying(1.0, site={"risk": "III"}))
    weight, modal = 100 * G, 0.6 / 1.0 * 1.25 / 8
    assert summary[["computed_period", "ta", "period"]].tolist() == approx([1.0, TA, 1.4 * TA], rel=1e-4)
    assert summary[["cs", "static_shear", "modal_shear"]].tolist() == approx(
        [0.125, 0.125 * weight, modal * weight], rel=1e-4
    )
    assert summary.scale == approx(0.125 / modal, rel=1e-4)
    elastic = modal * G / (2 * np.pi) ** 2
    assert story.design_drift == approx(elastic * 5.5 / 1.25, rel=1e-4)
    assert story.theta == approx(G / (2 * np.pi) ** 2 / 3, rel=1e-4)
    drift = rows(result, "drift", "x").iloc[0]
    assert (drift.limit, drift.verdict) == (approx(0.015 / 1.3), "fail")
    assert (result.verdict, result.parameters["category"]) == ("fail", "D")


@pytest.mark.parametrize(
    ("computed", "rule", "used", "allowed"),
    [
        (1.0, "computed", 1.0, False),
        (1.0, "approximate", TA, True),
        (1.0, "bracketed", 1.4 * TA, True),
        (0.11, "capped", 0.11, True),
        (0.11, "bracketed", TA, True),
        (1.0, (0.15, 2), 0.15, True),
        (0.11, 0.15, 0.15, False),
    ],
)
def test_period_rules(computed, rule, used, allowed):
    result, summary, _ = along_x(swaying(computed), period=rule)
    assert (summary.period, rows(result, "period", "x").passed.item()) == (approx(used, rel=1e-4), allowed)


@pytest.mark.parametrize("procedure", ["spectrum", "static"])
def test_drifts_are_spared_the_scaling_unless_asked_or_near_a_fault(procedure):
    def coefficient(site, **options):
        drift = along_x(swaying(1.0, site=site), procedure=procedure, **options)[2].elastic_drift
        return drift * (2 * np.pi) ** 2 / G

    assert coefficient({"sd1": 0.2}) == approx(0.2 / 8, rel=1e-4)  # under 0.044 SDS
    assert coefficient({"sd1": 0.2}, scale_drifts=True) == approx(0.8 / 8, rel=1e-4)
    assert coefficient({"sd1": 0.2, "s1": 0.7}) == approx(0.5 * 0.7 / 8, rel=1e-4)


def test_a_modal_shear_above_the_static_one_is_not_scaled_down():
    summary = along_x(swaying(0.5, site={"spectrum": [[0, 1.6], [4, 1.6]]}))[1]
    assert (summary.modal_shear, summary.scale) == (approx(2 * summary.static_shear), 1)


@pytest.mark.parametrize(
    ("site", "options", "limit"),
    [
        ({}, {"rho": 1.0}, 0.02),
        ({}, {"rho": 1.3, "drift_class": "low-rise"}, 0.025 / 1.3),
        ({"risk": "IV"}, {}, 0.01 / 1.3),
        ({"system": "dual"}, {"rho": 1.3}, 0.02),
        ({"sds": 0.4, "sd1": 0.15}, {"rho": 1.3}, 0.02),
    ],
)
def test_only_moment_frames_in_d_to_f_divide_the_drift_limit_by_rho(site, options, limit):
    assert rows(su.check(swaying(0.3, site=site), **options), "drift").limit.tolist() == approx([limit] * 2)


def test_stability_with_and_without_p_delta_in_the_model():
    period, site = 2 * np.pi * np.sqrt(0.15 * 3 / G), {"system": "SRPMB", "sds": 0.3, "sd1": 0.1}
    result, _, first = along_x(swaying(period, site=site))
    assert (first.theta, first.p_delta_factor) == (approx(0.15, rel=1e-4), approx(1 / 0.85, rel=1e-4))
    assert first.design_drift == approx(2.5 * first.elastic_drift / 0.85, rel=1e-4)
    assert rows(result, "stability", "x")[["limit", "verdict"]].values.tolist() == [[0.2, "pass"]]
    second = swaying(period, site=site, modeling={"p_delta": True})
    assert along_x(second)[2][["theta", "p_delta_factor"]].tolist() == approx([0.15 / 0.85, 1], rel=1e-4)
    assert along_x(second, first_order_theta=True)[2].theta == approx(0.15, rel=1e-4)
    # Amplifying a first-order analysis gives the forces of a second-order one.
    moments = [su.check(own, procedure="static").envelope.moment_3_max[0] for own in (result.building, second)]
    assert moments[0] == approx(moments[1], rel=1e-3)


def test_stability_counts_the_whole_live_load():
    story = along_x(shear_building([100, 100], story={"live": 2.0}))[2]
    assert story.gravity_load == approx(200 * G + 2 * 2.0 * 100)


@pytest.mark.parametrize(
    ("system", "site", "stories", "allowed"),
    [
        ("SRPMM", {}, 1, False),
        ("SRPMM", {"sds": 0.4, "sd1": 0.15}, 1, True),
        ("SDSK", {}, 16, True),
        ("SDSK", {}, 17, False),
    ],
)
def test_system_permitted(system, site, stories, allowed):
    result = su.check(shear_building([50] * stories, site=site | {"system": system}))
    assert rows(result, "system permitted", "x").passed.item() == allowed


def test_each_direction_has_its_own_system_and_must_be_what_it_is_called():
    walls = [WALL | {"between": ["A2-A3", "D2-D3"]}]
    result = su.check(office(walls=walls, site={"system": {"x": "SRPMK", "y": "dual"}}))
    assert result.summary.r.tolist() == [8, 7]
    assert result.summary.ta.tolist() == approx([0.0466 * 10.5**0.9, 0.0488 * 10.5**0.75])
    assert rows(result, "system as modelled").passed.all()
    swapped = su.check(office(walls=walls, site={"system": ["dual", "SRPMK"]}))
    assert not rows(swapped, "system as modelled").passed.any()


@pytest.mark.parametrize(("stiffness", "allowed"), [((1, 1, 1), True), ((0.5, 1, 1), False), ((0.5, 1), True)])
def test_static_procedure_permitted(stiffness, allowed):
    result = su.check(shear_building([100] * len(stiffness), stiffness), procedure="static")
    assert rows(result, "static procedure").passed.tolist() == [allowed] * 2


def test_too_few_modes_fail_the_modal_mass():
    building = shear_building([100] * 5, y=())
    assert rows(su.check(building, modes=1), "modal mass")[["value", "verdict"]].values.tolist() == [
        [approx(0.8795, abs=1e-4), "fail"]  # Chopra's five-story shear frame
    ]
    with pytest.raises(su.InputError, match="move no mass"):
        su.check(shear_building([100]), modes=1)


def test_a_sound_frame_passes_and_its_result_is_whole():
    result = su.check(office().modified({"sections.K.size": [550, 550]}), exempt_roof_joints=True)
    assert (result.verdict, result.passed, result.warnings) == ("pass", True, ())
    assert result.checks[["clause", "value", "limit", "verdict"]].notna().all().all()
    assert list(result.tables()) == [
        "parameters", "options", "summary", "governing", "checks", "modes", "stories", "irregularities", "redundancy",
        "combinations", "envelope", "members", "shear", "joints",
    ]  # fmt: skip
    worst = result.governing.set_index(["check", "direction"]).value
    assert worst["drift", "x"] == rows(result, "drift", "x").value.max()
    assert pickle.loads(pickle.dumps(result)).checks.equals(result.checks)


@pytest.mark.parametrize(
    ("site", "note"),
    [
        ({"sds": None, "sd1": None, "spectrum": [[0, 0.8], [0.75, 0.8], [2, 0.3]]}, "SDS = 0.800 g and SD1 = 0.600 g"),
        ({"s1": None}, "has no s1"),
        ({"ss": 0.5, "class": "SD"}, "overrides the SDS of 0.467"),
        ({"r": 7}, "overrides Table 12"),
    ],
)
def test_what_the_site_leaves_open_or_overrides_is_said(site, note):
    with pytest.warns(su.SusulanWarning, match=note):
        assert note in su.check(swaying(0.3, site=site)).warnings[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"procedure": "statik"}, "Did you mean 'static'"),
        ({"period": "caped"}, "Did you mean 'capped'"),
        ({"period": -1}, "above 0"),
        ({"rho": 13}, "from 1 to 1.5"),
        ({"modes": 0}, "whole number"),
        ({"scale_drifts": "no"}, "True or False"),
        ({"combination": "sum"}, "not a modal combination"),
        ({"drift_class": "low-rise"}, "up to four stories"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(su.InputError, match=message):
        su.check(shear_building([100] * 5), **options)


def sni_2002(**site):
    return {"code": "SNI 03-1726-2002", "zone": 4, "soil": "hard", "system": "SRPMM"} | site


def test_sni_2002_by_hand():
    result, summary, story = along_x(swaying(1.0, site=sni_2002(importance=1.4)))
    cs = 0.3 / 1.0 * 1.4 / 5.5
    assert summary[["cs", "static_shear", "scale"]].tolist() == approx([cs, cs * 100 * G, 1], rel=1e-4)
    drift = cs * G / (2 * np.pi) ** 2
    found = result.checks[result.checks.direction == "x"].set_index("check")[["value", "limit"]]
    assert found.loc["period limit"].tolist() == approx([1.0, 0.17], rel=1e-4)
    assert found.loc["service drift"].tolist() == approx([drift / 3, 0.03 / 5.5], rel=1e-4)
    assert found.loc["ultimate drift"].tolist() == approx([0.7 * 5.5 * drift / 3, 0.02], rel=1e-4)
    assert summary.rayleigh_period == approx(6.3 / (2 * np.pi), rel=1e-4)
    assert story.allowable_drift == approx(0.06)
    assert (result.verdict, "rho" in result.options, "members" in result.tables()) == ("fail", False, False)


def test_sni_2002_scales_forces_to_80_percent_but_not_drifts():
    building = swaying(1.0, site=sni_2002())
    (result, summary, story), unscaled = along_x(building, period=0.5, rho=1.3), along_x(building)[2]
    assert (summary.scale, story.shear) == (approx(1.6, rel=1e-4), approx(0.8 * summary.static_shear))
    assert story.design_drift == approx(unscaled.design_drift)
    assert not rows(result, "Rayleigh").passed.any()
    assert "no use for rho" in result.warnings[-1]
