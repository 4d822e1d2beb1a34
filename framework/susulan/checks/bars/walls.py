"""Bars for one story of a wall."""

import math
from bisect import bisect_left
from functools import lru_cache
from itertools import product

import numpy as np

from susulan.base.errors import InputError
from susulan.base.units import MM, MPA
from susulan.building import profiles, schema
from susulan.building.parts import Profile
from susulan.checks.bars.choice import Keys
from susulan.checks.members import Demands, column_flexure
from susulan.codes.sni2847_2019 import shear
from susulan.codes.sni2847_2019 import walls as code

_LEAST_WEB = 0.0025  # 18.10.2.1
_SIZES, _SPACINGS = (10, 13, 16, 19, 22, 25, 29, 32), (300, 250, 200, 150, 125, 100)


def wall_bars(bare: Profile, demands: Demands, index: int, special: bool) -> tuple[Keys, bool]:
    """The keys of its table, and whether they are enough. The web takes the shear, and the ends the moment."""
    fc, fy = bare.materials.fc / MPA, min(bare.materials.tie_fy / MPA, shear.MOST_FYT)
    largest = np.abs(demands.centre[:, index, :, 1]) + demands.spread[:, index, :, 1]
    stress = float(largest.max()) / bare.area / MPA / (code.PHI_BRITTLE if special else 0.8 * shear.PHI)
    in_tension = bool((demands.centre[:, index, :, 0] < demands.spread[:, index, :, 0]).any()) and not special
    ratio = (min(stress, 0.66 * math.sqrt(fc)) - 0.17 * math.sqrt(fc) * (not in_tension)) / fy
    choices = _choices(bare, _web(bare.width, max(ratio, _LEAST_WEB)))
    if not choices:
        return {}, False
    number = bisect_left(choices, True, key=lambda choice: column_flexure(choice[1], demands, [index])[0, -1] <= 1)
    return choices[min(number, len(choices) - 1)][0], number < len(choices) and stress <= 0.66 * math.sqrt(fc)


def _web(thickness: float, ratio: float) -> str:
    """The lightest bars that give this ratio of steel, in two curtains, or in one in a thin wall."""
    per_area = _curtains(thickness) * math.pi / 4 / (thickness / MM)
    every = sorted(
        (per_area * size**2 / gap, size, gap)
        for size, gap in product(_SIZES, _SPACINGS)
        if gap <= code.web_spacing(thickness / MM)
    )
    _, size, gap = next((choice for choice in every if choice[0] >= 1.02 * ratio), every[-1])
    return f"D{size}-{gap}"


def _curtains(thickness: float) -> int:
    return 2 if thickness >= 0.15 else 1


@lru_cache(maxsize=256)
def _choices(bare: Profile, web: str) -> list[tuple[Keys, Profile]]:
    """With ever more steel in the end zones."""
    plain: Keys = {"web": web} | ({} if _curtains(bare.width) == 2 else {"curtains": 1, "cover": 10})
    zone = max(0.15 * bare.depth, bare.width)
    counts = sorted({min(2 * max(math.ceil(zone / gap), 2), 998) for gap in (0.25, 0.15, 0.09)})
    ends = sorted((count * size**2, f"{count}D{size}") for count, size in product(counts, _SIZES[1:]))
    found, last = list[tuple[Keys, Profile]](), 0
    for area, bars in ends:
        keys = plain | {"boundary": bars, "ties": "D10-100"}
        if area > 1.3 * last and (profile := _profile(bare, keys)):
            found.append((keys, profile))
            last = area
    return found or [(plain, profile) for profile in [_profile(bare, plain)] if profile]


def _profile(bare: Profile, keys: Keys) -> Profile | None:
    try:
        table = schema.Wall.model_validate(keys | {"thickness": bare.width / MM})
        return profiles.wall_profile(bare.name, table, bare.depth, bare.materials)
    except (InputError, ValueError):
        return None
