"""Chopra, Dynamics of Structures (1995), example 13.11; SAP2000 verification 1-020."""

import susulan as su
from verification.agreement import agrees
from verification.imperial import INCH, KIP, G, elastic

SPECTRUM = [(0, 0.5), (0.03, 0.5), (0.125, 1.355), (0.66, 1.355), (1.562, 0.576), (4.12, 0.218), (10, 0.037)]
MOMENTS = {
    ("C:A1:1", "i"): 12624,
    ("C:A1:1", "j"): 6792,
    ("C:A1:2", "i"): 6024,
    ("C:A1:2", "j"): 5220,
    ("B:A1-B1:2", "i"): 5220,
    ("B:A1-B1:1", "i"): 9792,
}


def test_srss():
    stories = [
        {"height": "120 in", "columns": name, "beams": name, "mass": mass * KIP / INCH}
        for name, mass in (("lower", 1.0364), ("upper", 0.5182))
    ]
    frame = su.Building.from_dict(
        {
            "grid": {"x": ["240 in"]},
            "concrete": {"E": "3000 ksi"},
            "sections": {"lower": elastic(1e7, 2000), "upper": elastic(1e7, 1000)},
            "stories": stories,
            "modeling": {"p_delta": False},
        }
    )
    result = su.response_spectrum(frame, SPECTRUM, scale=386.4 * INCH / G, combination="srss")
    assert agrees("Chopra 13.11, SRSS", "period", result.modes.period, [1.562, 0.5868], rel=5e-3)
    assert agrees("Chopra 13.11, SRSS", "displacement", result.stories.displacement / INCH, [7.566, 18.81], rel=5e-3)
    moments = result.members.set_index(["member", "end"]).moment_3 / (KIP * INCH)
    assert agrees("Chopra 13.11, SRSS", "moment", moments[list(MOMENTS)], list(MOMENTS.values()), rel=5e-3)
