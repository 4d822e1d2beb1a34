"""Beam-column joints."""
