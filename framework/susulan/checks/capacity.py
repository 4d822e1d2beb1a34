"""Flexural strength for many demands at once (SNI 2847:2019, 21.2.2 and 22.4)."""

import math
from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from susulan.base.arrays import Array
from susulan.building.parts import Profile
from susulan.building.slabs import with_flange
from susulan.frame.data import Frame
from susulan.sections.strength import axial_limits, block_forces, nominal_state

_PHI = (0.65, 0.9)  # compression-controlled with ties, and tension-controlled
_TENSION_CONTROLLED = 0.005
_AXIAL_CAP = 0.8  # of the squash load, with ties

_TURNS = np.linspace(0, np.pi / 2, 9)
_DEPTHS = np.concatenate([1.3 * np.linspace(0.01, 1, 40) ** 2, [1.6, 2.5, 10]])  # over the section's extent


def by_profile(frame: Frame, *kinds: str) -> dict[Profile, list[int]]:
    """The elements of these kinds that have bars, by section."""
    same: dict[int, list[int]] = defaultdict(list)  # by identity first, since a profile is slow to hash
    for index, element in enumerate(frame.elements):
        if element.kind in kinds and element.profile.bars:
            same[id(element.profile)].append(index)
    groups: dict[Profile, list[int]] = defaultdict(list)
    for indices in same.values():
        groups[frame.elements[indices[0]].profile] += indices
    return groups


def reduction(profile: Profile, strain: ArrayLike) -> Array:
    """Phi, from the largest bar strain in tension."""
    own = profile.materials
    yielding = min(own.fy / own.Es, 0.99 * _TENSION_CONTROLLED)
    return np.asarray(np.interp(np.asarray(strain, dtype=float), (yielding, _TENSION_CONTROLLED), _PHI))


def _probable(profile: Profile) -> Profile:
    """With its bars at 1.25 fy, which gives the probable moment Mpr (18.6.5.1)."""
    return replace(profile, materials=replace(profile.materials, fy=1.25 * profile.materials.fy))


def beam_strengths(frame: Frame, factored: bool, probable: bool = False, slab: bool = False) -> Array:
    """(element, [end i, middle, end j], [sagging, hogging]); NaN for all but beams with bars."""
    strengths = np.full((len(frame.elements), 3, 2), np.nan)
    for profile, indices in by_profile(frame, "beam").items():
        flanges = [frame.elements[index].flange if slab else None for index in indices]
        for flange in set(flanges):
            alike = [index for index, own in zip(indices, flanges, strict=True) if own == flange]
            strengths[alike] = [both_ways(part, factored, probable) for part in with_flange(profile, flange).stretches]
    return strengths


def both_ways(profile: Profile, factored: bool, probable: bool = False) -> Array:
    """A beam's sagging and hogging strengths."""
    section = _probable(profile) if probable else profile
    moments, _, strains = np.transpose([nominal_state(section, 0.0, angle) for angle in (0.0, 180.0)])
    return np.asarray(np.abs(moments) * (reduction(profile, strains) if factored else 1.0))


def in_sway(values: Array) -> Array:
    """From an array like `beam_strengths`'s to (sway, element, end): one end sags while the other hogs."""
    return np.array([values[:, [0, 2], [0, 1]], values[:, [0, 2], [1, 0]]])


def design_axial_limits(profile: Profile) -> tuple[float, float]:
    tension, squash = axial_limits(profile)
    return _PHI[1] * tension, _PHI[0] * _AXIAL_CAP * squash


def moment_strength(profile: Profile, axial: Array, moment_2: Array, moment_3: Array, factored: bool) -> Array:
    """The resultant moment that a column or wall takes at this axial force, in the direction of the two moments.

    Signs are ignored, so a section with unequal faces gets the strength of its weaker way.
    """
    axial, bearing = np.broadcast_arrays(axial, np.arctan2(np.abs(moment_2), np.abs(moment_3)))
    low, high = design_axial_limits(profile) if factored else axial_limits(profile)
    strengths = []
    for quadrant in _surface(profile):
        curves = quadrant[..., :3] * (reduction(profile, quadrant[..., 3:]) if factored else 1.0)
        strengths.append(_radius(curves, axial.ravel(), bearing.ravel()).reshape(axial.shape))
    return np.where((low < axial) & (axial < high), np.min(strengths, axis=0), 0.0)


def _radius(curves: Array, axial: Array, bearing: Array) -> Array:
    """Cut the (turn, depth, [P, M3, M2]) curves at each axial force, and follow each bearing to that contour."""
    forces = np.maximum.accumulate(curves[..., 0], axis=1)
    u, v = (np.array([np.interp(axial, p, m) for p, m in zip(forces, curves[..., k], strict=True)]) for k in (1, 2))
    edge, point = (np.arctan2(v, u)[1:-1] < bearing).sum(axis=0), np.arange(len(axial))
    u0, v0, u1, v1 = u[edge, point], v[edge, point], u[edge + 1, point], v[edge + 1, point]
    across = np.cos(bearing) * (v1 - v0) - np.sin(bearing) * (u1 - u0)
    return np.asarray(np.maximum(np.divide(u0 * v1 - u1 * v0, across, out=np.zeros(len(axial)), where=across > 0), 0))


@lru_cache(maxsize=512)
def _surface(profile: Profile) -> Array:
    """(quadrant, turn, depth, [P, M3, M2, bar strain]), each quadrant mirrored into the first."""
    layouts = {}
    for signs in ((1, 1), (-1, 1), (1, -1), (-1, -1)):
        bars = frozenset((round(bar.y * signs[0], 6), round(bar.z * signs[1], 6), bar.diameter) for bar in profile.bars)
        layouts[bars] = signs
    return np.array([[_curve(profile, turn, *signs) for turn in _TURNS] for signs in layouts.values()])


def _curve(profile: Profile, turn: float, sign_y: int, sign_z: int) -> Array:
    # Turned evenly on the section squeezed to a square, or a wall would get all its points about one axis.
    angle = math.atan2(sign_z * math.sin(turn) / profile.width, sign_y * math.cos(turn) / profile.depth)
    extent = profile.depth * abs(math.cos(angle)) + profile.width * abs(math.sin(angle))
    states = [block_forces(profile, extent * depth, math.degrees(angle)) for depth in _DEPTHS]
    return np.asarray(np.array(states) * (1, sign_y, sign_z, 1))


def sway_strengths(frame: Frame, axial: Array, axis: int, probable: bool = False) -> Array:
    """Nominal moments of columns and walls swaying along an axis, at the (element, ...) axial forces; else NaN."""
    strengths = np.full(axial.shape, np.nan)
    for profile, indices in by_profile(frame, "column", "wall").items():
        along_y, along_z = frame.axes[indices, 1:, axis].T.reshape(2, -1, *[1] * (axial.ndim - 1))
        section = _probable(profile) if probable else profile
        strengths[indices] = moment_strength(section, axial[indices], along_z, along_y, factored=False)
    return strengths
