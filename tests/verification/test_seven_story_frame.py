"""A steel plane frame: static, modal and spectrum results (SAP2000 verification 1-022; ETABS example 7)."""

import numpy as np
import pytest
from pytest import approx

import susulan as su
from verification.agreement import agrees
from verification.imperial import INCH, KIP, G, elastic

SECTIONS = {
    "W14x176": elastic(51.7, 2150),
    "W14x211": elastic(62.1, 2670),
    "W14x246": elastic(72.3, 3230),
    "W14x287": elastic(84.4, 3910),
    "W24x110": elastic(32.5, 3330),
    "W24x130": elastic(38.3, 4020),
    "W24x160": elastic(47.1, 5120),
}
STORIES = [  # height, outer columns, middle column, beams
    *[(162, "W14x246", "W14x287", "W24x160")] * 2,
    (156, "W14x246", "W14x287", "W24x130"),
    (156, "W14x211", "W14x246", "W24x130"),
    (156, "W14x211", "W14x246", "W24x110"),
    *[(156, "W14x176", "W14x211", "W24x110")] * 2,
]
SA = np.array([0.258617, 0.921167, 0.704753, 0.804605, 0.588211, 0.527825, 0.519598])  # El Centro at each period


@pytest.fixture(scope="module")
def frame():
    mass = 0.49 * KIP / INCH
    return su.Building.from_dict(
        {
            "grid": {"x": ["360 in"] * 2},
            "concrete": {"E": "29500 ksi"},
            "sections": SECTIONS,
            "stories": [{"height": h * INCH, "columns": outer, "beams": b, "mass": mass} for h, outer, _, b in STORIES],
            "members": [{"columns": "B", "stories": k, "section": own[2]} for k, own in enumerate(STORIES, 1)],
            "modeling": {"p_delta": False},
        }
    )


def published_quantities(result):
    """Roof displacement, and the axial force and moment at the foot of the left column."""
    foot = result.members.set_index(["member", "end"]).loc["C:A1:1", "i"]
    return result.stories.displacement.iloc[-1] / INCH, abs(foot.axial) / KIP, foot.moment_3 / (KIP * INCH)


def test_static(frame):
    result = su.static(frame, np.array([2.5, 5, 7.5, 10, 12.5, 15, 20]) * KIP)
    assert agrees(
        "SAP2000 1-022, frame", "static response", published_quantities(result), (1.45076, 69.99, 2324.68), rel=1e-4
    )


def test_modes(frame):
    table = su.modal(frame).table
    assert agrees(
        "SAP2000 1-022, frame",
        "period",
        table.period,
        [1.2732, 0.4313, 0.2420, 0.1602, 0.1190, 0.0951, 0.0795],
        rel=1e-3,
    )
    assert (100 * table.mass_x).tolist() == approx([79.96, 11.34, 4.18, 2.12, 1.41, 0.68, 0.31], abs=0.005)


@pytest.mark.parametrize(("rule", "published"), [("srss", (5.436, 261.7, 9864)), ("cqc", (5.431, 261.5, 9916))])
def test_spectrum(frame, rule, published):
    result = su.response_spectrum(frame, lambda _: SA, scale=386.4 * INCH / G, combination=rule)
    assert agrees("SAP2000 1-022, frame", f"{rule.upper()} response", published_quantities(result), published, rel=1e-3)
