"""Stress-strain laws of concrete and bars. Compression is positive for concrete, tension for steel."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from susulan.base.arrays import Array
from susulan.building.flanged import limb_of
from susulan.building.parts import Bar, Materials, Profile, Ties
from susulan.sections.wrap import confined_share, wrapped_concrete

PEAK_STRAIN = 0.002
SPALLING_STRAIN = 0.0064
STEEL_ULTIMATE_STRAIN = 0.09  # where a bar or a tie reaches fu


@dataclass(frozen=True)
class Concrete:
    """Mander, Priestley and Park (1988), in kN/m2. Cover falls to nothing past a strain of 0.004."""

    strength: float
    peak_strain: float
    ultimate_strain: float
    E: float
    confined: bool = False

    def stress(self, strain: ArrayLike) -> Array:
        strain = np.maximum(np.asarray(strain, dtype=float), 0.0)
        r = self.E / max(self.E - self.strength / self.peak_strain, self.E / 12)
        x = (strain if self.confined else np.minimum(strain, 2 * PEAK_STRAIN)) / self.peak_strain
        stress = self.strength * x * r / (r - 1 + x**r)
        left = 1.0 if self.confined else np.interp(strain, (2 * PEAK_STRAIN, SPALLING_STRAIN), (1, 0))
        return np.asarray(stress * left)


@dataclass(frozen=True)
class Core:
    """A confined rectangle or circle, to the centreline of its ties."""

    y: float
    depth: float
    width: float
    concrete: Concrete


def unconfined(materials: Materials) -> Concrete:
    return Concrete(materials.fc, PEAK_STRAIN, 2 * PEAK_STRAIN, materials.E)


def confined(materials: Materials, pressure: float, tie_ratio: float) -> Concrete:
    ratio = min(pressure / materials.fc, 0.5)
    gain = -1.254 + 2.254 * math.sqrt(1 + 7.94 * ratio) - 2 * ratio
    strength = gain * materials.fc
    ultimate = 0.004 + 1.4 * tie_ratio * materials.tie_fy * STEEL_ULTIMATE_STRAIN / strength  # Priestley
    return Concrete(strength, PEAK_STRAIN * (1 + 5 * (gain - 1)), ultimate, materials.E, confined=True)


def cores(profile: Profile) -> list[Core]:
    """The core of a column or a beam, or the tied end zones of a wall."""
    ties = profile.boundary_ties if profile.kind == "wall" else profile.ties
    if not ties:
        return []
    if profile.wrap and confined_share(profile):
        return [_in_wrap(profile)]
    if profile.limbs:  # the longer one stands for both
        return cores(limb_of(profile, int(profile.width > profile.depth)))
    inset = profile.cover + ties.diameter / 2
    width = profile.width - 2 * inset
    if profile.circular:
        return [Core(0.0, width, width, _mander_round(profile, ties, width))]
    if profile.kind != "wall":
        depth = profile.depth - 2 * inset
        return [Core(0.0, depth, width, _mander(profile.materials, ties, depth, width, profile.bars))]
    depth = profile.boundary_length - 2 * inset + ties.diameter
    y = profile.depth / 2 - inset - depth / 2
    bars = tuple(bar for bar in profile.bars if abs(bar.y - y) < depth / 2)
    concrete = _mander(profile.materials, ties, depth, width, bars)
    return [Core(-y, depth, width, concrete), Core(y, depth, width, concrete)]


def steel_stress(materials: Materials, strain: ArrayLike) -> Array:
    """Elastic, then hardening on a straight line to fu."""
    strains = (0, materials.fy / materials.Es, STEEL_ULTIMATE_STRAIN)
    return np.asarray(np.sign(strain) * np.interp(np.abs(strain), strains, (0, materials.fy, materials.fu)))


def _in_wrap(profile: Profile) -> Core:
    """A wrap holds the cover too. It or the ties count, whichever does more."""
    (tied,), own = cores(replace(profile, wrap=None)), profile.materials
    strength, ultimate = wrapped_concrete(profile)
    by_ties = (tied.concrete.strength - own.fc) * tied.depth * tied.width / (profile.depth * profile.width)
    strength, ultimate = max(strength, own.fc + by_ties), max(ultimate, tied.concrete.ultimate_strain)
    peak = min(PEAK_STRAIN * (1 + 5 * (strength / own.fc - 1)), ultimate)
    return Core(0.0, profile.depth, profile.width, Concrete(strength, peak, ultimate, own.E, confined=True))


def _mander_round(profile: Profile, ties: Ties, diameter: float) -> Concrete:
    """As a spiral: the concrete arches only from one turn to the next."""
    steel = sum(bar.area for bar in profile.bars) / (math.pi * diameter**2 / 4)
    effective = max(1 - (ties.spacing - ties.diameter) / (2 * diameter), 0.0) / (1 - steel)
    ratio = 4 * ties.area / (diameter * ties.spacing) * ties.legs[0] / 2
    return confined(profile.materials, effective * profile.materials.tie_fy * ratio / 2, ratio)


def _mander(materials: Materials, ties: Ties, depth: float, width: float, bars: tuple[Bar, ...]) -> Concrete:
    # Concrete arches between the bars that a tie leg holds, and between one tie and the next.
    bar = max((bar.diameter for bar in bars), default=0.0)
    arches = 0.0
    for side, legs in ((width, ties.legs[0]), (depth, ties.legs[1])):
        gaps = round(legs) - 1
        arches += 2 * gaps * max((side - ties.diameter - bar) / gaps - bar, 0.0) ** 2 / 6
    clear, area = ties.spacing - ties.diameter, depth * width
    shares = (1 - arches / area, 1 - clear / (2 * depth), 1 - clear / (2 * width))
    effective = math.prod(max(share, 0.0) for share in shares) / (1 - sum(b.area for b in bars) / area)
    ratio = ties.area / ties.spacing * (ties.legs[0] / width + ties.legs[1] / depth)
    return confined(materials, effective * materials.tie_fy * ratio / 2, ratio)
