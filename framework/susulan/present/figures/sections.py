"""A section with its bars, its moment-curvature and its P-M curve."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Patch, Polygon, Rectangle

from susulan.base.errors import InputError
from susulan.building.parts import Profile
from susulan.language import tr
from susulan.present.figures import style
from susulan.present.figures.building import bars_of, size_of, ties_of
from susulan.present.figures.style import INK, finish, legend, literal, new_axes
from susulan.sections.materials import cores
from susulan.sections.section import Section
from susulan.sections.strength import outline

_YIELD: dict[str, Any] = {"marker": "o", "markerfacecolor": "white", "linestyle": "", "zorder": 3}


def section(section: Section, ax: Axes | None = None) -> Axes:
    """The concrete, the confined core and each bar, to scale. A column's X runs across the page.

    Args:
        section: A Section, as from `su.section`.
        ax: The matplotlib axes to draw on; by default those of a new figure.

    Returns:
        The axes.

    Example:
        su.plot.section(su.section(building, "C:A1:1"))
    """
    profile = _profile(section)
    order = slice(None, None, -1 if profile.kind == "beam" else 1)  # a beam's depth stands upright
    corners = 1000 * outline(profile)[:, order]
    shaped = profile.limbs or profile.flange
    width, height = (
        2 * np.abs(corners).max(axis=0) if shaped else 1000 * np.array((profile.depth, profile.width))[order]
    )
    scale = min(5.0 / width, 2.8 / height)
    ax = new_axes(ax, (max(4.0, scale * width + 0.9), scale * height + 1.6))
    concrete: dict[str, Any] = {"facecolor": "#EDEDED", "edgecolor": INK}
    ax.add_patch(Polygon(corners, **concrete) if shaped else _outline(profile, (0, 0), (width, height), **concrete))
    keys: list[Artist] = []
    ties = profile.boundary_ties if profile.kind == "wall" else profile.ties
    hoops = [(y, z, depth - 2 * profile.cover, width - 2 * profile.cover) for y, z, depth, width in profile.limbs]
    for hoop in hoops or [(core.y, 0.0, core.depth, core.width) for core in cores(replace(profile, wrap=None))]:
        assert ties
        centre, size = 1000 * np.reshape(hoop, (2, 2))[:, order]
        label = tr("Ties {ties}", ties=ties_of(ties, profile.kind))
        look: dict[str, Any] = {"facecolor": "#DCEBF5", "edgecolor": style.BLUE, "linewidth": 1.2, "label": label}
        keys = [ax.add_patch(_outline(profile, centre, size, **look))]
    if profile.jacket:
        size, label = np.subtract((width, height), 2000 * profile.jacket.thickness), tr("Old column")
        keys.append(ax.add_patch(_outline(profile, (0, 0), size, facecolor="#D5D5D5", edgecolor=INK, label=label)))
    if profile.wrap:
        label = tr("FRP wrap, {plies} plies", plies=profile.wrap.plies)
        look = {"fill": False, "edgecolor": style.VERMILION, "linewidth": 3, "label": label}
        keys.append(ax.add_patch(_outline(profile, (0, 0), (width, height), **look)))
    bars = [Circle((1000 * bar.y, 1000 * bar.z)[order], 500 * bar.diameter) for bar in profile.bars]  # type: ignore[arg-type]
    ax.add_collection(PatchCollection(bars, facecolor=INK, edgecolor=INK, linewidth=0.9, zorder=3))
    names = bars_of(profile)
    label = tr("{bars}, {share:.2f} % steel", bars=names, share=100 * sum(b.area for b in profile.bars) / profile.area)
    legend(ax, [Line2D([], [], color=INK, marker="o", linestyle="", label=label), *keys], below=2)
    margin = 0.06 * max(width, height)
    ax.set(xlim=(-width / 2 - margin, width / 2 + margin), ylim=(-height / 2 - margin, height / 2 + margin))
    ax.set(aspect="equal", xticks=(-width / 2, 0, width / 2), yticks=(-height / 2, height / 2))
    across, up = {
        "column": ("X (mm)", "Y (mm)"),
        "beam": (tr("Width (mm)"), tr("Depth (mm)")),
        "wall": (tr("Length (mm)"), tr("Width (mm)")),
    }[profile.kind]
    sides = size_of(profile) if profile.circular or shaped else f"{width:.0f} \u00d7 {height:.0f}"
    return finish(ax, across, up, f"{literal(profile.name, 30)}, {sides} mm", grid=False)


def _outline(profile: Profile, centre: Any, size: Any, **look: Any) -> Patch:
    if profile.circular:
        return Circle(centre, size[0] / 2, **look)
    return Rectangle((centre[0] - size[0] / 2, centre[1] - size[1] / 2), size[0], size[1], **look)


def moment_curvature(
    section: Section, ax: Axes | None = None, *, axial: float | Iterable[float] = 0.0, bending: str | float = 0.0
) -> Axes:
    """Moment against curvature, with first yield marked.

    Args:
        section: A Section, as from `su.section`.
        ax: The matplotlib axes to draw on; by default those of a new figure.
        axial: A compression in kN, or several for a curve each.
        bending: "x" or "y" for a column, "sagging" or "hogging" for a beam, or degrees.

    Returns:
        The axes.

    Example:
        su.plot.moment_curvature(su.section(building, "C:A1:1"), axial=[0, 300])
    """
    profile = _profile(section)
    forces = list(axial) if isinstance(axial, Iterable) else [axial]
    curves = [section.moment_curvature(force, bending) for force in forces]
    ax, keys = new_axes(ax), list[Line2D]()
    for k, curve in enumerate(curves):
        colour, label = style.colour(k), tr("P = {axial:g} kN", axial=curve.axial)
        keys += ax.plot(curve.table["curvature"], curve.table["moment"], style.DASHES[k % 4], color=colour, label=label)
        ax.plot(curve.yield_curvature, curve.yield_moment, color=colour, **_YIELD)
    style.from_zero(ax, "xy")
    legend(ax, [*keys, Line2D([], [], color=INK, label=tr("First yield"), **_YIELD)], below=4)
    return finish(ax, tr("Curvature (1/m)"), tr("Moment (kN m)"), literal(profile.name))


def interaction(section: Section, ax: Axes | None = None, *, bending: str | float | None = None) -> Axes:
    """The nominal P-M curve, with no strength reduction.

    Args:
        section: A Section, as from `su.section`.
        ax: The matplotlib axes to draw on; by default those of a new figure.
        bending: "x" or "y" for a column, "sagging" or "hogging" for a beam, or degrees; by default both ways.

    Returns:
        The axes.

    Example:
        su.plot.interaction(su.section(building, "C:A1:1"))
    """
    profile = _profile(section)
    both = {
        "column": {"x": tr("Sway along X"), "y": tr("Sway along Y")},
        "beam": {"sagging": tr("Sagging"), "hogging": tr("Hogging")},
        "wall": {"x": tr("In its plane")},
    }[profile.kind]
    ways: dict[Any, str] = both if bending is None else {bending: both.get(str(bending), str(bending))}
    curves = {label: section.interaction(way) for way, label in ways.items()}
    ax = new_axes(ax, (4.4, 4.2))
    for k, (label, curve) in enumerate(curves.items()):
        ax.plot(curve["moment"], curve["axial"], style.DASHES[k], color=style.colour(k), label=label)
    ax.axhline(0, color=style.GREY, linewidth=0.8, zorder=1)
    style.from_zero(ax, "x")
    legend(ax, below=2)
    return finish(ax, tr("Nominal moment (kN m)"), tr("Axial compression (kN)"), literal(profile.name))


def _profile(section: object) -> Profile:
    if not isinstance(section, Section):
        raise InputError(f'This figure takes su.section(building, "K1") or a su.Section, not {section!r:.60}.')
    return section._profile
