"""The result of pushing one building one way."""

from dataclasses import dataclass
from typing import ClassVar

import pandas as pd

from susulan.results.result import Result


@dataclass(frozen=True, eq=False, repr=False)
class Pushover(Result):
    """Displacements, drifts and shears are positive along the push, whichever way that is."""

    kind: ClassVar[str] = "pushover"

    @property
    def direction(self) -> str:
        return str(self.summary["direction"])

    @property
    def curve(self) -> pd.DataFrame:
        """A row a step: step, roof_displacement, base_shear, roof_drift_ratio, max_drift_ratio."""
        return self._table("curve")

    @property
    def drifts(self) -> pd.DataFrame:
        """A row for each step and story."""
        return self._table("drifts")

    @property
    def states(self) -> pd.DataFrame:
        """The count of hinges in each state at each step, as ETABS tabulates it."""
        return self._table("states")

    @property
    def mode(self) -> pd.DataFrame:
        """Each floor's mass, its share of the push, and the mode that moves most mass along it."""
        return self._table("mode")

    @property
    def shear_failures(self) -> pd.DataFrame:
        """Each member that passed its shear strength, in order."""
        failed = self.shear.dropna(subset="onset_step")
        return failed.sort_values("onset_step", kind="stable").reset_index(drop=True)

    def __repr__(self) -> str:
        return f"<Pushover of {self.summary['building']!r} in {self.direction}: {self.reason}>"
