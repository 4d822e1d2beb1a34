"""The solver's settings, and the one ladder that every failed step climbs."""

from collections.abc import Callable
from dataclasses import dataclass

from susulan.engine.opensees import ops
from susulan.engine.settings import ModelSettings


@dataclass(frozen=True)
class _Rung:
    algorithm: tuple[str, ...]
    parts: int
    iterations: int
    slack: float = 1.0  # on the tolerance


_LADDER = (
    _Rung(("KrylovNewton",), 2, 50),
    _Rung(("NewtonLineSearch",), 4, 30),
    _Rung(("KrylovNewton",), 16, 60),
    _Rung(("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", "20"), 8, 300),
    _Rung(("KrylovNewton",), 64, 60, 100),
    _Rung(("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", "20"), 1, 1000, 100),
)


class Solver:
    def __init__(self, settings: ModelSettings, weight: float) -> None:
        self._algorithm = settings.algorithm
        self._tolerance = settings.tolerance * weight
        self.retries = 0

    def start(self, analysis: str, *integrator: str | float) -> None:
        ops.wipeAnalysis()
        # Under Transformation a failed step detaches the floors for good, and SparseSYM is wrong.
        ops.constraints("Auto")
        ops.numberer("Plain")
        ops.system("SparseSYM")
        self._defaults()
        ops.integrator(*integrator)
        ops.analysis(analysis)

    def advance(self, take: Callable[[int, float], int], left: Callable[[], float], size: float) -> bool:
        """Go one step of `size`. `take(n, h)` tries n steps of h; `left()` is what remains of this one."""
        if take(1, size) == 0:
            return True
        self.retries += 1
        try:
            while True:
                before = left()
                for rung in _LADDER:
                    ops.test("EnergyIncr", self._tolerance * rung.slack / rung.parts, rung.iterations)
                    ops.algorithm(*(int(word) if word.isdigit() else word for word in rung.algorithm))
                    count = max(1, round(left() / size * rung.parts))
                    if take(count, left() / count) == 0:
                        return True
                if abs(before - left()) < 0.1 * abs(size):
                    return False
        finally:
            self._defaults()

    def _defaults(self) -> None:
        ops.test("EnergyIncr", self._tolerance, 25)
        ops.algorithm(self._algorithm)
