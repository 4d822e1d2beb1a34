"""Cantilever walls under a load at the top (ETABS example 15a)."""

import pytest

import susulan as su
from verification.agreement import agrees
from verification.imperial import INCH, KIP

FINE_MESH = {  # stories and length: SAP2000's top displacement, in
    (6, 120): 2.4287, (6, 360): 0.1031, (6, 720): 0.0186,
    (3, 120): 0.3205, (3, 360): 0.0187, (3, 720): 0.0052,
    (1, 120): 0.0185, (1, 360): 0.0029, (1, 720): 0.0013,
}  # fmt: skip


@pytest.mark.parametrize(("stories", "length"), FINE_MESH)
@pytest.mark.parametrize("axis", "xy")
def test_top_displacement(stories, length, axis):
    wall = su.Building.from_dict(
        {
            "grid": {axis: [length * INCH]},
            "concrete": {"E": "3000 ksi"},
            "stories": [{"height": "120 in", "columns": "none", "beams": "none", "mass": 1, "repeat": stories}],
            "walls": [{"between": "A1-B1" if axis == "x" else "A1-A2", "thickness": "12 in", "stiffness": 1}],
            "modeling": {"p_delta": False},
        }
    )
    top = su.static(wall, [0] * (stories - 1) + [100 * KIP]).stories.displacement.iloc[-1] / INCH
    height = 120 * stories
    formula = 100 * height**3 / (3 * 3000 * length**3) + 100 * height / (1250 * 10 * length)
    assert agrees("ETABS 15a, walls", "top displacement, beam formula", top, formula, rel=1e-6)
    assert agrees("ETABS 15a, walls", "top displacement, fine mesh", top, FINE_MESH[stories, length], rel=0.08)
