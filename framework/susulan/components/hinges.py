"""A place that can yield, with the capacities that the model gave it, and what is read of it in each step."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields
from math import inf, nan

import numpy as np

from susulan.base.arrays import Array
from susulan.building.footings import Foundation
from susulan.building.parts import EVERY_EVENT, Profile
from susulan.sections import acceptance
from susulan.sections.bending import Bending
from susulan.sections.strength import axial_limits, rounded_axial

FALLS = "out of plane"  # the way in which masonry fails
Limits = tuple[float, float, float]  # the plastic rotations of IO, LS and CP


@dataclass(frozen=True, kw_only=True)
class Hinge:
    """It has two sides, each with its own capacities: a beam's sagging and hogging, or a column's two axes."""

    member: str
    kind: str
    story: int
    end: int = 0  # 0 for i, 1 for j
    element: int | None = None  # among the frame's, if it is the end of one
    limits: Callable[[float], tuple[Limits, Limits]]  # from the largest compression so far, in kN
    yield_moment: tuple[float, float] = (nan, nan)  # with NaN it has no damage index
    ultimate_rotation: tuple[float, float] = (nan, nan)
    failure: str = "flexure"  # the name of the way in which it is spent
    failure_work: float = inf  # the work that spends it, where its gauge does not count work
    events: range = EVERY_EVENT  # those of a sequence in which it is there
    fall_height: float = nan  # of masonry whose failure is its fall: that of its top over the base, in m
    foundation: Foundation | None = None  # if it is one
    found: float = 0.0  # the plastic rotation that it had been through, as a survey found it
    stand_in: str = ""  # in the results of a condensed model: the member that was analysed in its place


@dataclass(frozen=True)
class FixedLimits:
    first: Limits
    second: Limits

    def __call__(self, compression: float) -> tuple[Limits, Limits]:
        return self.first, self.second


@dataclass(frozen=True, kw_only=True)
class StandardLimits:
    """Those of ASCE 41 or FEMA 356, which fall as a column's load rises."""

    profile: Profile
    standard: str
    shear_span: float
    sides: tuple[Bending, Bending]
    short_lap: bool = False

    def __call__(self, compression: float) -> tuple[Limits, Limits]:
        profile = self.profile
        axial = rounded_axial(profile, min(compression, 0.9 * axial_limits(profile)[1]), 0.02)
        limits = np.array(
            [acceptance.limits(profile, self.standard, self.shear_span, axial, way) for way in self.sides]
        )
        if self.short_lap:
            limits = np.minimum(limits, [acceptance.splice_limits(profile, axial, way) for way in self.sides])
        return tuple(limits[0].tolist()), tuple(limits[1].tolist())


@dataclass(frozen=True, kw_only=True, eq=False)
class HingeReadings:
    """Arrays of (step, hinge); `rotation` and `moment` add an axis, about local z and about local y."""

    rotation: Array
    moment: Array
    recoverable: Array  # the work that unloading would give back
    plastic: Array  # the size of the plastic rotation
    index: Array  # the demand over that at yield
    side: Array  # 0 or 1: which of its two sides is working
    fresh_index: Array  # the bending since the event began, over that which brings yield
    direction: Array  # 0 while it bends mostly with sway in X, 1 in Y
    compression: Array
    spent: Array  # 1 where it has lost a fifth of its strength
    lost: Array  # the share of its strength
    shear: Array  # of its member, where the component follows that itself
    shear_ratio: Array  # 1 where its member fails in shear
    sliding: Array  # 1 where its member loses its axial support
    crushing: Array  # 1 where it is crushed
    fiber_stretch: Array  # of its outermost fiber, over the depth of its section
    uplift: Array  # of a foundation's highest corner, in m
    settlement: Array  # of its centre
    slip: Array

    @classmethod
    def of(cls, *, rotation: Array, moment: Array, **given: Array) -> "HingeReadings":
        """What is not given is zero, but `lost` is unknown. A hinge with one axis may leave that axis out."""
        zero = np.zeros(rotation.shape[:2])
        if rotation.ndim == 2:
            rotation, moment = np.stack([rotation, zero], axis=-1), np.stack([moment, zero], axis=-1)
        return cls(
            **{field.name: zero for field in fields(cls)}
            | {"lost": zero + nan}
            | given
            | {"rotation": rotation, "moment": moment}
        )

    @classmethod
    def joined(cls, steps: int, groups: Iterable["HingeReadings"]) -> "HingeReadings":
        every = list(groups) or [cls.of(rotation=np.zeros((steps, 0)), moment=np.zeros((steps, 0)))]
        if len(every) == 1:
            return every[0]
        return cls(**{f.name: np.concatenate([getattr(one, f.name) for one in every], axis=1) for f in fields(cls)})
