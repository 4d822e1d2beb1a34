"""The hinge rules that `beam_hinge` and `column_hinge` may name: ours, and those that a user registers."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from susulan.base.errors import InputError

FIBER = "fiber"  # the column hinge that is no spring, and so has no rule


@dataclass(frozen=True, kw_only=True)
class Rule:
    backbone: Literal["haselton", "fema356"] = "haselton"
    hysteresis: str = "takeda"
    function: Callable[[Any], Mapping[str, Any]] | None = None  # a user's, which takes the place of both


RULES: dict[str, Rule] = {
    "degrading": Rule(hysteresis="degrading"),
    "takeda": Rule(),
    "imk": Rule(hysteresis="imk"),
    "fema356": Rule(backbone="fema356"),
}


def is_ours(name: str) -> bool:
    return name == FIBER or (name in RULES and RULES[name].function is None)


def register_hinge_rule(name: str, rule: Callable[[Any], Mapping[str, Any]]) -> None:
    """Add a rule that `beam_hinge` or `column_hinge` under [modeling] may then name.

    Args:
        name: Letters, digits and underscores. Registering it again replaces the rule.
        rule: A function from a `HingeSection` to the keys of a section's `hinge` table, in kN m and rad.

    Raises:
        InputError: If the name is not allowed, or the rule is not a function.

    Example:
        su.register_hinge_rule("flat", lambda s: {"moment": s.nominal_moment(bending="sagging")})
    """
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z]\w{0,39}", name, re.ASCII):
        raise InputError(f'A rule is named by letters, digits and underscores, as in "my_rule", not {name!r:.60}.')
    if is_ours(name):
        raise InputError(f"{name!r} is one of Susulan's own rules. Choose another name.")
    if not callable(rule):
        raise InputError(f"The rule {name!r} must be a function from a section to a hinge table, not {rule!r:.60}.")
    RULES[name] = Rule(function=rule)
