"""A story's floor: its slabs, its loads and its mass."""

import math
from dataclasses import replace
from functools import lru_cache

import shapely

from susulan.base.errors import InputError
from susulan.base.units import MM, G
from susulan.building import schema
from susulan.building.grid import Grid, Point
from susulan.building.parts import PlacedLoad, Slab, Story
from susulan.building.plan import APART, Plan
from susulan.building.source import Source
from susulan.notes import Note

_LEAST_STEEL = 0.002  # of the slab's area: SNI 2847:2019 7.6.1.1


def story_of(
    file: schema.BuildingFile, grid: Grid, source: Source, number: int, index: int, foot: float, bays: set[Point]
) -> Story:
    """`index` is that of its table, and `bays` are those with a slab."""
    table = file.stories[index]
    usual = Slab(None, (table.slab or 0.0) * MM, table.slab_stiffness, table.dead or 0.0, table.live)
    height = round(table.height, 6)  # as joints are: OpenSees ties a joint to a floor only if they are exactly level
    story = Story(
        number=number,
        name=table.name or str(number),
        height=height,
        elevation=round(foot + height, 6),
        bays=frozenset(bays),
        mass=table.mass,
        slab=usual.thickness,
        dead=usual.dead,
        live=usual.live,
        mass_centre=table.mass_centre,
        rotary_inertia=table.rotary_inertia,
        slab_steel=_slab_steel(table),
        slabs=_slabs(file, grid, source, number, usual, bays, all_in_mass=bool(table.mass) and table.weight is None),
        loads=_loads(file, grid, source, number),
        weight=table.weight,
        held=table.held,
    )
    _check_mass(story, table, grid, source, index, drawn=bool(file.columns or file.beams or file.slabs))
    return story


def floor_shape(story: Story) -> shapely.Geometry:
    return shapely.union_all([slab.shape for slab in story.slabs])


def _slab_steel(story: schema.Story) -> tuple[float, float] | None:
    """In m2 a metre, along X and along Y. The count before the bars is of layers."""
    if not story.slab_bars:
        return None
    along_x, along_y = ((bars.legs or 1) * bars.area / bars.spacing for bars in story.slab_bars)
    return along_x, along_y


def steel_in_slab(story: Story, thickness: float, axis: int) -> float:
    """In m2 a metre, of the bars that run along an axis."""
    return story.slab_steel[axis] if story.slab_steel else _LEAST_STEEL * thickness


def _in_story(file: schema.BuildingFile, numbers: tuple[int, ...] | None, number: int) -> bool:
    count = sum(story.repeat for story in file.stories)
    if numbers and not 1 <= numbers[0] <= numbers[-1] <= count:
        raise InputError(f"there is no story {numbers[0] and numbers[-1]}; the building has 1 to {count}.")
    return numbers is None or number in numbers


def _position(grid: Grid, corner: str | Plan) -> Plan:
    return grid.named(corner).at if isinstance(corner, str) else corner


@lru_cache(maxsize=16)
def _joined(bays: tuple[tuple[Plan, ...], ...]) -> shapely.Geometry:
    return shapely.union_all(shapely.make_valid(shapely.polygons(bays))).simplify(0)


def _slabs(
    file: schema.BuildingFile, grid: Grid, source: Source, number: int, usual: Slab, bays: set[Point], all_in_mass: bool
) -> tuple[Slab, ...]:
    """A later table replaces what it covers."""
    corners = [grid.corners(bay) for bay in sorted(bays)]
    outlines = tuple(tuple(grid.position(bay[k]) for k in (0, 2, 3, 1)) for bay in corners if len(bay) == 4)
    slabs = [replace(usual, shape=_joined(outlines))] if outlines else []
    for index, table in enumerate(file.slabs):
        with source.at("slabs", index):
            if not _in_story(file, table.stories, number):
                continue
            shape = shapely.Polygon([_position(grid, corner) for corner in table.outline])
            if not shape.is_valid or shape.area < APART**2:
                raise InputError("this outline crosses itself, or has no area. List its corners in order, going round.")
            if table.opening and not any(slab.shape.intersection(shape).area for slab in slabs):
                raise InputError(f"story {number} has no slab where this opening is. Check it, and its stories.")
            if table.dead is not None and all_in_mass:
                raise InputError(f"the mass of story {number} already includes its dead load. Give one or the other.")
        slabs = [replace(slab, shape=slab.shape - shape) if slab.shape.intersects(shape) else slab for slab in slabs]
        if not table.opening:
            given = {key: value for key in ("stiffness", "dead", "live") if (value := getattr(table, key)) is not None}
            thickness = usual.thickness if table.thickness is None else table.thickness * MM
            slabs.append(replace(usual, shape=shape, thickness=thickness, **given))
    return tuple(slab for slab in slabs if slab.shape.area > 1e-6)


def _loads(file: schema.BuildingFile, grid: Grid, source: Source, number: int) -> tuple[PlacedLoad, ...]:
    loads = []
    for index, table in enumerate(file.loads):
        with source.at("loads", index):
            if bool(table.at) == bool(table.along) or not (table.dead or table.live):
                raise InputError('give a load its dead or live, and at = "P1" in kN or along = ["A1", "P1"] in kN/m.')
            if _in_story(file, table.stories, number):
                start, end = (_position(grid, corner) for corner in table.along or (table.at or "",) * 2)
                size = math.dist(start, end) if table.along else 1.0
                loads.append(PlacedLoad(start, end, table.dead * size, table.live * size))
    return tuple(loads)


def _check_mass(story: Story, table: schema.Story, grid: Grid, source: Source, index: int, drawn: bool) -> None:
    place, area = ("stories", index), sum(slab.shape.area for slab in story.slabs)
    loaded = table.slab is not None or table.dead is not None or any(s.thickness or s.dead for s in story.slabs)
    if table.mass == 0 or not (table.mass or table.weight or loaded):
        raise source.error(place, "this floor has no mass. Give mass in t, or slab and dead.")
    if not story.weighs_its_members and table.dead is not None:
        raise source.error(place, "mass already includes the dead load. Give one or the other, or add weight in kN.")
    if table.slab_bars and not any(slab.thickness for slab in story.slabs) and not table.slab:
        raise source.error(place, "slab_bars need their slab. Give its thickness in mm, as in slab = 120.")
    if table.height > 15:
        source.warn((*place, "height"), Note("very_tall_story", height=table.height))
    if not area:
        if not (table.mass or table.weight) or table.live or table.dead:
            what = "this floor has no [[slabs]], and so" if drawn else "a plane frame has"
            raise source.error(place, f"{what} no floor area for slab, dead or live. Give mass.")
        return
    reach = [(0.0, 0.0), (grid.x[-1], grid.y[-1]), *grid.points.values(), *shapely.get_coordinates(floor_shape(story))]
    for at, values in zip(table.mass_centre or (), zip(*reach, strict=True), strict=False):
        if abs(at - (min(values) + max(values)) / 2) > 0.75 * (max(values) - min(values)):
            raise source.error((*place, "mass_centre"), "this lies outside the plan. Measure it in m from A1.")
    density = (table.mass or 0) / area
    message = Note("odd_floor_mass", density=density)
    if table.weight is not None:  # a small slab among tall walls may well be heavy, so it is the two that must agree
        if table.mass and table.mass * G > 200 * table.weight > 0:
            raise source.error((*place, "mass"), message)
    elif density > 100:
        raise source.error((*place, "mass"), message)
    elif density > 4 or 0 < density < 0.02:
        source.warn((*place, "mass"), message)
