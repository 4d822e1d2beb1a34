"""Nominal strength by the rectangular stress block (SNI 2847:2019 22.2, as ACI 318-14)."""

import math
from functools import lru_cache

import numpy as np
import shapely

from susulan.base.arrays import Array
from susulan.base.errors import InputError
from susulan.base.units import MPA
from susulan.building.parts import Block, Profile

_CRUSHING = 0.003
_CIRCLE_SIDES = 48


def block_depth_ratio(fc: float) -> float:
    return min(0.85, max(0.65, 0.85 - 0.05 * (fc / MPA - 28) / 7))


@lru_cache(maxsize=1024)
def axial_limits(profile: Profile) -> tuple[float, float]:
    """The strength in pure tension, which is negative, and in pure compression."""
    steel, own = sum(bar.area for bar in profile.bars), profile.materials
    pull = sum(bar.area * bar.grade * own.fy for bar in profile.bars)
    push = sum(bar.area * min(bar.grade * own.fy, _CRUSHING * own.Es) for bar in profile.bars)
    return -pull, 0.85 * own.fc * (profile.area - steel) + push


def outline(profile: Profile) -> Array:
    """The corners, anticlockwise. A circle is a polygon of equal area."""
    if flange := profile.flange:
        top, web = profile.depth / 2, profile.width / 2
        under, edge = top - flange.thickness, web + flange.overhang / 2
        half = [(-top, -web), (under, -web), (under, -edge), (top, -edge)]
        return np.array([*half, *((y, -z) for y, z in reversed(half))])
    if profile.limbs:
        return _round_limbs(profile.limbs)
    if not profile.circular:
        return np.array(
            [(y * profile.depth / 2, z * profile.width / 2) for y, z in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        )
    step = 2 * math.pi / _CIRCLE_SIDES
    angles, radius = step * np.arange(_CIRCLE_SIDES), profile.depth / 2 * math.sqrt(step / math.sin(step))
    return np.column_stack([radius * np.cos(angles), radius * np.sin(angles)])


@lru_cache(maxsize=256)
def _round_limbs(limbs: tuple[Block, ...]) -> Array:
    boxes = [shapely.box(y - a / 2, z - b / 2, y + a / 2, z + b / 2) for y, z, a, b in limbs]
    shape = shapely.geometry.polygon.orient(shapely.union_all(boxes, grid_size=1e-7).simplify(1e-6))
    return np.asarray(shapely.get_coordinates(shape)[:-1])


def block_forces(profile: Profile, depth: float, angle: float) -> tuple[float, float, float, float]:
    """Compression, the moments that compress +y and +z, and the largest bar strain in tension.

    `depth` is that of the neutral axis; `angle` points from local y to the compressed side.
    """
    own = profile.materials
    toward = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
    corners = outline(profile)
    top = (corners @ toward).max()
    block_edge = top - block_depth_ratio(own.fc) * depth
    bars = np.array([(bar.y, bar.z, bar.area, bar.diameter, bar.grade * own.fy) for bar in profile.bars])
    levels = bars[:, :2] @ toward
    strains = _CRUSHING * (levels - top + depth) / depth
    displaced = np.clip(0.5 + (levels - block_edge) / bars[:, 3], 0, 1)
    forces = (np.clip(own.Es * strains, -bars[:, 4], bars[:, 4]) - 0.85 * own.fc * displaced) * bars[:, 2]
    area, first_moments = _part_beyond(corners, toward, block_edge)
    moments = forces @ bars[:, :2] + 0.85 * own.fc * first_moments
    return (float(forces.sum() + 0.85 * own.fc * area), float(moments[0]), float(moments[1]), float(-strains.min()))


@lru_cache(maxsize=16384)
def nominal_state(profile: Profile, axial: float, angle: float) -> tuple[float, float, float]:
    """The two moments and the bar strain at nominal strength under `axial` compression."""
    tension, compression = axial_limits(profile)
    if not tension <= axial <= compression:
        raise InputError(
            f"Section {profile.name} carries from {tension:.0f} to {compression:.0f} kN, not {axial:.0f} kN. "
            "Give the axial force in kN, with compression positive."
        )
    from scipy.optimize import brentq  # slow to import, and no linear analysis needs it

    size = math.hypot(profile.depth, profile.width)

    def excess(logarithm: float) -> float:
        return block_forces(profile, size * math.exp(logarithm), angle)[0] - axial

    root = -20.0 if excess(-20) >= 0 else 12.0 if excess(12) <= 0 else brentq(excess, -20, 12, xtol=1e-7)
    return block_forces(profile, size * math.exp(root), angle)[1:]


@lru_cache(maxsize=16384)
def nominal_moment(profile: Profile, axial: float, angle: float) -> float:
    """About the bending axis. Zero where the axial force alone exhausts the section."""
    tension, compression = axial_limits(profile)
    if not tension < axial < compression:
        return 0.0
    about_z, about_y, _ = nominal_state(profile, axial, angle)
    return about_z * math.cos(math.radians(angle)) + about_y * math.sin(math.radians(angle))


def _part_beyond(corners: Array, toward: Array, edge: float) -> tuple[float, Array]:
    """The area and first moments of the part of a polygon past a line."""
    heights = corners @ toward - edge
    kept = []
    for k, (point, height) in enumerate(zip(corners, heights, strict=True)):
        before, height_before = corners[k - 1], heights[k - 1]
        if height * height_before < 0:
            kept.append(before + (point - before) * height_before / (height_before - height))
        if height >= 0:
            kept.append(point)
    points = np.array(kept)
    following = np.roll(points, -1, axis=0)
    cross = points[:, 0] * following[:, 1] - points[:, 1] * following[:, 0]
    return float(cross.sum() / 2), np.asarray(cross @ (points + following) / 6)


def rounded_axial(profile: Profile, axial: float, share: float = 0.005) -> float:
    """To a share of Ag f'c, so that like members share one section analysis."""
    step = share * profile.area * profile.materials.fc
    return round(axial / step) * step if step else axial
