"""The story model: its springs against closed forms, and the whole of it against the members."""

import math

import numpy as np
import pytest

import susulan as su
from examples import WALL, G, burst, portal, push, quietly, shake, stories
from susulan.engine.settings import HistorySettings
from susulan.engine.story_model import Kink, Law, Spring, Story, StoryModel
from susulan.frame.data import Floor, Frame
from susulan.reduced.stories.laws import envelope
from susulan.workers.process import stream

PLANE = portal(grid__y=[], stories=stories(2, mass=15))
SIDED = portal(stories=stories(2), infill=[{"bays": "A", "thickness": 110, "fm": 3}])


def linear(stiffness):
    """Of a spring in a story 3 m high, in kN/m."""
    return Law(drifts=(1.0, 2.0, 3.0, 4.0), forces=tuple(3 * stiffness * share for share in (1, 1.5, 1.8, 1.9)))


def by_hand(springs, kinks=(), count=1, load=0.0, moves=(True, False, False)):
    story = Story(height=3.0, centre=(0, 0), mass=10.0, rotary_inertia=40.0, load=load, radius=2.0, collapse=(1, 1))
    return StoryModel(stories=(story,) * count, springs=tuple(springs), kinks=tuple(kinks), moves=moves)


def held_at(model, acceleration):
    """Where it comes to rest under a steady acceleration along X, and its stories' shears there."""
    floors = tuple(
        Floor(3.0 * k, 3.0, 10.0, 40.0, (0, 0), ((-2, -2), (2, 2))) for k in range(1, len(model.stories) + 1)
    )
    ground = np.outer(np.minimum(np.arange(1500) / 300, 1), (-acceleration / G, 0))
    work = Frame("", (), (), floors), HistorySettings(damping=0.3), model, 0.01, [ground]
    chunk, _ = stream("susulan.engine.stories:shake", *work)
    return chunk.displacement[-1], chunk.shear[-1]


def test_a_spring_off_the_centre_twists_its_story_and_p_delta_softens_it():
    # Springs along X at y = 2 and -1, whose arms are -y.
    springs = [Spring(story=1, kind="frame", line=(1, 0, -y), law=linear(k)) for y, k in ((2, 3000), (-1, 1000))]
    model = by_hand(springs, load=300, moves=(True, False, True))
    stiffness = np.array([[4000 - 100, -5000], [-5000, 13000 - 100 * 2**2]])
    moved, shear = held_at(model, 1.0)
    assert moved[0, [0, 2]] == pytest.approx(np.linalg.solve(stiffness, (10, 0)), rel=0.005)
    assert shear[0, 0] == pytest.approx(10, rel=0.005)
    squares = np.linalg.eigvals(stiffness / [[10], [40]])
    assert model.periods == pytest.approx(sorted(math.tau / np.sqrt(squares), reverse=True))


def test_a_kink_shares_drift_between_two_stories():
    springs = [Spring(story=k, kind="frame", line=(1, 0, 0), law=linear(2000)) for k in (1, 2)]
    moved, shear = held_at(by_hand(springs, [Kink(floor=1, axis=0, law=linear(3000))], count=2), 1.0)
    # A kink of 9000 kN m/rad is 1000 kN/m on the difference of the two sways.
    sways = np.linalg.solve([[3000, -1000], [-1000, 3000]], (20, 10))
    assert moved[:, 0] == pytest.approx(np.cumsum(sways), rel=0.005)
    assert shear[:, 0] == pytest.approx((20, 10), rel=0.005)


def test_an_envelope_finds_the_corners_of_a_curve():
    corners, drifts = ((0, 0.002, 0.01, 0.04, 0.09), (0, 50, 100, 110, 30)), np.geomspace(2e-4, 0.1, 60)
    law = envelope(drifts, np.interp(drifts, *corners))
    assert law.drifts == pytest.approx(corners[0][1:], rel=0.05) and law.forces == pytest.approx(
        corners[1][1:], rel=0.03
    )


@pytest.mark.parametrize("pga", [0.15, 0.9])
@pytest.mark.slow
def test_it_sways_and_twists_as_the_members_do(pga):
    motion = su.Motion(burst(pga, duration=3), burst(pga, seed=2, duration=3))
    found, members = (shake(SIDED, motion, gap=0.5, condense=way) for way in ("stories", False))
    assert found.summary["stories"] and found.events["energy_error"].max() < 0.02
    assert found.summary["corner_drift_ratio"] == pytest.approx(members.summary["corner_drift_ratio"], rel=0.2)
    twists, shears = (
        [run.histories[name].abs().max() for run in (found, members)] for name in ("twist_2", "shear_x_1")
    )
    assert twists[0] == pytest.approx(twists[1], rel=0.3) and shears[0] == pytest.approx(shears[1], rel=0.15)


def test_a_push_follows_that_of_the_members():
    found, members = (push(PLANE, target_drift=0.03, steps=30, condense=way) for way in ("stories", False))
    assert found.curve["base_shear"].to_numpy() == pytest.approx(members.curve["base_shear"].to_numpy(), rel=0.12)
    assert found.hinges.empty and quietly(su.performance, found, ca=0.05, cv=0.05).conclusion.passed is None


def test_it_tells_of_no_member_and_never_passes(tmp_path):
    weak, strong = (shake(PLANE, burst(pga), burst(pga), condense="stories") for pga in (0.02, 3.0))
    assert weak.conclusion.passed is None and "cannot show whether a member fails" in weak.conclusion.reasons[0]
    assert strong.status == "collapsed" and strong.conclusion.passed is False
    su.save_results([weak, strong], tmp_path / "runs.h5")
    results = su.open_results(tmp_path / "runs.h5")
    for result in (weak, results, results[0]):
        assert result.hinges.empty and result.shear.empty and result.events["member_state"].isna().all()
    assert "model tingkat" in su.write_report(weak, tmp_path / "run.html", lang="id").read_text(encoding="utf-8")
    assert "story model" in su.view(weak).html


def test_the_damage_of_a_mainshock_stays():
    after, alone = (shake(PLANE, burst(pga), burst(0.3, seed=2), condense="stories") for pga in (0.9, 1e-3))
    members = shake(PLANE, burst(0.9), burst(0.3, seed=2))
    found, intact, expected = (run.peaks.query("event == 2")["shear"].max() for run in (after, alone, members))
    assert after.summary["stories"] and found < 0.9 * intact and found == pytest.approx(expected, rel=0.2)


@pytest.mark.parametrize(
    ("building", "options", "words"),
    [
        (portal(walls=[WALL], grid__y=[]), {}, "structural wall"),
        (PLANE, {"shear_collapse": True}, "shear_collapse"),
        (
            portal(
                grid={"x": [2.0], "y": []},
                stories=stories(2, mass=4),
                supports=[{"at": "all", "footing": 1.0, "soil": {"vs": 200, "bearing": 450}}],
            ),
            {},
            "would rock",
        ),
    ],
)
@pytest.mark.slow
def test_what_it_cannot_stand_for_runs_on_the_members(building, options, words):
    run = shake(building, burst(0.02, duration=0.3), gap=0, condense="stories", **options)
    assert not run.summary["stories"] and len(run.hinges) and any(words in note for note in run.warnings)


def test_a_script_and_a_misspelling_are_refused(tmp_path):
    with pytest.raises(su.InputError, match="holds the members"):
        su.export_opensees(PLANE, tmp_path / "model.py", condense="stories")
    with pytest.raises(su.InputError, match='True, False or "stories"'):
        shake(PLANE, burst(0.1), condense="story")
