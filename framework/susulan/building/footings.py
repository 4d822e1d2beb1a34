"""The stiffness of a rigid rectangular footing on the surface of the soil."""

from susulan.base.errors import InputError
from susulan.base.units import MPA
from susulan.building import schema


def shear_modulus(soil: schema.Soil) -> float:
    """In kN/m2. From a shear-wave velocity it is rho vs2, reduced for the strain of an earthquake."""
    if bool(soil.G) == bool(soil.vs):
        raise InputError("give the soil either its shear modulus G in MPa, or its shear-wave velocity vs in m/s.")
    return soil.G * MPA if soil.G else soil.reduction * soil.density * (soil.vs or 0.0) ** 2


def footing_springs(size: tuple[float, float], soil: schema.Soil) -> tuple[float, ...]:
    """Along X, Y and Z, then about them, by Pais and Kausel (1988). `size` is along X and along Y, in m."""
    G, nu, B, r = shear_modulus(soil), soil.poisson, min(size) / 2, max(size) / min(size)
    lengthwise = G * B * (6.8 * r**0.65 + 2.4) / (2 - nu)
    across = G * B * (6.8 * r**0.65 + 0.8 * r + 1.6) / (2 - nu)
    vertical = G * B * (3.1 * r**0.75 + 1.6) / (1 - nu)
    about_length = G * B**3 * (3.2 * r + 0.8) / (1 - nu)
    about_width = G * B**3 * (3.73 * r**2.4 + 0.27) / (1 - nu)
    twisting = G * B**3 * (4.25 * r**2.45 + 4.06)
    if size[0] >= size[1]:
        return lengthwise, across, vertical, about_length, about_width, twisting
    return across, lengthwise, vertical, about_width, about_length, twisting
