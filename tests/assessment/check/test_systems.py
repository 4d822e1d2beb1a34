"""Redundancy, and the rule for dual systems."""

import pytest
from pytest import approx

import susulan as su
from assessment.check.blocks import WALL, office, rows, shear_building

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")

FOUR_WALLS = [WALL | {"between": ["B1-C1", "B4-C4", "A2-A3", "D2-D3"]}]


def test_two_perimeter_bays_earn_a_rho_of_one():
    assert su.check(shear_building([100], x=(5, 5), y=(5, 5))).summary.rho.tolist() == [1, 1]
    assert su.check(shear_building([100], x=(5, 5), y=(10,))).summary.rho.tolist() == [1, 1.3]


@pytest.mark.parametrize(("frames", "rho"), [(3, 1.3), (4, 1.0)])
def test_one_beam_of_three_is_too_much_to_lose(frames, rho):
    result = su.check(office(1, x=(4,) * (frames - 1), y=(8,)))
    tests = result.redundancy.set_index("direction").loc["y"]
    assert (tests.strength_loss, tests.perimeter_bays) == (approx(1 / frames), 1)
    assert result.summary.rho[1] == rho


def test_only_stories_over_35_percent_of_the_base_shear_are_tested():
    def tower(roof):
        typical = {"slab": None, "dead": None, "live": 0, "mass": 100}
        stories = [typical, typical | {"mass": roof, "plan": "B2-C3"}]
        result = su.check(office(stories), procedure="static")
        return result.redundancy.shear_ratio[1], result.summary.rho[0]

    assert tower(26) == (approx(52 / 152), 1.0)
    assert tower(28) == (approx(56 / 156), 1.3)


@pytest.mark.parametrize(
    ("system", "places", "reason"),
    [
        ("SDSK", [("B1", "x"), ("B4", "x"), ("A2", "y"), ("D2", "y")], "costs over 33 %"),
        ("dual", [("B1", "x"), ("B4", "x")], "brings extreme torsion"),
    ],
)
def test_losing_a_slender_wall(system, places, reason):
    def rho(length):
        walls = [WALL | {"at": at, "direction": way, "length": length} for at, way in places]
        building = office([{"remove": "C3-D4"}], x=(5, 5, 3), y=(5, 5, 3), walls=walls, site={"system": system})
        return rows(su.check(building), "redundancy", "x").iloc[0]

    assert (rho(3.4).value, rho(3.4).note) == (1.3, f"losing one member {reason}")
    assert rho(3.6).value == 1.0  # Table 15 asks nothing of a wall that is longer than the story is high


def test_extreme_torsion_forbids_a_rho_of_one_and_category_c_never_needs_more():
    twisted = shear_building([100], x=(5, 5), y=(5, 5), story={"mass_centre": [9, 5]})
    assert rows(su.check(twisted, rho=1.0), "redundancy").verdict.tolist() == ["fail", "fail"]
    assert su.check(twisted.modified({"site.sds": 0.4, "site.sd1": 0.15})).summary.rho.tolist() == [1, 1]


def test_a_rho_that_cannot_be_shown_is_not_evaluated():
    assert rows(su.check(shear_building([20], y=()), rho=1.0), "redundancy").verdict.item() == "not evaluated"


def test_frames_that_draw_a_quarter_of_the_shear_need_no_more():
    walls = [WALL | {"at": at, "direction": "x", "length": 2, "offset": 1.5} for at in ("B1", "B4")]
    result = su.check(office(2, walls=walls, site={"system": ["dual", "SRPMK"]}), procedure="static")
    stories = result.stories[result.stories.direction == "x"]
    assert (stories.frame_share + stories.wall_share).tolist() == approx([1, 1])
    assert rows(result, "dual system").verdict.tolist() == ["pass", "pass"]


@pytest.mark.parametrize(("bars", "verdict"), [("12D22", "pass"), ("4D10", "fail")])
def test_frames_beside_stiff_walls_are_analysed_alone(bars, verdict):
    building = office(4, walls=FOUR_WALLS, site={"system": "dual", "sds": 1.6, "sd1": 1.2})
    result = su.check(
        building.modified({"sections.K.bars": bars, "sections.B.top": "6D19", "sections.K.size": [400, 400]})
    )
    share = rows(result, "dual system, frame share", "x").iloc[0]
    assert (share.value < 0.25, share.verdict) == (True, "noted")
    assert rows(result, "dual system, frames alone", "x").verdict.iloc[0] == verdict


def test_the_frames_alone_take_a_quarter_of_the_static_forces():
    # A wall on its own line beside four cantilever columns, which then share the force equally.
    story = {"slab": None, "dead": None, "live": 0, "mass": 60, "beams": "none", "height": 8}
    walls = [WALL | {"at": "A1", "direction": "x", "length": 4, "offset": 1}]
    building = office([story], x=(6, 6, 6), y=(), walls=walls, site={"system": "dual"})
    result = su.check(building, rho=1.0)
    moment = 0.25 * result.summary.static_shear[0] / 4 * 8
    least = result.envelope[result.envelope.kind == "column"].axial_min.min()
    strength = 0.9 * su.section(building, "K").nominal_moment(least / 0.9, "x")
    assert rows(result, "dual system, frames alone").value.item() == approx(moment / strength, rel=0.01)


def test_walls_without_frames_are_no_dual_system():
    story = {"slab": None, "dead": None, "live": 0, "mass": 20, "beams": "none", "columns": "none"}
    building = office([story], x=(5,), y=(), walls=[WALL | {"between": "A1-B1"}], site={"system": "dual"})
    assert rows(su.check(building), "dual system, frames alone").verdict.item() == "fail"


def test_ordinary_walls_with_ordinary_frames_must_resist_three_quarters():
    building = office(1, walls=FOUR_WALLS, site={"system": "F.1", "sds": 0.3, "sd1": 0.1})
    result, wall = su.check(building), su.section(building, "W:B1-C1:1").shear_strength(3.5)
    assert rows(result, "dual system, wall strength", "x").value.item() == approx(
        0.75 * 2 * wall / result.stories.shear[0]
    )
