"""Figures, as `su.plot.NAME`. Each draws on the `ax` it is given, or on a new figure, and returns the axes."""

from susulan.language import language
from susulan.present.figures.animation import animate
from susulan.present.figures.building import building_3d, elevation, mode_shape, modes, plan
from susulan.present.figures.capacity import adrs, capacity, damage_curves
from susulan.present.figures.drifts import aftershock_effect, design_drift, design_shear, drift_profile
from susulan.present.figures.fits import cloud, energy_model, influence, transitions
from susulan.present.figures.hinges import hinge_map, hysteresis
from susulan.present.figures.ida import fragility, ida
from susulan.present.figures.records import accelerogram, spectra
from susulan.present.figures.retrofits import retrofits
from susulan.present.figures.risk import reentry, risk_spread
from susulan.present.figures.sections import interaction, moment_curvature, section
from susulan.present.figures.sequence import ground_motion, history, sequence
from susulan.present.figures.survey import survey_plan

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
    "survey_plan",
    "transitions",
]
