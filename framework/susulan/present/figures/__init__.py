"""Figures of buildings, motions and results. `plot.py` lists the public ones. Nothing here runs an analysis."""
