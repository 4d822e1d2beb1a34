"""The score of FEMA P-154's level 1 form. Under 2, a building needs a detailed evaluation."""

from typing import NamedTuple

from susulan.building import Building

_LEAST = 0.3
_PRE_CODE, _BENCHMARK = 1983, 2014  # assumed for Indonesia: PPTGIUG 1983, and the first year after SNI 2847:2013
_REGIONS = {"very high": (1.5, 0.6), "high": (1.0, 0.4), "moderately high": (0.5, 0.2)}  # from these Ss or S1


class _Scores(NamedTuple):
    basic: float
    severe_vertical: float
    moderate_vertical: float
    plan: float
    pre_code: float
    post_benchmark: float
    rock: float
    soft_soil_low: float  # up to three stories
    soft_soil_tall: float


_FORMS = {
    ("very high", "C1"): _Scores(1.0, -0.7, -0.4, -0.4, -0.1, 1.4, 0.2, -0.1, -0.1),
    ("very high", "C2"): _Scores(1.2, -0.8, -0.4, -0.5, -0.2, 1.7, 0.3, -0.2, -0.3),
    ("very high", "C3"): _Scores(0.9, -0.6, -0.3, -0.3, 0.0, 0.0, 0.1, 0.0, -0.1),
    ("high", "C1"): _Scores(1.5, -0.9, -0.5, -0.6, -0.4, 1.9, 0.4, 0.0, -0.5),
    ("high", "C2"): _Scores(2.0, -1.0, -0.6, -0.8, -0.7, 2.1, 0.5, 0.0, -0.7),
    ("high", "C3"): _Scores(1.2, -0.7, -0.4, -0.5, -0.1, 0.0, 0.3, -0.2, -0.3),
    ("moderately high", "C1"): _Scores(1.7, -1.0, -0.6, -0.7, -0.4, 1.9, 0.6, -0.2, -0.6),
    ("moderately high", "C2"): _Scores(2.1, -1.1, -0.6, -0.9, -0.7, 2.1, 0.8, -0.2, -0.8),
    ("moderately high", "C3"): _Scores(1.4, -0.8, -0.5, -0.6, -0.1, 0.0, 0.7, -0.4, -0.4),
    ("moderate", "C1"): _Scores(2.1, -1.1, -0.7, -0.8, -0.3, 2.0, 1.1, -0.7, -0.8),
    ("moderate", "C2"): _Scores(2.5, -1.2, -0.7, -1.0, -0.4, 2.3, 1.5, -1.0, -1.0),
    ("moderate", "C3"): _Scores(2.0, -1.0, -0.6, -0.8, -0.3, 0.0, 1.3, -0.7, -0.8),
}


def building_type(building: Building) -> str:
    """C1 is a moment frame, C2 has concrete walls, and C3 is a frame with unreinforced masonry."""
    return "C2" if any(one.kind == "wall" for one in building.members) else "C3" if building.infill else "C1"


def score(building: Building, irregular: set[str], year: int | None) -> float:
    """`irregular` has SNI 1726's types. A year that is not known counts as before any code."""
    site = building.site
    assert site
    spectrum = site.spectrum()
    ss, s1 = site.ss or 1.5 * float(spectrum(0.2)), site.s1 or 1.5 * float(spectrum(1.0))
    region = next((name for name, least in _REGIONS.items() if ss >= least[0] or s1 >= least[1]), "moderate")
    form = _FORMS[region, building_type(building)]
    severe = irregular & {"V1a", "V1b", "V5a", "V5b", "H4", "short column"}
    vertical = form.severe_vertical if severe else form.moderate_vertical if irregular & {"V3", "V4"} else 0.0
    plan = form.plan if irregular & {"H1a", "H1b", "H2", "H3", "H5"} else 0.0
    age = form.pre_code if (year or 0) < _PRE_CODE else form.post_benchmark if (year or 0) >= _BENCHMARK else 0.0
    soft = form.soft_soil_low if len(building.stories) <= 3 else form.soft_soil_tall
    soil = {"SA": form.rock, "SB": form.rock, "SE": soft, "SF": soft}.get(site.site_class or "SD", 0.0)
    return round(max(form.basic + vertical + plan + age + soil, _LEAST), 1)
