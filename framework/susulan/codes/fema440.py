"""FEMA 440 (2005): the improved coefficients of chapter 5 and the equivalent linearization of chapter 6."""

import math

SITE_FACTORS = {"A": 130.0, "B": 130.0, "C": 90.0, "D": 60.0, "E": 60.0, "F": 60.0}


def c1(strength_ratio: float, period: float, site: str) -> float:
    if period > 1.0:
        return 1.0
    return 1 + max(strength_ratio - 1, 0.0) / (SITE_FACTORS[site] * max(period, 0.2) ** 2)


def c2(strength_ratio: float, period: float) -> float:
    return 1.0 if period > 0.7 else 1 + (max(strength_ratio - 1, 0.0) / max(period, 0.2)) ** 2 / 800


def strength_ratio_limit(ductility: float, falling: float, p_delta: float, period: float, near_field: bool) -> float:
    """Rmax, past which the building may be dynamically unstable. The slopes are ratios to the elastic one."""
    slope = abs(p_delta + (0.8 if near_field else 0.2) * (min(falling, p_delta) - p_delta))
    return float(ductility + slope ** -(1 + 0.15 * math.log(period)) / 4) if slope else math.inf


def linearization(ductility: float) -> tuple[float, float]:
    """The effective damping in per cent, and the effective period over the initial one, for any hysteresis."""
    m = max(ductility - 1, 0.0)
    if ductility < 4:
        return 5 + 4.9 * m**2 - 1.1 * m**3, 1 + 0.20 * m**2 - 0.038 * m**3
    if ductility <= 6.5:
        return 19.0 + 0.32 * m, 1.28 + 0.13 * m
    lengthening = 1 + 0.89 * (math.sqrt(m / (1 + 0.05 * (ductility - 2))) - 1)
    return 5 + 19 * (0.64 * m - 1) / (0.64 * m) ** 2 * lengthening**2, lengthening


def damping_factor(damping: float) -> float:
    """B, which divides the 5 % spectrum."""
    return 4 / (5.6 - math.log(damping))
