"""What a regular frame lacks: restrained floors, landings, sloping roofs, heavy loads and part-height walls."""

import math
import re
from itertools import pairwise, product

import numpy as np
import pytest

import susulan as su
from examples import quietly
from exchange.conftest import SHOP
from exchange.e2k_models import Model
from susulan.base.units import G
from susulan.components import build_frame
from susulan.linear.structure import Structure
from susulan.notes import render


@pytest.fixture
def read(tmp_path):
    return lambda model, **options: quietly(su.import_etabs, model.save(tmp_path), **options)


def items(imported, words):
    return [item for _, note, own in imported.notes.itertuples(index=False) if words in note for item in own]


def restrain(model, place, freedoms, story="L1"):
    model.add(f'POINTASSIGN {model.point(place)} "{story}" RESTRAINT "{freedoms}"')


def test_a_floor_is_held_only_if_its_restraints_together_stop_it(read):
    model = Model().frame()
    restrain(model, (0, 0), "UX UY UZ")  # the floor can still turn about it
    with pytest.raises(su.InputError, match="do not stop a whole floor in plan: joint 1 "):
        read(model)
    restrain(model, (4, 0), "UX")  # and still can: this one points at the first
    with pytest.raises(su.InputError, match="do not stop a whole floor"):
        read(model)
    restrain(model, (8, 0), "UY")
    imported = read(model)
    assert [story.held for story in imported.building.stories] == [True, False]
    assert (items(imported, "are held"), items(imported, "in UZ")) == (["L1"], ["joint 1 (L1)"])


@pytest.mark.parametrize(("corner", "heights"), [((1.2, 2), [6]), ((7, 4), [3, 3])])
def test_a_landing_against_a_wall_is_no_floor_but_a_wide_slab_is(read, corner, heights):
    model = Model().frame(stories=[2])
    for at in product((0, 4, 8), (0, 5)):
        model.column(at, 1)
    for story in (1, 2):
        model.wall((0, 1), (0, 3), story)
    model.slab((0, 1), corner, 1)  # 1.2 or 21 m2 of 40, and it touches no column
    assert [story.height for story in read(model).building.stories] == heights


def load(model, keyword, name, story, values):
    model.add(f'{keyword} "{name}" "L{story}" DIR "GRAV" LC "Live" {values}')


def under_live_load(imported):
    """By element, its local end forces."""
    frame = build_frame(imported.building)
    forces = Structure(frame).under_gravity(0, 1).end_forces[0]
    return {element.name: own for element, own in zip(frame.elements, forces, strict=True)}


def on_columns(forces):
    return {name[2:-2]: abs(own[0]) for name, own in forces.items() if name[0] == "C" and name.endswith(":1")} | {
        name[2:-4]: abs(own[0]) for name, own in forces.items() if name[0] == "C" and name.endswith(":1/1")
    }


def low_wall(model, height, story=1):
    drop = 3 - height
    return model.area("PANEL", [(0, 0), (4, 0), (4, 0, drop), (0, 0, drop)], "1 1 0 0", story, 'SECTION "W20"')


def test_a_low_wall_on_the_base_is_measured_and_a_high_one_refused(read):
    model = Model().frame()
    name = low_wall(model, 1.2)
    imported = read(model)
    assert items(imported, "keeps only its weight") == [f"4.8 m2 and 23 kN of {name} (L1)"]  # 4 x 1.2 x 0.2 x 24
    assert items(imported, "shortens") == ["C1 (L1) free for 1.80 m", "C3 (L1) free for 1.80 m"]
    model = Model().frame()
    name = low_wall(model, 2.4)
    with pytest.raises(su.InputError, match=f"over half of a column.*{name}"):
        read(model)


def test_a_wall_on_higher_ground_is_a_shorter_pier(read):
    model = Model(1).frame()
    model.area("PANEL", [(2, 1, 2), (2, 4, 2), (2, 4), (2, 1)], "0 0 0 0", 1, 'SECTION "W20"')
    for end in ((2, 1, 2), (2, 4, 2)):
        restrain(model, end, "UX UY UZ RX RY RZ")
    assert [one.elevations for one in read(model).building.members if one.kind == "wall"] == [(1, 3)]


@pytest.mark.parametrize(
    ("ends", "piers"), [((1, 3), {(0, 5): 3 / (2.4 + 0.6 / 0.6)}), ((1, 4), {(0, 1): 1, (4, 5): 1})]
)
def test_a_strip_window_softens_its_wall_or_divides_it(read, ends, piers):
    model, (a, b) = Model().frame(), ends
    model.wall((0, 0), (0, 5), 2)
    model.area("PANEL", [(0, a, 1.2), (0, b, 1.2), (0, b, 0.6), (0, a, 0.6)], "0 0 0 0", 2, 'OPENING "Yes"')
    imported = read(model)
    walls = {(m.start[1], m.end[1]): m.shear_stiffness for m in imported.building.members if m.kind == "wall"}
    assert walls == pytest.approx(piers, abs=1e-4)
    assert len(items(imported, "low openings")) == (len(piers) == 1)


def test_a_mezzanine_loads_its_own_beams_and_columns(read):
    model, corners = Model(1).frame(), [(0, 0, 1.5), (4, 0, 1.5), (4, 5, 1.5), (0, 5, 1.5)]
    for a, b in pairwise([*corners, corners[0]]):
        model.beam(a, b, 1)
    load(model, "AREALOAD", model.area("FLOOR", corners, "0 0 0 0", 1, 'SECTION "S12"'), 1, 'TYPE "UNIFF" FVAL 5')
    imported = read(model)
    # Lines at 45 degrees give 4 m2 to a short side and 6 m2 to a long one. The slab weighs 2.88 kN/m2.
    beams = {m.name: (m.wall_load, m.live_load) for m in imported.building.members}
    assert (*beams["B:A1-B1:1@1.5"], *beams["B:A1-A2:1@1.5"]) == pytest.approx((2.88, 5, 3.456, 6), abs=0.01)
    columns = on_columns(under_live_load(imported))
    assert (sum(columns.values()), columns["A1"], columns["C1"]) == pytest.approx((100, 25, 0), abs=1)


@pytest.mark.parametrize("fall", [0.1, 1.0])
def test_a_sloping_roof_loads_all_its_columns(read, fall):
    model, corners = Model(1), [(0, 0), (4, 0), (4, 5, fall), (0, 5, fall)]
    for corner in corners:
        restrain(model, corner[:2], "UX UY UZ RX RY RZ", "Base")
        model.line("COLUMN", corner[:2], corner, 1, "K2", drop=1)
    for a, b in pairwise([*corners, corners[0]]):
        model.beam(a, b, 1)
    load(model, "AREALOAD", model.area("FLOOR", corners, "0 0 0 0", 1, 'SECTION "S12"'), 1, 'TYPE "UNIFF" FVAL 2')
    quarter = 2 * 4 * math.hypot(5, fall) / 4
    assert list(on_columns(under_live_load(read(model))).values()) == pytest.approx([quarter] * 4, rel=0.02)


def test_heavy_loads_are_kept_whole(read):
    model = Model(1).frame(xs=(0, 4))
    load(model, "AREALOAD", model.floor, 1, 'TYPE "UNIFF" FVAL 100')
    load(model, "LINELOAD", "B5", 1, 'TYPE "UNIFF" FVAL 400')  # A1-B1
    columns = on_columns(under_live_load(read(model)))
    assert (columns["A1"] + columns["B1"], columns["A2"] + columns["B2"]) == pytest.approx((2600, 1000), rel=0.005)


@pytest.mark.parametrize(
    ("values", "moment"),
    [
        ('TYPE "POINTF" FVAL 10 RDIST 1', 10 * 2),
        ('TYPE "POINTF" FVAL 10 RDIST 0.25', 10 * 0.5),
        ('TYPE "TRAPF" FSTART 0 FEND 6 RDSTART 0 RDEND 1', 6 * 4 / 3),
        ('TYPE "TRAPF" FSTART 6 FEND 6 RDSTART 0.5 RDEND 1', 6 * 1.5),
    ],
)
def test_a_load_on_a_cantilever_keeps_its_arm(read, values, moment):
    model = Model(1).frame()
    load(model, "LINELOAD", model.beam((8, 0), (10, 0), 1), 1, values)
    assert abs(under_live_load(read(model))["B:C1-PT7:1"][5]) == pytest.approx(moment, rel=0.002)


def test_a_beam_in_pieces_keeps_the_load_of_each_and_uplift_is_measured(read):
    model = Model(1).frame()
    model.beam((8, 0), (9, 0), 1)
    load(model, "LINELOAD", model.beam((9, 0), (10, 0), 1), 1, 'TYPE "UNIFF" FVAL 6')
    load(model, "LINELOAD", "B7", 1, 'TYPE "UNIFF" FVAL -2')
    imported = read(model)
    assert abs(under_live_load(imported)["B:C1-PT8:1"][5]) == pytest.approx(6 * 1.5, rel=0.002)
    assert imported.notes["note"].str.contains("Upward loads of 8 kN").any()
    assert any(render(note, "id").startswith("Beban ke atas sebesar 8 kN") for note in imported.notes["note"])


@pytest.mark.parametrize("stories", [(1, 2), (2,)])
def test_columns_drawn_beside_their_joints_are_moved_onto_them(read, stories):
    model = Model().frame()
    plain = su.modal(read(model).building).periods[:3]
    model.lines = [line for line in model.lines if not re.match('LINE(ASSIGN)?  "C|POINTASSIGN', line)]
    for story, (x, y) in product((1, 2), product((0, 4, 8), (0, 5))):
        model.column((x + 0.1, y + 0.1) if story in stories else (x, y), story)
    imported = read(model)
    assert su.modal(imported.building).periods[:3] == pytest.approx(plain, rel=1e-3)
    assert len(moved := items(imported, "moved onto")) == 6 and moved[0].endswith("by 141 mm")


def test_a_mistyped_release_is_named():
    with pytest.raises(su.InputError, match="release is .*'BOTH.' is not a place"):
        su.Building.from_text(SHOP + '[[beams]]\nbetween = "A1-B1"\nsection = "B"\nrelease = "both."\n')


def test_a_brace_through_two_stories_is_cut_at_the_floor(read):
    model = Model().frame()
    model.line("BRACE", (4, 0), (0, 0), 2, "B2", 'RELEASE "PINNED"', drop=2)
    pieces = {(m.line, m.elevations, m.pinned) for m in read(model).building.members if m.profile.name == "B2"}
    assert pieces == {(((0, 0), (2, 0)), (6, 3), (True, False)), (((2, 0), (4, 0)), (3, 0), (False, True))}


@pytest.mark.parametrize(
    ("shape", "area", "inertia"),  # cm2 and cm4, of the makers' tables
    [
        ("IPE180", 23.9, 1317),
        ("IPE400", 84.5, 23130),
        ("HE200A", 53.8, 3692),
        ("HEB300", 149, 25170),
        ("UPN200", 32.2, 1910),
        ("UB305X165X40", 51.3, 8503),
        ("L100X10", 19.2, 177),
    ],
)
def test_library_shapes_are_estimated_from_their_names(read, shape, area, inertia):
    model = Model(1)
    model.add(f'FRAMESECTION "X" MATERIAL "A36" SHAPE "{shape}"')
    model.column((0, 0), 1, "X")
    model.column((4, 0), 1)
    model.beam((0, 0), (4, 0), 1)
    profile = next(one.profile for one in read(model).building.members if one.name == "C:A1:1")
    assert (profile.area * 1e4, profile.inertia[0] * 1e8) == pytest.approx((area, inertia), rel=0.1)


def test_a_held_floor_takes_the_shear_of_a_nonlinear_run():
    """The soil round a basement is part of the base: by statics the base shear is the sum of the forces."""
    text = SHOP.replace("repeat = 2", "held = true")
    text = text.replace("[site]", '[[stories]]\nheight = 3\ncolumns = "K"\nbeams = "B"\nmass = 40\n[site]')
    building = su.Building.from_text(text + "[modeling]\np_delta = false\n")
    pull = 0.2 * np.sin(np.pi / 2 * np.minimum(np.arange(50) / 40, 1)) ** 2  # g, so smoothly that nothing shakes
    run = quietly(su.time_history, building, su.Sequence([su.Motion(x=su.Record(pull, 0.02))], gap=0))
    steady = run.histories.loc[0.85:0.95].mean()
    assert (steady["base_shear_x"], steady["shear_x_2"]) == pytest.approx((-80 * 0.2 * G, -40 * 0.2 * G), rel=0.02)
    assert abs(steady["displacement_x_1"]) < 0.002 * abs(steady["displacement_x_2"])
