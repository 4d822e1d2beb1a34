import numpy as np
import pytest
from pytest import approx

import susulan as su
from assessment.check.blocks import BEAM, COLUMN, WALL, G, office, rows, shear_building
from susulan.checks import capacity
from susulan.sections.strength import nominal_state

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")

MATERIALS = {"fc": 28, "fy": 420}
ENTERED = {"slab": None, "dead": None, "live": 0}


@pytest.mark.parametrize(("procedure", "count"), [("spectrum", 6), ("static", 18)])
def test_envelope_of_a_corner_column_by_hand(procedure, count):
    result = su.check(shear_building([100], story={"live": 1.0}), procedure=procedure, rho=1.3)
    assert len(result.combinations) == count
    assert result.combinations.iloc[2].tolist()[1:] == approx([1.36, 1, 1.3, 0.39])
    assert result.combinations.iloc[-1, 1:].abs().tolist() == approx([0.74, 0, 0.39, 1.3])
    shear, dead = 0.1 * 100 * G, 25 * G
    overturning = 1.3 * 1.3 * shear * 1.5 / 10 / 2  # rho, then 100 % one way and 30 % the other
    foot = result.envelope.set_index(["member", "end"]).loc["C:A1:1", "i"]
    assert foot.axial_max == approx(1.36 * dead + 25 + overturning, rel=1e-4)
    assert foot.axial_min == approx(0.74 * dead - overturning, rel=1e-4)
    assert (foot.moment_3_max, foot.shear_3_min) == approx((1.3 * shear / 4 * 1.5, -1.3 * shear / 4), rel=1e-3)


def test_accidental_torsion_acts_one_way_at_a_time():
    result = su.check(shear_building([100]), torsion="always", rho=1.0)
    # A torque of 0.05 L V adds 5 % to each column's share; the other direction's torque is not added to it.
    assert result.envelope.shear_2_max[0] == approx(0.1 * 100 * G / 4 * 1.05, rel=1e-3)


def test_a_cantilever_column_against_its_section():
    story = ENTERED | {"mass": 30, "beams": "none", "height": 3}
    building = office([story], x=(), y=(), modeling={"p_delta": False}, site={"system": "SRPMK"})
    member = su.check(building, procedure="static", rho=1.0).members.iloc[0]
    moment, axial = 0.1 * 30 * G * 3, 0.74 * 30 * G
    assert (member.station, member.axial, member.moment) == approx((0, axial, moment * np.hypot(1, 0.3)))
    contour = su.Section(**COLUMN, **MATERIALS).biaxial(axial / 0.9, points=181)[:46]  # tension-controlled
    strength = np.interp(
        np.arctan(0.3), np.arctan2(contour.moment_y, contour.moment_x), np.hypot(contour.moment_x, contour.moment_y)
    )
    assert 0.98 < member.moment_capacity / (0.9 * strength) <= 1  # the surface is made of chords
    assert member.ratio == approx(member.moment / member.moment_capacity)


@pytest.mark.parametrize("name", ["C:A1:1", "C:B1:1", "W:A1-B1:1"])
def test_the_interaction_surface_follows_the_stress_block(name):
    sections = {"K": COLUMN, "B": BEAM, "L": {"size": [700, 300], "bars": "10D19", "ties": "D10-100"}}
    building = office(
        1, sections=sections, members=[{"columns": "B1", "section": "L"}], walls=[WALL | {"between": "A1-B1"}]
    )
    profile = next(member.profile for member in building.members if member.name == name)
    for share in (-0.05, 0.0, 0.15, 0.4):
        for angle in (0, 20, 55, 88, 90):
            axial = share * profile.area * profile.materials.fc * (0.5 if share < 0 else 1)
            about_3, about_2, strain = nominal_state(profile, axial, angle)
            phi = np.interp(strain, (0.0021, 0.005), (0.65, 0.9))
            for factor, factored in ((1, False), (phi, True)):
                found = capacity.moment_strength(profile, np.array([factor * axial]), about_2, about_3, factored)[0]
                assert 0.97 < found / (factor * np.hypot(about_2, about_3)) < 1.01


def test_a_column_past_its_axial_strength_fails_with_a_finite_ratio():
    story = ENTERED | {"mass": 600, "beams": "none", "height": 1}
    member = su.check(office([story], x=(), y=())).members.iloc[0]
    steel = 12 * np.pi * 0.011**2
    strength = 0.65 * 0.8 * (0.85 * 28e3 * (0.25 - steel) + 420e3 * steel)
    assert (member.ratio, member.moment_capacity, member.passed) == (approx(1.4 * 600 * G / strength), 0, False)


@pytest.mark.parametrize(
    ("top", "bottom", "station", "coefficient"), [("2D19", "4D19", 0, -1 / 12), ("6D19", "2D13", 0.5, 1 / 24)]
)
def test_a_fixed_ended_beam_is_checked_at_its_ends_and_in_its_span(top, bottom, station, coefficient):
    beam = BEAM | {"top": top, "bottom": bottom}
    sections = {"K": {"A": 1e10, "I": 1e15}, "B": beam}
    member = su.check(office([ENTERED | {"mass": 20}], x=(6,), y=(), sections=sections)).members.iloc[-1]
    strength = su.Section(**beam, **MATERIALS).nominal_moment(0, "sagging" if station else "hogging")
    assert (member.combination, member.station % 1) == ("1.4D", approx(station))
    assert member.moment == approx(coefficient * 1.4 * 20 * G * 6, rel=1e-3)
    assert member.ratio == approx(abs(member.moment) / (0.9 * strength))


def test_strong_column_ratios_from_the_sections():
    building = office(2, x=(5, 5), y=(5, 5), modeling={"flanges": False})
    result, beam = su.check(building), su.section(building, "B")
    sagging, hogging = beam.nominal_moment(0, "sagging"), beam.nominal_moment(0, "hogging")
    joints, least = (
        result.joints.set_index(["direction", "story", "joint"]),
        result.envelope.groupby("member").axial_min.min(),
    )
    below, above = (su.section(building, "K").nominal_moment(least[f"C:B2:{story}"], "x") for story in (1, 2))
    assert joints.ratio["x", 1, "B2"] == approx((below + above) / (sagging + hogging), rel=0.005)
    assert joints.ratio["x", 2, "B2"] == approx(above / (sagging + hogging), rel=0.005)
    assert (joints.moment_beams["x", 1, "A2"], joints.moment_beams["y", 1, "A2"]) == approx(
        (hogging, sagging + hogging)
    )
    assert len(joints) == 36


def test_who_must_have_strong_columns():
    building = office(2, x=(5, 5), y=(5, 5)).modified({"sections.K.bars": "8D19", "modeling.flanges": False})
    assert rows(su.check(building), "strong column", "x").passed.tolist() == [True, False]
    assert rows(su.check(building, exempt_roof_joints=True), "strong column", "x").passed.tolist() == [True]
    intermediate = su.check(building.modified({"site.system": "SRPMM"}))
    assert rows(intermediate, "strong column").empty
    assert intermediate.joints.ratio.notna().all()


def test_story_strength_by_hand():
    building = office([ENTERED | {"mass": 40}], x=(5,), y=(5,))
    section = su.section(building, "K")
    assert su.check(building).stories.strength[0] == approx(
        4 * 2 * section.nominal_moment(10 * G, "x") / 3.5, rel=0.005
    )
    short = su.check(building.modified({"stories.1.height": 0.6}))
    assert short.stories.strength[0] == approx(4 * section.shear_strength(0.6, 10 * G, "x"))
