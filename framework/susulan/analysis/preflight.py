"""What is checked before OpenSees is started: it would crash on some of it, and pass over the rest."""

import math
from itertools import accumulate

import numpy as np

from susulan.base.arrays import Array
from susulan.base.errors import AnalysisError, InputError
from susulan.building import Building
from susulan.building.blocks import split_floors
from susulan.building.imported import import_notes
from susulan.building.stages import Retrofits, stage
from susulan.components import kinds
from susulan.frame import Frame
from susulan.frame.loads import take_off
from susulan.frame.spans import end_shares, span_overload
from susulan.linear import Modes, find_modes
from susulan.linear.structure import Structure, bare_structure
from susulan.notes import Note
from susulan.sections.strength import axial_limits

_HEAVY = 0.6  # of Ag f'c
_FOLDS = 4.0  # times what a span can carry. Short of that, its slab may be what holds it up
_SAG = 0.3  # m
_SAGGING_SHARE = 0.7


def preflight(building: Building, frame: Frame, model: str, judged: bool = True) -> tuple[Modes, list[Note]]:
    """The elastic modes, and any warnings. A model that is only reproduced, and not `judged`, may be any shape."""
    gravity = bare_structure(frame).under_gravity(1.0, frame.modeling.live_factor)
    compression = np.where([element.vertical for element in frame.elements], gravity.end_forces[0, :, 0], 0.0)
    notes = (building_notes(building) if judged else []) + _sagging(frame, gravity.joints[0])
    if model != "elastic":
        _require_bars(frame, model)
        forces = compression.tolist()
        notes += assumed_note(building) + _check_columns(frame, forces) + _check_spans(frame) + _slender(frame, forces)
        notes += [note for kind in kinds() for note in kind.warnings(frame, forces)]
    return find_modes(Structure(frame, compression if frame.modeling.p_delta else None)), notes


def building_notes(building: Building) -> list[Note]:
    """What any analysis that judges a building must say of it. Blocks that stand apart are refused."""
    notes = [Note("own_axes", angle=math.degrees(building._turn))] if building._turn else []
    if split := split_floors(building):
        notes.append(Note("floor_in_parts", stories=list(map(str, split))))
    return notes + _slab_note(building) + import_notes(building)


def _slab_note(building: Building) -> list[Note]:
    """A story whose mass is entered is taken to have its slab in that mass."""
    bare = [
        str(story.number)
        for story in building.stories
        if not (story.mass or story.slab or any(slab.thickness for slab in story.slabs))
    ]
    return [Note("floor_without_slab", stories=bare)] if bare else []


def assumed_note(building: Building) -> list[Note]:
    count = sum(member.profile.assumed for member in building.members)
    return [Note("bars_assumed", count=count, total=len(building.members))] if count else []


def weight_notes(building: Building, retrofits: Retrofits) -> list[Note]:
    """A run keeps the weight that it began with."""
    stages = list(accumulate(retrofits, lambda before, retrofit: stage(before, *retrofit), initial=building))
    weights = [sum(w.load.dead for floor in take_off(one)[1:] for w in floor) for one in stages] if retrofits else [1]
    change = max((weight / weights[0] - 1 for weight in weights), key=abs)
    return [Note("retrofit_weight", percent=100 * change)] if abs(change) > 0.02 else []


def _sagging(frame: Frame, moved: Array) -> list[Note]:
    """A released end keeps a trace of stiffness, so what hangs on one alone sags far and does not fall."""
    names = [element.name for element in frame.elements if -moved[[element.i, element.j], 2].min() > _SAG]
    return [Note("gravity_sags", members=list(dict.fromkeys(names)), sag=_SAG)] if names else []


def _require_bars(frame: Frame, model: str) -> None:
    profiles = {element.profile for element in frame.elements if element.kind != "link"}
    if bare := sorted({p.name for p in profiles if not (p.bars or p.hinge or p.elastic)}):
        raise InputError(
            f"{frame.name}: the {model} model needs reinforcement, and these have none: {', '.join(bare)}. "
            'Give them bars and ties, or a hinge, or use model="elastic".'
        )


def _check_columns(frame: Frame, compression: list[float]) -> list[Note]:
    heavy = []
    for element, force in zip(frame.elements, compression, strict=True):
        profile = element.profile
        if element.vertical and profile.bars:
            tension, squash = axial_limits(profile)
            if not 0.95 * tension < force < 0.95 * squash:
                raise AnalysisError(
                    f"{frame.name} fails under gravity: {element.name} carries {force:.0f} kN, and its strength "
                    f"is {squash if force > 0 else tension:.0f} kN. Check the masses (in t) and the sizes (in mm)."
                )
            if force > _HEAVY * profile.area * profile.materials.fc:
                heavy.append(element.name)
    return [Note("gravity_heavy", members=heavy, share=_HEAVY)] if heavy else []


def _slender(frame: Frame, compression: list[float]) -> list[Note]:
    """ACI 318-14 6.6.4 magnifies even double curvature past 0.45 of Euler's load, with EI = 0.4 Ec Ig."""
    found = []
    for index, (element, force) in enumerate(zip(frame.elements, compression, strict=True)):
        rigidity = 0.4 * element.profile.materials.E * min(element.profile.inertia)
        if element.kind == "column" and force > 0.45 * math.pi**2 * rigidity / frame.span_length(index) ** 2:
            found.append(element.name)
    return [Note("columns_slender", members=found)] if found else []


def _check_spans(frame: Frame) -> list[Note]:
    """Beams have hinges only at their ends, so the model itself would never show a span giving way."""
    overloads = [span_overload(frame, index) for index in range(len(frame.elements))]
    order = sorted(range(len(overloads)), key=lambda index: -overloads[index])
    worst, name = overloads[order[0]], frame.elements[order[0]].name
    if worst > _FOLDS:
        raise AnalysisError(
            f"{frame.name} fails under gravity: {name} carries {worst:.1f} times the load that would fold it. "
            "Check the masses (in t), the spans and its bars."
        )
    if worst > 1:
        weak = [frame.elements[index].name for index in order if overloads[index] > 1]
        return [Note("span_overloaded", times=worst, members=weak)]
    if frame.modeling.span_hinges:
        return []
    early = [k for k in order if min(end_shares(frame, k, end)[0] for end in (0, 1)) < _SAGGING_SHARE]
    return [Note("span_hinges", members=[frame.elements[k].name for k in early])] if early else []
