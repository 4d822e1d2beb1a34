"""Masonry across its plane: each wall is an oscillator that its floors shake, and that falls if it moves too far.

The exported script holds a copy of this module, so it imports nothing of Susulan's.
"""

from typing import Any

import numpy as np


class Falling:
    """For each unit of a wall's mass, u'' + c u' + k u = -participation a, where a is its floors' acceleration.

    Its resistance rises to its strength at u = `peak`, and falls to nothing at `last`. It unloads along the secant k.
    Racking in its own plane leaves the share `racking` / drift^0.89 of that strength, with the drift in per cent
    (Ricci, Di Domenico and Verderame 2018); but never less than `rocking`. `walls` holds the constants of each.
    """

    DAMPING = 0.05

    def __init__(self, walls: list[dict[str, Any]]) -> None:
        self.given = {name: np.array([wall[name] for wall in walls]) for name in walls[0]}
        self.u, self.velocity, self.acceleration = np.zeros((3, len(walls)))
        self.drift = self.given["drifted"]
        self.state = np.zeros((len(walls), 2))  # u now, and its largest size

    @staticmethod
    def strength(wall: dict[str, Any], drift: Any) -> Any:
        """As a steady acceleration of the floors, in m/s2."""
        left = np.minimum(wall["racking"] * np.maximum(100 * drift, 1e-6) ** -0.89, 1.0)
        return np.maximum(left * wall["arching"], wall["rocking"])

    def brings_down(self) -> bool:
        return False

    def update(self, deformation: Any, force: Any, struts: Any, step: Any) -> list[tuple[int, int, float]]:
        """Each wall that has just fallen, each of its two struts, and the multiplier that it now has."""
        if not step.dt:
            return []
        given, furthest = self.given, self.state[:, 1]
        standing = (
            (given["first_event"] <= step.event) & (step.event <= given["last_event"]) & (furthest < given["last"])
        )
        if deformation.size:
            self.drift = np.maximum(self.drift, np.abs(deformation[:, 0]) / given["per_drift"])
        reach = np.maximum(furthest, given["peak"])
        left = np.maximum((given["last"] - reach) / (given["last"] - given["peak"]), 0.0)
        secant = given["participation"] * self.strength(given, self.drift) * left / reach
        load = -given["participation"] * (step.acceleration[given["places"]] * given["across"]).sum(axis=1)
        self.advance(load * standing, secant, step.dt)
        self.u, self.velocity = self.u * standing, self.velocity * standing
        self.state = np.column_stack([self.u, np.maximum(furthest, np.abs(self.u))])
        fallen = np.flatnonzero(standing & (self.state[:, 1] >= given["last"])).tolist()
        return [(wall, strut, 0.0) for wall in fallen for strut in (0, 1)]

    def advance(self, load: Any, stiffness: Any, dt: float) -> None:
        """One step of Newmark's average acceleration (Chopra, Dynamics of Structures, table 5.4.2)."""
        u, velocity, damping = self.u, self.velocity, 2 * self.DAMPING * np.sqrt(stiffness)
        pushed = load + 4 * u / dt**2 + 4 * velocity / dt + self.acceleration + damping * (2 * u / dt + velocity)
        self.u = pushed / (stiffness + 2 * damping / dt + 4 / dt**2)
        self.velocity = 2 * (self.u - u) / dt - velocity
        self.acceleration = load - damping * self.velocity - stiffness * self.u
