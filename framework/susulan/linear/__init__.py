"""Direct stiffness analysis of a Frame, in SciPy: static loads, and every mode of the floors."""

from susulan.linear.modes import Modes, find_modes
from susulan.linear.structure import Solution, Structure, gravity_structure

__all__ = ["Modes", "Solution", "Structure", "find_modes", "gravity_structure"]
