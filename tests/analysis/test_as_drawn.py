"""Every analysis on buildings that are more than a grid."""

import numpy as np
import pytest
from pytest import approx

import susulan as su
from building.test_drawn import drawn, on_the_grid
from examples import WALL, burst, portal, push, quietly, shake, stories
from susulan.components import build_frame
from susulan.engine.settings import ModelSettings
from susulan.frame.spans import end_shares
from susulan.linear import gravity_structure
from susulan.workers.process import stream

SITE = {"ss": 0.9, "s1": 0.4, "class": "SD", "system": "SRPMK+SDSK"}


def house():
    """With a little of everything."""
    story = {"height": 3.5, "columns": "K", "beams": "B", "slab": 120, "dead": 1.5, "live": 2}
    return portal(
        site=SITE,
        grid={"x": [4.0, 4.0], "y": [4.5]},
        points={"C2": [8.6, 4.9], "P1": [10.5, 1.5]},
        sections={
            "L": {"size": [500, 500], "shape": "L", "limbs": 200, "bars": "12D13", "ties": "D10-100", "cover": 25},
            "T": {"size": [200, 350], "flange": [600, 120], "top": "2D13", "bottom": "3D13", "ties": "D10-150"},
        },
        stories=[story | {"tie_beams": "B"}, story],
        columns=[{"at": "P1", "section": "K", "stories": 1, "release": "j"}],
        beams=[
            {"between": "C1-P1-C2", "section": "B", "stories": 1},
            {"at": "1", "direction": "-y", "length": 1.2, "section": "B"},
            {"bays": "A1-B2", "direction": "x", "section": "T", "release": "both"},
            {"between": "B2-C2", "level": 1.75, "stories": 1, "section": "B", "wall_load": 5},
        ],
        members=[{"columns": "A2", "section": "L", "angle": 270}, {"beams": "B", "stories": 2, "release": "i"}],
        slabs=[
            {"outline": ["C1", "P1", "C2"], "stories": 1},
            {"outline": ["A1", [0, -1.2], [8, -1.2], "C1"]},
            {"outline": [[5, 2.5], [7, 2.5], [7, 4], [5, 4]], "opening": True, "stories": 1},
        ],
        walls=[WALL | {"between": "B1-C1", "openings": {"offset": 1.5, "width": 1.0, "height": 2.2}}],
        infill=[{"bays": "A", "thickness": 110, "fm": 3}],
        supports=[{"at": "all", "footing": 1.6, "soil": {"vs": 200}}, {"at": "P1", "kind": "fixed", "level": 1.0}],
    )


def test_opensees_and_the_linear_solver_agree():
    frame = build_frame(house(), "elastic")
    (modes,) = stream("susulan.engine.domain:modes_after_gravity", frame, ModelSettings("elastic"))
    assert modes.periods == approx(su.modal(house()).periods, rel=1e-3)
    push_curve = push(house(), model="elastic", target_drift=1e-4, steps=1, pattern="uniform").curve.iloc[-1]
    masses = frame.floor_masses[:, 0]
    forces = np.outer(push_curve["base_shear"] * masses / masses.sum(), (1, 0, 0))[None]
    assert gravity_structure(frame).under_floor_forces(forces).floors[0, -1, 0] == approx(7e-4, rel=2e-3)


@pytest.mark.parametrize("model", ["hinge", pytest.param("fiber", marks=pytest.mark.slow)])
@pytest.mark.slow
def test_it_is_shaken_and_reported(model, tmp_path):
    run = shake(house(), su.Motion(burst(0.6, 1, 2), burst(0.6, 2, 2)), gap=0.5, model=model)
    assert run.status == "completed" and run.events["energy_error"].abs().max() < 0.02
    hinges = run.hinges.set_index(["member", "end"])
    assert hinges["onset_time"].notna().any()
    assert ("B:B1-B2:2/1", "j") in hinges.index and not {("B:B1-B2:2/1", "i"), ("C:P1:1", "j")} & set(hinges.index)
    su.write_report(run, tmp_path / "run.html")
    assert "on springs or soil" in (tmp_path / "run.html").read_text(encoding="utf-8")


def test_it_is_checked():
    found = quietly(su.check, house())
    assert found.irregularities.set_index("type").loc["H5", "verdict"] == "irregular"
    assert {"B:A1-B1:0", "B:A1-y:1", "B:B1-C1.1:1", "C:B2:1/2"} <= set(found.members["member"])
    assert found.members["ratio"].notna().all() and found.shear["ratio"].notna().all()
    assert set(found.joints["story"]) == {1, 2}


def test_a_building_turned_square_pushes_as_it_did():
    straight, turned = (
        push(one, way, target_drift=0.02, steps=40) for one, way in ((on_the_grid(), "x"), (drawn(90), "y"))
    )
    assert turned.curve["base_shear"].to_numpy() == approx(straight.curve["base_shear"].to_numpy(), rel=0.01, abs=0.1)


def test_joints_turn_with_their_beams():
    assert su.modal(drawn(30), "hinge").periods == approx(su.modal(on_the_grid(), "hinge").periods, rel=0.005)


@pytest.mark.parametrize(("release", "hinges"), [("none", 4), ("i", 3), ("both", 2)])
def test_released_beams_leave_a_mechanism_fewer_hinges(release, hinges):
    """With equal plastic moments the sway strength is the count of hinges times Mp / h."""
    law = {"size": [300, 300], "hinge": {"moment": 70, "hysteresis": "kinematic"}}
    members = [{"beams": "all", "release": release}]
    building = portal(
        grid__y=None, sections={"H": law}, stories=stories(1, columns="H", beams="H", mass=0.1), members=members
    )
    assert push(building, target_drift=0.06).curve["base_shear"].max() == approx(hinges * 70 / 3.5, rel=0.01)


@pytest.mark.slow
def test_a_landing_makes_a_short_column_fail_in_shear():
    weak = {"size": [300, 300], "bars": "8D19", "ties": "D6-300"}
    landing = [{"between": "A1-B1", "level": 2.4, "section": "B"}]
    failed = [
        push(portal(grid__y=None, sections__K=weak, beams=beams), target_drift=0.03).shear_failures
        for beams in ([], landing)
    ]
    assert ["column" in set(one["kind"]) for one in failed] == [False, True]


@pytest.mark.parametrize("beam", [{"at": "1", "direction": "-y", "length": 1.2}, {"between": "A1-B1", "release": "j"}])
def test_a_beam_with_one_loose_end_keeps_its_strength_at_the_other(beam):
    frame = build_frame(portal(beams=[beam | {"section": "B", "wall_load": 10}]), "nonlinear")
    index = next(k for k, element in enumerate(frame.elements) if element.kind == "beam" and frame.released[k].any())
    assert end_shares(frame, index, int(frame.released[index, 0]))[1] == approx(1)


def test_members_that_only_supports_join_to_the_building_do_not_upset_the_solver():
    beams = [{"bays": "all", "direction": "x", "section": "B", "stories": 0, "count": 2}]
    plain, tied = (
        portal(grid__x=[4.0, 4.0], stories=stories(1, **keys), beams=beams * len(keys), modeling__joints=False)
        for keys in ({}, {"tie_beams": "B"})
    )
    shears = [push(one, target_drift=0.005, steps=5).curve["base_shear"].to_numpy() for one in (plain, tied)]
    assert shears[1] == approx(shears[0], rel=1e-3)


def test_a_building_on_its_grid_is_not_turned():
    with pytest.raises(su.InputError, match="its axes are X and Y"):
        su.pushover(portal(modeling__axes=30))
