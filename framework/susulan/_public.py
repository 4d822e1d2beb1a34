"""The public interface: what `import susulan as su` offers. Everything else is private."""

from susulan.analysis.history import time_history
from susulan.analysis.modal import modal
from susulan.analysis.pushover import pushover
from susulan.analysis.script import export_opensees
from susulan.analysis.spectrum import response_spectrum
from susulan.analysis.static import static
from susulan.analysis.user_laws import HingeSection
from susulan.assessment.check import check
from susulan.assessment.fitting.curve import Fragility
from susulan.assessment.performance.capacity import CapacityCurve
from susulan.assessment.performance.evaluation import performance, performance_table
from susulan.assessment.performance.fragility import damage_curves
from susulan.assessment.risk.decision import AftershockRisk
from susulan.assessment.risk.hazard import HazardCurve, read_hazard_curve
from susulan.assessment.risk.states import StateFragility
from susulan.building import Building
from susulan.building.rules import register_hinge_rule
from susulan.cli.script import run_script
from susulan.codes.asce7 import Spectrum2012, SpectrumASCE7
from susulan.codes.eurocode8 import SpectrumEC8
from susulan.codes.fema356 import target_displacement
from susulan.codes.sni1726_2002.spectrum import Spectrum2002
from susulan.codes.sni1726_2019.spectrum import Spectrum2019
from susulan.codes.spectrum import TableSpectrum
from susulan.comparison.compare import compare
from susulan.conclusion import Conclusion
from susulan.errors import AnalysisError, InputError, InternalError, SusulanError, SusulanWarning
from susulan.exchange.e2k import import_etabs
from susulan.exchange.etabs_out import etabs_tables, write_etabs_tables
from susulan.exchange.openquake import export_openquake
from susulan.exchange.pelicun import export_pelicun
from susulan.exchange.tables.reading import read_pushover_curve
from susulan.figures import plot
from susulan.motions import Motion, Record, Scaling, Sequence, Suite, read_record, read_records, read_spectrum
from susulan.motions.selection import select_motions
from susulan.motions.spectral_matching import match_spectrum
from susulan.report.html import write_report
from susulan.rerun import Rerun
from susulan.results import Pushover, Results, Run, open_results
from susulan.results.result import save_results
from susulan.sections.section import Section, section
from susulan.study.cost import estimate
from susulan.study.fits import fit_cloud, fit_energy, fit_stripes
from susulan.study.ida import aftershock_capacity, aftershock_fragility, ida
from susulan.study.ida_comparison import compare_ida
from susulan.study.ida_results import Ida, open_ida
from susulan.study.retrofits import compare_retrofits
from susulan.study.risk import aftershock_risk
from susulan.study.sampling import influence, latin_hypercube
from susulan.study.study import Study
from susulan.tables.export import export_tables
from susulan.viewer import view

__all__ = [
    "AftershockRisk",
    "AnalysisError",
    "Building",
    "CapacityCurve",
    "Conclusion",
    "Fragility",
    "HazardCurve",
    "HingeSection",
    "Ida",
    "InputError",
    "InternalError",
    "Motion",
    "Pushover",
    "Record",
    "Rerun",
    "Results",
    "Run",
    "Scaling",
    "Section",
    "Sequence",
    "Spectrum2002",
    "Spectrum2012",
    "Spectrum2019",
    "SpectrumASCE7",
    "SpectrumEC8",
    "StateFragility",
    "Study",
    "Suite",
    "SusulanError",
    "SusulanWarning",
    "TableSpectrum",
    "aftershock_capacity",
    "aftershock_fragility",
    "aftershock_risk",
    "check",
    "compare",
    "compare_ida",
    "compare_retrofits",
    "damage_curves",
    "estimate",
    "etabs_tables",
    "export_openquake",
    "export_opensees",
    "export_pelicun",
    "export_tables",
    "fit_cloud",
    "fit_energy",
    "fit_stripes",
    "ida",
    "import_etabs",
    "influence",
    "latin_hypercube",
    "match_spectrum",
    "modal",
    "open_ida",
    "open_results",
    "performance",
    "performance_table",
    "plot",
    "pushover",
    "read_hazard_curve",
    "read_pushover_curve",
    "read_record",
    "read_records",
    "read_spectrum",
    "register_hinge_rule",
    "response_spectrum",
    "run_script",
    "save_results",
    "section",
    "select_motions",
    "static",
    "target_displacement",
    "time_history",
    "view",
    "write_etabs_tables",
    "write_report",
]
