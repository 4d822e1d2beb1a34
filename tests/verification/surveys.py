"""Shake a building, survey it, start an intact one from that survey, and give both the same aftershock."""

import math

import numpy as np

import susulan as su
from benchmarks.frames import strongest
from examples import portal, quietly
from susulan.results.inspecting import _class_of
from verification import members

LEVELS = 0.01, 0.02, 0.03  # the drifts that the mainshocks aim at
HEAVY = "III", "IV", "V"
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


def first_drifts(building, number):
    """The drift of the first run that leaves a beam or a column in each of III to V, as a record is raised by 15 %."""
    unit, sa, found = _unit(building, RECORDS[number]), 0.3, {}
    while len(found) < 3 and (run := _run(building, unit.scaled(sa))).status == "completed":
        worst = {level for name, level in run.survey().members.items() if name[0] in "BC"}
        for k, level in enumerate(HEAVY):
            if worst & set(HEAVY[k:]):
                found.setdefault(level, _peak(run))
        sa *= 1.15
    return found


def column_class(data, row, drift):
    """A tested column's class in the model, through its own history as far as that drift. 1 stands for I or less."""
    moved = members.column_loop(data, row)[0]
    moved = moved[: np.argmax(abs(moved) >= 0.999 * drift * row.length_mm) + 1]
    protocol = np.append(moved[members.scorer(data).reversals(moved)], [moved[-1], 0.0]) / row.length_mm
    push = quietly(su.pushover, members.column(data, row), "x", protocol=protocol)
    hinges = push.hinges.rename(columns={"failure_step": "failure_time"}).dropna(subset="onset_step")
    hinges["damage_index"] = 0.0  # a push has none, so rotation and strength alone decide: the class can only be milder
    sheared = 3 if push.shear["onset_step"].notna().any() else 1
    levels = [sheared, *(_class_of(one, one.plastic_rotation) for one in hinges.itertuples())]
    return max(levels) if push.status == "completed" else 5
