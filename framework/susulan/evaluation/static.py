"""The nonlinear static procedure of ASCE 41-17 7.4.3, both ways on each axis."""

import math
from typing import Any

import numpy as np
import pandas as pd

from susulan.analysis.pushover import pushover
from susulan.building import Building
from susulan.capacity.evaluation import Performance, performance
from susulan.capacity.judging import judge_points
from susulan.components import build_frame
from susulan.evaluation.criteria import KEYS, Members, Response, asce41, ratios
from susulan.evaluation.hazards import Hazard
from susulan.evaluation.judged import STATIC, Judged, judged
from susulan.linear.modes import find_modes
from susulan.linear.structure import gravity_structure
from susulan.notes import Note
from susulan.results import Pushover

METHOD = "FEMA 440 coefficients"  # which ASCE 41 took over
_HIGHER_MODES = 1.3
_STEPS_TO_TARGET = 60


def ways_of(building: Building) -> list[str]:
    return [sign + axis for axis in build_frame(building).directions for sign in ("", "-")]


def static_procedure(
    building: Building, hazards: list[Hazard], members: Members, knowledge: float
) -> tuple[list[Judged], list[dict[str, Any]], list[Performance]]:
    """Its judgement of each hazard, a row for each target, and each push against each hazard."""
    pushes = [pushover(building, way, drop_to=0.6) for way in ways_of(building)]
    found, rows, cases = [], [], []
    for hazard in hazards:
        each, failures, doubts = [], list[Note](), list[Note]()
        for push in pushes:
            cases.append(case := performance(push, hazard.spectrum, hazard="design" if hazard.factor == 1 else "mce"))
            rows.append(row := _target(case, hazard))
            each.append(
                ratios(_at(push, row["roof_displacement"], doubts), members, asce41(hazard.objective, knowledge))
            )
            points = case.table.sort_values("method", key=lambda names: names != METHOD, kind="stable")
            own = judge_points(case.capacity, push, points, hazard.objective, "", case.warnings, hazard.sa(0.0))
            (failures if own.passed is False else doubts).extend(own.reasons)
            if not row["permitted"]:
                doubts.append(Note("static_not_permitted", direction=push.direction[-1].upper()))
        worst = pd.concat(each).groupby(KEYS).max()
        found.append(judged(hazard.name, hazard.objective.level.name, STATIC, worst, _one_of_each(failures), doubts))
    return found, rows, cases


def higher_mode_ratio(building: Building, hazard: Hazard, axis: str) -> float:
    """7.3.2.1: the largest story shear of all modes, by the root of their squares, over that of the first alone."""
    frame = build_frame(building)
    modes, way = find_modes(gravity_structure(frame)), "xy".index(axis)
    sa = np.array([hazard.sa(min(period, 10.0)) for period in modes.periods])
    forces = (sa * modes.participation[:, way])[:, None] * modes.shapes[..., way] * [one.mass for one in frame.floors]
    shears = forces[:, ::-1].cumsum(axis=1)
    first = np.abs(shears[modes.dominant(axis)])
    return float((np.linalg.norm(shears, axis=0)[first > 0] / first[first > 0]).max())


def _target(case: Performance, hazard: Hazard) -> dict[str, Any]:
    assert case.pushover
    own, push = case.coefficients[case.coefficients["method"] == METHOD], case.pushover
    working, point = dict(zip(own["name"], own["value"], strict=True)), case.point(METHOD)
    modes, most = higher_mode_ratio(push.building, hazard, push.direction[-1]), working.get("R_max", math.inf)
    return {
        "hazard": hazard.name,
        "direction": push.direction,
        "roof_displacement": float(point["roof_displacement"]),
        "base_shear": float(point["base_shear"]),
        "pushed_over_target": push.curve["roof_displacement"].max() / point["roof_displacement"],
        "strength_ratio": working["R"],
        "strength_ratio_limit": most,
        "higher_modes": modes,
        "permitted": bool(working["R"] <= most and modes <= _HIGHER_MODES),
    }


def _at(push: Pushover, target: float, doubts: list[Note]) -> Response:
    """The building is pushed again to just that far. One that has no target is taken at the end of its push."""
    if not math.isnan(target):
        drift = max(target / push.building.height, 1e-4)
        push = pushover(push.building, push.direction, target_drift=drift, drop_to=None, steps=_STEPS_TO_TARGET)
        if push.curve["roof_displacement"].max() < 0.99 * target:
            doubts.append(Note("push_too_short"))
    drifts = push.drifts.groupby("story")["corner_drift_ratio"].max()
    return Response(push.hinges, push.shear, push.supports, drifts)


def _one_of_each(notes: list[Note]) -> list[Note]:
    """Four pushes say much the same."""
    return list({note.code: note for note in reversed(notes)}.values())[::-1]
