"""The parts of a building that bear load, each with its own elements, laws and readings. No OpenSees import.

A kind is a module or a folder here that defines a `Component` with an `about`. Nothing else has to name it.
"""

import importlib
import pkgutil
from collections.abc import Iterator
from functools import cache

from susulan.building import Building
from susulan.components.base import Component
from susulan.frame import Frame
from susulan.frame.builder import bare_frame
from susulan.frame.data import Purpose


@cache
def kinds() -> tuple[type[Component], ...]:
    """In the order of their rows in the tables."""
    for module in pkgutil.walk_packages(__path__, f"{__name__}."):
        importlib.import_module(module.name)
    return tuple(sorted(_declared(Component), key=lambda kind: (kind.rank, kind.about.name)))


def _declared(base: type[Component]) -> Iterator[type[Component]]:
    for kind in base.__subclasses__():
        if "about" in vars(kind):
            yield kind
        yield from _declared(kind)


def build_frame(building: Building, purpose: Purpose = "stated") -> Frame:
    frame = bare_frame(building, purpose)
    for kind in kinds():
        frame = kind.install(building, frame)
    return frame
