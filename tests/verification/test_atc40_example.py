"""ATC-40 section 8.3.3.3, and SOFiSTiK's verification BE36 of it."""

import numpy as np
import pytest

import susulan as su
from examples import G, quietly
from verification.agreement import agrees

CASES = [(0.40, 0.40, 83.36, 85.04, 9.4), (0.44, 0.64, 149.86, 149.34, 14.6)]


def performance_point(ca, cv):
    """The spectral displacement in mm, and the effective damping."""
    sd, sa = np.array([0, 48.77, 71.37, 96.01, 199.14]) / 1000, np.array([0, 2.49, 3.03, 3.39, 3.73]) / G
    curve = su.CapacityCurve(sd, sa * 1000, weight=1000, height=20, participation=1, mass_ratio=1)
    working = quietly(su.performance, curve, ca=ca, cv=cv, behavior="C").coefficients.set_index(["method", "name"])
    return 1000 * working.loc[("ATC-40", "dp"), "value"], working.loc[("ATC-40", "beta_eff"), "value"]


@pytest.mark.parametrize(("ca", "cv", "atc40", "sofistik", "damping"), CASES)
def test_performance_point(ca, cv, atc40, sofistik, damping):
    point, effective = performance_point(ca, cv)
    assert agrees("ATC-40 8.3.3.3", f"Sd at CV {cv}, drawn by hand", point, atc40, rel=0.03)
    assert agrees("ATC-40 8.3.3.3", f"Sd at CV {cv}, by SOFiSTiK", point, sofistik, rel=0.01)
    assert effective == pytest.approx(damping, abs=0.1)
