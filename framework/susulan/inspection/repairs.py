"""Repairs of a damaged building, each as a building and a survey that say what has been done."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from susulan.base.errors import InputError
from susulan.building import Building
from susulan.building.building import as_building
from susulan.building.found import FRAME, items_of
from susulan.building.parts import Member
from susulan.building.placed import component_types
from susulan.building.plan import TOLERANCE, direction, overlap
from susulan.building.survey import CLASSES, Survey

USUAL = ("bracing", "epoxy", "wraps", "jackets")
Repair = tuple[Building, Survey]
_WRAP = {"plies": 3, "thickness": 0.167, "strength": 3400, "E": 230_000}  # a common carbon sheet
_JACKET = {"thickness": 75, "bars": "8D13", "ties": "D10-100", "fc": 25, "fy": 420}


def repairs_of(building: Building, survey: Survey, classes: Mapping[str, int], wanted: Any) -> dict[str, Repair]:
    """`wanted` is True, some of `USUAL`, or variants by name. Each variant gets the repair with epoxy too."""
    if isinstance(wanted, bool) or wanted is None:
        wanted = USUAL if wanted else ()
    wanted = wanted if isinstance(wanted, Mapping) else dict.fromkeys([wanted] if isinstance(wanted, str) else wanted)
    taken, found = {name: CLASSES[level] for name, level in classes.items()}, {}
    survey = replace(survey, members=taken, periods={}, periods_before={})
    for name, variant in wanted.items():
        if variant is None and name not in USUAL:
            raise InputError(f"repairs: choose among {', '.join(USUAL)}, or give {name!r:.40} a building of your own.")
        variant = _usual(building, classes, name) if variant is None else variant
        changed = building.modified(variant) if isinstance(variant, Mapping) else as_building(variant)
        patched = name != "bracing" or wanted[name] is not None
        found[str(name)] = changed, _mended(building, changed, survey, classes, patched)
    return found


def _mended(old: Building, new: Building, survey: Survey, classes: Mapping[str, int], patched: bool) -> Survey:
    """A column of class V stays on props unless it gets a jacket. Masonry from class III is rebuilt."""
    before = {member.name: member.profile.jacket for member in old.members}
    jacketed = {one.name for one in new.members if one.profile.jacket and not before.get(one.name)}
    repairs, kept = {}, {item.name for item in items_of(new)}
    for name, kind, _ in items_of(old):
        if name in jacketed:
            repairs[name] = "jacket"
        elif kind == "column" and classes[name] == 5:
            repairs[name] = "props"
        elif patched and classes[name] >= (5 if kind in FRAME else 3):
            repairs[name] = "rebuilt"
        elif patched and kind in FRAME and classes[name] >= 2:
            repairs[name] = "epoxy"
    added = dict.fromkeys(kept - set(classes), "none")
    own: dict[str, Mapping[str, Any]] = {
        "members": {**survey.members, **added},
        "repairs": repairs | dict(survey.repairs),
    }
    own |= {"cracks": survey.cracks, "failures": survey.failures}
    tables: dict[str, Any] = {key: {k: v for k, v in table.items() if k in kept} for key, table in own.items()}
    return replace(survey, **tables)


def _usual(building: Building, classes: Mapping[str, int], name: str) -> dict[str, Any]:
    """The changes to the building's file. They go in the worst damaged story, and in those below it."""
    upright = [member for member in building.members if member.kind == "column"]
    frame = [item for item in items_of(building) if item.kind in FRAME]
    worst = max(classes[item.name] for item in frame)
    top = max((item.story for item in frame if classes[item.name] >= min(worst, 3) > 0), default=1)
    columns = [one for one in upright if one.story <= top and one.profile.bars and not one.profile.limbs]
    brace = next(one.about for one in component_types() if one.about.emergency)
    tables = {
        "bracing": (brace.key, [dict(brace.emergency) | _place(beam, "bays") for beam in _outer_bays(building, top)]),
        "wraps": ("wraps", [_WRAP | _place(column, "columns") for column in columns]),
        "jackets": ("jackets", [_JACKET | _place(column, "columns") for column in columns]),
    }
    key, added = tables.get(name, ("", []))
    return {key: [*building.to_dict().get(key, ()), *added]} if added else {}


def _place(member: Member, key: str) -> dict[str, Any]:
    return {key: member.name.split(":")[1], "stories": member.story}


def _outer_bays(building: Building, top: int) -> list[Member]:
    """The beam over one bay of the first line, and of the last, each way and in each story."""
    columns = {(one.story, one.start) for one in building.members if one.kind == "column"}
    walls = [one for one in building.members if one.kind == "wall"]
    bays = [
        beam
        for beam in building.members
        if beam.kind == "beam" and beam.name.count(":") == 2
        if all((beam.story, end) in columns for end in beam.line)
        if abs(beam.elevations[0] - building.stories[beam.story - 1].elevation) < TOLERANCE
        if not any(wall.story == beam.story and overlap(wall.line, beam.line) > TOLERANCE for wall in walls)
    ]
    chosen: dict[str, Member] = {}
    for story, axis in ((story, axis) for story in range(1, top + 1) for axis in (0, 1)):
        along = [beam for beam in bays if beam.story == story and abs(direction(beam.line)[axis]) > 0.7]
        for pick in (min, max) if along else ():
            beam = pick(along, key=lambda one, across=1 - axis: one.start[across])  # type: ignore[misc]
            chosen[beam.name] = beam
    return list(chosen.values())
