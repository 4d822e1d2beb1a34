"""Susulan: what a mainshock and its aftershocks do to a reinforced-concrete building."""

from susulan._version import __version__
from susulan.errors import AnalysisError, InputError, SusulanError, SusulanWarning
from susulan.motions import Motion, Record, Sequence

__all__ = [
    "AnalysisError",
    "InputError",
    "Motion",
    "Record",
    "Sequence",
    "SusulanError",
    "SusulanWarning",
    "__version__",
]
