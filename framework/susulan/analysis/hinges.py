"""Judging hinges: their states, their damage indices, and the story mechanisms that they make."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from susulan.base.arrays import Array, Mask
from susulan.components.damage import ON_SOIL, Damage
from susulan.components.device import devices_among
from susulan.engine.messages import Start
from susulan.frame.data import Frame
from susulan.results.damage import STATES as STATES

_PARK_ANG_BETA = 0.05
_NAMES = {"member": str, "kind": str, "story": "int64"}
_FORCES = ("compression", "tension", "shear", "moment", "uplift_ratio", "bearing_ratio", *ON_SOIL[:3])
_SUPPORTS = {"member": str} | dict.fromkeys(_FORCES, float) | dict.fromkeys(("modeled", "assumed"), bool)
_FALLEN = 5.0  # the least state of masonry that has fallen


class HingeJudge:
    def __init__(self, frame: Frame, start: Start) -> None:
        self._frame, self._hinges, self._checked = frame, start.hinges, start.shear_checked
        self._weakens = start.weakens_in_shear
        self._yield_moments = np.reshape([hinge.yield_moment for hinge in start.hinges], (-1, 2))
        self._ultimate_rotations = np.reshape([hinge.ultimate_rotation for hinge in start.hinges], (-1, 2))
        rows = [(hinge.member, hinge.kind, hinge.story, "ij"[hinge.end]) for hinge in start.hinges]
        types = {"member": str, "kind": str, "story": "int64", "end": str}
        self.labels = pd.DataFrame(rows, columns=list(types)).astype(types)
        self._stand_ins = start.stand_ins
        self._fall_heights = np.array([hinge.fall_height for hinge in start.hinges])
        if start.stand_ins:
            self.labels["stand_in"] = pd.Series([hinge.stand_in for hinge in start.hinges], dtype=str)

    def limits(self, damage: Damage) -> Array:
        """(hinge, side, [IO, LS, CP]) under the largest compression so far."""
        limits = np.full((len(self._hinges), 2, 3), np.inf)
        for k in np.flatnonzero(~np.isnan(damage.onset)):
            limits[k] = self._hinges[k].limits(float(damage.compression[k]))
        return limits

    def states(self, damage: Damage, worst: Array) -> np.ndarray:
        """Indices into STATES, for the peak plastic rotations `worst`."""
        passed = (worst[..., None] > self.limits(damage)).sum(axis=-1).max(axis=-1, initial=0)
        return np.asarray(np.where(np.isnan(damage.onset), 0, 1 + np.where(self._fallen(damage), 3, passed)))

    def member_states(self, damage: Damage, worst: Array) -> Array:
        """The state of each hinge as a number: 0 before it yields, 1 at yield, 2 at IO, 3 at LS and 4 at CP.

        It runs on straight lines between those, and past CP it is 3 plus the rotation over that of CP.
        """
        io, ls, cp = np.clip(self.limits(damage), 1e-6, 1e3).transpose(2, 0, 1)
        spans = (0.0, io), (io, ls), (ls, cp)
        states = 1 + sum(np.clip((worst - low) / np.maximum(high - low, 1e-12), 0, 1) for low, high in spans)
        states = np.where(worst > cp, 3 + worst / cp, states).max(axis=1) * ~np.isnan(damage.onset)
        return np.asarray(np.maximum(states, _FALLEN * self._fallen(damage)))

    def demands(self, damage: Damage, worst: Array) -> dict[str, Array]:
        """What a standard averages over records. A stand-in's compression is a whole group's, so it is left out."""
        ratios = (worst[..., None] / np.maximum(self.limits(damage), 1e-6)).max(axis=1, initial=0)
        found = {f"{name}_ratio": ratios[:, k] for k, name in enumerate(("io", "ls", "cp"))}
        return found | {"compression": damage.compression * (np.nan if self._stand_ins else 1.0)}

    def _fallen(self, damage: Damage) -> Mask:
        return np.asarray((self._fall_heights > 0) & ~np.isnan(damage.failure_time))

    def damage_indices(self, damage: Damage, worst: Array) -> Array:
        """Park and Ang's index in Kunnath's form for a hinge. NaN for masonry."""
        moment, ultimate = self._yield_moments, self._ultimate_rotations
        index = (worst / ultimate).max(axis=1) + _PARK_ANG_BETA * damage.work / (moment * ultimate).mean(axis=1)
        return np.asarray(index * ~np.isnan(damage.onset))

    def mechanisms(self, damage: Damage) -> list[tuple[int, str, float]]:
        """Story, direction and time, where every column end has yielded that way and no wall that way is intact."""
        frame = self._frame
        place = {(hinge.element, hinge.end): k for k, hinge in enumerate(self._hinges)}
        yielding = np.vstack([damage.yielding, (np.nan, np.nan)])
        onset = np.append(damage.onset, np.nan)
        times: dict[tuple[int, int], list[float]] = defaultdict(list)
        columns: dict[tuple[int, str], list[int]] = defaultdict(list)  # the hinges of each, from its foot up
        for slot, index in enumerate(frame.sheared):
            element = frame.elements[index]
            ends = [place.get((index, end), -1) for end in (0, 1) if not frame.released[index, end]]
            if element.kind == "column":
                columns[element.story, element.member] += ends
            for axis in np.flatnonzero(np.abs(element.y_axis) > 0.5).tolist() if element.kind == "wall" else ():
                times[element.story, axis].append(np.fmin.reduce([*onset[ends], damage.shear_time[slot]]))
        for (story, _), ends in columns.items():
            # A column that a low wall cuts in two needs its top, and any one hinge below.
            needed = [yielding[ends[-1:]], np.fmin.reduce(yielding[ends[:-1] or ends], initial=np.nan)[None]]
            for axis in (0, 1) if ends else ():
                times[story, axis] += np.concatenate(needed)[:, axis].tolist()
        framed = {element.story for element in frame.elements if element.kind == "column"}
        return [
            (story, "xy"[axis], max(needed))
            for (story, axis), needed in sorted(times.items())
            if story in framed and needed and not np.isnan(needed).any()
        ]

    def shear_table(self, damage: Damage) -> pd.DataFrame:
        """The columns and walls, and then the beams. One with no bars has no demand ratio."""
        elements = [self._frame.elements[index] for index in self._frame.sheared]
        labels = pd.DataFrame([(e.name, e.kind, e.story) for e in elements], columns=list(_NAMES)).astype(_NAMES)
        if self._stand_ins:
            labels["stand_in"] = pd.Series(self._stand_ins, dtype=str)
        checked = np.where(self._checked, 1.0, np.nan)
        return labels.assign(
            demand=damage.shear_force * checked,
            demand_ratio=damage.shear_ratio * checked,
            failure_mode=pd.Series(self._shear_modes(damage), dtype=str),
            weakens=self._weakens,
        )

    def support_table(self, damage: Damage, blank: float = 1.0) -> tuple[pd.DataFrame, Array]:
        """And each one's onset. Where walls stand on several foundations, the worst of those counts."""
        rows, onsets = [], damage.footings.onset.copy()
        beds = {hinge.member: (k, hinge.foundation) for k, hinge in enumerate(self._hinges) if hinge.foundation}
        for number, footing in enumerate(self._frame.footings):
            own = [beds[name] for name in footing.supports if name in beds]
            row = {name: values[number] for name, values in vars(damage.footings).items() if name != "onset"}
            row |= dict.fromkeys(("bearing_ratio", *ON_SOIL[:3]), np.nan)
            if modeled := len(own) == len(footing.supports):
                places, strengths = [k for k, _ in own], [one.compression for _, one in own]
                peaks = list(zip(ON_SOIL, damage.on_soil[places].max(axis=0), strict=True))
                # What the soil itself bears. The members' end forces also hold what their damping takes.
                row |= dict(peaks if len(own) == 1 else peaks[:3])
                row["bearing_ratio"] = (damage.compression[places] / strengths).max()
                row["uplift_ratio"], onsets[number] = (
                    min(row["uplift_ratio"], 1.0),
                    np.fmin.reduce(damage.onset[places]),
                )
            numbers = {name: value * blank for name, value in row.items()}
            assumed = any(one.assumed for _, one in own)
            rows.append({"member": footing.name} | numbers | {"modeled": modeled, "assumed": assumed})
        return pd.DataFrame(rows, columns=list(_SUPPORTS)).astype(_SUPPORTS), onsets * blank

    def device_table(self, damage: Damage, event: int = 1) -> pd.DataFrame:
        """Of those that stand during this event."""
        devices = devices_among(self._frame.inserts)
        labels = pd.DataFrame([(one.name, one.kind, one.story) for one in devices], columns=list(_NAMES))
        table = labels.astype(_NAMES).assign(**vars(damage.devices))
        table[["force", "work"]] *= np.reshape([one.count for one in devices], (-1, 1))
        return table[np.array([event in one.events for one in devices], dtype=bool)]

    def failures(self, damage: Damage) -> dict[str, Any]:
        """For each hinge, the way in which it lost a fifth of its strength, and what it has left."""
        in_shear = zip(self._frame.sheared, self._weakens, damage.shear_time, self._shear_modes(damage), strict=True)
        sheared = {index: (time, mode) for index, weakens, time, mode in in_shear if weakens and mode}
        modes = []
        for hinge, time in zip(self._hinges, damage.failure_time, strict=True):
            since, mode = sheared.get(hinge.element, (np.inf, "")) if hinge.element is not None else (np.inf, "")
            modes.append("" if np.isnan(time) else mode if since <= time else hinge.failure)
        heights = np.where(self._fallen(damage), self._fall_heights, np.nan)
        return {"failure_mode": pd.Series(modes, dtype=str), "strength_left": 1 - damage.lost, "fall_height": heights}

    def _shear_modes(self, damage: Damage) -> list[str]:
        """A member fails in "flexure-shear" if one of its ends had yielded before."""
        yielded: dict[int | None, float] = {}
        for hinge, onset in zip(self._hinges, damage.onset, strict=True):
            if hinge.failure != "shear":  # or else its spring's yielding is that very failure
                yielded[hinge.element] = np.fmin(yielded.get(hinge.element, np.nan), onset)
        return [
            "" if np.isnan(time) else "flexure-shear" if yielded.get(index, np.nan) < time else "shear"
            for index, time in zip(self._frame.sheared, damage.shear_time, strict=True)
        ]


def weighted_index(indices: Array, work: Array) -> float:
    """The mean over hinges, weighted by the energy that each has dissipated."""
    counted = indices > 0
    return float(np.average(indices[counted], weights=work[counted] + 1e-12)) if counted.any() else 0.0
