"""Moment-curvature analysis of a section, on a fine mesh of fibers."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from susulan.base.arrays import Array
from susulan.base.errors import InputError
from susulan.building.flanged import apart
from susulan.building.parts import Profile
from susulan.sections import materials
from susulan.sections.materials import Concrete
from susulan.sections.strength import outline

if TYPE_CHECKING:
    import pandas as pd

_ONSET_STRAIN = 0.003  # of concrete; a section yields when this or a bar's yield strain is reached
_BAR_RUPTURE = 0.06  # 0.6 to 0.7 of the strain at fu, as is usual for bars under cycles


@dataclass(frozen=True, eq=False)
class MomentCurvature:
    """`table` has curvature (1/m), moment (kN m) about the bending axis, and the extreme strains."""

    table: "pd.DataFrame"
    axial: float
    angle: float
    yield_curvature: float  # the first bar yields in tension, or the concrete reaches 0.003
    yield_moment: float
    ultimate_curvature: float
    limit: str  # what ends the curve

    @property
    def peak_moment(self) -> float:
        return float(self.table["moment"].max())

    @property
    def ductility(self) -> float:
        return self.ultimate_curvature / self.yield_curvature


class _Mesh:
    """Fibers by their distance from the bending axis, towards the compressed side."""

    def __init__(self, profile: Profile, angle: float, fineness: int) -> None:
        self.profile = profile
        self.cores = materials.cores(profile)
        toward = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
        counts = [max(1, round(fineness * abs(part))) for part in toward]
        y_edges = [core.y + side * core.depth / 2 for core in self.cores for side in (-1, 1)]
        z_edges = [side * core.width / 2 for core in self.cores[:1] for side in (-1, 1)]
        (y, dy), (z, dz) = (_strips(profile.depth, y_edges, counts[0]), _strips(profile.width, z_edges, counts[1]))
        cells, cell_areas = np.column_stack([np.repeat(y, len(z)), np.tile(z, len(y))]), np.outer(dy, dz).ravel()
        if profile.circular:
            cells, cell_areas = _rings(profile.depth, self.cores[0].depth, fineness)
        if profile.limbs:
            cells, cell_areas = _limb_cells(profile, fineness)
        self.grades = np.array([bar.grade for bar in profile.bars])
        bars = np.array([(bar.y, bar.z) for bar in profile.bars])
        self.bar_levels, self.bar_areas = bars @ toward, np.array([bar.area for bar in profile.bars])
        points = np.vstack([cells, bars])
        areas = np.concatenate([cell_areas, -self.bar_areas])  # bars displace concrete
        inside = np.zeros(len(points), dtype=bool)
        for core in self.cores:
            inside |= (np.abs(points - (core.y, 0)) < (core.depth / 2, core.width / 2)).all(axis=1)
        if profile.circular:
            inside &= np.hypot(*points.T) < self.cores[0].depth / 2
        if profile.limbs:
            limbs = np.array(profile.limbs)[:, None]
            inside = (np.abs(points - limbs[..., :2]) < limbs[..., 2:] / 2 - profile.cover).all(axis=-1).any(axis=0)
        groups: list[tuple[Concrete, np.ndarray]] = [(materials.unconfined(profile.materials), ~inside)]
        groups += [(core.concrete, inside) for core in self.cores[:1]]
        self.concrete = [(law, points[chosen] @ toward, areas[chosen]) for law, chosen in groups]
        self.edge = float(np.abs(toward) @ (profile.depth, profile.width) / 2)
        reaches = [np.abs(toward) @ (abs(core.y) + core.depth / 2, core.width / 2) for core in self.cores]
        self.core_edge = float(max(reaches, default=self.edge))
        if profile.circular:
            self.edge, self.core_edge = profile.depth / 2, self.cores[0].depth / 2
        if profile.limbs:
            self.edge = float((outline(profile) @ toward).max())
            self.core_edge = self.edge - profile.cover * float(np.abs(toward).sum())

    def forces(self, strain: Array, curvature: Array) -> tuple[Array, Array]:
        """Compression and moment for each pair of a strain at the centre and a curvature."""
        bar_strains = strain[:, None] + curvature[:, None] * self.bar_levels
        forces = (
            materials.steel_stress(self.profile.materials, bar_strains / self.grades) * self.grades * self.bar_areas
        )
        axial, moment = forces.sum(axis=1), forces @ self.bar_levels
        for law, levels, areas in self.concrete:
            forces = law.stress(strain[:, None] + curvature[:, None] * levels) * areas
            axial, moment = axial + forces.sum(axis=1), moment + forces @ levels
        return axial, moment

    def balance(self, axial: float, curvature: Array) -> Array:
        """The least strain at the centre that carries `axial`; NaN where none does."""
        low = -curvature * self.edge - 0.01
        high = np.full_like(low, np.nan)
        for step in np.linspace(0, 1, 17):  # strength falls again past the peak, so walk up to the first root
            trial = curvature * self.edge * (2 * step - 1) + 0.004 * step
            enough, open_ = self.forces(trial, curvature)[0] >= axial, np.isnan(high)
            low, high = np.where(open_ & ~enough, trial, low), np.where(open_ & enough, trial, high)
        found = ~np.isnan(high)
        high = np.where(found, high, low)
        for _ in range(22):
            middle = (low + high) / 2
            enough = self.forces(middle, curvature)[0] >= axial
            low, high = np.where(enough, low, middle), np.where(enough, middle, high)
        return np.where(found, (low + high) / 2, np.nan)

    def curve(self, axial: float, curvature: Array) -> dict[str, Array]:
        strain = self.balance(axial, curvature)
        return {
            "curvature": curvature,
            "moment": self.forces(strain, curvature)[1],
            "concrete_strain": strain + curvature * self.edge,
            "core_strain": strain + curvature * self.core_edge,
            "steel_strain": -(strain + curvature * self.bar_levels.min()),
        }

    def first_yield(self, axial: float) -> tuple[float, float]:
        own = self.profile.materials
        reach = (own.fy / own.Es + _ONSET_STRAIN) / (self.edge - self.bar_levels.min())
        curve = self.curve(axial, np.linspace(0, 1.05 * reach, 25))
        index = np.maximum(curve["steel_strain"] * own.Es / own.fy, curve["concrete_strain"] / _ONSET_STRAIN)
        known = ~np.isnan(index)
        if known.sum() < 3 or index[0] >= 1:
            raise InputError(f"Section {self.profile.name} cannot carry an axial force of {axial:.0f} kN.")
        past = np.flatnonzero(index >= 1)
        last = past[0] if len(past) else np.flatnonzero(known)[-1]
        # The moment has a corner at yield, so come at it along the two points before.
        a, b = (last - 2, last - 1) if len(past) and last >= 2 else (last - 1, last)
        share = min((1 - index[a]) / (index[b] - index[a]), last - a)
        curvature, moment = (v[a] + share * (v[b] - v[a]) for v in (curve["curvature"], curve["moment"]))
        return float(curvature), float(moment)


@lru_cache(maxsize=4096)
def first_yield(profile: Profile, axial: float, angle: float) -> tuple[float, float]:
    """The curvature and the moment at which the section yields."""
    return _Mesh(profile, angle, 24).first_yield(axial)


def moment_curvature(profile: Profile, axial: float, angle: float) -> MomentCurvature:
    import pandas as pd  # a worker needs only first_yield, and starts sooner without it

    mesh = _Mesh(profile, angle, 80 if angle % 90 == 0 else 45)
    curvature, moment = mesh.first_yield(axial)
    crushing = (mesh.cores[0].concrete if mesh.cores else materials.unconfined(profile.materials)).ultimate_strain
    reach = 1.05 * (crushing + _BAR_RUPTURE) / (mesh.core_edge - mesh.bar_levels.min())
    steps = np.concatenate([np.linspace(0, curvature, 12, endpoint=False), np.geomspace(curvature, reach, 110)])
    table = pd.DataFrame(mesh.curve(axial, steps))
    used = pd.DataFrame(
        {
            "the core crushes": table["core_strain"] / crushing,
            "a bar breaks": table["steel_strain"] / _BAR_RUPTURE,
            "the moment falls to 80 % of its peak": 5 * (1 - table["moment"] / table["moment"].cummax()),
        }
    )
    used.iloc[:12] = 0.0
    last = int(np.argmax((used >= 1).any(axis=1) | table["moment"].isna()))
    limit = "the axial force can no longer be carried"
    if np.isnan(table["moment"][last]):
        last -= 1
    else:
        shares = (1 - used.iloc[last - 1]) / (used.iloc[last] - used.iloc[last - 1])
        limit = shares[used.iloc[last] >= 1].idxmin()
        table.iloc[last] = table.iloc[last - 1] + shares[limit] * (table.iloc[last] - table.iloc[last - 1])
    table = table.iloc[: last + 1]
    return MomentCurvature(table, axial, angle, curvature, moment, float(table["curvature"].iloc[-1]), limit)


def _rings(diameter: float, core: float, fineness: int) -> tuple[Array, Array]:
    """The centres and the areas of cells of a circle."""
    radii, widths = _strips(diameter, [-core / 2, 0.0, core / 2], fineness // 2)
    radii, widths, count = radii[radii > 0], widths[radii > 0], 36
    angles = (np.arange(count) + 0.5) * 2 * np.pi / count
    centres = radii[:, None, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    return centres.reshape(-1, 2), np.repeat(2 * np.pi * radii * widths / count, count)


def _limb_cells(profile: Profile, fineness: int) -> tuple[Array, Array]:
    """The centres and the areas of cells of a T or an L."""
    centres, areas = [], []
    for y, z, depth, width in apart(profile.limbs):
        (along_y, dy), (along_z, dz) = (_strips(size, [], min(fineness, 30)) for size in (depth, width))
        centres.append(np.column_stack([np.repeat(y + along_y, len(dz)), np.tile(z + along_z, len(dy))]))
        areas.append(np.outer(dy, dz).ravel())
    return np.concatenate(centres), np.concatenate(areas)


def _strips(size: float, inner_edges: list[float], count: int) -> tuple[Array, Array]:
    bounds = sorted([-size / 2, *inner_edges, size / 2])
    cuts = [np.linspace(a, b, math.ceil(count * (b - a) / size), endpoint=False) for a, b in pairwise(bounds)]
    edges = np.append(np.concatenate(cuts), size / 2)
    return (edges[1:] + edges[:-1]) / 2, np.diff(edges)
