"""The dispersions of the HAZUS earthquake model's spectral-displacement fragility curves (FEMA).

C1 is a moment frame, C2 has shear walls and C3 unreinforced infill; L is 1 to 3 stories, M 4 to 7 and H more.
Each beta is the standard deviation of a logarithm, so it has no unit and is never converted.
"""

# Slight, moderate, extensive and complete damage, by type and by the level of the seismic code.
BETAS = {
    "C1L": {
        "high": (0.81, 0.84, 0.86, 0.81),
        "moderate": (0.89, 0.9, 0.9, 0.89),
        "low": (0.95, 0.91, 0.85, 0.97),
        "pre": (0.98, 0.94, 0.9, 0.97),
    },
    "C1M": {
        "high": (0.68, 0.67, 0.68, 0.81),
        "moderate": (0.7, 0.7, 0.7, 0.89),
        "low": (0.7, 0.74, 0.86, 0.98),
        "pre": (0.73, 0.77, 0.83, 0.98),
    },
    "C1H": {
        "high": (0.66, 0.64, 0.67, 0.78),
        "moderate": (0.66, 0.66, 0.76, 0.91),
        "low": (0.7, 0.81, 0.89, 0.98),
        "pre": (0.71, 0.8, 0.94, 1.01),
    },
    "C2L": {
        "high": (0.81, 0.84, 0.93, 0.92),
        "moderate": (0.91, 0.97, 1.03, 0.87),
        "low": (1.04, 1.02, 0.99, 0.95),
        "pre": (1.11, 1.09, 1.07, 0.93),
    },
    "C2M": {
        "high": (0.74, 0.77, 0.68, 0.77),
        "moderate": (0.81, 0.77, 0.73, 0.91),
        "low": (0.82, 0.81, 0.81, 0.99),
        "pre": (0.86, 0.83, 0.8, 0.98),
    },
    "C2H": {
        "high": (0.68, 0.65, 0.66, 0.75),
        "moderate": (0.66, 0.68, 0.7, 0.87),
        "low": (0.68, 0.73, 0.84, 0.95),
        "pre": (0.73, 0.75, 0.92, 0.97),
    },
    "C3L": {"low": (1.09, 1.07, 1.08, 0.91), "pre": (1.19, 1.15, 1.15, 0.92)},
    "C3M": {"low": (0.85, 0.83, 0.79, 0.98), "pre": (0.9, 0.86, 0.9, 0.96)},
    "C3H": {"low": (0.71, 0.74, 0.9, 0.97), "pre": (0.73, 0.75, 0.9, 0.95)},
}


def building_type(stories: int, walls: bool, infill: bool) -> str:
    return ("C2" if walls else "C3" if infill else "C1") + ("L" if stories <= 3 else "M" if stories <= 7 else "H")
