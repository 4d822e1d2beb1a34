"""Analyses: inputs in, a result object out."""
