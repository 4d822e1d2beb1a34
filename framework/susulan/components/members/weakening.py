"""Columns and walls that weaken: between steps, their damage sets the multipliers on their fibers and shear springs.

The exported script holds a copy of this module, so it imports nothing of Susulan's.
"""

from typing import Any

import numpy as np


class Weakening:
    """At each end of a member, the damage is its rotation and its work over a capacity (after Park and Ang 1985):

        D = (peak rotation + beta work / peak moment) / capacity,    strength left = 0.8 ** ((D - D0) / (1 - D0)).

    So the loss begins at D0, and D = 1 takes a fifth of the strength. Where shear is high it is the shear spring that
    gives way, and then the member may lose its axial support. `members` holds a table of constants for each; pairs
    are about z, then y.
    """

    LEAST = 0.1  # of the strength always remains
    HANDOVER = 0.9  # a member that is to fail in shear first loses this far in flexure
    SHEAR_ONSET = 0.7  # D0 where shear fails, which is more sudden
    SLIDING = 3.0  # the damage before which no member loses its support: tests seldom go so far
    LEAST_R, MOST_R = 0.6, 1.3  # of Vp / Vn: where shear begins to matter, and where the tests end
    AXIAL, BENDING = 0, slice(1, 5)  # among basic forces
    ENDS, SHEAR = slice(0, 2), 2  # the columns of `left`
    NOTCH = 0.005  # the least change that is passed on to OpenSees

    def __init__(self, members: list[dict[str, Any]]) -> None:
        names = [name for name in members[0] if name != "bearings"]
        self.given = {name: np.array([member[name] for member in members], dtype=float) for name in names}
        # A row for each strut that presses on a member: the member, the strut, the axis, the share of the strut's
        # force that shears the member, the length that it presses on, and that length's strength.
        rows = [[k, *row] for k, member in enumerate(members) for row in member["bearings"]]
        self.bearings = np.array(rows, dtype=float).reshape(-1, 6).T
        self.cut = self.given["found_cut"] > 0  # whether masonry has sheared it, or a survey found it sheared
        self.least_onset = min(self.given["onset"].min(), self.SHEAR_ONSET)
        count = len(members)
        self.rotation, self.moment, self.work, self.spent = np.zeros((4, count, 2, 2))  # member, axis, end
        self.rotation += self.given["lean"][..., None]
        self.peak, self.damage = np.zeros((2, count, 2))  # member, end
        self.peak_shear, self.shear_cap = np.zeros((2, count, 2))  # member, axis
        self.peak += self.given["found_peak"][:, None]
        self.peak_shear += self.given["reachable_shear"] * (self.peak > 0)
        self.left = np.ones((count, 3))  # of the strength at each end, and in shear
        self.force_in_shear, self.shear_ratio, self.sliding_ratio = np.zeros((3, count))
        self.state = self.for_tables()

    @staticmethod
    def on_ellipse(pairs: Any) -> Any:
        """Values about a member's two axes, combined."""
        return np.hypot(pairs[:, 0], pairs[:, 1])

    def brings_down(self) -> bool:
        return bool(self.sliding_ratio.max() >= 1)

    def for_tables(self) -> Any:
        """A row a member.

        The damage and the strength left at each end; its shear, and that ratio; the ratio in sliding.
        """
        left = np.minimum(self.left[:, self.ENDS], self.left[:, [self.SHEAR]])
        return np.column_stack([self.damage, left, self.force_in_shear, self.shear_ratio, self.sliding_ratio])

    def update(self, deformation: Any, force: Any, struts: Any, step: Any) -> list[tuple[int, int, float]]:
        """From basic deformations and forces, and the struts' forces: the member, which multiplier, and its value.

        Multipliers 0 to 3 are those of the outer fibers and the centre at each end; 4 and 5, of the shear springs.
        The rotation is carried on to the end of the next step, or the loss would come late.
        """
        given = self.given
        rotation, moment = (basic[:, self.BENDING].reshape(-1, 2, 2) for basic in (deformation, force))
        rotation = rotation + given["lean"][..., None]
        turn = self.add_work(rotation, moment)
        shear = np.abs(moment.sum(axis=2)) / given["length"][:, None]
        self.peak_shear = np.maximum(self.peak_shear, shear)
        pressed, by_masonry = self.masonry_shear(shear, struts)
        self.cut |= by_masonry >= 1
        # r = Vp / Vn, or less while the frame has not let the member reach its own strength.
        r = given["demand"] * np.minimum(self.peak_shear / given["reachable_shear"], 1.0)
        r = np.maximum(r, self.MOST_R * self.cut[:, None])
        self.add_damage(rotation + step.ahead * turn, r)

        worst, fails_in_shear = self.damage.max(axis=1), (r >= given["shear_from"][:, None]).any(axis=1)
        over_strength = np.maximum(self.on_ellipse(shear / given["shear_strength"]), by_masonry)
        has_sheared, compressed = self.left[:, self.SHEAR] < 1, force[:, self.AXIAL] < 0
        drift = self.on_ellipse(rotation.sum(axis=2) / 2 / given["sliding_drift"])
        self.force_in_shear = np.maximum(self.on_ellipse(shear), pressed)
        self.shear_ratio = np.maximum(over_strength, worst * fails_in_shear)
        self.sliding_ratio = np.minimum(drift, worst / self.SLIDING) * (has_sheared & compressed)
        changes = self.weaken(fails_in_shear, (over_strength >= 1) | has_sheared)
        self.state = self.for_tables()
        return changes

    def add_work(self, rotation: Any, moment: Any) -> Any:
        """By the trapezoidal rule, less what unloading would give back. Gives this step's rotation."""
        turn = rotation - self.rotation
        self.work += turn * (moment + self.moment) / 2
        self.rotation, self.moment = rotation, moment
        self.spent = np.maximum(self.spent, self.work - moment**2 * self.given["flexibility"][..., None] / 2)
        return turn

    def add_damage(self, rotation: Any, r: Any) -> None:
        """The capacity falls as exp(-slope (r - 0.6)), and is no more than a short lap allows."""
        given, excess = self.given, np.minimum(np.maximum(r, self.LEAST_R), self.MOST_R) - self.LEAST_R
        capacity = given["capacity"] * np.exp(-given["demand_slope"] * excess)[..., None]
        capacity = np.minimum(np.maximum(capacity, given["least_capacity"][..., None]), given["splice_capacity"])
        self.peak = np.maximum(self.peak, self.on_ellipse(rotation / capacity))
        self.damage = self.peak + (self.spent * given["work_factor"][..., None] / capacity).sum(axis=1)
        self.damage += given["found_work"][:, None]

    def masonry_shear(self, shear: Any, struts: Any) -> Any:
        """The largest shear at an end that a strut presses on, and that over its strength; zero with no such strut."""
        found = np.zeros((2, len(shear)))
        if len(struts):
            (member, strut, axis), (share, length, strength) = self.bearings[:3].astype(int), self.bearings[3:]
            push = -share * struts[strut]
            at_hinging = 2 * self.given["peak_moment"][member, axis] / length  # the short length can take no more
            at_end = np.minimum(shear[member, axis] + push, at_hinging) * (push > 0)
            np.maximum.at(found[0], member, at_end)
            np.maximum.at(found[1], member, at_end / strength)
        return found

    def weaken(self, in_shear: Any, cracked_through: Any) -> list[tuple[int, int, float]]:
        if self.damage.max() <= self.least_onset:  # as in most steps
            return []
        by_shear = in_shear | (cracked_through & (self.given["shear_from"] < np.inf))
        onset = np.where(by_shear[:, None], self.SHEAR_ONSET, self.given["onset"])
        left = np.clip(0.8 ** ((self.damage - onset) / (1 - onset)), self.LEAST, 1.0)
        weakest = left.min(axis=1)
        in_flexure = np.where(by_shear[:, None], np.maximum(left, self.HANDOVER), left)
        in_spring = np.where(by_shear & (cracked_through | (weakest < self.HANDOVER)), weakest, 1.0)
        wanted, changes = np.column_stack([in_flexure, in_spring]), []
        for member, place in np.argwhere(wanted < self.left - self.NOTCH).tolist():
            share = wanted[member, place]
            if place != self.SHEAR:
                outer = float(np.interp(share, np.linspace(0.1, 1, 10), self.given["multipliers"][member]))
                changes += [(member, 2 * place, outer), (member, 2 * place + 1, 1 - outer)]
            else:
                if self.left[member, self.SHEAR] == 1:  # it falls from what it has carried
                    carried = np.maximum(self.peak_shear[member], self.given["reachable_shear"][member])
                    self.shear_cap[member] = np.minimum(carried / self.given["shear_strength"][member], 1.0)
                springs = np.flatnonzero(self.shear_cap[member]).tolist()
                changes += [(member, 4 + axis, float(share * self.shear_cap[member, axis])) for axis in springs]
            self.left[member, place] = share
        return changes
