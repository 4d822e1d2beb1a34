"""The redundancy factor of SNI 1726:2019, 7.3.4."""

from collections.abc import Set

import numpy as np
import pandas as pd

from susulan.analysis import static_cases as cases
from susulan.base.arrays import Array
from susulan.checks import capacity, geometry
from susulan.checks.model import CheckedModel, Lateral
from susulan.checks.rows import NOT_EVALUATED, CheckRow
from susulan.checks.strength import Strength, resists, story_sums
from susulan.codes.sni1726_2019 import limits
from susulan.codes.sni1726_2019.forces import ACCIDENTAL_ECCENTRICITY
from susulan.codes.sni1726_2019.irregularities import TYPES
from susulan.linear.effects import plan_sizes, story_motions, torsion_ratio
from susulan.notes import Note

_MOST_BEAMS = 24  # each costs an analysis, so a tower tries only its likeliest


def story_tests(model: CheckedModel, lateral: Lateral, strength: Strength) -> pd.DataFrame:
    """Both conditions of 7.3.4.2, which count in the stories that carry over 35 % of the base shear."""
    shear = (lateral.modal if model.dynamic else lateral.static).shear[:, lateral.axis]
    tested, removable = shear > limits.TESTED_SHEAR * shear[0], _removable(model, lateral)
    return pd.DataFrame(
        {
            "direction": "xy"[lateral.axis],
            "story": np.arange(1, len(shear) + 1),
            "shear_ratio": shear / shear[0],
            "tested": tested,
            "strength_loss": _strength_loss(model, lateral, strength, removable),
            "torsion_ratio": _torsion_after_removal(model, lateral, removable, tested),
            "perimeter_bays": geometry.perimeter_bays(model.building, lateral.axis, lateral.system.kind != "wall"),
        }
    )


def factor(model: CheckedModel, axis: int, category: str, found: Set[str], tests: pd.DataFrame) -> CheckRow:
    """Its value is the rho that is used, and its limit the least that the code is shown to allow."""
    least, reason, certain = _least(model, category, found, tests[tests["tested"]])
    used = model.options.rho or least
    ruling = NOT_EVALUATED if used < least and not certain else ""
    return CheckRow("redundancy", "7.3.4", used, "min", least, axis, note=reason, ruling=ruling)


def _least(model: CheckedModel, category: str, found: Set[str], tested: pd.DataFrame) -> tuple[float, str, bool]:
    if category in "ABC":
        return 1.0, Note("check_category", category=category), True
    if "H1b" in found:
        return limits.REDUNDANCY, "extreme torsion", True
    if not model.frame.moves[2]:
        return limits.REDUNDANCY, "a plane frame cannot show redundancy", False
    if not any(kind[0] == "H" for kind in found) and (tested["perimeter_bays"] >= limits.PERIMETER_BAYS).all():
        return 1.0, "regular in plan, with two perimeter bays a side", True
    loss, twists = tested["strength_loss"], (tested["torsion_ratio"] > TYPES["H1b"].limit).any()
    if twists or (loss > limits.STRENGTH_LOSS).any():
        return limits.REDUNDANCY, f"losing one member {'brings extreme torsion' if twists else 'costs over 33 %'}", True
    if loss.isna().any():
        return limits.REDUNDANCY, "members without bars have no strength to compare", False
    return 1.0, "any one member can be lost", True


def _removable(model: CheckedModel, lateral: Lateral) -> dict[str, list[list[int]]]:
    """Table 15, by story: every beam of a moment frame, and the walls that are taller than long."""
    frame, found = model.frame, {}
    for kind in ("wall",) if lateral.system.kind == "wall" else ("wall", "beam"):
        found[kind] = [list[int]() for _ in frame.floors]
        for index in np.flatnonzero(resists(frame, kind, lateral.axis)).tolist():
            element = frame.elements[index]
            framed = kind == "beam" and frame.reaches_floor(element) and not all(element.pinned)
            if framed or (kind == "wall" and frame.lengths[index] > element.profile.depth):
                found[kind][element.story - 1].append(index)
    return found


def _strength_loss(
    model: CheckedModel, lateral: Lateral, strength: Strength, removable: dict[str, list[list[int]]]
) -> Array:
    """A beam takes with it the share of the columns' strength that it has of its floor's beams."""
    beams = capacity.beam_strengths(model.frame, factored=False)[:, ::2].sum(axis=(1, 2))
    floors = story_sums(model.frame, beams, "beam", lateral.axis)
    lost = np.array([strength.elements[own].max(initial=0.0) for own in removable["wall"]])
    if "beam" not in removable:
        return cases.share(lost, strength.walls)
    # Columns that no beam joins are not a moment frame, and cannot claim its redundancy.
    shares = np.array(
        [beams[own].max() / total if own else 1.0 for own, total in zip(removable["beam"], floors, strict=True)]
    )
    return cases.share(np.maximum(lost, shares * strength.columns), strength.columns + strength.walls)


def _torsion_after_removal(
    model: CheckedModel, lateral: Lateral, removable: dict[str, list[list[int]]], tested: Array
) -> Array:
    """The building's worst torsion ratio, once a story has lost a beam or a wall."""
    frame, axis, ratios = model.frame, lateral.axis, np.full(len(tested), np.nan)
    if not frame.moves[2]:
        return ratios
    if chosen := _most_missed(model, lateral, removable, tested):
        forces = cases.along(lateral.code.forces, axis)
        torques = cases.eccentric_torques(frame, lateral.code.forces, axis, ACCIDENTAL_ECCENTRICITY)
        moved = model.structure.floors_without(chosen, np.array([forces + torques, forces - torques]))
        worst = torsion_ratio(story_motions(frame, moved)[1], axis).max(axis=(1, 2))
        np.fmax.at(ratios, [frame.elements[index].story - 1 for index in chosen], worst)
    return ratios


def _most_missed(
    model: CheckedModel, lateral: Lateral, removable: dict[str, list[list[int]]], tested: Array
) -> list[int]:
    """In each story, the beam and the wall on either side whose end moments do most to stop it turning."""
    frame, axis, chosen = model.frame, lateral.axis, set[int]()
    moments = np.abs(lateral.static.members[..., 5]).sum(axis=1)
    lines = frame.positions[[element.i for element in frame.elements], 1 - axis]
    twist = torsion_ratio(lateral.static.drift, axis)
    couples = lateral.static.shear[:, axis] * model.heights * plan_sizes(frame)[:, 1 - axis].max()
    for kind, stories in removable.items():
        risks: dict[int, float] = {}
        for story in (story for story in np.flatnonzero(tested) if stories[story]):
            own = np.array(stories[story])
            leverage = moments[own] * (lines[own] - frame.floors[story].centre[1 - axis]) / couples[story]
            risks |= {int(own[k]): twist[story] + abs(leverage[k]) for k in (leverage.argmin(), leverage.argmax())}
        chosen.update(sorted(risks, key=risks.__getitem__, reverse=True)[: _MOST_BEAMS if kind == "beam" else None])
    return sorted(chosen)
