"""Figures and reports. Nothing here runs an analysis."""
