"""The shear strength of a frame's columns, walls and beams."""

from collections.abc import Mapping, Sequence

import numpy as np

from susulan.base.arrays import Array
from susulan.components.base import Answers
from susulan.components.members.member import END_MOMENTS, LocalForces
from susulan.components.model import NonlinearModel
from susulan.components.parts import Query, end_forces
from susulan.frame.data import Frame
from susulan.sections.backbone import yield_stiffness_ratio
from susulan.sections.shear import beam_shear_strength, column_shear_strength, ductility_factor, wall_shear_strength
from susulan.sections.strength import nominal_moment

_CRACKED_BEAM = 0.3  # of its gross EI: ASCE 41-17 Table 10-5


def shear_strengths(frame: Frame, indices: Sequence[int], axial: Sequence[float]) -> Array:
    """Along local y and z. Infinite where it is not checked: with no bars, and across a wall."""
    strengths = np.full((len(indices), 2), np.inf)
    for row, index in zip(strengths, indices, strict=True):
        element = frame.elements[index]
        if element.profile.bars and element.kind == "wall":
            row[0] = wall_shear_strength(element.profile, frame.wall_levels(index)[1] - frame.wall_levels(index)[0])
        elif element.profile.bars:
            row[:] = [column_shear_strength(element.profile, axial[index], frame.shear_span(index), k) for k in (0, 1)]
    return strengths


def yield_rotations(frame: Frame, indices: Sequence[int], axial: Sequence[float]) -> Array:
    """Each column's chord rotation at yield, the smaller of its two. Infinite for what loses no shear strength."""
    rotations = np.full(len(indices), np.inf)
    for slot, index in enumerate(indices):
        profile = frame.elements[index].profile
        if profile.bars and profile.kind == "column":
            span = frame.shear_span(index)
            rigidity = [profile.materials.E * yield_stiffness_ratio(profile, axial[index], span, k) for k in (0, 1)]
            curvatures = [
                nominal_moment(profile, axial[index], 90.0 * k) / (rigidity[k] * profile.inertia[k]) for k in (0, 1)
            ]
            rotations[slot] = max(min(curvatures) * span / 3, 1e-4)
    return rotations


class ShearGauge:
    """The shear, from its end moments, in each column and wall that has no shear spring."""

    def __init__(self, model: NonlinearModel) -> None:
        watched = [member for member in model.members if member.element.vertical and not member.parameters]
        forces = [end_forces(member.elements[0]) for member in watched]
        self.queries: Mapping[str, Sequence[Query]] = {"forces": forces} if watched else {}
        self._local = LocalForces(watched) if watched else None
        self._lengths = np.array([member.length for member in watched])

    def read(self, now: Answers) -> Array:
        """(step, member, [along y, along z])"""
        if not self._local:
            return np.zeros((0, 0, 2))
        return np.asarray(self._local(now["forces"])[:, :, END_MOMENTS].sum(axis=2) / self._lengths[:, None])


class BeamShear:
    """The shear in beams, by statics from their end moments and their load, against their strength."""

    def __init__(self, frame: Frame, indices: Sequence[int]) -> None:
        own = [
            (frame, k) if (drawn := frame.elements[k].most_sheared) is None else (frame.whole, drawn) for k in indices
        ]
        rows = np.reshape([_beam_constants(whole or frame, index) for whole, index in own], (-1, 5))
        self._length, self._load, self._at_ends, self._in_middle, self._yield_rotation = rows.T

    def read(self, moments: Array, plastic: Array) -> tuple[Array, Array]:
        """The shear and its ratio, from the bending moments (step, beam, end) and the peak plastic rotations."""
        shear = np.abs(moments[..., 1] - moments[..., 0]) / self._length + self._load / 2
        at_ends = shear / (self._at_ends * ductility_factor(1 + plastic / self._yield_rotation))
        # The middle half has shed an eighth of the load, or more if that is not a triangle.
        return shear, np.maximum(at_ends, (shear - self._load / 8) / self._in_middle)


def _beam_constants(frame: Frame, index: int) -> tuple[float, ...]:
    beam, length = frame.elements[index], float(frame.lengths[index])
    profile, load = beam.profile, (beam.whole_load + beam.added_shear * 2).factored(1, frame.modeling.live_factor)
    if not profile.bars:
        return length, load, np.inf, np.inf, np.inf
    first, middle, last = (
        wall_shear_strength(part, frame.span_length(index)) if beam.coupling else beam_shear_strength(part)
        for part in profile.stretches
    )
    moment = max(nominal_moment(profile, 0.0, way) for way in (0.0, 180.0))
    rigidity = _CRACKED_BEAM * profile.materials.E * profile.inertia[0]
    # With bars that slip and shear that deforms, not even a stub yields at under half a per cent.
    return length, load, min(first, last), middle, max(moment / rigidity * frame.shear_span(index) / 3, 0.005)
