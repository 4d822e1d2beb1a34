"""Many like elements side by side, as one: it deforms as each of them does, and carries the force of them all."""

from dataclasses import replace
from typing import Any

import numpy as np

from susulan.base.arrays import Array
from susulan.components.parts import FiniteElement, Part, Response, material

# Among the arguments of each type, those that its stiffness is in proportion to: E and G.
_MODULI = {"componentElement": (1, 2), "elasticBeamColumn": (1, 2), "Elastic": (0, 4)}


def side_by_side(element: FiniteElement, count: float) -> FiniteElement:
    if count == 1:
        return element
    if element.name == "Truss":
        return replace(element, arguments=(count * element.arguments[0], *element.arguments[1:]))
    arguments = _arguments(element.name, element.arguments, count)
    if "-iter" in arguments:  # the same error in moment does less work on a stiffer element
        arguments = *arguments[:-1], arguments[-1] / count
    return replace(element, arguments=arguments)


def multiplied(part: Part, count: float) -> Part:
    if part.command == "geomTransf":
        return part
    if part.command == "uniaxialMaterial":
        if part.name == "Elastic" and len(part.arguments) == 1:
            return part._replace(arguments=(count * part.arguments[0],))
        if part.name == "Multiplier":  # a controller sets this factor, so the count goes inside it
            return part._replace(arguments=(multiplied(part.arguments[0], count), part.arguments[1]))
        return material("Multiplier", part, count, label=f"{count:.4g} side by side")
    fibers = tuple((y, z, count * area, law) for y, z, area, law in part.fibers)
    return part._replace(arguments=_arguments(part.name, part.arguments, count), fibers=fibers)


def _arguments(name: str, arguments: tuple[Any, ...], count: float) -> tuple[Any, ...]:
    return tuple(
        multiplied(one, count) if isinstance(one, Part) else count * one if k in _MODULI.get(name, ()) else one
        for k, one in enumerate(arguments)
    )


def share_of_one(query: Response, size: int, count: float) -> Array:
    """The factors that turn the `size` numbers of an answer into those of one of the elements."""
    places = np.arange(size)
    forces = {
        "globalForce": places >= 0,
        "force": places >= 0,
        "basicForce": places >= 0,
        "hingeDefoAndForce": places % 2 == 1,
        "deformationsANDforces": places >= size / 2,
        "basicDeformation": places < 0,
        "deformation": places < 0,
        "strain": places < 0,
    }[str(query.words[-1])]
    return np.where(forces, 1 / count, 1.0)
