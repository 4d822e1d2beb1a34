"""Figures, as `su.plot.NAME`. Each draws on the `ax` it is given, or on a new figure, and returns the axes.

matplotlib is imported when the first one is asked for.
"""

import importlib
from typing import TYPE_CHECKING, Any

_MODULES = {
    "animation": "animate",
    "building": "plan elevation building_3d modes mode_shape",
    "capacity": "capacity adrs damage_curves",
    "drifts": "drift_profile aftershock_effect design_drift design_shear",
    "hinges": "hinge_map hysteresis",
    "ida": "ida fragility",
    "language": "language",
    "records": "accelerogram spectra",
    "sections": "section moment_curvature interaction",
    "sequence": "sequence ground_motion history",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

if TYPE_CHECKING:
    from susulan.report.animation import animate as animate
    from susulan.report.building import building_3d as building_3d
    from susulan.report.building import elevation as elevation
    from susulan.report.building import mode_shape as mode_shape
    from susulan.report.building import modes as modes
    from susulan.report.building import plan as plan
    from susulan.report.capacity import adrs as adrs
    from susulan.report.capacity import capacity as capacity
    from susulan.report.capacity import damage_curves as damage_curves
    from susulan.report.drifts import aftershock_effect as aftershock_effect
    from susulan.report.drifts import design_drift as design_drift
    from susulan.report.drifts import design_shear as design_shear
    from susulan.report.drifts import drift_profile as drift_profile
    from susulan.report.hinges import hinge_map as hinge_map
    from susulan.report.hinges import hysteresis as hysteresis
    from susulan.report.ida import fragility as fragility
    from susulan.report.ida import ida as ida
    from susulan.report.language import language as language
    from susulan.report.records import accelerogram as accelerogram
    from susulan.report.records import spectra as spectra
    from susulan.report.sections import interaction as interaction
    from susulan.report.sections import moment_curvature as moment_curvature
    from susulan.report.sections import section as section
    from susulan.report.sequence import ground_motion as ground_motion
    from susulan.report.sequence import history as history
    from susulan.report.sequence import sequence as sequence
else:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"su.plot has no figure {name!r}")
        return getattr(importlib.import_module(f"susulan.report.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
