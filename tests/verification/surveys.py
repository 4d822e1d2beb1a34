"""Shake a building, survey it, start an intact one from that survey, and give both the same aftershock."""

import math

import numpy as np

import susulan as su
from benchmarks.frames import strongest
from examples import portal, quietly

LEVELS = 0.01, 0.02, 0.03  # the drifts that the mainshocks aim at
NAMES = "el-centro", "kobe-nishi-akashi", "northridge-canyon-country", "friuli-tolmezzo", "loma-prieta-capitola"
RECORDS = [strongest(su.Motion.load(name), 6) for name in NAMES]


def _frame(name, count, mass, column, grid=None, **more):
    floors = [{"height": 3.5, "columns": "K", "beams": "B", "mass": mass, "repeat": count}]
    return portal(name=name, grid=grid or {"x": [4.5] * 2, "y": []}, stories=floors, sections__K=column, **more)


_OLD = {"size": [300, 300], "bars": "8D13", "ties": "D6-200"}
_BEAM = {"size": [250, 400], "top": "3D16", "bottom": "2D16", "ties": "D8-100"}
BUILDINGS = [
    _frame("Strong columns", 3, 22, {"size": [450, 450], "bars": "12D19", "ties": "3D10-100"}, sections__B=_BEAM),
    _frame("Weak columns", 2, 18, _OLD),
    _frame("Masonry", 3, 16, _OLD, sections__B=_BEAM, infill=[{"bays": "A1-B1", "thickness": 110, "fm": 3}]),
    _frame("Old joints, in 3D", 2, 30, _OLD, {"x": [4.5], "y": [4.0]}, joints__ties="none", sections__B=_BEAM),
    su.Building.load("ruko"),
]


def _run(building, *motions, **options):
    sequence = su.Sequence(motions, gap=4)
    return quietly(su.time_history, building, sequence, condense=True, end_at_rest=True, **options)


def _peak(run):
    assert run.status not in ("crashed", "timeout"), run.reason
    last = run.peaks[run.peaks["event"] == len(run.events)]
    return last["drift_ratio"].max() if run.status == "completed" else math.inf


def _unit(building, motion):
    return motion.scaled(1 / motion.spectrum([su.modal(building).periods[0]])[0])


def mainshock(building, number, level):
    """Scaled twice towards that drift. Gives its Sa, the motion and its run."""
    sa, unit = 0.5, _unit(building, RECORDS[number])
    for _ in range(2):
        sa *= float(np.clip((level / _peak(_run(building, unit.scaled(sa)))) ** 0.7, 0.6, 2.0))
    return sa, unit.scaled(sa), _run(building, unit.scaled(sa))


def capacity(stands, guess):
    """To 4 %."""
    low, high = (guess, None) if stands(guess) else (None, guess)
    while not (low and high and high / low < 1.08):
        level = math.sqrt(low * high) if low and high else 1.3 * low if low else high / 1.3
        low, high = (level, high) if stands(level) else (low, level)
        if not low and high < 0.01:
            return high
    return math.sqrt(low * high)


def case(building, number, level):
    """The survey's peak drift, and its collapse capacity, over those of the building that was shaken."""
    sa, main, first = mainshock(building, number, level)
    if first.status != "completed":
        return None
    survey, after = first.survey(1), _unit(building, RECORDS[(number + 1) % len(RECORDS)])

    def shaken(sa):
        return _peak(_run(building, main, after.scaled(sa)))

    def surveyed(sa):
        return _peak(_run(building, after.scaled(sa), survey=survey))

    row = {"building": building.name, "mainshock": _peak(first), "survey": repr(survey)}
    drifts = np.minimum([surveyed(0.8 * sa), shaken(0.8 * sa)], 0.1)
    row |= {"shaken": drifts[1], "drift": drifts[0] / drifts[1] if drifts.min() < 0.1 else math.nan}
    own = capacity(lambda level: shaken(level) < math.inf, 2 * sa)
    return row | {"capacity": capacity(lambda level: surveyed(level) < math.inf, 0.96 * own) / own}
