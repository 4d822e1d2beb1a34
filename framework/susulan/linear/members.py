"""Member matrices for all elements at once.

Basic deformations and forces are in OpenSees's order: axial, the two end rotations about local z,
the two about local y, and twist.
"""

import numpy as np

from susulan.base.arrays import Array
from susulan.frame.data import Frame

TRACE = 1e-7  # of its stiffness that a released end keeps, so that a joint which only such ends meet cannot spin


def basic_stiffness(frame: Frame) -> Array:
    stiffness = _held_stiffness(frame)
    for index, element in enumerate(frame.elements):
        if any(element.pinned):
            stiffness[index] = _releasing(stiffness[index], element.pinned) @ stiffness[index]
    return stiffness


def _releasing(stiffness: Array, pinned: tuple[bool, bool]) -> Array:
    """From the basic forces with both ends held to those with a very soft spring at each pinned end: (I + K F)^-1."""
    softness = np.diag(np.array([0, *pinned, *pinned, 0]) / (TRACE * stiffness.diagonal()))
    return np.linalg.inv(np.eye(6) + stiffness @ softness)


def _held_stiffness(frame: Frame) -> Array:
    stiffness = np.zeros((len(frame.elements), 6, 6))
    for k, element, length in zip(stiffness, frame.elements, frame.lengths, strict=True):
        profile, shear_area = element.profile, frame.shear_area(element)
        k[0, 0] = profile.materials.E * profile.area * element.axial_stiffness / length
        k[5, 5] = frame.torsional_stiffness(element) / length
        for first, inertia in zip((1, 3), profile.inertia, strict=True):
            rigidity = profile.materials.E * inertia * element.stiffness
            shear = 12 * rigidity / (profile.materials.G * shear_area * length**2) if shear_area else 0.0
            unit = rigidity / (length * (1 + shear))
            k[first, first] = k[first + 1, first + 1] = (4 + shear) * unit
            k[first, first + 1] = k[first + 1, first] = (2 - shear) * unit
    return stiffness


def to_local(frame: Frame) -> Array:
    """From the twelve joint displacements to the local ones at the ends of the flexible length."""
    count = len(frame.elements)
    local = np.zeros((count, 12, 12))
    for block in range(0, 12, 3):
        local[:, block : block + 3, block : block + 3] = frame.axes
    arms = np.array([element.rigid_ends for element in frame.elements]) * (1, -1)
    for end, arm in zip((0, 6), arms.T, strict=True):
        local[:, end + 1] += arm[:, None] * local[:, end + 5]
        local[:, end + 2] -= arm[:, None] * local[:, end + 4]
    return local


def to_basic(frame: Frame) -> Array:
    """From local end displacements to basic deformations."""
    basic = np.zeros((len(frame.elements), 6, 12))
    basic[:, 0, 6] = basic[:, 5, 9] = basic[:, 1, 5] = basic[:, 2, 11] = basic[:, 3, 4] = basic[:, 4, 10] = 1
    basic[:, 0, 0] = basic[:, 5, 3] = -1
    chord = (1 / frame.lengths)[:, None]
    basic[:, 1:3, 1], basic[:, 1:3, 7] = chord, -chord
    basic[:, 3:5, 2], basic[:, 3:5, 8] = -chord, chord
    return basic


def local_stiffness(frame: Frame, basic: Array, compression: Array) -> Array:
    """With P-delta as OpenSees has it: the axial force acting through the chord's rotation."""
    transform = to_basic(frame)
    stiffness = transform.transpose(0, 2, 1) @ basic @ transform
    lean = compression / frame.lengths
    for a, b in ((1, 7), (2, 8)):
        stiffness[:, [a, b], [a, b]] -= lean[:, None]
        stiffness[:, [a, b], [b, a]] += lean[:, None]
    return np.asarray(stiffness)


def fixed_end_forces(frame: Frame, dead: float, live: float) -> Array:
    """The local end forces of loaded beams whose joints are held."""
    load = np.array([element.load.factored(dead, live) for element in frame.elements])
    forces = np.zeros((len(load), 12))
    forces[:, 1] = forces[:, 7] = load * frame.lengths / 2
    forces[:, 5] = load * frame.lengths**2 / 12
    forces[:, 11] = -forces[:, 5]
    if pinned := [index for index, element in enumerate(frame.elements) if any(element.pinned)]:
        stiffness, transforms = _held_stiffness(frame), to_basic(frame)
        for index in pinned:
            held = np.array([0.0, forces[index, 5], forces[index, 11], 0.0, 0.0, 0.0])
            let_go = _releasing(stiffness[index], frame.elements[index].pinned) @ held - held
            forces[index] += transforms[index].T @ let_go
    return forces
