"""Masonry infill."""
