"""Concrete jackets and FRP wraps round columns. docs/retrofit.md gives the sources."""

import math
from dataclasses import replace
from functools import lru_cache

from susulan.base.errors import InputError
from susulan.base.units import MM, MPA
from susulan.building import profiles, schema
from susulan.building.layout import Layout
from susulan.building.parts import Jacket, Member, Profile, Wrap


def with_casings(layout: Layout, members: list[Member]) -> list[Member]:
    """A later table replaces an earlier one of its kind. A wrap goes round a jacket."""
    found = {member.name: member for member in members}
    for key, case in (("jackets", _jacketed), ("wraps", _wrapped)):
        bare = dict(found)
        for index, table in enumerate(getattr(layout.file, key)):
            with layout.source.at(key, index):
                slots = [slot for text in table.columns for slot in layout.select("column", text, table.stories)]
                if not (chosen := [bare[slot.name] for slot in slots if slot.name in bare]):
                    raise InputError("every column there is absent. Name another place.")
                for column in chosen:
                    if column.profile.limbs or column.profile.hinge or not column.profile.bars:
                        raise InputError(
                            f"{column.name} cannot take this: it needs a rectangular or round section with bars, "
                            "and no hinge of your own. Give it one, or leave it out."
                        )
                    found[column.name] = case(column, table, index + 1)
    return list(found.values())


def _jacketed(column: Member, table: schema.Jackets, number: int) -> Member:
    old, new, ties = column.profile, _jacket_profile(column.profile, table, number), column.joint_ties
    if ties:  # the joint grows with the jacket, but has only its old ties: they count for no more than they did
        grown, weaker = new.depth / old.depth, old.materials.tie_fy / new.materials.tie_fy
        legs = ties.legs[0] * grown * weaker, ties.legs[1] * grown * weaker
        ties = replace(ties, spacing=ties.spacing * grown, legs=legs)
    return replace(column, profile=new, joint_ties=ties)


@lru_cache(maxsize=256)
def _jacket_profile(old: Profile, table: schema.Jackets, number: int) -> Profile:
    """One section, of the two concretes' mean strength, with the jacket's ties and both sets of bars."""
    bar = max(size.diameter for size in table.bars)
    if (needed := table.cover * MM + table.ties.diameter + bar) > table.thickness * MM + 1e-9:
        raise InputError(
            f"the cover, the ties and the bars need {needed / MM:g} mm. Give more thickness or less cover."
        )
    depth, width = (side / MM + 2 * table.thickness for side in (old.depth, old.width))
    sizes = {"diameter": depth} if old.circular else {"size": (depth, width)}
    section = schema.Section().model_copy(update=sizes | {"bars": table.bars, "ties": table.ties, "cover": table.cover})
    was, old_share = old.materials, old.depth * old.width / (depth * width * MM**2)
    fc = table.fc * MPA if table.fc else was.fc
    fy = table.fy * MPA if table.fy else was.fy
    modulus = old_share * was.E + (1 - old_share) * 4700 * math.sqrt(fc / MPA) * MPA
    material = replace(
        was,
        fc=old_share * was.fc + (1 - old_share) * fc,
        E=modulus,
        G=modulus / 2.4,
        fy=fy,
        fu=1.25 * fy if table.fy else was.fu,
        tie_fy=(table.tie_fy or table.fy or was.tie_fy / MPA) * MPA,
        plain_bars=False,
    )
    new = profiles.frame_profile(f"{old.name}+J{number}", "column", section, material)
    # The new bars pass through the floors, and the jacket confines any old lap.
    inner = tuple(replace(one, grade=one.grade * was.fy / fy, skin=True) for one in old.bars)
    jacket = Jacket(table.thickness * MM, (1 - old_share) * new.area, old)
    return replace(new, bars=new.bars + inner, jacket=jacket, assumed=old.assumed)


def _wrapped(column: Member, table: schema.Wraps, number: int) -> Member:
    old = column.profile
    if not 0.002 <= (rupture := table.strength / table.E) <= 0.1:
        raise InputError(f"strength over E is a strain of {rupture:.2g}, which no FRP has. Give both in MPa.")
    if 2 * table.corner_radius * MM > min(old.depth, old.width):
        raise InputError(f"corner_radius is more than half of {column.name}'s side. Give it in mm.")
    wrap = Wrap(table.plies, table.plies * table.thickness * MM, table.E * MPA, rupture, table.corner_radius * MM)
    new = replace(old, name=f"{old.name}+W{number}", wrap=wrap, splice=0.0 if _clamps(wrap, old) else old.splice)
    middle = old.middle and replace(old.middle, name=new.name, wrap=wrap, splice=new.splice)
    return replace(column, profile=replace(new, middle=middle))


def _clamps(wrap: Wrap, column: Profile) -> bool:
    """Whether the wrap lets a lap yield its bars: ACI 440.2R-17 13.3.3. Plain bars have half the bond."""
    stiff_enough = wrap.thickness * wrap.E >= (1000 if column.circular else 1500) * MPA * max(
        column.depth, column.width
    )
    stress = 2.75 * column.splice / column.largest_bar * math.sqrt(column.materials.fc / MPA) * MPA
    return stiff_enough and stress / (2 if column.plain else 1) >= column.materials.fy
