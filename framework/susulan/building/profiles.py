"""Cross-sections made from the file's [sections] and [[walls]] tables."""

import math
from dataclasses import replace
from itertools import pairwise, product

from susulan.base.errors import InputError
from susulan.base.units import MM, MPA
from susulan.building import flanged, schema
from susulan.building import reinforcement as placing
from susulan.building.fields import Spaced
from susulan.building.parts import Bar, Kind, Materials, Profile, Ties


def materials(concrete: schema.Concrete, steel: schema.Steel, *overrides: schema.Material) -> Materials:
    """Later overrides win. A new fc brings its own E, and a new fy its own fu."""
    fc, modulus, fy, fu, tie_fy = concrete.fc, concrete.E, steel.fy, steel.fu, steel.tie_fy
    for given in overrides:
        fc, modulus = given.fc or fc, given.E or (None if given.fc else modulus)
        fy, fu = given.fy or fy, given.fu or (None if given.fy else fu)
        tie_fy = given.tie_fy or tie_fy
    if not (fc or modulus):
        raise InputError("no concrete is given. Add [concrete] with fc in MPa, or give this section an E.")
    fc, fy = fc or 0.0, fy or 0.0
    modulus = modulus or 4700 * math.sqrt(fc)
    if fu and fu < fy:
        raise InputError(f"fu ({fu:g} MPa) is below fy ({fy:g} MPa). Correct one of them.")
    values = (fc, modulus, modulus / 2.4, fy, fu or 1.25 * fy, tie_fy or fy, steel.E)
    fc, modulus, shear_modulus, fy, fu, tie_fy, steel_modulus = (value * MPA for value in values)
    return Materials(fc, modulus, shear_modulus, fy, fu, tie_fy, steel_modulus, steel.plain)


def section_kind(section: schema.Section) -> Kind:
    return (
        "beam"
        if section.top or section.bottom or section.flange or (section.hinge and section.hinge.hogging)
        else "column"
    )


def frame_profile(name: str, kind: Kind, section: schema.Section, material: Materials) -> Profile:
    """The section at end i, which holds those of the middle and of end j where they differ."""
    usual = _uniform_profile(name, kind, section, material)

    def changed(key: str, stretch: schema.Stretch | None) -> Profile | None:
        if stretch is None:
            return None
        if not usual.bars:
            raise InputError(f"{key} changes the section's bars or ties, and it has none. Give it those of its ends.")
        if kind == "column" and (key == "end_j" or stretch.top or stretch.bottom):
            raise InputError('only its ties may change along a column, as in middle = { ties = "D10-200" }.')
        keys = {part: value for part, value in vars(stretch).items() if value}
        keys |= {"legs": None} if stretch.ties and stretch.ties.legs else {}
        return _uniform_profile(name, kind, section.model_copy(update=keys), material)

    return replace(usual, middle=changed("middle", section.middle), end_j=changed("end_j", section.end_j))


def joint_ties(column: Profile, given: Spaced | str | None) -> Ties | None:
    """Unless the file says, only close ties round ribbed bars go on through the joint. Older frames have none."""
    if not isinstance(given, Spaced):
        ties = column.ties
        seismic = ties and ties.spacing <= min(column.depth, column.width) / 2 + 1e-9 and not column.plain
        return ties if seismic and not given else None
    return _placed(given, (max(given.legs or 2, 2),) * 2, column.materials.plain_bars)


def _uniform_profile(name: str, kind: Kind, section: schema.Section, material: Materials) -> Profile:
    if not (section.size or section.diameter) and not (section.A and section.I):
        raise InputError("give a size = [a, b] or a diameter in mm, or A and I for an elastic section.")
    if section.diameter and (kind != "column" or section.size or section.faces or section.legs):
        raise InputError('diameter is for a round column, in place of size, faces and legs. Give it bars = "8D19".')
    if section.splice and (kind != "column" or not (section.bars or section.faces)):
        raise InputError("splice is the lap of a column's bars. Give it only to a column that has bars.")
    first, second = (side * MM for side in section.size or (0, 0))
    depth, width = (first, second) if kind == "column" else (second, first)
    gross = (
        _circle(name, section.diameter * MM, material)
        if section.diameter
        else _rectangle(name, kind, depth, width, material)
    )
    gross = _shaped(gross, section)
    inertia = (section.I[0] * MM**4, section.I[1] * MM**4) if section.I else gross.inertia
    if section.hinge:
        check_hinge(section.hinge, kind)
    bars = _bars(gross, section, material.plain_bars)
    return replace(
        _reinforced(gross, bars, _ties(section, kind, bars, material.plain_bars)),
        area=section.A * MM**2 if section.A else gross.area,
        inertia=inertia,
        torsion=(gross.torsion or sum(inertia)) if section.J is None else section.J * MM**4,
        materials=replace(material, G=section.G * MPA) if section.G else material,
        cover=section.cover * MM,
        hinge=section.hinge,
        splice=(section.splice or 0.0) * MM,
        elastic=bool(section.I) and not bars,
        stated_inertia=bool(section.I),
        assumed=section.assumed,
    )


def _shaped(box: Profile, section: schema.Section) -> Profile:
    """As a T or an L, if the section says so."""
    if not (section.flange or section.shape or section.limbs):
        return box
    if box.kind == "beam" and section.size and section.flange and not section.limbs:
        return flanged.with_own_flange(box, section.flange[0] * MM, section.flange[1] * MM)
    if (
        box.kind == "column"
        and section.size
        and section.shape
        and section.limbs
        and not (section.flange or section.faces)
    ):
        return flanged.with_limbs(box, section.shape, (section.limbs[0] * MM, section.limbs[1] * MM))
    raise InputError("a T or L beam takes size and flange; a T or L column takes size, shape and limbs, and no faces.")


def wall_profile(name: str, wall: schema.Wall, length: float, material: Materials) -> Profile:
    thickness, cover = wall.thickness * MM, wall.cover * MM
    gross = _rectangle(name, "wall", length, thickness, material)
    if not wall.web:
        if wall.boundary or wall.horizontal:
            raise InputError('a reinforced wall needs its vertical web bars, as in web = "D10-200".')
        return gross
    if not wall.boundary and (wall.ties or wall.boundary_length):
        raise InputError('ties and boundary_length belong to end zones. Add their bars: boundary = "6D16".')
    horizontal = wall.horizontal or wall.web
    if {wall.web.legs, horizontal.legs} - {None, wall.curtains}:
        raise InputError(
            f'the count before the bars is not the {wall.curtains} curtain(s). Write web = "D10-200", and curtains.'
        )
    inset = cover + (wall.ties or horizontal).diameter
    zone = (wall.boundary_length or max(0.15 * length / MM, wall.thickness)) * MM if wall.boundary else 0.0
    half_z = thickness / 2 - inset
    bars = placing.wall_bars(wall.web, wall.curtains, wall.boundary, zone, length, half_z, inset, material.plain_bars)
    if wall.web_fy and material.fy:
        ends = 2 * len(wall.boundary)
        bars[ends:] = [replace(bar, grade=wall.web_fy * MPA / material.fy) for bar in bars[ends:]]
        material = replace(material, tie_fy=(wall.tie_fy or wall.web_fy) * MPA)
        gross = replace(gross, materials=material)
    placing.check_fit(bars[: 2 * len(wall.boundary) + 2], length / 2 - inset, half_z)
    hoops = None
    if wall.ties:
        across = max(2, wall.ties.legs or math.ceil(len(wall.boundary) / 4))
        hoops = _placed(wall.ties, (2, across), material.plain_bars)
    return replace(
        _reinforced(gross, bars, _placed(horizontal, (wall.curtains, 0), material.plain_bars)),
        cover=cover,
        boundary_length=zone,
        boundary_ties=hoops,
        assumed=wall.assumed,
    )


def lintel_profile(name: str, wall: schema.Wall, depth: float, material: Materials) -> Profile:
    """The wall over an opening, as a beam. Its horizontal bars gather at the top and the bottom, half at each."""
    gross = _rectangle(name, "beam", depth, wall.thickness * MM, material)
    if not wall.web:
        return gross
    along, inset = wall.horizontal or wall.web, wall.cover * MM + wall.web.diameter
    area = max(wall.curtains * along.area * depth / along.spacing / 4, along.area)  # of each of four corner bars
    diameter, plain = math.sqrt(4 * area / math.pi), along.is_plain(material.plain_bars)
    y, z = (max(side / 2 - inset - along.diameter / 2, side / 4) for side in (depth, gross.width))
    grade = wall.web_fy * MPA / material.fy if wall.web_fy and material.fy else 1.0
    bars = [Bar(*at, diameter, plain, grade=grade) for at in product((-y, y), (-z, z))]
    ties = _placed(wall.web, (max(wall.curtains, 2), 2), material.plain_bars)
    ties = replace(ties, spacing=ties.spacing * ties.legs[0] / wall.curtains)
    return replace(_reinforced(gross, bars, ties), cover=wall.cover * MM, assumed=wall.assumed)


def _rectangle(name: str, kind: Kind, depth: float, width: float, material: Materials) -> Profile:
    inertia = (width * depth**3 / 12, depth * width**3 / 12)
    return Profile(name, kind, depth, width, depth * width, inertia, flanged.rectangle_torsion(depth, width), material)


def _circle(name: str, diameter: float, material: Materials) -> Profile:
    area, inertia = math.pi * diameter**2 / 4, math.pi * diameter**4 / 64
    return Profile(name, "column", diameter, diameter, area, (inertia, inertia), 2 * inertia, material, circular=True)


def _reinforced(gross: Profile, bars: list[Bar], ties: Ties | None) -> Profile:
    if bars and not gross.materials.fy:
        raise InputError("the bars have no strength. Add [steel] with fy in MPa.")
    if bars and not gross.materials.fc:
        raise InputError("a reinforced section needs fc, not only E. Add it to [concrete].")
    return replace(gross, bars=tuple(bars), ties=ties)


def _bars(gross: Profile, section: schema.Section, plain: bool) -> list[Bar]:
    ways = [bool(section.bars), bool(section.faces), bool(section.top or section.bottom or section.side)]
    if not any(ways):
        return []
    if sum(ways) > 1 or not (section.size or section.diameter):
        raise InputError("give a size, and the bars in one way: bars, faces, or top and bottom.")
    inset = section.cover * MM + (section.ties.diameter if section.ties else 0.0)
    half_y, half_z = gross.depth / 2 - inset, gross.width / 2 - inset
    if gross.limbs and section.bars:
        bars = flanged.limb_bars(gross.limbs, section.bars, inset, plain)
        half_y, half_z = gross.limbs[1][2] / 2 - inset, gross.limbs[0][3] / 2 - inset
    elif section.faces:
        bars = placing.column_bars((section.faces.corners, section.faces.x, section.faces.y), half_y, half_z, plain)
    elif section.bars and section.diameter:
        bars = placing.ring_bars(section.bars, half_y, plain)
    elif section.bars:
        bars = placing.column_bars(placing.share_perimeter(section.bars, half_y, half_z), half_y, half_z, plain)
    elif gross.kind == "column":
        raise InputError('top and bottom are for beams, but this is used as a column. Give bars = "8D19".')
    elif not (section.top and section.bottom):
        raise InputError("a beam needs both top and bottom bars. Add the missing ones.")
    else:
        bars = placing.beam_bars(section.top, section.bottom, section.side, half_y, half_z, plain)
    placing.check_fit(bars, half_y, half_z)
    return bars


def _ties(section: schema.Section, kind: Kind, bars: list[Bar], plain: bool) -> Ties | None:
    if not section.ties:
        if bars:
            raise InputError('a reinforced section needs its ties, as in ties = "D10-150".')
        return None
    if (count := section.ties.legs or 2) < 2:
        raise InputError('the count before the ties is of legs, and one hoop has two. Write it like "D10-150".')
    legs = section.legs or (count, count)  # a ring counts as two, on a depth of 0.8 D: ACI 318-14 22.5.10.5.6
    return _placed(section.ties, legs if kind == "column" else (legs[1], legs[0]), plain)


def _placed(ties: Spaced, legs: tuple[float, float], plain: bool) -> Ties:
    return Ties(ties.diameter, ties.spacing, legs, ties.is_plain(plain))


def check_hinge(hinge: schema.Hinge, kind: Kind) -> None:
    if hinge.limits and sorted(hinge.limits) != list(hinge.limits):
        raise InputError("a hinge's limits are IO, LS and CP, in rising order.")
    if hinge.material:
        if others := sorted(hinge.model_fields_set - {"material", "material_y", "limits"}):
            raise InputError(f"a material is the whole law of a hinge, so {others[0]} would do nothing. Remove one.")
        if hinge.material_y and kind != "column":
            raise InputError("material_y is for a column's hinge. Remove it.")
    elif not hinge.moment or hinge.material_y:
        raise InputError('give a hinge its moment in kN m, or a material such as ["Steel01", 120, 2.0e5, 0.01].')
    else:
        _check_backbone(hinge, kind)


def _check_backbone(hinge: schema.Hinge, kind: Kind) -> None:
    curves = [curve for curve in (hinge.moment, hinge.hogging, hinge.moment_y) if curve is not None]
    if any(len(curve) != len(hinge.rotation) for curve in curves):
        raise InputError("a hinge needs one plastic rotation for each moment. Make the lists equally long.")
    if hinge.rotation[0] != 0 or any(a >= b for a, b in pairwise(hinge.rotation)):
        raise InputError("a hinge's plastic rotations start at 0, which is yield, and then increase.")
    if hinge.hysteresis == "imk" and any(len(c) > 3 or (len(c) == 3 and not c[0] <= c[1] >= c[2]) for c in curves):
        raise InputError('an imk hinge has up to three points: yield, the peak, and what remains. Or use "takeda".')
    if hinge.energy and hinge.hysteresis != "imk":
        raise InputError('energy is for hysteresis = "imk". Add that, or remove it.')
    if hinge.hogging if kind == "column" else hinge.moment_y:
        raise InputError("hogging is for a beam's hinge and moment_y for a column's. Remove the other.")
    if hinge.hysteresis == "kinematic" and (len(hinge.moment) > 2 or hinge.hogging not in (None, hinge.moment)):
        raise InputError('a kinematic hinge is bilinear and equal both ways. Use hysteresis = "takeda".')
    if hinge.hysteresis == "kinematic" and any(curve[-1] < curve[0] for curve in curves):
        raise InputError('a kinematic hinge cannot lose strength. Use hysteresis = "takeda".')
