"""Masonry's strength, and what it does to columns."""

import numpy as np
import pytest

import susulan as su
from examples import burst, portal, push, shake, stories
from susulan.engine.pace import Softening

BRICK = {"bays": "all", "thickness": 110, "fm": 3}
DIAGONAL = np.hypot(3700, 3050)  # mm, of the clear panel
COSINE = 4 / np.hypot(4, 3.5)


def filled(brick=None, **changes):
    return portal(**{"grid__y": [], "stories__1__mass": 20, "infill": [BRICK | (brick or {})]} | changes)


def strut_shear(**brick):
    drifts = push(filled(brick), target_drift=0.02, steps=100, drop_to=None).drifts
    return (drifts["shear"] - drifts["frame_shear"]).max()


def test_a_struts_strength():
    usual = 0.003766 * 3**0.196 * 110**0.867 * DIAGONAL**0.792
    area = 110 * DIAGONAL / 1000
    assert strut_shear() == pytest.approx(usual * COSINE, rel=0.02)
    assert strut_shear(diagonal_strength=0.2) == pytest.approx((usual * 0.6 * 0.2 * area) ** 0.5 * COSINE, rel=0.02)
    assert strut_shear(shear_strength=0.15) == pytest.approx(0.15 * area * COSINE, rel=0.02)
    assert strut_shear(fm=0.1) == pytest.approx(0.1 * 110 * 2 * 3700 * 3050 / DIAGONAL / 1000 * COSINE, rel=0.05)
    assert strut_shear(fm=50) > 1.5 * usual * COSINE


def test_strong_masonry_shears_the_ends_of_weak_columns():
    building = filled({"thickness": 240, "fm": 12}, concrete__fc=15, sections__K={"size": [250, 250], "ties": "P6-250"})
    pushed, unseen = (
        push(building, target_drift=0.008, steps=40, modeling={"masonry_shear": on}) for on in (True, False)
    )
    assert set(pushed.shear_failures["member"]) == {"C:A1:1", "C:B1:1"}
    assert (len(unseen.shear_failures), "strong enough to shear" in unseen.warnings[0]) == (0, True)
    assert not any("strong enough to shear" in note for note in pushed.warnings)
    seen, hidden = (one.shear.query("kind == 'column'")["demand"] for one in (pushed, unseen))
    assert seen.min() > 2 * hidden.max()


def test_a_wall_under_windows_makes_a_short_column_its_own_way_only():
    keys = {"concrete__fc": 17, "sections__K": {"bars": "8D19", "ties": "P6-250"}, "stories": stories(2)}
    low = portal(infill=[{"bays": "along x", "stories": 1, "thickness": 240, "fm": 8, "height": 2.3}], **keys)
    along, across, bare = (
        push(one, way, target_drift=0.01, steps=50) for one, way in ((low, "x"), (low, "y"), (portal(**keys), "y"))
    )
    ratios = along.shear.set_index("member")["demand"]
    assert ratios["C:A1:1/2"] > 2 * ratios["C:B1:1/2"]  # only the column that leans on the wall is short
    assert across.summary["peak_shear"] == pytest.approx(bare.summary["peak_shear"], rel=0.07)
    assert along.drifts.query("story == 1")["shear"].tolist() == pytest.approx(along.curve["base_shear"].tolist())
    assert "not drawn" not in " ".join(text.get_text() for text in su.plot.hinge_map(along).get_legend().get_texts())


def test_a_short_column_draws_shear_either_way_and_the_energy_balances():
    building = filled({"thickness": 240, "fm": 8, "height": 2.3}, sections__K={"bars": "8D19", "ties": "P6-250"})
    run = shake(building, burst(1.2), gap=0.5)
    demand = run.shear.set_index("member")["demand"]
    assert all(demand[f"C:{place}:1/2"] > 2 * demand[f"C:{place}:1/1"] for place in ("A1", "B1"))
    assert len(run.shear_failures) > 0
    assert run.events["energy_error"][0] < 0.02
    assert shake(building.modified({"modeling.infill": False}), burst(0.3), gap=0).shear_failures.empty


def test_design_sees_a_low_wall_as_about_as_stiff_as_it_is():
    building = filled({"height": 2.0}, modeling={"joints": False, "p_delta": False})
    sway = su.static(building, forces=[100]).stories["displacement"].iloc[0]
    assert 2 * np.pi * (20 * sway / 100) ** 0.5 == pytest.approx(su.modal(building).periods[0], rel=0.15)


def test_a_low_wall_weighs_on_the_floor_under_it():
    floors = [{"height": 3.5, "columns": "K", "beams": "B", "slab": 120, "repeat": 2}]
    empty, low = (
        su.modal(portal(stories=floors, infill=infill)).floors["mass"]
        for infill in ([], [BRICK | {"stories": 2, "height": 1}])
    )
    assert (low - empty).tolist() == pytest.approx([16 * 0.11 * 1.7, 0])


@pytest.mark.slow
def test_a_little_more_shaking_gives_a_little_more_drift():
    column = {"size": [250, 250], "bars": "4D16", "ties": "D8-200"}
    brick = [BRICK | {"thickness": 150, "fm": 5}]
    building = portal(concrete__fc=17, sections__K=column, stories=stories(2, mass=25), infill=brick)
    motion = su.Motion.load("kobe-nishi-akashi").trimmed(6, 9.5)
    for scale in (1.2, 2.4, 3.6):
        first, second = (shake(building, motion.scaled(scale * k), gap=0.3).summary["drift_ratio"] for k in (1, 1.001))
        assert second == pytest.approx(first, rel=0.05)


def test_a_wall_up_to_its_beam_is_a_full_one():
    floors = [{"height": 3.5, "columns": "K", "beams": "B", "slab": 120}]
    full, stated = (su.modal(portal(stories=floors, infill=[BRICK | more])) for more in ({}, {"height": 3.05}))
    assert stated.table.equals(full.table)


def test_a_short_column_that_starts_among_sparse_ties_has_those():
    def ratio(**keys):
        building = filled({"height": 1.2, "thickness": 230, "fm": 10}, sections__K=keys, joints__ties="D10-100")
        return push(building, target_drift=0.02, steps=20).shear.set_index("member")["demand_ratio"]["C:A1:1/2"]

    assert ratio(middle={"ties": "D6-300"}) == pytest.approx(ratio(ties="D6-300"), rel=0.05)


def test_a_strut_never_pushes_while_it_is_stretched():
    loop = shake(filled(), burst(1.5), hinge_histories=["I:A1-B1:1"]).hinge_history("I:A1-B1:1")
    swayed = loop[loop["rotation"].abs() > 0.002]
    assert swayed["rotation"].abs().max() > 0.006
    assert (swayed["moment"] * np.sign(swayed["rotation"])).min() > -0.01 * loop["moment"].abs().max()


def test_intact_masonry_sways_at_its_elastic_period():
    roof = shake(filled(), su.Record([0, 0.02, 0], 0.01), gap=1.5, dt=0.002).histories["roof_displacement_x"]
    crests = roof.index[(roof > roof.shift(1)) & (roof > roof.shift(-1))]
    assert (crests[3] - crests[0]) / 3 == pytest.approx(su.modal(filled()).periods[0], rel=0.06)


def test_the_stride_follows_the_period_at_the_furthest_sway():
    """An oscillator's a = -w^2 u. Fifty steps of 0.002 s need 0.1 s, so 0.35 s allows a stride of three."""
    softening, both = Softening([10.0], 5, 0.1), np.array([True, True])

    def stride(u, periods):
        own = -((2 * np.pi / np.array(periods)) ** 2) * u - 1.0
        return softening.stride(np.array([[u, u, 0.0]]), np.array([1.0, 1.0, *own, 0.0]), both)

    assert [stride(0.01, (0.12, 0.35)), stride(0.02, (0.45, 0.35)), stride(0.01, (9, 9)), stride(0.03, (9, 9))] == [
        1,
        3,
        3,
        5,
    ]
