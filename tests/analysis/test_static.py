import numpy as np
import pytest
from pytest import approx

import susulan as su
from assessment.check.blocks import COLUMN_STIFFNESS, WALL, G, office, shear_building

STIFFNESS = 4 * COLUMN_STIFFNESS


def test_shear_building_by_hand():
    result = su.static(shear_building([100, 100], (1, 0.5)), [10, 20], "Y")
    stories = result.stories
    assert stories.direction.tolist() == ["y", "y"]
    assert (stories.shear.tolist(), stories.overturning.tolist()) == (approx([30, 20]), approx([150, 60]))
    assert stories.drift.tolist() == approx([30 / STIFFNESS, 40 / STIFFNESS], rel=1e-4)
    assert stories.displacement[1] == approx(70 / STIFFNESS, rel=1e-4)
    assert stories.stiffness.tolist() == approx([STIFFNESS, STIFFNESS / 2], rel=1e-4)
    column = result.members[result.members.member == "C:A2:2"]
    assert column.axial.tolist() == approx([1.5, 1.5], rel=1e-3)  # the leeward side is compressed
    assert (column.shear_3.tolist(), column.moment_2.tolist()) == (approx([5, 5]), approx([7.5, -7.5], rel=1e-3))


def test_gravity_hogs_the_ends_of_a_beam():
    building = shear_building([12], y=(), sections={"K": {"A": 1e10, "I": 1e15}, "B": {"A": 1e5, "I": 1e9}})
    beam = su.static(building, [0], dead=1.2).members.query("kind == 'beam'")
    assert beam.moment_3.tolist() == approx([-1.2 * 12 * G * 10 / 12] * 2, rel=1e-4)
    assert beam.shear_2.tolist() == approx([-1.2 * 6 * G, 1.2 * 6 * G])


def test_the_codes_forces():
    building = shear_building([100, 50], base_mass=10)
    assert su.static(building).stories.force.tolist() == approx([0.1 * 160 * G / 2] * 4)
    long = su.static(building, direction="x", period=2.5).stories
    assert long.force.tolist() == approx(0.044 * 0.8 * 160 * G * np.array([1, 2]) / 3)


@pytest.mark.parametrize(("direction", "turn"), [("x", -1), ("y", 1)])
def test_eccentric_forces_and_the_point_that_is_read(direction, turn):
    building = shear_building([100])
    story = su.static(building, [100], direction, eccentricity=0.3, at=(10, 10)).stories.iloc[0]
    assert (story.torque, story.torsion_ratio) == approx((300 * turn, 1.3), rel=1e-4)
    assert (story.drift, story.cross_displacement) == approx((130 / STIFFNESS, -30 / STIFFNESS), rel=1e-4)
    amplified = su.static(building, [100], direction, eccentricity=0.3, amplify=True).stories.iloc[0]
    assert amplified.torque == approx(300 * turn * (1.3 / 1.2) ** 2, rel=1e-4)


def test_a_setback_twists_the_story_under_it():
    entered = {"slab": None, "dead": None, "mass": 20}
    building = office([entered, entered | {"plan": "A1-B2"}], x=(5, 5), y=(5,))
    assert su.static(building, {"y": [0, 10]}).stories.torque.tolist() == approx([-25, 0])


def test_columns_and_walls_share_the_shear_and_links_are_hidden():
    result = su.static(office(2, walls=[WALL | {"between": "A1-B1"}]), [10, 20])
    assert (result.stories.column_shear + result.stories.wall_shear).tolist() == approx([30, 20, 30, 20])
    assert set(result.members.kind) == {"column", "beam", "wall"}
    assert not result.members.duplicated(["direction", "member", "end"]).any()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"forces": [1]}, "has 2 floor"),
        ({"forces": "x"}, 'write direction="x"'),
        ({"forces": [1, np.nan]}, "finite"),
        ({"direction": "z"}, '"x" or "y"'),
        ({"direction": "y"}, "plane frame"),
        ({"forces": {}}, "none along x"),
        ({"eccentricity": 5}, "5 % is 0.05"),
        ({"eccentricity": 0.05}, "cannot turn"),
        ({"at": (9000, 0)}, "in m from A1"),
        ({"at": "A1"}, "a point of the plan"),
        ({"dead": -1}, "from 0 to 10"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(su.InputError, match=message):
        su.static(shear_building([20, 20], y=()), **arguments)
