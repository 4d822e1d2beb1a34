"""The solver's settings, and the one ladder that every failed step climbs."""

from collections.abc import Callable
from dataclasses import dataclass

from susulan.engine.opensees import ops
from susulan.engine.settings import ModelSettings


@dataclass(frozen=True)
class _Rung:
    algorithm: tuple[str | int, ...]
    parts: int
    iterations: int
    slack: float = 1.0  # on the tolerance


_LADDER = (
    _Rung(("KrylovNewton",), 2, 40),
    _Rung(("NewtonLineSearch",), 4, 20),
    _Rung(("KrylovNewton", "-maxDim", 10), 8, 60),
    _Rung(("Newton",), 32, 20, 10),
    _Rung(("ModifiedNewton", "-initial"), 2, 500, 30),
)


class Solver:
    """A step has converged when the forces balance.

    The usual test, on the work of an iteration, passes states far from equilibrium under displacement control.
    """

    def __init__(self, settings: ModelSettings, force: float) -> None:
        self._settings, self._force = settings, force
        self.retries = 0

    def tolerance(self, static: bool) -> float:
        """In a time history what is left over enters the next step, so it may be larger."""
        return self._force * self._settings.tolerance * (0.005 if static else 1.0)

    def start(self, analysis: str, *integrator: str | float) -> None:
        # Krylov's acceleration does not suit a load that changes with each iteration.
        static = analysis == "Static"
        self._algorithm = "Newton" if static else self._settings.algorithm
        self._tolerance = self.tolerance(static)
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
                    ops.test("NormUnbalance", self._tolerance * rung.slack, rung.iterations, 0, 0)
                    ops.algorithm(*rung.algorithm)
                    count = max(1, round(left() / size * rung.parts))
                    if take(count, left() / count) == 0:
                        return True
                if abs(before - left()) < 0.1 * abs(size):
                    return False
        finally:
            self._defaults()

    def _defaults(self) -> None:
        ops.test("NormUnbalance", self._tolerance, 12, 0, 0)  # the largest force or moment left over
        ops.algorithm(self._algorithm)
