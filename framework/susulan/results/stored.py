"""What a results file holds of one analysis."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from susulan.notes import Note


@dataclass(frozen=True, eq=False, repr=False)
class Stored:
    kind: ClassVar[str]

    id: str
    summary: Mapping[str, Any]  # its row of `Results.runs`
    settings: Mapping[str, Any]
    versions: Mapping[str, str]
    warnings: tuple[str, ...]  # Notes, but for the plain text of an older file
    _building_text: str
    _tables: Mapping[str, pd.DataFrame]  # gathered over the runs of a study
    _series: Mapping[str, pd.DataFrame] = field(default_factory=dict)  # long, so kept with the run
    _arrays: Mapping[str, np.ndarray] = field(default_factory=dict)
    _doubts: tuple[Note, ...] = ()  # what its model leaves out, besides that which the warnings tell
    _judged: Mapping[str, Any] = field(default_factory=dict)  # of a push: the demand that it was judged under
