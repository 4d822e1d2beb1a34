"""Figures, as `su.plot.NAME`. Each draws on the `ax` it is given, or on a new figure, and returns the axes."""

from susulan.figures.animation import animate
from susulan.figures.building import building_3d, elevation, mode_shape, modes, plan
from susulan.figures.capacity import adrs, capacity, damage_curves
from susulan.figures.drifts import aftershock_effect, design_drift, design_shear, drift_profile
from susulan.figures.fits import cloud, energy_model, influence, transitions
from susulan.figures.hinges import hinge_map, hysteresis
from susulan.figures.ida import fragility, ida
from susulan.figures.records import accelerogram, spectra
from susulan.figures.retrofits import retrofits
from susulan.figures.risk import reentry, risk_spread
from susulan.figures.sections import interaction, moment_curvature, section
from susulan.figures.sequence import ground_motion, history, sequence
from susulan.language import language

__all__ = [
    "accelerogram",
    "adrs",
    "aftershock_effect",
    "animate",
    "building_3d",
    "capacity",
    "cloud",
    "damage_curves",
    "design_drift",
    "design_shear",
    "drift_profile",
    "elevation",
    "energy_model",
    "fragility",
    "ground_motion",
    "hinge_map",
    "history",
    "hysteresis",
    "ida",
    "influence",
    "interaction",
    "language",
    "mode_shape",
    "modes",
    "moment_curvature",
    "plan",
    "reentry",
    "retrofits",
    "risk_spread",
    "section",
    "sequence",
    "spectra",
    "transitions",
]
