"""Fiber sections of columns and walls, with as few fibers as give the right strength.

No material here softens, since a softening section balances in many states and an iteration may settle on a false
one. Each sits in a Multiplier, which `weakening.py` lowers between steps. What the outer fibers lose goes to one fiber
at the centre, so the section loses moment and keeps its load, as one does that has spalled.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from susulan.base.arrays import Array
from susulan.base.units import MPA
from susulan.building.flanged import apart
from susulan.building.parts import Profile
from susulan.components.parts import Part, material
from susulan.sections import materials
from susulan.sections.shear import torsional_strength

STRENGTHS = np.linspace(0.1, 1, 10)  # the shares of its moment at which a section's multiplier is worked out
_BRITTLE = 40 * MPA  # stronger concrete counts for less in a plastic analysis: EN 1992-1-1:2023 5.1.6
_IN_PLACE = 0.95  # on the strength of concrete, which here does not soften
_CONCRETE_UNLOADING = 0.3  # its stiffness falls with ductility to this power
_KNEE = 0.02, 0.6  # by this strain a bar has gained this share of fu - fy

Fiber = tuple[float, float, float, float]  # y, z, area and strength


@dataclass(frozen=True, kw_only=True)
class Bars:
    """How the bars of one section behave."""

    stretch: float  # on strains past yield: the plastic hinge length over the length that the section stands for
    pinching: tuple[float, float]  # after the first share of the way back, a bar has the second of its stress
    closing: tuple[float, float]  # and likewise the concrete between the bars
    unloading: float  # its unloading stiffness falls with ductility to this power
    pull: float = math.inf  # the most that a lap lets it take in tension, over fy


@dataclass(frozen=True)
class FiberSection:
    part: Part
    outer: tuple[Part, ...]  # the materials whose multiplier falls
    centre: Part  # and the one whose multiplier rises


@lru_cache(maxsize=1024)
def fiber_section(profile: Profile, count: int, torsion: float, bars: Bars, inner: bool) -> FiberSection:
    """An `inner` section lies along the member, and is never weakened."""
    concrete, steel = _mesh(profile, count)
    laws = {
        strength: _inner_concrete(profile, strength) if inner else _concrete(profile, strength, 1.0, bars.closing)
        for *_, strength in concrete
    }
    laws |= {strength: _steel(profile, strength, bars) for *_, strength in steel}
    centre = _concrete(profile, squash_load(profile, count) / profile.area, 0.0, bars.closing)
    fibers = [(y, z, area, laws[strength]) for y, z, area, strength in (*concrete, *steel)]
    # Elastic torsion without end would let one wall hold a twisting building up.
    twist = material("Steel01", torsional_strength(profile), torsion, 1e-3, label="torsion")
    part = Part("section", "Fiber", ("-torsion", twist), (*fibers, (0.0, 0.0, profile.area, centre)), profile.name)
    return FiberSection(part, tuple(laws.values()), centre)


@lru_cache(maxsize=4096)
def multipliers(profile: Profile, count: int, axial: float) -> tuple[float, ...]:
    """The factor m on the outer fibers that leaves each of STRENGTHS.

    Weakened, the section has m M(P / m), until its neutral axis reaches the centre and that fiber takes the rest.
    """
    factors, shares = np.linspace(0.005, 1, 100), []
    for axis in range(1 if profile.kind == "wall" else 2):
        forces, moments = _plastic_curve(profile, count, axis)
        balanced, squash = forces[moments.argmax()], forces[-1]
        on_outer = np.maximum(np.minimum(axial, factors * balanced), axial - (1 - factors) * squash)
        left = factors * np.interp(on_outer / factors, forces, moments)
        shares.append(left / max(left[-1], 1e-9))
    # Under heavy load the centre first relieves the outside, which must not show as a gain.
    share = np.minimum.accumulate(np.mean(shares, axis=0)[::-1])[::-1]
    return (*np.interp(STRENGTHS[:-1], share, factors).round(4).tolist(), 1.0)


@lru_cache(maxsize=1024)
def squash_load(profile: Profile, count: int) -> float:
    return sum(area * strength for fibers in _mesh(profile, count) for *_, area, strength in fibers)


@lru_cache(maxsize=1024)
def initial_rigidity(profile: Profile) -> Array:
    """EI about z and about y of the uncracked section."""
    steel, own = np.array([(bar.y, bar.z, bar.area) for bar in profile.bars]), profile.materials
    return np.asarray(own.E * np.array(profile.inertia) + own.Es * (steel[:, 2] @ steel[:, :2] ** 2))


def _plastic_curve(profile: Profile, count: int, axis: int) -> tuple[Array, Array]:
    """Compression and moment as the neutral axis passes each fiber in turn, with all of them at their strength."""
    concrete, steel = (np.array(fibers) for fibers in _mesh(profile, count))
    levels = np.concatenate([concrete[:, axis], steel[:, axis]])
    gains = np.concatenate([concrete[:, 2] * concrete[:, 3], 2 * steel[:, 2] * steel[:, 3]])
    order = np.argsort(-levels)
    return np.cumsum([-steel[:, 2] @ steel[:, 3], *gains[order]]), np.cumsum([0.0, *(gains * levels)[order]])


def _concrete(profile: Profile, strength: float, multiplier: float, closing: tuple[float, float]) -> Part:
    """It reloads towards its last peak, and so closes a crack gradually. A sudden closing stalls the element."""
    E = profile.materials.E
    tension = 0.01 * strength, 0.01 * strength / E, 0.0101 * strength, 0.01, 0.0102 * strength, 1.0
    compression = -0.7 * strength, -0.7 * strength / E, -strength, -2 * strength / E, -1.05 * strength, -0.1
    law = material("Hysteretic", *tension, *compression, *closing, 0.0, 0.0, _CONCRETE_UNLOADING)
    return material("Multiplier", law, multiplier, label="concrete" if multiplier else "inner core")


def _inner_concrete(profile: Profile, strength: float) -> Part:
    """Fine cracks that open and close. The parabola starts at the stated modulus."""
    return material(
        "Concrete01", -strength, -2 * strength / profile.materials.E, -1.05 * strength, -0.1, label="concrete"
    )


def _steel(profile: Profile, fy: float, bars: Bars) -> Part:
    own = profile.materials
    gain = fy * (own.fu / own.fy - 1) * (0.5 if profile.plain else 1.0)  # a plain bar slips, and so strains less

    def envelope(first: float, gain: float) -> list[float]:
        at_yield = first / own.Es
        knee, end = (at_yield + strain * bars.stretch for strain in (_KNEE[0], 3 * materials.STEEL_ULTIMATE_STRAIN))
        return [first, at_yield, 1.001 * first + _KNEE[1] * gain, knee, 1.002 * first + gain, end]

    tension, compression = envelope(min(bars.pull, 1.0) * fy, gain * (bars.pull >= 1.25)), envelope(fy, gain)
    law = material("Hysteretic", *tension, *(-value for value in compression), *bars.pinching, 0.0, 0.0, bars.unloading)
    return material("Multiplier", law, 1.0, label="bars")


@lru_cache(maxsize=1024)
def _mesh(profile: Profile, count: int) -> tuple[list[Fiber], list[Fiber]]:
    """The concrete and the steel."""
    if profile.kind == "wall":
        zone = profile.boundary_length or 0.15 * profile.depth
        across = _gauss(0, profile.width, max(3, count - 1))
        ends = [point for side in (-1, 1) for point in _gauss(side * (profile.depth - zone) / 2, zone, count)]
        web = _grid(_gauss(0, profile.depth - 2 * zone, count + 2), across, _blended(profile, math.inf))
        return web + _grid(ends, across, _blended(profile, zone * profile.width)), _lumped_bars(profile, 4 * count)
    steel = [(bar.y, bar.z, bar.area, bar.grade * profile.materials.fy) for bar in profile.bars]
    strength = _blended(profile, profile.area)
    if profile.limbs:
        blocks = [
            (_gauss(y, a, count + (a > b) * 2 - 1), _gauss(z, b, count + (b >= a) * 2 - 1))
            for y, z, a, b in apart(profile.limbs)
        ]
        return [fiber for ys, zs in blocks for fiber in _grid(ys, zs, strength)], steel
    if profile.circular:
        return _disc(profile.depth / 2, count, strength), steel
    return _grid(_gauss(0, profile.depth, count + 1), _gauss(0, profile.width, count + 1), strength), steel


def _blended(profile: Profile, area: float) -> float:
    """The mean strength of an area that holds one confined core."""
    fc, gain = profile.materials.fc, 0.0
    for core in materials.cores(profile)[:1]:
        gain = (core.concrete.strength - fc) * core.depth * core.width * (math.pi / 4 if profile.circular else 1) / area
    return float(_IN_PLACE * (fc + gain) * min((_BRITTLE / fc) ** (1 / 3), 1.0))


def _disc(radius: float, count: int, strength: float) -> list[Fiber]:
    fibers = []
    for ring, (square, share) in enumerate(_gauss(0.5, 1.0, max(count - 1, 2)), 1):  # Gauss points in r squared
        angles, r = (np.arange(4 * ring + 4) + 0.5) * 2 * math.pi / (4 * ring + 4), radius * math.sqrt(square)
        area = math.pi * radius**2 * share / len(angles)
        fibers += [(r * math.cos(angle), r * math.sin(angle), area, strength) for angle in angles]
    return fibers


def _lumped_bars(profile: Profile, strips: int) -> list[Fiber]:
    """Neighbouring bars of one curtain and one grade."""
    groups = defaultdict(list)
    for bar in profile.bars:
        groups[bar.grade, math.trunc(bar.y / profile.depth * strips), bar.y > 0, np.sign(bar.z)].append(bar)
    lumps = []
    for (grade, *_), bars in groups.items():
        areas = [bar.area for bar in bars]
        y, z = np.average([(bar.y, bar.z) for bar in bars], axis=0, weights=areas).tolist()
        lumps.append((y, z, sum(areas), grade * profile.materials.fy))
    return lumps


def _gauss(centre: float, size: float, count: int) -> list[tuple[float, float]]:
    """Gauss points give the exact inertia, and crowd towards the edges where the stress is."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return [(centre + float(p) * size / 2, float(w) * size / 2) for p, w in zip(points, weights, strict=True)]


def _grid(ys: list[tuple[float, float]], zs: list[tuple[float, float]], strength: float) -> list[Fiber]:
    return [(y, z, dy * dz, strength) for y, dy in ys for z, dz in zs]
