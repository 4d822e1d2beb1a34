"""What an engineer saw in a damaged building. docs/survey.md explains the classes."""

import json
import math
import os
from bisect import bisect_left
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any

from susulan.base.arguments import check_choice, check_flag, check_range, check_whole
from susulan.base.errors import InputError
from susulan.base.files import PathLike

CLASSES = ("none", "I", "II", "III", "IV", "V")
FAILURES = ("flexure", "shear", "axial")
REPAIRS = ("epoxy", "jacket", "props", "rebuilt")
GROUND = ("safe", "unclear", "dangerous")
_WIDEST = (0.0, 0.2 - 1e-9, 1.0, 2.0)  # mm, of a residual crack in each class below IV (Nakano et al. 2004)
_LEAN = "It is a ratio: 20 mm in 4 m is 0.005."


@dataclass(frozen=True, repr=False)
class Survey:
    """A survey of damage. X and Y are the building's own axes. A member that is not named was not seen.

    Args:
        members: Classes by name, from "none", and "I" to "V".
        lean: By story: the ratio that it leans by along X, and along Y, with their signs.
        others: The class of every member that is not named, if you saw them all.
        cracks: By name, the widest residual crack in mm. With a class too, the worse counts.
        failures: By name: "flexure", "shear", or "axial" for a column that has shortened or is gone.
        periods: The ambient periods that were measured, in s, by "x" and "y".
        periods_before: The same from before the earthquake, in s.
        settlement: The largest, in m.
        tilt: The ratio by which the whole building leans on its foundations.
        ground: The ground and the neighbouring buildings: "safe", "unclear" or "dangerous".
        hazards: What may fall on people, in your own words.
        collapse: Whether any part has collapsed.
        repairs: By name, what has been done since: "epoxy", "jacket", "props" or "rebuilt".

    Raises:
        InputError: If a class, a word or a number is wrong.

    Example:
        su.Survey({"C:B1:1": "IV"}, lean={1: (0.01, 0.0)}, others="none")
    """

    members: Mapping[str, str] = field(default_factory=dict)
    lean: Mapping[int, tuple[float, float]] = field(default_factory=dict)
    others: str | None = None
    cracks: Mapping[str, float] = field(default_factory=dict)
    failures: Mapping[str, str] = field(default_factory=dict)
    periods: Mapping[str, float] = field(default_factory=dict)
    periods_before: Mapping[str, float] = field(default_factory=dict)
    settlement: float = 0.0
    tilt: float = 0.0
    ground: str = "safe"
    hazards: tuple[str, ...] = ()
    collapse: bool = False
    repairs: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        own: dict[str, Any] = {name: _table(name, getattr(self, name)) for name in _TABLES}
        for key, choices in (("members", CLASSES), ("failures", FAILURES), ("repairs", REPAIRS)):
            for name, word in own[key].items():
                check_choice(f"{key}: {name}", word, choices)
        own["cracks"] = {k: check_range(f"cracks: {k}", v, 0, 500, "It is in mm.") for k, v in own["cracks"].items()}
        own["lean"] = dict(_story_lean(*pair) for pair in own["lean"].items())
        for key in ("periods", "periods_before"):
            for axis, period in own[key].items():
                check_choice(f"A direction of {key}", axis, ("x", "y"))
                own[key][axis] = check_range(f"{key}: {axis}", period, 0.02, 20, "It is in s, and not in Hz.")
        own["settlement"] = check_range("settlement", self.settlement, 0, 5, "It is in m.")
        own["tilt"] = check_range("tilt", self.tilt, 0, 0.5, _LEAN)
        own["hazards"] = (self.hazards,) if isinstance(self.hazards, str) else tuple(map(str, self.hazards))
        check_choice("others", "none" if self.others is None else self.others, CLASSES)
        check_choice("ground", self.ground, GROUND)
        check_flag("collapse", self.collapse)
        vars(self).update(own, collapse=bool(self.collapse))
        for name, kind in self.failures.items():
            if kind != "axial" and name not in (*self.members, *self.cracks):
                raise InputError(f"{name} has a failure in {kind}, but no class. Give it a class, or a crack's width.")

    @classmethod
    def load(cls, path: PathLike) -> "Survey":
        """Read the form of `su.write_survey`, once it is filled in.

        Args:
            path: The workbook, or a CSV file of its rows.

        Raises:
            InputError: If a cell is wrong. The message names its sheet and its row.
        """
        from susulan.io.survey_file import read_survey

        return read_survey(path)

    def repaired(self, members: Iterable[str], by: str = "epoxy") -> "Survey":
        """The same survey, with these members repaired.

        Args:
            members: Their names.
            by: "epoxy", which includes patching; "jacket", which the building must then have; "props"; or "rebuilt".
        """
        names = [members] if isinstance(members, str) else members
        return replace(self, repairs={**self.repairs, **dict.fromkeys(names, by)})

    def _seen(self, name: str) -> int | None:
        """A member's class as a number."""
        found = [CLASSES.index(self.members[name])] if name in self.members else []
        found += [bisect_left(_WIDEST, self.cracks[name])] if name in self.cracks else []
        found += [5] if self.failures.get(name) == "axial" else []
        return max(found, default=CLASSES.index(self.others) if self.others else None)

    def _leaning(self, story: int) -> float:
        return math.hypot(*self.lean.get(story, (0.0, 0.0)))

    def _data(self) -> dict[str, Any]:
        """As a results file keeps it."""
        data: dict[str, Any] = json.loads(json.dumps(asdict(self)))
        return data

    def __hash__(self) -> int:
        return hash(json.dumps(self._data(), sort_keys=True))

    def __repr__(self) -> str:
        seen = [CLASSES[self._seen(name) or 0] for name in {*self.members, *self.cracks, *self.failures}]
        counts = [f"{seen.count(name)} {name}" for name in CLASSES if name in seen]
        return f"<Survey: {', '.join([*counts, f'others {self.others or NOT_SEEN}'])}>"


NOT_SEEN = "not seen"
_TABLES = ("members", "lean", "cracks", "failures", "periods", "periods_before", "repairs")


def _table(name: str, given: Any) -> dict[Any, Any]:
    if not isinstance(given, Mapping):
        raise InputError(f"{name} takes a dict, not {given!r:.60}. help(su.Survey) has an example.")
    return dict(given)


def _story_lean(story: Any, lean: Any) -> tuple[int, tuple[float, float]]:
    story = int(story) if isinstance(story, str) and story.isdecimal() else story
    check_whole("A story of lean", story, 1)
    if isinstance(lean, str) or not isinstance(lean, Iterable) or len(pair := tuple(lean)) != 2:
        raise InputError(f"lean: story {story} needs two ratios, along X and along Y, such as (0.01, 0.0).")
    x, y = (check_range(f"lean: story {story}", one, -0.2, 0.2, _LEAN) for one in pair)
    return int(story), (x, y)


def as_survey(given: Any) -> Survey | None:
    """Analyses take a Survey, the name of its form, or what a result's settings hold."""
    if given is None or isinstance(given, Survey):
        return given
    if isinstance(given, str | os.PathLike):
        return Survey.load(given)
    if isinstance(given, Mapping) and set(given) <= {one.name for one in fields(Survey)}:
        return Survey(**given)
    raise InputError(f"survey takes a su.Survey, or the name of a form that is filled in, not {given!r:.60}.")
