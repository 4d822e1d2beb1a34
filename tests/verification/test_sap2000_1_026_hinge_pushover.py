"""SAP2000 verification 1-026. Its shear hinge cannot be expressed, so its slip is taken out of the second point."""

import numpy as np

from examples import cantilever, push
from verification.agreement import agrees

INCH, KIP = 0.0254, 4.448222


def tip_displacements():
    """In inches, at first yield (60 kip) and at the peak (80 kip)."""
    hinge = {"moment": ["1440 kip in", "1920 kip in"], "rotation": [0, 0.04]}
    section = {"A": "216 in2", "I": "5832 in4", "E": "3600 ksi", "G": "1500 ksi", "hinge": hinge}
    column = cantilever(section, 1, "24 in", shear_deformation=True)
    curve = push(column, target_drift=0.9846 / 24, steps=400).curve
    load, tip = curve["base_shear"].to_numpy() / KIP, curve["roof_displacement"].to_numpy() / INCH
    return 60 * tip[1] / load[1], np.polyval(np.polyfit(load[load > 61], tip[load > 61], 1), 80)


def test_first_yield_and_peak():
    at_yield, at_peak = tip_displacements()
    assert agrees("SAP2000 1-026, hinge", "tip displacement at yield", at_yield, 0.0185, abs=5e-5)
    assert agrees("SAP2000 1-026, hinge", "at the peak, less shear slip", at_peak, 1.3847 - 0.4, rel=0.001)
