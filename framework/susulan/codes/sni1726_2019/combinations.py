"""The strength combinations of SNI 1726:2019 (4.2.2, 7.4.2 and 7.5.3) for dead, live and seismic load."""

from dataclasses import dataclass
from itertools import product

_ORTHOGONAL = 0.3


@dataclass(frozen=True)
class Combination:
    name: str
    dead: float
    live: float
    seismic: tuple[float, float] = (0.0, 0.0)  # along X and along Y


def combinations(sds: float, rho: dict[int, float], signed: bool) -> list[Combination]:
    """`rho` is by axis, for those that are loaded. Modal peaks have no sign, so one combination stands for all."""
    found = [Combination("1.4D", 1.4, 0.0), Combination("1.2D + 1.6L", 1.2, 1.6)]
    for (dead, live), leading in product(((1.2 + 0.2 * sds, 1.0), (0.9 - 0.2 * sds, 0.0)), rho):
        for signs in product((1, -1) if signed else (1,), repeat=len(rho)):
            factors = {
                k: sign * rho[k] * (1 if k == leading else _ORTHOGONAL) for k, sign in zip(rho, signs, strict=True)
            }
            terms = [
                f"{('+' if f > 0 else '-') if signed else '+/-'} {abs(f):.3g}E{'xy'[k]}" for k, f in factors.items()
            ]
            name = " ".join([f"{dead:.3f}D" + (" + L" if live else ""), *terms])
            found.append(Combination(name, dead, live, (factors.get(0, 0.0), factors.get(1, 0.0))))
    return found
