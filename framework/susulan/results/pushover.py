"""The result of pushing one building one way."""

from dataclasses import dataclass
from typing import ClassVar

import pandas as pd

from susulan.base.conclusion import Conclusion
from susulan.notes import Note, from_data
from susulan.results.damage import frame_hinges
from susulan.results.headlines import damage_notes, drift_notes, trust_notes
from susulan.results.simulation import Simulation


@dataclass(frozen=True, eq=False, repr=False)
class Pushover(Simulation):
    """What `pushover` found, in kN, m, t and rad. Displacements, drifts and shears are positive along the push.

    Attributes:
        id: A hash of all that the result depends on.
        summary: Its row of `Results.runs`. docs/results.md gives the units.
        settings: Those that it was computed with.
        versions: Of Susulan and OpenSees.
        warnings: What deserves a look.

    Example:
        su.pushover(building, "x").curve
    """

    kind: ClassVar[str] = "pushover"

    @property
    def conclusion(self) -> Conclusion:
        """That of the demand that it was saved with. By itself a push shows nothing: see `su.performance`."""
        if not self._judged:
            return Conclusion(None, Note("conclusion_without_demand"))
        passed, text, reasons = from_data(self._judged["conclusion"])
        return Conclusion(passed, text, tuple(reasons))

    @property
    def direction(self) -> str:
        """One of "x", "y", "-x" and "-y"."""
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
        """Each floor's mass, its share of the push, and the fundamental mode along it."""
        return self._table("mode")

    @property
    def shear_failures(self) -> pd.DataFrame:
        """Each member that passed its shear strength, in order."""
        failed = self.shear.dropna(subset="onset_step")
        return failed.sort_values("onset_step", kind="stable").reset_index(drop=True)

    def _headline(self) -> tuple[str, list[str], pd.DataFrame]:
        curve = self.curve
        steps = {
            "first hinge": frame_hinges(self.hinges)["onset_step"].min(),
            "story mechanism": self.mechanisms["step"].min(),
            "shear failure": self.shear["onset_step"].min(),
            "peak shear": curve["base_shear"].abs().idxmax(),
            "end": len(curve) - 1,
        }
        points = [(name, curve.iloc[int(step)]) for name, step in steps.items() if step >= 0]
        rows = [
            {
                "": name,
                "roof displacement (mm)": 1000 * point["roof_displacement"],
                "base shear (kN)": point["base_shear"],
            }
            for name, point in sorted(points, key=lambda pair: pair[1]["step"])
        ]
        facts = [f"{self.summary['model'].capitalize()} model.", self.reason, *trust_notes(self.summary)]
        facts += drift_notes(self.drifts) + damage_notes(self.hinges)
        title = f"{self.summary['building']}, pushed in {self.direction}"
        return title, facts, pd.DataFrame(rows)

    def __repr__(self) -> str:
        return f"<Pushover of {self.summary['building']!r} in {self.direction}: {self.reason}>"
