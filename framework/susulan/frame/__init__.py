"""A building as joints, members, floors, masses and gravity loads."""

from susulan.building.weights import Load
from susulan.frame.data import Element, Floor, Frame, Joint, Link

__all__ = ["Element", "Floor", "Frame", "Joint", "Link", "Load"]
