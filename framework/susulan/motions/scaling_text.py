"""A scaling rule as it is typed on a command line."""

import re
from collections.abc import Collection
from typing import Any

from susulan.base.errors import InputError, suggest
from susulan.base.units import quantity
from susulan.motions.targets import SITE_KEYS, TABLE_KEYS, settings_in, target_of

HELP = (
    "A factor such as 1.5, pga=0.3, sa (the site's spectrum at the building's period), sa=0.8, avgsa, pgv=0.4, "
    "least_squares, sni2002 or sni2019. Options follow after commas, as in sa,period=0.5,aftershock=own."
)
_ALIASES = {"leastsquares": "least_squares", "sni17262002": "sni2002", "sni17262019": "sni2019"}  # without their marks
_NUMBERS = ("level", "importance", "r")
_KEYS = (*_NUMBERS, "period", "range", "component", "aftershock", "mainshock")
_TARGET_KEYS = (*SITE_KEYS, "target", *TABLE_KEYS)


def parse_rule(text: str, methods: Collection[str]) -> tuple[str, dict[str, Any]]:
    """The method and its options."""
    if not isinstance(text, str):
        raise InputError(f"Expected a scaling rule as text, not {text!r:.60}. {HELP}")
    try:
        (word, value), *rest = settings_in(text if re.match(r"\s*[A-Za-z]", text) else f"factor={text}").items()
        bare = re.sub(r"[-_ :]", "", word)
        method = _ALIASES.get(bare, bare)
        if method not in methods:
            raise InputError(f"{word!r} is not a rule. {suggest(word, methods)}")
        unit = {"factor": "", "pgv": "m/s"}.get(method, "g")
        options: dict[str, Any] = {"value": quantity(value, unit)} if value else {}
        if target := {key: value for key, value in rest if key in _TARGET_KEYS}:
            options["spectrum"] = target_of(target)
        return method, options | dict(_option(key, value) for key, value in rest if key not in _TARGET_KEYS)
    except InputError as error:
        raise InputError(f"Scaling {text!r}: {error} {HELP}") from None


def _option(key: str, value: str) -> tuple[str, Any]:
    if key in ("range", "period_range"):
        return "period_range", tuple(quantity(end, "s") for end in re.split(r"\.\.|[-:\u2013]", value))
    if key == "period":
        return key, quantity(value, "s")
    if key == "mainshock":
        return key, int(value) if value.isdecimal() else value.lower()
    if key in _NUMBERS or (key == "aftershock" and not value.isalpha()):
        return key, quantity(value, "")
    if key not in _KEYS:
        raise InputError(f"{key!r} is not an option. {suggest(key, (*_KEYS, *_TARGET_KEYS))}")
    return key, value.lower()
