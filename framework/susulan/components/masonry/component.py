"""A masonry panel, as two diagonal struts that take only compression."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from susulan.base.units import MM
from susulan.building import Building
from susulan.building.layout import Layout
from susulan.building.parts import Member
from susulan.building.placed import Kind, Placed
from susulan.components.base import Answers, Controller, Gauge, Shape
from susulan.components.falling import Falling
from susulan.components.hinges import FALLS, FixedLimits, Hinge, HingeReadings
from susulan.components.insert import Insert, link_queries
from susulan.components.masonry.across import Across, of_panel
from susulan.components.masonry.law import StrutLaw
from susulan.components.masonry.placing import Infill, panel_in
from susulan.components.masonry.struts import FramedPanel, bays_of, with_struts
from susulan.components.parts import Parameter, Part, State, material
from susulan.frame import Frame, Link
from susulan.frame.data import Bearing
from susulan.notes import Note
from susulan.sections.shear import column_shear_strength
from susulan.sections.strength import nominal_moment, rounded_axial

_SHARE = 0.5  # of a strut's sideways force; the rest passes by friction into the beam (Celarec and Dolsek 2013)


@dataclass(frozen=True, kw_only=True, eq=False)
class MasonryPanel(Insert):
    """It is one hinge, whose "rotation" is the story drift that its diagonals show, and "moment" shear times height."""

    strut: StrutLaw
    face: Shape
    across: Across | None  # None where it cannot fall
    drifted: float = 0.0  # as a survey found it

    carries_gravity: ClassVar[bool] = False
    about = Kind(
        "infill",
        label=("Masonry infill", "Dinding pengisi"),
        assumption=(
            "Masonry infill is modelled as diagonal struts, which stop acting if the panel falls out of its plane.",
            "Dinding pengisi dimodelkan sebagai strat diagonal, yang hilang jika dinding roboh keluar bidang.",
        ),
        colour="#D9B382",
        key="infill",
        schema=Infill,
        prefix="I",
        nonstructural=True,
        drifts=True,
    )
    rank, merges = 7, "by plane"
    in_bay = staticmethod(panel_in)

    @classmethod
    def place(cls, layout: Layout, members: list[Member]) -> list[Placed]:
        return [replace(one, modeled=layout.file.modeling.infill) for one in super().place(layout, members)]

    @classmethod
    def install(cls, building: Building, frame: Frame) -> Frame:
        panels, bearings = [], []
        for bay in bays_of(building):
            (frame, links), panel = with_struts(frame, bay), bay.panel
            labels: dict[str, Any] = {
                "name": panel.name,
                "story": panel.story,
                "events": panel.events,
                "count": panel.left,
            }
            across = of_panel(frame, panel, bay.clear) if building.modeling.out_of_plane else None
            own = {"links": links, "strut": bay.strut, "face": _face(bay), "across": across, "drifted": panel.drifted}
            panels.append(cls(**labels, **own, kind="infill"))  # type: ignore[arg-type]
            for link in () if panel.height else links:
                # A strut really bears on a short length of column at each of its ends: FEMA 356 7.5.2.2.
                length = bay.strut.width / math.hypot(*link.direction[:2])
                bearings += [Bearing(link, end, length, _SHARE) for end in (0, 1)]
        return replace(frame, inserts=(*frame.inserts, *panels), bearings=(*frame.bearings, *bearings))

    @classmethod
    def warnings(cls, frame: Frame, axial: Sequence[float]) -> list[Note]:
        """Of the columns that masonry could shear, where the model would not show it."""
        modeling, weak = frame.modeling, []
        shown = modeling.masonry_shear and modeling.shear_failure and modeling.column_hinge == "fiber"
        for (link, _, length, _, pulls, _), index in frame.borne:
            profile = frame.elements[index].profile
            if not pulls and profile.bars and (profile.hinge or not shown):
                axis = int(np.abs(frame.axes[index, 1:] @ link.direction[:3]).argmax())
                load, push = rounded_axial(profile, axial[index]), 2 * link.strength * math.hypot(*link.direction[:2])
                demand = min(push, 2 * nominal_moment(profile, load, 90.0 * axis) / length)
                if demand > column_shear_strength(profile, load, length / 2, axis):
                    weak.append(frame.elements[index].name)
        return [Note("masonry_shears_columns", members=list(dict.fromkeys(weak)))] if weak else []

    @classmethod
    def gauge(cls, components: Sequence[Any]) -> Gauge:
        return _PanelGauge(components)

    @classmethod
    def controller(cls, components: Sequence[Any]) -> Controller | None:
        tables = [one.toppling for one in components if one.across]
        return Controller(Falling, tables) if tables else None

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        return tuple(Parameter(strut, (), ()) for strut in self.elements if self.across and not self.elastic)

    @property
    def toppling(self) -> dict[str, Any] | None:
        return self.across.table(self.events, self.strut.per_drift, self.drifted) if self.across else None

    def falls_at(self, drift: float) -> float:
        return self.across.strength(max(drift, self.drifted)) if self.across else math.inf

    def shape(self, frame: Frame) -> Shape:
        return self.face

    @property
    def likeness(self) -> float:
        return self.drifted

    def flattened(self, factor: float) -> Self:
        force, shortening = np.divide(self.strut.force, factor), np.multiply(self.strut.shortening, factor)
        changed = {"force": tuple(force.tolist()), "shortening": tuple(shortening.tolist())}
        return replace(self, strut=replace(self.strut, **changed, per_drift=self.strut.per_drift * factor))  # type: ignore[arg-type]

    @property
    def sway_strength(self) -> float:
        return max(self.strut.force) * math.hypot(*self.links[0].direction[:2])

    def law(self, link: Link) -> Part:
        strut = self.strut.after(self.drifted)
        # It has next to no strength in tension, and slips with no force until it meets the line that it unloaded on.
        # With a softer tension branch or softer unloading, this material pushes while it is stretched.
        slight, at_slight = 1e-3 * strut.force[0], 1e-3 * strut.shortening[0] / link.length
        tension = slight, at_slight, 1.1 * slight, 1.0, 1.2 * slight, 2.0, 1.3 * slight, 3.0
        points = zip(strut.force, strut.shortening, strict=True)
        compression = [-value for force, shortening in points for value in (force, shortening / link.length)]
        envelopes = "-posEnv", *tension, "-negEnv", *compression
        law = material("HystereticSM", *envelopes, "-pinch", 1.0, 0.0, label="masonry strut")
        return material("Multiplier", law, 1.0, label="until it falls") if self.across else law

    def damaged_stiffness(self, plastic: Sequence[float]) -> list[float]:
        """Elastic until it cracks, then the secant to the furthest point that it has reached."""
        reach = self.strut.shortening[0] + self.strut.per_drift * max(plastic, default=0.0)
        return [float(np.interp(reach, self.strut.shortening, self.strut.force)) / reach / 2] * 2

    @cached_property
    def hinges(self) -> tuple[Hinge, ...]:
        cracking = self.strut.shortening[0] / self.strut.per_drift
        io, ls, cp = (max(drift - cracking, 0.0) for drift in self.strut.limits)
        limits = FixedLimits((io, ls, cp), (io, ls, cp))
        hinge = Hinge(member=self.name, kind=self.kind, story=self.story, limits=limits, failure=FALLS)
        top, found = float(self.face.points[:, 2].max()), max(self.drifted - cracking, 0.0)
        return () if self.elastic else (replace(hinge, fall_height=top, found=found),)


def _face(bay: FramedPanel) -> Shape:
    panel, foot = bay.panel, bay.story.foot
    top = foot + (panel.height or bay.story.height)
    corners = np.array([(*panel.start, foot), (*panel.end, foot), (*panel.end, top), (*panel.start, top)])
    return Shape(panel.name, panel.kind, "face", corners, f"{panel.thickness / MM:.0f} mm", panel.events)


class _PanelGauge(Gauge):
    def __init__(self, panels: Sequence[MasonryPanel]) -> None:
        self._lasts = np.array([panel.across.last for panel in panels if panel.across])
        self.queries = link_queries(panels) | ({"state": list(map(State, panels))} if len(self._lasts) else {})
        self._directions = np.array([link.direction for panel in panels for link in panel.links])
        self._per_drift = np.array([panel.strut.per_drift for panel in panels])
        self._cracking = np.array([panel.strut.shortening[0] for panel in panels])
        self._stiffness = np.array([panel.strut.stiffness for panel in panels])

    def read(self, now: Answers, start: Answers) -> HingeReadings:
        shape = -1, len(self._per_drift), 2  # step, panel, diagonal
        force = (now["forces"][..., 6:] * self._directions).sum(axis=-1).reshape(shape)
        stretch = now["stretch"].reshape(shape)
        shortening = -stretch.min(axis=-1)
        fallen = now["state"][..., 1] >= self._lasts if len(self._lasts) else np.zeros(shortening.shape, dtype=bool)
        return HingeReadings.of(
            rotation=(stretch[..., 0] - stretch[..., 1]) / 2 / self._per_drift,
            moment=(force[..., 0] - force[..., 1]) * self._per_drift,
            recoverable=(force**2).sum(axis=-1) / (2 * self._stiffness),
            plastic=np.maximum(shortening - self._cracking, 0) / self._per_drift,
            index=np.maximum(shortening / self._cracking, fallen),
            spent=fallen.astype(float),
            lost=np.where(fallen, 1.0, np.nan),
        )
