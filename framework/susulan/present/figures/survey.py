"""A story's plan with each member's name and class of damage, and drawings of what the classes look like."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Polygon, Rectangle
from matplotlib.patheffects import withStroke

from susulan.base.arguments import check_whole
from susulan.base.files import PathLike
from susulan.building import Building
from susulan.building.axes import squared
from susulan.building.building import as_building
from susulan.building.found import joint_of
from susulan.building.survey import CLASSES, Survey
from susulan.inspection.assessment import Assessment
from susulan.language import message, tr
from susulan.present.figures import style
from susulan.present.figures.style import GREY, INK, finish, legend, literal, new_axes

_COLOURS = "#BFE3D0", "#9ECAE1", "#F0E442", "#E69F00", "#D55E00", "#5A0A0A"
_LOOK: dict[str, Any] = {"fontsize": style.SMALL - 1, "path_effects": [withStroke(linewidth=2, foreground="white")]}


def survey_plan(source: Assessment | Building | PathLike, ax: Axes | None = None, *, story: int = 1) -> Axes:
    """A story's columns, walls and masonry, and the beams on top of it, each with its name and its class of damage.

    Args:
        source: What `su.assess` gave; or a building, for a blank plan.
        ax: The matplotlib axes to draw on; by default those of a new figure.
        story: Counted from 1.

    Returns:
        The axes.

    Example:
        su.plot.survey_plan(building, story=1)
    """
    assessed = isinstance(source, Assessment)
    building = source.building if isinstance(source, Assessment) else squared(as_building(source))
    survey = source.survey if isinstance(source, Assessment) else Survey()
    check_whole("story", story, 1, len(building.stories))
    width, depth = np.maximum(building._size, 3.0)
    ax = new_axes(ax, (6.6, float(np.clip(5.2 * depth / width, 1.2, 6.5)) + 1.6))

    def colour(name: str) -> str:
        return "white" if (level := survey._seen(name)) is None else _COLOURS[level]

    def label(name: str, text: str) -> str:
        return literal(text) + (f" {CLASSES[level]}" if (level := survey._seen(name)) else "")

    aside = 0.035 * max(width, depth)
    for one in (one for one in building._placed if one.story == story):
        _bar(ax, one.start, one.end, aside, colour(one.name), label(one.name, one.name.rsplit(":", 1)[0]), 4, "--")
    for member in (member for member in building.members if member.story == story):
        name = label(member.name, member.name.rsplit(":", 1)[0])
        if member.kind != "column":
            _bar(ax, member.start, member.end, 0.0, colour(member.name), name, 8 if member.kind == "wall" else 3, "-")
            continue
        ax.plot(*member.start, "s", color=colour(member.name), markeredgecolor=INK, markersize=11, zorder=4)
        joint = f"\n{label(joint_of(member), 'J')}" if (survey._seen(joint_of(member)) or 0) > 1 else ""
        ax.annotate(
            name + joint, member.start, (7, -8), textcoords="offset points", va="top", zorder=6, weight="bold", **_LOOK
        )
    (left, front), (right, back) = np.add(building._bounds, [[-3.5 * aside], [3.5 * aside]])
    ax.set(xlim=(left, right + aside), ylim=(front, back), aspect="equal")
    if assessed:
        keys = zip(("white", *_COLOURS), (tr("not seen"), *map(message, CLASSES)), strict=True)
        legend(
            ax,
            [Patch(facecolor=fill, edgecolor=INK, label=name) for fill, name in keys],
            below=7,
            columnspacing=0.8,
            handlelength=1,
        )
    title = tr("{building}, story {story}", building=literal(building.name, 40), story=story)
    return finish(ax, "X (m)", "Y (m)", title, grid=False)


def _bar(ax: Axes, start: Any, end: Any, aside: float, fill: str, name: str, width: float, dash: str) -> None:
    """One that lies `aside` has its name on that side, and any other on the other."""
    along = np.subtract(end, start)
    angle = (math.degrees(math.atan2(along[1], along[0])) + 89) % 180 - 89
    normal = np.array([-math.sin(math.radians(angle)), math.cos(math.radians(angle))])
    ends = np.array([start, end]) + aside * normal + np.outer((1, -1), along) * (0.12 if aside else 0.0)
    ax.plot(*ends.T, color=GREY if aside else INK, linewidth=width + 1.2, linestyle="-", solid_capstyle="butt")
    ax.plot(*ends.T, color=fill, linewidth=width, linestyle=dash, solid_capstyle="butt")
    offset = tuple(normal * (8 if aside else -5 - width))
    ax.annotate(
        name,
        ends.mean(axis=0),
        offset,
        textcoords="offset points",
        rotation=angle,
        ha="center",
        va="center",
        zorder=5,
        **_LOOK,
    )


def class_drawings() -> Figure:
    """Classes I to V of a column in flexure, of one in shear, and of masonry."""
    figure = style.blank_figure(7.0, 5.2)
    axes = figure.subplots(3, 5)
    rows = (tr("Flexure"), _in_flexure), (tr("Shear"), _in_shear), (tr("Masonry"), _of_masonry)
    for row, (name, draw) in zip(axes, rows, strict=True):
        for level, ax in enumerate(row, 1):
            draw(ax, level)
            ax.set(xlim=(-0.6, 0.6), ylim=(-0.05, 1.05), xticks=[], yticks=[])
            ax.spines[:].set_visible(False)
            ax.set_title(CLASSES[level], fontsize=10, weight="bold")
        row[0].set_ylabel(name)
    return figure


def _crack(ax: Axes, start: tuple[float, float], end: tuple[float, float], level: int) -> None:
    points = np.linspace(start, end, 9) + 0.012 * np.outer([0, 1, -1, 1, 0, -1, 1, -1, 0], (0.6, 1))
    ax.plot(*points.T, color=INK, linewidth=(0.3, 0.8, 1.6, 2.4, 3.0)[level - 1])


def _column(ax: Axes, level: int, at: float) -> None:
    """With its crushing, its bare bars and their buckling at the height `at`."""
    ax.add_patch(Rectangle((-0.2, 0), 0.4, 1, facecolor=style.PALE, edgecolor=INK))
    for side in (-1, 1) if level >= 3 else ():
        deep, high = (0.06, 0.14, 0.2)[level - 3], (0.07, 0.14, 0.16)[level - 3]
        corners = [(0.2, at - high), (0.2 - deep, at - high / 2), (0.2 - deep, at + high / 2), (0.2, at + high)]
        ax.add_patch(Polygon(np.multiply(corners, (side, 1)), facecolor=GREY, edgecolor=INK, linewidth=0.5, zorder=3))
        if level >= 4:
            up = np.linspace(-1, 1, 15)
            bulge = 0.13 * (level == 5) * np.cos(up * np.pi / 2) ** 2
            ax.plot(side * (0.14 + bulge), at + high * up, color=style.VERMILION, linewidth=2, zorder=4)


def _in_flexure(ax: Axes, level: int) -> None:
    _column(ax, level, 0.17)
    for height in (0.05, 0.95, 0.17, 0.85, 0.3)[: level + 1]:
        _crack(ax, (-0.2, height), (0.2 if level > 1 else 0.0, height), level)


def _in_shear(ax: Axes, level: int) -> None:
    _column(ax, level, 0.5)
    for side in (1, -1)[: min(level, 2)]:
        _crack(ax, (-0.2 * side, 0.25), (0.2 * side, 0.75), level)


def _of_masonry(ax: Axes, level: int) -> None:
    ax.add_patch(Rectangle((-0.55, 0.1), 1.1, 0.8, facecolor=style.PALE, edgecolor=INK))
    top = [(0.47, 0.82), (-0.47, 0.82)] if level < 5 else [(0.47, 0.5), (0.25, 0.22), (-0.2, 0.28), (-0.47, 0.45)]
    ax.add_patch(Rectangle((-0.47, 0.1), 0.94, 0.72, facecolor="white"))
    ax.add_patch(Polygon([(-0.47, 0.1), (0.47, 0.1), *top], facecolor="#D9B382", edgecolor=INK, linewidth=0.8))
    for side in (1, -1)[: level - 1] if level < 5 else ():
        _crack(ax, (-0.42 * side, 0.14), (0.42 * side, 0.78), level)
        if level == 4:
            corner = np.multiply([(0.47, 0.82), (0.27, 0.82), (0.47, 0.6)], (side, 1))
            ax.add_patch(Polygon(corner, facecolor="white", edgecolor=INK, linewidth=0.8, zorder=3))
