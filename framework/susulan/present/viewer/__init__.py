"""A building and its response in 3D, as one web page."""

from susulan.present.viewer.page import Viewer, view

__all__ = ["Viewer", "view"]
