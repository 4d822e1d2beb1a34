"""Verdicts: code checks, performance points, fragility."""
