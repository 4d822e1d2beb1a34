"""Two rigid floors with eccentric masses (Peterson 1981; ETABS example 8; SAP2000 verification 1-024)."""

import pytest

import susulan as su
from verification.agreement import agrees
from verification.imperial import FOOT, KIP, G, elastic


@pytest.fixture(scope="module")
def frame():
    story = {"height": "13 ft", "columns": "column", "beams": "beam", "repeat": 2}
    masses = {"mass": 6.21118 * KIP / FOOT, "mass_centre": ["38 ft", "27 ft"], "rotary_inertia": 0}
    return su.Building.from_dict(
        {
            "grid": {"x": ["35 ft"] * 2, "y": ["25 ft"] * 2},
            "sections": {
                "column": elastic(4, 1.25, "ft", E="350000 ksf", J=0),
                "beam": elastic(5, (2.61, 1.67), "ft", E="500000 ksf", J=0),
            },
            "stories": [story | masses],
            "modeling": {"p_delta": False},
        }
    )


def test_periods(frame):
    assert agrees("Peterson, 3D frame", "period", su.modal(frame).periods, [0.22706, 0.21563, 0.0733, 0.0720], rel=1e-3)


@pytest.mark.parametrize(("rule", "roof"), [("srss", 0.02012), ("cqc", 0.02014), ("abs", 0.02050)])
def test_roof_displacement(frame, rule, roof):
    result = su.response_spectrum(frame, lambda _: 0.4 * 32.2 * FOOT / G, "x", combination=rule, damping=0.04)
    found = result.stories.displacement[1] / FOOT
    assert agrees("Peterson, 3D frame", "roof displacement", found, roof, abs=5e-6)  # tells CQC from SRSS
