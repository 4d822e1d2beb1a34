"""The spring that gives a column or a wall its strength in shear."""

import math

from susulan.components.members.member import MemberComponent
from susulan.components.parts import Part, material

_PINCHING, _UNLOADING = (0.7, 0.25), 0.6
# It softens at a share of Vn, and reaches Vn at this drift: for walls, ASCE 41-17 Table 10-20.
_CRACKS, _DRIFT = {"wall": 0.6, "column": 0.9}, 0.004


def shear_spring(member: MemberComponent, way: str, rigidity: float, strength: float, weight: float) -> Part:
    """Shear against the strain of a section that stands for the share `weight` of the length. `rigidity` is GA.

    It never falls of itself: `weakening.py` lowers its multiplier.
    """
    modeling, law = member.frame.modeling, material("Elastic", rigidity * weight)
    if modeling.shear_failure and math.isfinite(strength):
        first, drift = _CRACKS[member.kind] * strength, max(_DRIFT, 1.5 * strength / rigidity)
        points = (first, first / rigidity), (strength, drift), (1.1 * strength, drift + 0.1)
        envelope = [value for shear, slip in points for value in (shear, slip / weight)]
        pinching = _PINCHING if modeling.pinching else (1.0, 1.0)
        law = material("Hysteretic", *envelope, *(-value for value in envelope), *pinching, 0.0, 0.0, _UNLOADING)
    return material("Multiplier", law, 1.0, label=f"shear along {way}")
