"""Columns, beams and walls."""
