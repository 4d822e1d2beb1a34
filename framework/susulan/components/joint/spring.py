"""The spring of a beam-column joint for sway one way, from the members that meet there."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from susulan.base.arrays import Array
from susulan.building.parts import Member, Profile
from susulan.building.wear import OVERALL, Wear, plastic_rotation
from susulan.components.joint import law
from susulan.components.joint.hinging import End, bar_forces, columns_moment, hinging_moment
from susulan.components.joint.law import JointPanel
from susulan.components.parts import Part, material
from susulan.frame import Element, Frame
from susulan.sections.shear import side

_ONSET = 0.85  # of the peak: a joint's diagonal cracks are wide open
_PINCHING, _UNLOADING = (0.6, 0.2), 0.3  # O'Reilly and Sullivan (2019)
_SHAPES: dict[int, law.Shape] = {4: "interior", 3: "exterior"}  # by the members that meet in one plane


@dataclass(frozen=True, kw_only=True)
class JointSpring:
    """The moment that the beams put on the columns, against the joint's shear strain."""

    panel: JointPanel
    moments: tuple[float, ...]  # at cracking, at yield, at the peak, and what remains
    rotations: tuple[float, ...]
    pinched: bool
    slips: bool = False  # whether its bars yield and slip before it can fail in shear
    support: float = math.inf  # the rotation at which it loses its load
    wear: Wear = Wear()

    @property
    def stiffness(self) -> float:
        return self.moments[0] / self.rotations[0]

    @property
    def peak(self) -> float:
        return self.moments[2]

    @property
    def onset(self) -> float:
        if self.slips:
            return self.rotations[1]
        return float(np.interp(_ONSET * self.peak, self.moments[:3], self.rotations[:3]))

    @property
    def limits(self) -> tuple[float, float, float]:
        """Slip does as little harm at first as the yielding of a beam."""
        immediate, life, collapse = self.panel.limits
        return min(law.SLIP_IO, life) if self.slips else immediate, life, collapse

    @property
    def failure(self) -> float:
        """The rotation at which it has lost a fifth."""
        lost = 1 - self.moments[3] / self.peak
        return self.rotations[2] + 0.2 / lost * (self.rotations[3] - self.rotations[2]) if lost > 0 else math.inf

    def found(self, level: float) -> float:
        """The rotation past its onset that it has had, in this class of damage."""
        return plastic_rotation(level, self.failure - self.onset)

    @property
    def _points(self) -> list[tuple[float, float]]:
        """A worn joint reloads to its furthest point. Its loops are so pinched that this is along the secant."""
        points = list(zip(self.moments, self.rotations, strict=True))
        if not self.wear:
            return points
        reach = self.onset * min(self.wear.softened - 1, 1.0) + OVERALL * self.found(self.wear.softened)
        reach = max(reach, self.rotations[0])
        moment, last = float(np.interp(reach, self.rotations, self.moments)), self.moments[-1]
        later = [point for point in points if point[1] > 1.05 * reach]
        # The law's first two points must rise. It counts ductility from the first, so that lies close to the second:
        # else it would unload more softly than its secant, and find no equilibrium.
        return [(0.99 * moment, 0.98 * reach), (moment, reach), *later, (1.001 * last, 2.0)]

    @property
    def material(self) -> Part:
        points = [float(f"{value:.4g}") for point in self._points for value in point]
        envelopes = "-posEnv", *points, "-negEnv", *(-value for value in points)
        loops = "-pinch", *(_PINCHING if self.pinched else (1.0, 1.0)), "-beta", _UNLOADING
        return material("HystereticSM", *envelopes, *loops, label=f"{self.panel.shape} joint")


def joint_spring(frame: Frame, ends: Sequence[End], column: Member, axial: Array, heading: float) -> JointSpring | None:
    """`column` is the one below, and `axial` each element's compression. None if no beam runs along this heading."""
    way = np.array([math.cos(heading), math.sin(heading), 0.0])
    columns = [(k, end) for k, end in ends if frame.elements[k].vertical]
    held = [(k, end) for k, end in ends if not (frame.elements[k].vertical or frame.elements[k].pinned[end])]
    beams = [(k, end) for k, end in held if abs(frame.axes[k, 0] @ way) > 0.7]
    if not beams:
        return None
    sections = [frame.elements[k].profile.ends[end] for k, end in beams]
    depth, across, legs = _column_sides(column, heading)
    width = min((across + max(beam.width for beam in sections)) / 2, across)  # ACI 352R-02 4.3.1
    ties, materials, above = column.joint_ties, column.profile.materials, [k for k, end in columns if end == 0]
    panel = JointPanel(
        shape=_SHAPES.get(min(len(beams), 2) + len(columns), "knee"),
        fc=materials.fc,
        axial_stress=(float(axial[above].sum()) + column.load) / column.profile.area,
        beam_steel=max(_steel_stress(beam) for beam in sections),
        tie_steel=ties.legs[legs] * ties.area / (across * ties.spacing) * materials.tie_fy if ties else 0.0,
        conforming=bool(ties and ties.spacing <= depth / 2 + 1e-9),
        confined=len(ends) - len(columns) - len(beams) >= 2,
        plain=any(beam.plain for beam in sections),
    )
    # Vj = M ((1 - hc / L) / jd - 1 / H), and on a roof no column above relieves it (Celik and Ellingwood 2008).
    lever = 0.9 * max(beam.depth / 2 + max(abs(bar.y) for bar in beam.bars) for beam in sections)
    relief = depth / _mean_span(frame, beams) + (lever / _mean_span(frame, columns) if above else 0.0)
    per_stress = width * depth * lever / max(1 - relief, 0.4)
    flexibility = max(_bending(frame, beams, way) + _bending(frame, columns, way), 1 / (materials.G * per_stress))
    hinging = math.inf
    by_bars = all(frame.elements[k].profile.bars and not frame.elements[k].profile.hinge for k, _ in (*beams, *columns))
    if above and by_bars and not panel.plain and frame.modeling.bar_slip:
        strength = columns_moment(frame, columns, axial, way)
        hinging = hinging_moment(frame, beams, strength, depth, width * materials.fc, across * panel.tie_steel)
    spring = replace(_spring(frame, panel, per_stress, flexibility, hinging), wear=column.joint_wear)
    if (
        panel.shape == "exterior"
        and above
        and not (panel.conforming or panel.confined)
        and frame.modeling.axial_failure
    ):
        load, bars = panel.axial_stress * column.profile.area, bar_forces(sections[0])[0]
        spring = replace(spring, support=max(law.support_strain(load, bars, sections[0].depth / depth), spring.failure))
    return spring


def _spring(frame: Frame, panel: JointPanel, per_stress: float, flexibility: float, hinging: float) -> JointSpring:
    peak = panel.strength * per_stress
    moments = min(panel.cracking * per_stress, _ONSET * peak), law.YIELD * peak, peak
    strains = 0.0, law.YIELD_STRAIN, law.PEAK_STRAIN
    if slips := hinging < law.YIELD * peak:
        moments = min(moments[0], hinging / 2), hinging, law.HARDENING * hinging
        strains, peak = (0.0, law.YIELD_STRAIN, law.SLIP_STRAIN), moments[2]
    rotations = [moment * flexibility + strain for moment, strain in zip(moments, strains, strict=True)]
    spring = JointSpring(
        panel=panel,
        moments=(*moments, law.RESIDUAL * peak),
        rotations=(*rotations, rotations[2] + panel.fall),
        pinched=frame.modeling.pinching,
        slips=slips,
    )
    lasting = replace(spring, moments=(*moments, 1.01 * peak), rotations=(*rotations, 1.0))
    return spring if frame.modeling.strength_loss else lasting


def mean_spring(springs: Sequence[JointSpring | None], weights: Array) -> JointSpring | None:
    """Exterior and interior joints, turning together. One that no beam meets this way adds nothing."""
    if not (there := [spring for spring in springs if spring]):
        return None
    weights = weights[[spring is not None for spring in springs]]
    moments, rotations = np.array([(spring.moments, spring.rotations) for spring in there]).transpose(1, 0, 2)
    turns = np.average(rotations, axis=0, weights=weights * moments[:, 2])
    wear = Wear.mean((spring.wear for spring in there), weights * moments[:, 2])
    support = min(spring.support for spring in there)  # one joint that loses its load ends the run
    return replace(
        there[0],
        moments=tuple((weights @ moments).tolist()),
        rotations=tuple(turns.tolist()),
        support=support,
        wear=wear,
    )


def _column_sides(column: Member, heading: float) -> tuple[float, float, int]:
    """Along the heading and across it, and which of the column's own axes lies nearer that way."""
    profile, own = column.profile, round((column.angle - heading) / (math.pi / 2)) % 2
    if profile.limbs:
        return *side(profile, own), own
    sides = (math.sqrt(profile.area),) * 2 if profile.circular else (profile.depth, profile.width)
    return sides[own], sides[1 - own], own


@lru_cache(maxsize=1024)
def _steel_stress(beam: Profile) -> float:
    return sum(bar.area for bar in beam.bars if not bar.skin) / (beam.width * beam.depth) * beam.materials.fy


def _mean_span(frame: Frame, ends: Sequence[End]) -> float:
    """Between centrelines. A column that a landing cuts is short; a beam that carries others is not."""
    pieces = [frame.elements[piece] for index, _ in ends for piece in frame.spans[index]]
    return sum(frame.distance(piece.i, piece.j) for piece in pieces) / len(ends)


def _bending(frame: Frame, ends: Sequence[End], way: Array) -> float:
    """The rotation for a unit moment that these members would have had in the parts that the joint stands for."""
    total = 0.0
    for index, end in ends:
        element = frame.elements[index]
        length = element.in_joints[end]
        share = (1 - 3 * length / frame.distance(element.i, element.j)) / len(ends)  # of the moment, in that part
        total += length * share**2 / _rigidity(element, way)
    return total


def _rigidity(element: Element, way: Array) -> float:
    along = float(way @ element.y_axis) ** 2 if element.vertical else 1.0
    about_z, about_y = element.profile.inertia
    return element.stiffness * element.profile.materials.E * (along * about_z + (1 - along) * about_y)
