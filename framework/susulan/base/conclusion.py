"""What an analysis shows of a building: passed, failed, or not shown."""

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from typing import Any

from susulan.notes import Note

_OUTCOMES = {True: "passed", False: "failed", None: "not shown"}


@dataclass(frozen=True, repr=False)
class Conclusion:
    """The answer that the terminal, a notebook, the report and the viewer all lead with.

    Attributes:
        passed: True, False, or None where the analysis cannot show it.
        text: One sentence, which names the demand and the objective.
        reasons: Why it failed, and then what the analysis cannot show.

    Example:
        su.check(building).conclusion.passed
    """

    passed: bool | None
    text: Note
    reasons: tuple[Note, ...] = ()

    @classmethod
    def _of(cls, objective: Note, demand: str, failures: Iterable[Note], doubts: Iterable[Note]) -> "Conclusion":
        """A failure stands whatever the doubts, since each of those flatters the building. A pass does not."""
        failures, doubts = list(failures), list(doubts)
        passed = False if failures else None if doubts else True
        text = Note(f"conclusion_{_OUTCOMES[passed].replace(' ', '_')}", objective=objective, demand=demand)
        return cls(passed, text, tuple(dict.fromkeys(failures + doubts)))

    @property
    def outcome(self) -> str:
        """One of "passed", "failed" and "not shown"."""
        return _OUTCOMES[self.passed]

    def to_dict(self) -> dict[str, Any]:
        """As plain data, for JSON."""
        return {"passed": self.passed, "text": str(self.text), "reasons": list(map(str, self.reasons))}

    def __bool__(self) -> bool:
        """So that `if run.conclusion:` cannot take a failure for a pass."""
        return self.passed is True

    def __repr__(self) -> str:
        return "\n".join([self.text, *(f"- {reason}" for reason in self.reasons)])

    def _repr_html_(self) -> str:
        text, *reasons = (escape(line).replace("$", "<span>$</span>") for line in (self.text, *self.reasons))
        listed = f"<ul>{''.join(f'<li>{reason}</li>' for reason in reasons)}</ul>" if reasons else ""
        return f"<p><b>{text}</b></p>{listed}"


def weakest(conclusions: Iterable[Conclusion]) -> Conclusion:
    """The first that failed, or else the first that is not shown, or else the first."""
    return min(conclusions, key=lambda one: (False, None, True).index(one.passed))
