"""How near an aftershock's rupture comes to a site. Lengths are in km."""

from dataclasses import dataclass

import numpy as np

from susulan.base.arrays import Array

_AZIMUTHS = 12  # round half of the compass; the other half mirrors it


@dataclass(frozen=True)
class RuptureKind:
    """log10 of the length and of the width are a + b M."""

    length: tuple[float, float]
    width: tuple[float, float]
    dip: float  # degrees

    def distances(self, magnitude: float, distance: float, depth: float) -> tuple[Array, Array]:
        """Joyner and Boore's, and that to the rupture, for equally likely strikes. It is centred on the hypocentre."""
        length, width = (10 ** (a + b * magnitude) for a, b in (self.length, self.width))
        cos, sin = np.cos(np.radians(self.dip)), np.sin(np.radians(self.dip))
        top = -min(width / 2, depth / sin)  # down the dip from the hypocentre; the ground cuts it off
        azimuths = (np.arange(_AZIMUTHS) + 0.5) / _AZIMUTHS * np.pi
        past_its_end = np.maximum(distance * np.sin(azimuths) - length / 2, 0.0)
        across = distance * np.cos(azimuths)
        beside = across - np.clip(across, top * cos, (top + width) * cos)
        nearest = np.clip(across * cos - depth * sin, top, top + width)
        in_section = np.hypot(across - nearest * cos, depth + nearest * sin)
        return np.hypot(past_its_end, beside), np.hypot(past_its_end, in_section)


CRUSTAL = RuptureKind((-2.57, 0.62), (-0.76, 0.27), 90.0)  # Wells and Coppersmith (1994), strike-slip
INTERFACE = RuptureKind((-2.477, 0.585), (-0.882, 0.351), 15.0)  # Strasser, Arango and Bommer (2010)
