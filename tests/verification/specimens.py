"""Laboratory specimens as building files, with default settings throughout.

Columns: PEER Structural Performance Database (Berry, Parrish and Eberhard 2004). Wall: Lu et al. (2015).
Frame: Vecchio and Emara (1992).
"""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd

import susulan as su

G = 9.80665


def column(side, length, load, fc, bars, fy, fu, cover, ties, legs, tie_fy):
    section = {"size": [side, side], "bars": bars, "ties": ties, "legs": legs, "cover": cover}
    return {
        "grid": {},
        "concrete": {"fc": fc},
        "steel": {"fy": fy, "tie_fy": tie_fy} | ({"fu": fu} if fu else {}),
        "sections": {"K": section},
        "stories": [{"height": length / 1000, "columns": "K", "mass": load / G}],
    }


@dataclass(frozen=True)
class Specimen:
    title: str
    data: dict
    peak: float  # kN, the larger of the two directions
    work: float  # kN m
    shear_critical: bool = False


# The file has one steel for a wall, so the 10 mm bars' strengths stand for the 6 mm ones too (392 and 479 MPa).
WALL = {
    "grid": {"x": [1.0]},
    "concrete": {"fc": 20.7},
    "steel": {"fy": 379, "fu": 554, "tie_fy": 392},
    "stories": [{"height": 2.0, "columns": "none", "beams": "none", "mass": 246 / G}],
    "walls": [
        {"between": "A1-B1", "thickness": 125, "web": "D6-125", "cover": 12.5}
        | {"boundary": "6D10", "boundary_length": 200, "ties": "D6-80"}
    ],
}

SPECIMENS = {
    "tanaka_park_5": Specimen(
        "Tanaka-Park 5", column(550, 1650, 968, 32, "12D20", 511, 675, 40, "D12-110", 4, 325), 385.6, 146.7
    ),
    "tanaka_park_7": Specimen(
        "Tanaka-Park 7", column(550, 1650, 2913, 32.1, "12D20", 511, 675, 40, "D12-90", 4, 325), 616.7, 258.7
    ),
    "saatcioglu_ozcebe_u4": Specimen(
        "Saatcioglu-Ozcebe U4", column(350, 1000, 600, 32, "8D25", 438, None, 22.5, "D10-50", 2, 470), 325.9, 396.5
    ),
    # Its listed cover of 65.1 mm is to the bars' centres.
    "sezen_moehle_1": Specimen(
        "Sezen-Moehle 1",
        column(457.2, 1473.2, 667, 21.1, "8D28.7", 434.4, 645, 41.25, "D9.5-304.8", 3.4, 476),
        314.8,
        55.7,
        True,
    ),
    "lynn_2clh18": Specimen(
        "Lynn 2CLH18",
        column(457.2, 1473.2, 503, 33.1, "8D25.4", 331, 496, 38.1, "D9.5-457.2", 2, 399.9),
        240.8,
        89.4,
        True,
    ),
    "lynn_3clh18": Specimen(
        "Lynn 3CLH18",
        column(457.2, 1473.2, 503, 26.9, "8D31.8", 331, 496, 38.1, "D9.5-457.2", 2, 399.9),
        277.0,
        17.4,
        True,
    ),
    "wall_sw1_1": Specimen("Wall SW1-1", WALL, 202.0, 22.3),
}

# 20M bars have 300 mm2, a diameter of 19.54 mm; their centres are about 50 mm in.
VECCHIO_EMARA = {
    "grid": {"x": [3.5]},
    "concrete": {"fc": 30, "E": 23674},
    "steel": {"fy": 418, "fu": 596, "tie_fy": 454, "E": 192500},
    "sections": {
        "K": {"size": [400, 300], "faces": {"corners": "4D19.54", "y": "2D19.54"}, "ties": "D11.3-125", "cover": 29},
        "B": {"size": [300, 400], "top": "4D19.54", "bottom": "4D19.54", "ties": "D11.3-125", "cover": 29},
    },
    "stories": [
        {"height": 2.0, "columns": "K", "beams": "B", "mass": 1.6},
        {"height": 2.0, "columns": "K", "beams": "B", "mass": 1.3},
    ],
    "members": [{"columns": "all", "stories": 2, "load": 700}],
}


def measured(folder, name):
    """Displacement in m and force in kN."""
    table = pd.read_csv(folder / "verification" / "data" / f"{name}.csv")
    return table["displacement_mm"].to_numpy() / 1000, table["force_kN"].to_numpy()


def reversals(displacement, noise=2e-4):
    turns, extreme, way = [], 0.0, 0
    for value in displacement:
        if (value - extreme) * way > 0:
            extreme = value
        elif abs(value - extreme) > noise:
            turns, extreme, way = [*turns, extreme], value, np.sign(value - extreme)
    return np.array([*turns[1:], extreme])


def push(data, model, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", su.SusulanWarning)
        return su.pushover(su.Building.from_dict(data), "x", model, **options)


def cycled(name, displacement, model):
    data = SPECIMENS[name].data
    return push(data, model, protocol=reversals(displacement) / data["stories"][0]["height"])


def vecchio_emara_peak(model, rigid_zones):
    data = VECCHIO_EMARA | {"modeling": {"rigid_zones": rigid_zones}}
    return push(data, model, pattern=[0, 1], target_drift=0.155 / 4, steps=80).summary["peak_shear"]


def work(curve):
    return float(np.trapezoid(curve["base_shear"], curve["roof_displacement"]))


def yield_displacement(displacement, force):
    """Park's (1989): the secant through 75 % of the peak, carried on to the peak; the mean of both ways."""
    found = []
    for sign in (1, -1):
        d, f = sign * np.asarray(displacement), sign * np.asarray(force)
        k = np.argmax(f >= 0.75 * f.max())
        found.append(np.interp(0.75 * f.max(), f[k - 1 : k + 1], d[k - 1 : k + 1]) / 0.75)
    return float(np.mean(found))
