"""Small buildings whose answers can be worked by hand."""

import susulan as su

SITE = {"sds": 0.8, "sd1": 0.6, "s1": 0.5, "system": "SRPMK"}
G = 9.80665
COLUMN_STIFFNESS = 12 * 25e6 * 2e-3 / 3**3  # kN/m, of one column of `shear_building`
COLUMN = {"size": [500, 500], "bars": "12D22", "ties": "D13-100", "legs": [4, 4]}
BEAM = {"size": [300, 500], "top": "4D19", "bottom": "3D19", "ties": "D10-100"}
WALL = {"thickness": 250, "web": "D13-200", "boundary": "8D19", "ties": "D10-100"}


def shear_building(masses, stiffness=None, x=(10,), y=(10,), site=None, story=None, **tables):
    """Stories of 3 m on equal columns under rigid beams, with a factor on the stiffness of each story."""
    data = {
        "grid": {"x": x, "y": y},
        "concrete": {"E": 25_000},
        "sections": {"K": {"A": 1e11, "I": 2e9, "J": 0}, "B": {"A": 1e11, "I": 1e17, "J": 0}},
        "stories": [{"height": 3, "columns": "K", "beams": "B", "mass": mass} | (story or {}) for mass in masses],
        "members": [{"columns": "all", "stories": k, "stiffness": own} for k, own in enumerate(stiffness or (), 1)],
        "modeling": {"p_delta": False},
        "site": SITE | (site or {}),
    }
    return su.Building.from_dict(data | tables)


def office(stories=3, x=(5, 5, 5), y=(5, 5, 5), site=None, **tables):
    """A reinforced frame. `stories` is their number, or what sets each apart."""
    typical = {"height": 3.5, "columns": "K", "beams": "B", "slab": 120, "dead": 1.5, "live": 2.4}
    listed = [{}] * stories if isinstance(stories, int) else stories
    data = {
        "grid": {"x": x, "y": y},
        "concrete": {"fc": 28},
        "steel": {"fy": 420},
        "sections": {"K": COLUMN, "B": BEAM},
        "stories": [typical | own for own in listed],
        "site": SITE | (site or {}),
    }
    return su.Building.from_dict(data | tables)


def rows(result, check, direction=None):
    found = result.checks[result.checks["check"].str.startswith(check)]
    return found if direction is None else found[found["direction"] == direction]


def finding(result, kind):
    return result.irregularities.set_index("type").loc[kind]
