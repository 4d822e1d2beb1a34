"""The public interface: what `import susulan as su` offers. Everything else is private."""

from susulan.analysis.history import time_history
from susulan.analysis.modal import modal
from susulan.building import Building
from susulan.errors import AnalysisError, InputError, SusulanError, SusulanWarning
from susulan.motions import Motion, Record, Sequence
from susulan.results import Results, Run, open_results
from susulan.sections.section import Section, section

__all__ = [
    "AnalysisError",
    "Building",
    "InputError",
    "Motion",
    "Record",
    "Results",
    "Run",
    "Section",
    "Sequence",
    "SusulanError",
    "SusulanWarning",
    "modal",
    "open_results",
    "section",
    "time_history",
]
