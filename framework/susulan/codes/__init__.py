"""Seismic standards on plain numbers, one module a standard."""
