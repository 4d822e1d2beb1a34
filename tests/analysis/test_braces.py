"""Steel braces, against hand calculations and against a fiber model that really buckles."""

import json
import math
import subprocess
import sys
from itertools import pairwise

import numpy as np
import pytest

import susulan as su
from examples import portal, push
from susulan.components import build_frame
from susulan.components.brace.shapes import area_and_radius

LENGTH = math.hypot(4, 3.5)
COS = 4 / LENGTH


def braced(**keys):
    """Columns that neither stretch nor bend much, so that the braces take all the shear."""
    sections = {"K": {"A": 1e7, "I": 1e5, "E": 25000}, "B": {"A": 1e7, "I": 1e12, "E": 25000}}
    brace = {"bays": ["A1-B1", "A2-B2"], "area": 1500, "radius": 40} | keys
    return portal(sections=sections, braces=[brace], modeling__p_delta=False)


def buckling(slenderness):
    euler = math.pi**2 * 2e5 / slenderness**2
    return 1.5 * (0.658 ** (240 / euler) * 240 if slenderness < 4.71 * math.sqrt(2e5 / 240) else 0.877 * euler)


@pytest.mark.parametrize(
    ("name", "area", "radius"),
    [("L70x70x7", 940, 13.7), ("PIPE114.3x4.5", 1552, 38.9), ("SHS 100x4", 1520, 39.1), ("WF150x75x5x7", 1785, 16.6)],
)
def test_sections_agree_with_the_mills_tables(name, area, radius):
    assert area_and_radius(name) == pytest.approx((area, radius), rel=0.035)  # theirs have fillets


@pytest.mark.parametrize(("pattern", "count", "run"), [("x", 4, 4.0), ("single", 2, 4.0), ("chevron", 4, 2.0)])
def test_linear_analysis_counts_every_diagonal(pattern, count, run):
    length, modes = math.hypot(run, 3.5), su.modal(braced(pattern=pattern))
    stiffness, mass = count * 2e8 * 1500e-6 / length * (run / length) ** 2, 50 + count * length * 1500e-6 * 7.85 / 2
    assert modes.period("x") == pytest.approx(2 * math.pi * math.sqrt(mass / stiffness), rel=0.005)


@pytest.mark.parametrize(("direction", "force"), [("x", 360.0), ("-x", buckling(LENGTH / 0.04))])
def test_a_single_brace_yields_one_way_and_buckles_the_other(direction, force):
    pushed = push(braced(pattern="single"), direction, target_drift=0.005, steps=100)
    assert pushed.curve["base_shear"].abs().max() == pytest.approx(2 * force * COS, rel=0.02)
    assert set(pushed.hinges.query("kind == 'brace'")["member"]) == {"S:A1-B1:1", "S:A2-B2:1"}


def test_an_x_brace_keeps_its_yield_force_and_a_third_of_its_buckling_force_and_then_tears():
    pushed = push(braced(), target_drift=0.05, steps=100, drop_to=None)
    shear = np.interp([0.07, 0.17], pushed.curve["roof_displacement"], pushed.curve["base_shear"])
    left = 0.3 * buckling(LENGTH / 2 / 0.04)
    assert shear == pytest.approx([2 * COS * (1.025 * 360 + left), 2 * COS * (0.02 * 360 + left)], rel=0.04)
    assert set(pushed.hinges.query("kind == 'brace'")["failure_mode"]) == {"fracture"}


def test_a_brace_loads_the_columns_that_it_meets():
    building = portal(braces=[{"bays": ["A1-B1", "A2-B2"], "area": 1500, "radius": 40}])
    bare, with_braces = (
        push(one, target_drift=0.004, steps=10).shear.set_index("member") for one in (portal(), building)
    )
    assert with_braces.loc["C:A1:1", "demand_ratio"].max() > 1.3 * bare.loc["C:A1:1", "demand_ratio"].max()


# A tube with a bow of L/1000, in eight corotational fiber elements: Uriz, Filippou and Mahin (2008).
CYCLED = """
import json, math, sys
from susulan.engine.opensees import ops
law, length, path = json.loads(sys.argv[1])
def cycle(end):
    ops.timeSeries("Linear", 1); ops.pattern("Plain", 1, 1); ops.load(end, 1.0, 0.0, 0.0)
    ops.system("BandGeneral"); ops.numberer("Plain"); ops.constraints("Plain"); ops.test("NormDispIncr", 1e-8, 100)
    ops.algorithm("Newton"); ops.integrator("DisplacementControl", end, 1, 1e-6); ops.analysis("Static")
    for target in path:
        ops.integrator("DisplacementControl", end, 1, target - ops.nodeDisp(end, 1))
        assert ops.analyze(1) == 0
        yield ops.getTime()
def line(count, bow):
    ops.wipe(); ops.model("basic", "-ndm", 2, "-ndf", 3)
    for k in range(count + 1):
        ops.node(k, length * k / count, bow * math.sin(math.pi * k / count))
line(8, length / 1000); ops.fix(0, 1, 1, 0); ops.fix(8, 0, 1, 0)
ops.uniaxialMaterial("Steel02", 1, 240e3, 2e8, 0.003, 20, 0.925, 0.15)
ops.section("Fiber", 1); ops.patch("circ", 1, 16, 2, 0, 0, 0.05265, 0.05715, 0, 360)
ops.geomTransf("Corotational", 1); ops.beamIntegration("Legendre", 1, 1, 3)
for k in range(8):
    ops.element("dispBeamColumn", k, k, k + 1, 1, 1)
fibers = list(cycle(8))
line(1, 0); ops.fix(0, 1, 1, 1); ops.fix(1, 0, 1, 1)
ops.uniaxialMaterial(law[0], 1, *law[1:]); ops.element("Truss", 1, 0, 1, 1.0, 1)
print(json.dumps([fibers, list(cycle(1))]))
"""


def test_its_loops_are_those_of_a_fiber_brace_that_really_buckles():
    brace = {"bays": "A1-B1", "pattern": "single", "section": "PIPE114.3x4.5", "length_factor": 1}
    (placed,) = (one for one in build_frame(portal(braces=[brace]), "nonlinear").inserts if one.kind == "brace")
    law, at_yield = placed.law(placed.links[0]), LENGTH * 240 / 2e5
    turns = np.array([0, -1, 1, -2, 2, -4, 4, -6, 6, -8, 8, 0]) * at_yield
    path = np.concatenate([np.linspace(a, b, 120)[1:] for a, b in pairwise(turns)])
    given = json.dumps([[law.name, *law.arguments], LENGTH, path.tolist()])
    done = subprocess.run([sys.executable, "-c", CYCLED, given], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr[-900:]
    fibers, ours = np.array(json.loads(done.stdout.splitlines()[0]))
    assert ours.max() == pytest.approx(fibers.max(), rel=0.05)
    assert ours.min() == pytest.approx(fibers.min(), rel=0.15)
    assert np.trapezoid(ours, path) == pytest.approx(np.trapezoid(fibers, path), rel=0.1)


@pytest.mark.parametrize(
    ("keys", "words"),
    [({"section": "L70x70x7"}, "either a section"), ({"flip": True}, "flip turns"), ({"bays": "Z9"}, "Z9")],
)
def test_mistakes_are_named(keys, words):
    with pytest.raises(su.InputError, match=words):
        braced(**keys)
