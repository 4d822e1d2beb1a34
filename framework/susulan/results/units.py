"""Units by name, for the tables that no results file holds. Those that one does are declared in `tables.py`."""

import re

_UNITS = (
    (r"(plastic_)?rotation(_.*)?|io|ls|cp|twist_\d+", "rad"),
    (r".*(ratio|index|error)(_.*)?", "1"),
    (r"(.*_)?time|start|end|dt|gap|duration|period(_.*)?", "s"),
    (r"(.*_)?displacement(_.*)?|sd|height|elevation", "m"),
    (r"(.*_)?shear(_[xy].*)?|demand|weight|axial|compression|tension", "kN"),
    (r"acceleration(_.*)?|ground_[xy]|pga|sa|avgsa|(mainshock_)?intensity", "g"),
    (r"moment(_.*)?|(hysteretic_|mainshock_|collapse_)?energy(_.*)?", "kN m"),
    (r"pgv", "m/s"),
    (r"(computed|rayleigh|sa)_period|ta", "s"),
    (r"((elastic|design|allowable|allowable_service)_)?drift", "m"),
    (r"shear_[23](_m(in|ax))?|axial_m(in|ax)|(static_)?force|gravity_load|strength", "kN"),
    (r"overturning|torque|torsion(_m(in|ax))?", "kN m"),
    (r"stiffness", "kN/m"),
    (r"mass", "t"),
    (r"azimuth|axes", "deg"),
)


def unit_of(column: str) -> str:
    """ "1" for ratios, counts and factors."""
    return next((unit for pattern, unit in _UNITS if re.fullmatch(pattern, column)), "1")
