"""A user's own hinges: rules are run here, so that no worker needs them, and materials are tried before the run."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from susulan.base.arrays import Array
from susulan.base.errors import InputError
from susulan.building import Building, schema
from susulan.building.axes import turned
from susulan.building.parts import Profile
from susulan.building.profiles import check_hinge
from susulan.building.rules import RULES, is_ours
from susulan.building.source import Source
from susulan.building.variants import plain
from susulan.components import build_frame
from susulan.components.hysteresis import users_material
from susulan.frame import Frame
from susulan.linear.structure import gravity_compression
from susulan.sections.backbone import Backbone
from susulan.sections.section import Section
from susulan.sections.strength import rounded_axial
from susulan.workers.process import WorkerLostError, stream

_ROTATIONS = np.geomspace(1e-8, 0.2, 600)
_YIELDED = 0.9  # the secant stiffness, over the first, at which a material is taken to have yielded
_TRACING_TIME = 60.0  # s


@dataclass(frozen=True, init=False)
class HingeSection(Section):
    """What a hinge rule is given: a `Section`, with these facts of the member that has it.

    Attributes:
        name: The section's.
        kind: "beam" or "column".
        depth: A beam's height, or a column's side along its local X, in m.
        width: The other side, in m.
        fc: In MPa.
        fy: In MPa.
        length: The member's, between any rigid ends, in m.
        axial: The compression under gravity, in kN.

    Example:
        def rule(section):
            strength = section.nominal_moment(section.axial)
    """

    name: str
    kind: str
    depth: float
    width: float
    fc: float
    fy: float
    length: float
    axial: float

    def __init__(self, profile: Profile, length: float, axial: float) -> None:
        sizes = {"depth": profile.depth, "width": profile.width, "length": length, "axial": axial}
        strengths = {"fc": profile.materials.fc / 1000, "fy": profile.materials.fy / 1000}
        vars(self).update(_profile=profile, name=profile.name, kind=profile.kind, **sizes, **strengths)

    @property
    def _key(self) -> str:
        """The same in every release for the same section, and different once anything that a rule sees is changed."""
        profile, ties = self._profile, self._profile.ties
        assert ties
        numbers = [self.depth, self.width, self.fc, self.fy, self.length, self.axial, profile.cover]
        numbers += [profile.materials.E, profile.materials.fu, profile.materials.tie_fy]
        numbers += [ties.diameter, ties.spacing, *ties.legs, *(v for b in profile.bars for v in (b.y, b.z, b.diameter))]
        text = " ".join([self.kind, *(f"{round(number, 6) + 0.0:.6g}" for number in numbers)])
        return f"{self.name} {hashlib.sha256(text.encode()).hexdigest()[:10]}".replace(".", "_")


def frame_with_laws(building: Building, model: str) -> tuple[Building, Frame]:
    """The building, whose file now holds what a user's rules gave, and its frame with those hinges."""
    frame = build_frame(building, "elastic" if model == "elastic" else "nonlinear")
    if model == "elastic":
        return building, frame
    if not (is_ours(frame.modeling.beam_hinge) and is_ours(frame.modeling.column_hinge)):
        building, frame = _apply_rules(building, frame)
    hinged = {end.hinge: end.name for element in frame.elements for end in element.profile.ends if end.hinge}
    traced = {}
    for hinge, name in hinged.items():
        for words in filter(None, (hinge.material, hinge.material_y)):
            with building._layout.source.at("sections", name, "hinge", "material"):
                traced[words] = _traced(words, repr(words))
    return building, replace(frame, traced=traced) if traced else frame


def _apply_rules(building: Building, frame: Frame) -> tuple[Building, Frame]:
    rules = {"beam": frame.modeling.beam_hinge, "column": frame.modeling.column_hinge}
    data, elements = building.to_dict(), list(frame.elements)
    laws: dict[str, dict[str, Any]] = {}
    hinges: dict[str, schema.Hinge] = {}

    def hinged(profile: Profile, rule: str, index: int, axial: float) -> Profile:
        section = HingeSection(profile, round(float(frame.lengths[index]), 6), rounded_axial(profile, axial))
        if (key := section._key) not in hinges:
            source = Source(f"{building.source}: the rule {rule!r}, for {elements[index].name}", "")
            laws.setdefault(rule, {})[key] = law = _law(rule, section, data.get("laws", {}), source)
            hinges[key] = _checked(law, profile, source)
        return replace(profile, hinge=hinges[key], end_j=profile.end_j and hinged(profile.end_j, rule, index, axial))

    for index, (element, axial) in enumerate(zip(frame.elements, gravity_compression(frame).tolist(), strict=True)):
        profile, rule = element.profile, rules.get(element.kind)
        if rule and not is_ours(rule) and profile.bars and not profile.hinge:
            elements[index] = replace(element, profile=hinged(profile, rule, index, axial))
    if laws and laws != data.get("laws"):
        with_laws = Building.from_dict(data | {"name": building.name, "laws": laws})
        building = turned(replace(with_laws, source=building.source), building._turn)
    return building, replace(frame, elements=tuple(elements))


def _law(rule: str, section: HingeSection, stored: Mapping[str, Any], source: Source) -> Any:
    if rule in RULES and (function := RULES[rule].function):
        law = function(section)
        if not isinstance(law, Mapping):
            raise InputError(f'{source.label}, gave {law!r:.60}. Return a dict, such as {{"moment": 120}}.')
        return {key: value for key, value in plain(law).items() if value is not None}
    if section._key not in stored.get(rule, {}):
        raise InputError(
            f"{source.label}: the file holds no law for this member as it now is. "
            "Register the rule with su.register_hinge_rule, so that it can give one."
        )
    return stored[rule][section._key]


def _checked(law: dict[str, Any], profile: Profile, source: Source) -> schema.Hinge:
    hinge = source.validate(law, schema.Hinge)
    with source.at():
        check_hinge(hinge, profile.kind)
    return hinge


@lru_cache(maxsize=1024)
def _traced(words: tuple[Any, ...], spelling: str) -> tuple[float, Backbone, Backbone]:
    """`spelling` keeps 1 and 1.0 apart in the cache, as OpenSees does."""
    job = stream("susulan.engine.tracing:trace", users_material(words), _ROTATIONS, timeout=_TRACING_TIME)
    try:
        curves = list(job)
    except WorkerLostError:  # OpenSees exits on some arguments
        curves = []
    if len(curves) < 2:
        raise InputError(
            f"OpenSees rejects the material {words[0]} with these {len(words) - 1} arguments. "
            "Check its name and its arguments in the OpenSeesPy manual, and leave out the tag."
        )
    slopes = [float(moments[0] / _ROTATIONS[0]) for moments in curves]
    if not (np.isfinite(curves).all() and min(slopes) > 0):
        raise InputError(f"the material {words[0]} must resist a small rotation both ways. Check its stiffness.")
    return slopes[0], _backbone(curves[0], slopes[0]), _backbone(curves[1], slopes[1])


def _backbone(moments: Array, stiffness: float) -> Backbone:
    """For the tables alone: the model has the material itself. One that never yields is given a far yield."""
    elastic = np.append(moments >= _YIELDED * stiffness * _ROTATIONS, False)
    first = min(int(elastic.argmin()), len(moments) - 1)
    strength, plastic = float(moments[: first + 1].max()), np.maximum.accumulate(_ROTATIONS - moments / stiffness)
    peak = first + int(moments[first:].argmax())
    if moments[-1] > 0.8 * moments[peak]:
        return Backbone((0.0,), (strength,))
    later = [k for k in range(max(peak, first + 1), len(moments)) if k == peak or moments[k] <= 0.8 * moments[peak]][:2]
    return Backbone((0.0, *(float(plastic[k]) for k in later)), (strength, *(float(moments[k]) for k in later)))
