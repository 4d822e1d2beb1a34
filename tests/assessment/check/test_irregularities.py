"""Each type has a building that is just irregular and one that is just not."""

import pandas as pd
import pytest
from pytest import approx

import susulan as su
from assessment.check.blocks import WALL, finding, office, rows, shear_building

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")

BARE = {"slab": None, "dead": None, "live": 0}
CATEGORY_B, CATEGORY_E = {"sds": 0.3, "sd1": 0.1, "s1": 0.1}, {"s1": 0.8}


def verdict(building, kind):
    return finding(su.check(building), kind).verdict


def eccentric(offset, **site):
    return shear_building([100], story={"mass_centre": [5 + offset, 5]}, site=site)


@pytest.mark.parametrize(
    ("offset", "kind", "expected"),
    [(1.45, "H1a", "regular"), (1.55, "H1a", "irregular"), (3.45, "H1b", "regular"), (3.55, "H1b", "irregular")],
)
def test_torsion(offset, kind, expected):
    # Four corner columns on a square of side L: the ratio is 1 + e / L, with e = offset + 0.05 L.
    found = finding(su.check(eccentric(offset)), kind)
    assert (found.value, found.verdict) == (approx(1 + (offset + 0.5) / 10, rel=1e-4), expected)


@pytest.mark.parametrize(("notch", "expected"), [(2.9, "regular"), (3.1, "irregular")])
@pytest.mark.parametrize("corner", ["A1-B2", "C1-D2", "A3-B4", "C3-D4"])
def test_re_entrant_corner(notch, corner, expected):
    building = shear_building([100], x=(notch, 20 - 2 * notch, notch), y=(8, 4, 8), story={"remove": corner})
    found = finding(su.check(building), "H2")
    assert (found.value, found.verdict) == (approx(notch / 20), expected)


def test_a_courtyard_or_a_framed_opening_is_no_corner_but_a_u_has_two():
    def corner(**story):
        return finding(su.check(shear_building([100], x=(5, 5, 5), y=(5, 5, 5), story=story)), "H2").value

    assert corner(remove="B2-C3") == corner(openings="A1-B2") == 0
    assert corner(remove="B2-C4") == approx(1 / 3)


@pytest.mark.parametrize(("side", "expected"), [(14, "regular"), (14.2, "irregular")])
def test_diaphragm_opening(side, expected):
    bays = (10 - side / 2, side, 10 - side / 2)
    found = finding(su.check(shear_building([100], x=bays, y=bays, story={"openings": "B2-C3"})), "H3")
    assert (found.value, found.verdict) == (approx(side**2 / 400), expected)


@pytest.mark.parametrize(("slab", "expected"), [(180, "regular"), (182, "irregular")])
def test_diaphragm_stiffness(slab, expected):
    assert verdict(office([{}, {"slab": slab}], x=(5,), y=(5,)), "H3") == expected


def walled(lower, upper):
    walls = [WALL | own | {"stories": story} for story, own in enumerate((lower, upper), 1) if own]
    return office(2, site={"system": "dual"}, walls=walls)


@pytest.mark.parametrize(
    ("lower", "upper", "out_of_plane", "in_plane"),
    [
        ({"between": "A1-B1"}, {"between": "A1-B1"}, "regular", "regular"),
        ({"between": "A1-B1"}, None, "regular", "regular"),
        ({"between": "A2-B2"}, {"between": "A1-B1"}, "irregular", "regular"),
        (None, {"between": "A1-B1"}, "regular", "irregular"),
        ({"between": "A1-B1", "thickness": 240}, {"between": "A1-B1"}, "regular", "irregular"),
        ({"between": "A1-B1"}, {"at": "A1", "direction": "x", "length": 5, "offset": 4.8}, "regular", "regular"),
        ({"between": "A1-B1"}, {"at": "A1", "direction": "x", "length": 5, "offset": 5.2}, "regular", "irregular"),
    ],
)
def test_wall_offsets(lower, upper, out_of_plane, in_plane):
    result = su.check(walled(lower, upper))
    assert (finding(result, "H4").verdict, finding(result, "V4").verdict) == (out_of_plane, in_plane)
    assert list(rows(result, "supports").verdict) == ["not evaluated"] * ("irregular" in (out_of_plane, in_plane))


@pytest.mark.parametrize(("removed", "out_of_plane"), [("B2", "regular"), ("B", "irregular")])
def test_columns_on_transfer_beams(removed, out_of_plane):
    result = su.check(office(2, members=[{"columns": removed, "stories": 1, "remove": True}]))
    assert (finding(result, "H4").verdict, finding(result, "V4").verdict) == (out_of_plane, "irregular")


@pytest.mark.parametrize(
    ("size", "angle", "expected"),
    [([600, 400], 5, "irregular"), ([600, 400], 90, "regular"), ([500, 500], 45, "regular")],
)
def test_non_parallel(size, angle, expected):
    building = office(1, x=(5,), y=(5,), members=[{"columns": "A1", "angle": angle}])
    assert verdict(building.modified({"sections.K.size": size}), "H5") == expected


@pytest.mark.parametrize(
    ("stiffness", "kind", "expected"),
    [
        ((0.71, 1, 1), "V1a", "regular"),
        ((0.69, 1, 1), "V1a", "irregular"),
        ((0.61, 1, 1), "V1b", "regular"),
        ((0.59, 1, 1), "V1b", "irregular"),
        ((0.81, 1, 1, 1), "V1a", "regular"),
        ((0.79, 1, 1, 1), "V1a", "irregular"),
        ((0.71, 1, 1, 1), "V1b", "regular"),
        ((0.69, 1, 1, 1), "V1b", "irregular"),
    ],
)
def test_soft_story(stiffness, kind, expected):
    found = finding(su.check(shear_building([100] * len(stiffness), stiffness)), kind)
    assert (found.value, found.story, found.verdict) == (approx(stiffness[0], rel=1e-4), 1, expected)


def test_two_stories_are_waived_their_soft_story_with_a_warning_but_not_near_a_fault():
    with pytest.warns(su.SusulanWarning, match="Story 1 is soft"):
        assert verdict(shear_building([100, 100], (0.5, 1)), "V1b") == "exempt"
    near = su.check(shear_building([100, 100], (0.5, 1), site=CATEGORY_E))
    assert finding(near, "V1b").verdict == "irregular"
    assert rows(near, "prohibited").iloc[0][["verdict", "note"]].tolist() == ["fail", "V1b"]


@pytest.mark.parametrize(
    ("masses", "ground", "expected"),
    [
        ((150, 100, 100), 0.9, "regular"),
        ((151, 100, 100), 0.9, "irregular"),
        ((151, 100, 100), 1.01, "exempt"),  # story shears 651 and 500: the drifts are then within 130 %
        ((100, 100, 50), 0.9, "exempt"),  # a light roof
        ((100, 100, 151), 0.8, "irregular"),  # a heavy one
    ],
)
def test_mass(masses, ground, expected):
    assert verdict(shear_building(masses, (ground, 1, 1)), "V2") == expected


@pytest.mark.parametrize(("annex", "expected"), [(3.0, "regular"), (3.1, "irregular")])
def test_setback(annex, expected):
    found = finding(su.check(office([{}, {"plan": "A1-C2"}], x=(5, 5, annex), y=(5,))), "V3")
    assert (found.value, found.verdict) == (approx(1 + annex / 10), expected)


def weak(ratio, stories=2, **site):
    """So light that the columns' moments are equal, and the stories' strengths go inversely with their heights."""
    heights = [3.5 / ratio] + [3.5] * (stories - 1)
    return office([BARE | {"mass": 0.6, "height": height} for height in heights], x=(5,), y=(5,), site=site)


@pytest.mark.parametrize(
    ("ratio", "kind", "expected"),
    [(0.81, "V5a", "regular"), (0.79, "V5a", "irregular"), (0.66, "V5b", "regular"), (0.64, "V5b", "irregular")],
)
def test_weak_story(ratio, kind, expected):
    result = su.check(weak(ratio))
    assert (finding(result, kind).value, finding(result, kind).verdict) == (approx(ratio, rel=3e-3), expected)
    assert rows(result, "prohibited").passed.item() == (ratio > 0.65)


def test_an_extreme_weak_story_in_a_taller_building_needs_overstrength():
    result = su.check(weak(0.6, stories=3, **CATEGORY_B))
    row, story = rows(result, "weak story overstrength", "x").iloc[0], result.stories.iloc[0]
    assert (row.value, row.limit) == (approx(story.strength / story.static_shear), 3)
    assert rows(su.check(weak(0.64, **CATEGORY_B)), "weak story overstrength").empty  # two stories, under 9 m


def test_an_open_shopfront_under_infilled_rooms_is_soft():
    building = office([{"height": 4}, {}, {}], infill=[{"bays": "all", "stories": "2-3", "thickness": 150, "fm": 4}])
    filled, bare = su.check(building), su.check(building, infill=False)
    assert (finding(filled, "V1a").verdict, finding(filled, "V1a").story) == ("irregular", 1)
    assert finding(bare, "V1a").verdict == "regular"
    assert filled.parameters["weight"] == bare.parameters["weight"]
    assert any("infill" in note for note in filled.warnings)


def test_what_the_model_cannot_show_is_never_passed():
    elastic, plane = su.check(shear_building([100, 100])), su.check(shear_building([20, 20], y=()))
    unknown = [
        rows(elastic, name) for name in ("V5", "H3 diaphragm stiffness", "prohibited", "column flexure", "strong")
    ]
    for table in (*unknown, rows(plane, "H")):
        assert set(table.verdict) == {"not evaluated"}
        assert pd.isna(table.passed).all()
    assert list(rows(plane, "H").check.str[:2].unique()) == ["H1", "H2", "H3", "H4", "H5"]
    assert (elastic.verdict, elastic.passed) == ("incomplete", False)


@pytest.mark.parametrize(
    ("offset", "site", "twisted", "place"),
    [
        (1.4, {}, False, "mass centres"),
        (2, {}, True, "edges"),
        (2, CATEGORY_B, False, "mass centres"),
        (4, CATEGORY_B, True, "mass centres"),
    ],
)
def test_when_accidental_torsion_counts(offset, site, twisted, place):
    parameters = su.check(eccentric(offset, **site)).parameters
    assert (parameters["accidental_torsion"], parameters["drift_at"]) == (twisted, place)


def test_amplified_torsion_reaches_the_edge_drift():
    result = su.check(eccentric(3), procedure="static")
    story, ax = result.stories.set_index("direction").loc["y"], (1.35 / 1.2) ** 2
    translation = 0.1 * 100 * 9.80665 / (4 * 12 * 25e6 * 2e-3 / 27)
    assert story.ax == approx(ax, rel=1e-4)
    assert story.design_drift == approx(5.5 * translation * (1 + (3 + 0.5 * ax) / 10), rel=1e-4)
    assert any("25 %" in note for note in result.warnings)
