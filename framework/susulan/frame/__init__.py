"""A building as joints, members, floors, masses and gravity loads."""

from susulan.frame.builder import build_frame
from susulan.frame.data import Element, Floor, Frame, Joint, Load, Strut

__all__ = ["Element", "Floor", "Frame", "Joint", "Load", "Strut", "build_frame"]
