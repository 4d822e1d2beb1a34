"""Member forces under the load combinations, and flexural demand over capacity."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from susulan.analysis.static_cases import member_ends
from susulan.base.arrays import Array, Mask
from susulan.building.parts import Profile, stretch_at
from susulan.checks import capacity
from susulan.checks.rows import CheckRow
from susulan.codes.sni1726_2019.combinations import Combination, combinations
from susulan.frame.data import Frame
from susulan.linear.effects import MEMBER_FORCES
from susulan.notes import Note

STATIONS = np.linspace(0, 1, 21)
_STRETCHES = [stretch_at(share) for share in STATIONS]
# A beam carries the uniform load that has its slab's fixed-end moments. A triangle sags this much more.
_SLAB_SAG = 16 / 15


@dataclass(frozen=True, eq=False)
class Seismic:
    """The member forces of one direction, each (element, end, 6). Modal peaks and torsion act either way."""

    signed: Array
    either_way: Array
    torsion: Array


@dataclass(frozen=True, eq=False)
class Demands:
    """Each force lies within `centre` plus or minus `spread`, both (combination, element, end, 6)."""

    combinations: list[Combination]
    centre: Array
    spread: Array

    @property
    def seismic(self) -> Mask:
        """Which combinations have an earthquake in them."""
        return np.array([any(combination.seismic) for combination in self.combinations])

    @property
    def low(self) -> Array:
        return self.centre - self.spread

    @property
    def high(self) -> Array:
        return self.centre + self.spread


def combined(combinations: list[Combination], gravity: Array, seismic: Mapping[int, Seismic]) -> Demands:
    centre = np.tensordot([(own.dead, own.live) for own in combinations], gravity, axes=1)
    spread, torsion = np.zeros_like(centre), np.zeros_like(centre)
    for axis, forces in seismic.items():
        factors = np.array([own.seismic[axis] for own in combinations]).reshape(-1, 1, 1, 1)
        centre += factors * forces.signed
        spread += np.abs(factors) * forces.either_way
        torsion = np.maximum(torsion, np.abs(factors) * forces.torsion)  # the masses shift one way at a time
    return Demands(combinations, centre, spread + torsion)


@dataclass(frozen=True, kw_only=True, eq=False)
class MemberLoading:
    """The forces of each load, from which those of any set of combinations follow."""

    sds: float
    rho: Mapping[int, float]  # by axis
    signed: bool
    gravity: Array
    seismic: Mapping[int, Seismic]

    @cached_property
    def demands(self) -> Demands:
        return self.amplified(vertical=1, rho=self.rho)

    def amplified(self, *, vertical: float, rho: Mapping[int, float]) -> Demands:
        """With a factor on the vertical earthquake, and other factors in place of the redundancy."""
        return combined(combinations(vertical * self.sds, dict(rho), signed=self.signed), self.gravity, self.seismic)


def combination_table(combinations: list[Combination]) -> pd.DataFrame:
    rows = [(own.name, own.dead, own.live, *own.seismic) for own in combinations]
    return pd.DataFrame(rows, columns=["combination", "dead", "live", "seismic_x", "seismic_y"])


def envelope(frame: Frame, demands: Demands) -> pd.DataFrame:
    extremes = np.stack([demands.low.min(axis=0), demands.high.max(axis=0)], axis=-1).reshape(-1, 12)
    names = [f"{force}_{side}" for force in MEMBER_FORCES for side in ("min", "max")]
    return member_ends(frame).join(pd.DataFrame(extremes, columns=names)).reset_index(drop=True)


def flexure(frame: Frame, demands: Demands) -> pd.DataFrame:
    """Each member at its worst place and combination. One without bars has no capacity and no ratio."""
    rows = [(element.name, element.kind, element.story, element.profile.name) for element in frame.elements]
    table = pd.DataFrame(rows, columns=["member", "kind", "story", "section"])
    worst = np.full((len(rows), 6), np.nan)
    for profile, indices in capacity.by_profile(frame, "column", "wall").items():
        worst[indices] = column_flexure(profile, demands, indices)
    if beams := [index for indices in capacity.by_profile(frame, "beam").values() for index in indices]:
        worst[beams] = _beams(frame, demands, beams)
    names = dict(enumerate(own.name for own in demands.combinations))
    table["combination"] = pd.Series(worst[:, 0]).map(names).fillna("")
    table[["station", "axial", "moment", "moment_capacity", "ratio"]] = worst[:, 1:]
    table["passed"] = (table["ratio"] <= 1).astype("boolean").mask(table["ratio"].isna())
    return table[table["kind"] != "link"].reset_index(drop=True)


def column_flexure(profile: Profile, demands: Demands, indices: list[int]) -> Array:
    """A row for each of these columns or walls, as `_worst` gives it: the ratio is last."""
    centre, spread = (values[:, indices].swapaxes(0, 1) for values in (demands.centre, demands.spread))
    axial = centre[..., :1] + spread[..., :1] * (-1, 1)
    about_2, about_3 = (np.abs(centre[..., k, None]) + spread[..., k, None] for k in (4, 5))
    strength = capacity.moment_strength(profile, axial, about_2, about_3, factored=True)
    moment, (tension, compression) = np.hypot(about_2, about_3), capacity.design_axial_limits(profile)
    # Past the axial strength nothing is left for bending, and the axial ratio stands alone.
    bending = np.where((tension < axial) & (axial < compression), moment / np.maximum(strength, 1e-9), 0.0)
    ratio = np.maximum(bending, np.maximum(axial / tension, axial / compression))
    return _worst(np.array([0.0, 1.0]), axial, moment, strength, ratio)


def beam_moments(frame: Frame, demands: Demands, beams: list[int]) -> Array:
    """(beam, combination, station, [greatest, least]), with sagging positive."""
    centre, spread = (values[..., 5][:, beams].swapaxes(0, 1) for values in (demands.centre, demands.spread))
    even = (frame.elements[k].load + frame.elements[k].added_moment * (8 / frame.lengths[k] ** 2) for k in beams)
    loads = np.array([(load.dead, load.live) for load in even])
    spans = (
        loads @ np.transpose([(own.dead, own.live) for own in demands.combinations]) * frame.lengths[beams, None] ** 2
    )
    sag = spans[..., None] * STATIONS * (1 - STATIONS) / 2 * (_SLAB_SAG if frame.moves[2] else 1.0)
    along = centre @ np.array([1 - STATIONS, STATIONS]) + sag
    swing = np.abs(spread @ np.array([1 - STATIONS, -STATIONS]))  # sway bends a beam in double curvature
    return np.asarray(along[..., None] + swing[..., None] * (1, -1))


def _beams(frame: Frame, demands: Demands, beams: list[int]) -> Array:
    moment = beam_moments(frame, demands, beams)
    strength = capacity.beam_strengths(frame, factored=True)[beams][:, None, _STRETCHES]
    return _worst(STATIONS, np.zeros(1), moment, strength, moment * (1, -1) / strength)


def _worst(stations: Array, axial: Array, moment: Array, strength: Array, ratio: Array) -> Array:
    """From (element, combination, station, 2) to the combination, station and values where each ratio peaks."""
    place = np.unravel_index(ratio.reshape(len(ratio), -1).argmax(axis=1), ratio.shape[1:])
    picked = [
        np.broadcast_to(own, ratio.shape)[np.arange(len(ratio)), *place] for own in (axial, moment, strength, ratio)
    ]
    return np.column_stack([place[0], stations[place[1]], *picked])


def shear_table(
    frame: Frame, axis: int, demands: Demands, demand: Array, concrete: Array, steel: Array, phi: Array | float
) -> pd.DataFrame:
    """Each element under its worst combination. The arrays are Vu, Vc and Vs in kN, each (combination, element).

    They may hold the combinations over again, for other places along the members.
    """
    strength = phi * (concrete + steel)
    ratio = demand / np.maximum(strength, 1e-9)
    worst = np.nan_to_num(ratio).argmax(axis=0), np.arange(len(frame.elements))
    rows = [(element.name, element.kind, element.story, element.profile.name) for element in frame.elements]
    table = pd.DataFrame(rows, columns=["member", "kind", "story", "section"]).assign(
        direction="xy"[axis],
        combination=[demands.combinations[index % len(demands.combinations)].name for index in worst[0]],
        shear=demand[worst],
        concrete_shear=concrete[worst],
        steel_shear=steel[worst],
        strength=strength[worst],
        ratio=ratio[worst],
    )
    return table.assign(passed=(table["ratio"] <= 1).astype("boolean").mask(table["ratio"].isna()))


def worst_rows(table: pd.DataFrame, check: str, clause: str, axis: int | None = None) -> list[CheckRow]:
    """From a table of flexure or shear: the worst member of each story, and a row for those that have no bars."""
    rows = []
    for story, own in table.groupby("story"):
        if (rated := own.dropna(subset="ratio")).size:
            worst = rated.loc[rated["ratio"].idxmax()]
            note = Note(
                "check_members_over", member=worst["member"], failing=(rated["ratio"] > 1).sum(), count=len(rated)
            )
            rows.append(CheckRow(check, clause, worst["ratio"], "max", 1.0, axis, story, note))
        if len(rated) < len(own):
            note = Note("check_members_without_bars", count=len(own) - len(rated))
            rows.append(CheckRow(check, clause, np.nan, "max", 1.0, axis, story, note))
    return rows
