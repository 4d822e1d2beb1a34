"""T and L sections: beams with a flange, and columns of two limbs."""

from dataclasses import replace
from itertools import product

import numpy as np

from susulan.base.errors import InputError
from susulan.building.fields import BarSize
from susulan.building.parts import Bar, Block, Flange, Profile


def rectangle_torsion(depth: float, width: float) -> float:
    """Roark's Formulas for Stress and Strain, Table 10.7."""
    long, short = max(depth, width), min(depth, width)
    ratio = short / long if long else 0.0
    return long * short**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))


def with_own_flange(web: Profile, width: float, thickness: float) -> Profile:
    """`width` is that of the whole flange, web included. All of it works, on whichever side it lies."""
    if width <= web.width or thickness >= web.depth:
        raise InputError("flange is its whole width and its thickness in mm. Make it wider than the web, and thinner.")
    blocks = [
        ((web.depth - thickness) / 2, 0.0, thickness, width),
        (-thickness / 2, 0.0, web.depth - thickness, web.width),
    ]
    area, _, inertia = _properties(blocks)
    torsion = web.torsion + rectangle_torsion(width - web.width, thickness)
    return replace(web, area=area, inertia=inertia, torsion=torsion, flange=Flange(width - web.width, thickness, 0.0))


def with_limbs(box: Profile, shape: str, thickness: tuple[float, float]) -> Profile:
    """One limb runs along local y, at the -z edge. The other runs along z: at the -y edge, or in the middle."""
    (depth, width), (first, second) = (box.depth, box.width), thickness
    if first > width - 0.05 or second > depth - (0.05 if shape == "L" else 0.1):
        raise InputError(
            "limbs are the thicknesses of the limb along X and of that along Y, in mm. They fill this size."
        )
    y = (second - depth) / 2 if shape == "L" else 0.0
    limbs = (0.0, (first - width) / 2, depth, first), (y, 0.0, second, width)
    area, (centre_y, centre_z), inertia = _properties(apart(limbs))
    centred = tuple((y - centre_y, z - centre_z, a, b) for y, z, a, b in limbs)
    torsion = rectangle_torsion(depth, first) + rectangle_torsion(width - first, second)
    return replace(box, area=area, inertia=inertia, torsion=torsion, limbs=centred)


def apart(limbs: tuple[Block, ...]) -> list[Block]:
    """The two limbs, with what they share given to the first."""
    first, (y, z, depth, width) = limbs
    return [first, (y, z + first[3] / 2, depth, width - first[3])]


def limb_of(profile: Profile, number: int) -> Profile:
    """As a rectangular column of its own, with the bars that lie in it."""
    y, z, depth, width = profile.limbs[number]
    inside = (bar for bar in profile.bars if abs(bar.y - y) < depth / 2 and abs(bar.z - z) < width / 2)
    bars = tuple(replace(bar, y=bar.y - y, z=bar.z - z) for bar in inside)
    return replace(profile, depth=depth, width=width, area=depth * width, bars=bars, limbs=(), middle=None)


def limb_bars(limbs: tuple[Block, ...], sizes: tuple[BarSize, ...], inset: float, plain: bool) -> list[Bar]:
    """Four where the limbs cross and two at each tip, which are the largest; the rest in pairs along the arms."""
    (y0, z0, depth, first), (y1, z1, second, width) = limbs
    edge = inset + sizes[0].diameter / 2
    ys, zs = (y1 - second / 2 + edge, y1 + second / 2 - edge), (z0 - first / 2 + edge, z0 + first / 2 - edge)
    # Each arm: its axis, where it leaves the crossing, its tip, and the two rows of bars.
    arms = [(0, ys[1], y0 + depth / 2 - edge, zs), (1, zs[1], z1 + width / 2 - edge, ys)]
    arms += [(0, ys[0], y0 - depth / 2 + edge, zs)] if y1 - second / 2 > y0 - depth / 2 + 1e-9 else []
    if len(sizes) % 2 or len(sizes) < 4 + 2 * len(arms):
        raise InputError(f"this shape needs an even number of bars, and at least {4 + 2 * len(arms)}.")
    pairs = [1] * len(arms)
    for _ in range(len(sizes) // 2 - 2 - len(arms)):
        pairs[max(range(len(arms)), key=lambda k: round(abs(arms[k][2] - arms[k][1]) / pairs[k], 6))] += 1
    ranked = [(0, y, z) for y, z in product(ys, zs)]
    for (axis, root, tip, rows), count in zip(arms, pairs, strict=True):
        for (rank, along), across in product(enumerate(np.linspace(tip, root, count, endpoint=False).tolist()), rows):
            ranked.append((rank, across, along) if axis else (rank, along, across))
    return [
        Bar(y, z, size.diameter, size.is_plain(plain)) for (_, y, z), size in zip(sorted(ranked), sizes, strict=True)
    ]


def _properties(blocks: list[Block]) -> tuple[float, tuple[float, float], tuple[float, float]]:
    """The area, the centroid, and the inertias about it for deflection along y and along z."""
    centres, sides = np.array(blocks)[:, :2], np.array(blocks)[:, 2:]
    areas = sides.prod(axis=1)
    centre = areas @ centres / areas.sum()
    inertia = areas @ ((centres - centre) ** 2 + sides**2 / 12)
    return float(areas.sum()), tuple(centre.tolist()), tuple(inertia.tolist())
