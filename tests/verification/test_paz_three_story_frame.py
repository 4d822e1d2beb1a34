"""Rigid beams and end zones (Paz 1985; ETABS example 2)."""

import numpy as np
from pytest import approx

import susulan as su
from verification.agreement import agrees
from verification.imperial import INCH, KIP, elastic


def test_periods_and_shapes():
    story = {"height": "144 in", "columns": "column", "beams": "beam", "mass": 0.4 * KIP / INCH, "repeat": 3}
    frame = su.Building.from_dict(
        {
            "grid": {"x": ["240 in"]},
            "concrete": {"E": "29500 ksi"},
            "sections": {"column": elastic(1e7, 999), "beam": elastic(1e7, 1e10)},
            "stories": [story],
            "members": [{"columns": "all", "rigid_ends": [0, "24 in"]}],
            "modeling": {"p_delta": False},
        }
    )
    result = su.modal(frame)
    assert agrees("Paz, end zones", "period", result.periods, [0.4414, 0.1575, 0.1090], rel=1e-3)
    shapes = result.shapes.x.to_numpy().reshape(3, 3)[:, ::-1] * np.sqrt(KIP / INCH)
    published = np.array([[1.165, 0.934, 0.519], [0.934, -0.519, -1.165], [0.519, -1.165, 0.934]])
    assert shapes * np.sign(shapes[:, :1]) == approx(published, abs=5e-4)
