"""A section's concrete, bars and ties as the concrete code measures them: in mm and MPa."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from susulan.base.units import MM, MPA
from susulan.building.parts import Bar, Profile, Ties
from susulan.sections.shear import side as side_of

Pair = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Rebar:
    """A pair is for shear along the section's depth (local y), and then along its width."""

    fc: float
    fy: float
    fyt: float
    sides: Pair  # the depth and the width
    d: Pair  # the effective depth
    steel: float  # mm2, of every bar
    smallest_bar: float  # a beam's side bars do not count
    largest_bar: float
    tie: float  # diameter; in a wall, that of the horizontal bars
    spacing: float
    tie_areas: Pair  # mm2, of the legs in one set
    cover: float
    gross: float  # mm2; of a beam, its web's
    webs: Pair  # bw

    def web_area(self, side: int) -> float:
        """bw d."""
        return self.webs[side] * self.d[side]

    def tie_ratio(self, side: int) -> float:
        """Av / (bw s)."""
        return self.tie_areas[side] / (self.webs[side] * self.spacing)


@lru_cache(maxsize=512)
def rebar_of(profile: Profile) -> Rebar:
    """Of a section that has bars."""
    ties, materials = profile.ties, profile.materials
    assert ties is not None
    diameters = [bar.diameter / MM for bar in profile.bars if not bar.skin]
    reach_y, reach_z = np.abs([(bar.y, bar.z) for bar in profile.bars]).max(axis=0)
    if profile.kind == "beam":
        reach_y = min(face_reach(bars) for bars in beam_faces(profile))
    if profile.limbs:
        reach_y, reach_z = np.ptp([(bar.y, bar.z) for bar in profile.bars], axis=0) / 2
    if profile.circular:  # d is 0.8 of the diameter: 22.5.2.2
        reach_y = reach_z = 0.3 * profile.depth
    return Rebar(
        fc=materials.fc / MPA,
        fy=materials.fy / MPA,
        fyt=materials.tie_fy / MPA,
        sides=(profile.depth / MM, profile.width / MM),
        d=((profile.depth / 2 + reach_y) / MM, (profile.width / 2 + reach_z) / MM),
        steel=area_of(profile.bars),
        smallest_bar=min(diameters),
        largest_bar=max(diameters),
        tie=ties.diameter / MM,
        spacing=ties.spacing / MM,
        tie_areas=leg_areas(ties),
        cover=profile.cover / MM,
        gross=(profile.area if profile.circular or profile.limbs else profile.depth * profile.width) / MM**2,
        webs=(side_of(profile, 0)[1] / MM, side_of(profile, 1)[1] / MM),
    )


def area_of(bars: tuple[Bar, ...]) -> float:
    return sum(bar.area for bar in bars) / MM**2


def leg_areas(ties: Ties) -> Pair:
    return ties.legs[0] * ties.area / MM**2, ties.legs[1] * ties.area / MM**2


def beam_faces(profile: Profile) -> tuple[tuple[Bar, ...], tuple[Bar, ...]]:
    """The bottom bars and the top bars: those that sagging and hogging stretch."""
    flexural = [bar for bar in profile.bars if not bar.skin]
    return tuple(bar for bar in flexural if bar.y < 0), tuple(bar for bar in flexural if bar.y > 0)


def face_reach(bars: tuple[Bar, ...]) -> float:
    """From a beam's mid-depth to the centroid of its top or bottom bars, in m."""
    return abs(sum(bar.y * bar.area for bar in bars)) / sum(bar.area for bar in bars)


@lru_cache(maxsize=512)
def held_bars(profile: Profile) -> tuple[int, float]:
    """How many of a column's bars a tie leg holds, and the largest distance hx between them in mm.

    The file counts the legs and does not place them, so they are spread over the bars as evenly as can be.
    """
    assert profile.ties is not None
    if profile.circular:  # a ring holds every bar
        return sum(not bar.skin for bar in profile.bars), 0.0
    count, hx = 0, 0.0
    for side, legs in enumerate(profile.ties.legs):
        # Legs along y end on the faces at either end of y, and stand side by side along z.
        places = [((bar.y, bar.z)[side] + bar.diameter / 2, (bar.z, bar.y)[side]) for bar in profile.bars]
        face = max(edge for edge, _ in places)
        on_face = [across for edge, across in places if edge > face - 1e-6]
        gaps, held_gaps = len(on_face) - 1, min(round(legs), len(on_face)) - 1
        count += 2 * held_gaps
        hx = max(hx, math.ceil(gaps / held_gaps) * (max(on_face) - min(on_face)) / gaps / MM)
    return count, hx
