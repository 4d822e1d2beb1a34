"""The building file, and the building that it describes."""

from susulan.building.building import Building

__all__ = ["Building"]
