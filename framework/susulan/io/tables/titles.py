"""What a column's title says. Whatever it says is honoured or refused, and never ignored."""

import re
from collections.abc import Mapping

from susulan.base.errors import InputError
from susulan.base.units import G, factor

_UNIT_WORDS = dict.fromkeys(("text", "unitless", "yes/no", "-", "1", "count", "ratio"), "") | {"radians": "rad"}
_UNIT_WORDS |= dict.fromkeys(("seconds", "secs", "second", "detik", "det", "dtk", "dt", "seg", "segundos"), "s")
_UNIT_WORDS |= dict.fromkeys(("metres", "meters", "meter", "metros"), "m") | {"percent": "%", "persen": "%"}
SECOND = r"(?:seconds?|sec|detik|det|dtk|dt|s)"
LENGTH = r"(nm|[uµμ]m|mm|cm|m|inch|in|ft)"
_SQUARED = rf"(?:\s*[/_]\s*{SECOND}\s*(?:\^|\*\*)?\s*[2²]|/{SECOND}/{SECOND}|[ .*·]?s\^?(?:-2|⁻²)|ps2|/ss|s2)"
ACCELERATION = re.compile(rf"(?<![^\W\d_])(?<!/)(?:{LENGTH}{_SQUARED}|(gals?|%\s*g|[muµμ]g|g))(?![a-z0-9])")
_MULTIPLIER = re.compile(
    r"[x*×/]\s*10|10\s*\^|\de[-+]?\d|[(\[]\s*[\d.,]+\s*(?![\d.,]*\s*(s|sec|detik)\b)[a-z]+|g\s*[*/x]\s*\d|/\s*g\b"  # noqa: RUF001
    r"|(micro|mikro|mill?i)\W*(g|m)\b"
)
_IN_G = {"%g": 0.01, "mg": 1e-3, "ug": 1e-6, "um/s2": 1e-6 / G, "nm/s2": 1e-9 / G}


def plain(text: str) -> str:
    """For matching names whatever their case, spaces and punctuation. EL -3.00 and EL +3.00 stay apart."""
    return re.sub(r"(?!\+\d|(?<!\S)-\d)[\W_]", "", text.casefold())


def case_key(name: str) -> str:
    """As `plain`, but all signs and points tell names apart: EQ+X from EQ-X, and a scale of 1.5 from 15."""
    return re.sub(r"[\s_]+", "", name.casefold())


def unit_word(text: str) -> str:
    text = text.strip("()[] ")
    return _UNIT_WORDS.get(text.lower(), text)


def is_unit(text: str) -> bool:
    word = unit_word(text)
    try:
        return word in ("", "%") or word.lower().startswith(("cyc", "cic", "sik")) or factor(word, word) > 0
    except InputError:
        return False


def split_unit(header: str) -> tuple[str, str]:
    """As in "FX (kN)", "FX [kN]" or "FX kN"."""
    match = re.fullmatch(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]", header) or re.fullmatch(r"(.+?),? (\S+)", header)
    return (match[1], unit_word(match[2])) if match and match[2] != "1" and is_unit(match[2]) else (header, "")


def unit_in(text: str) -> str | None:
    """The one unit of acceleration that `text` names, if it carries no multiplier."""
    text = re.sub("[µμ]", "u", text.lower())
    found = ACCELERATION.findall(text)
    units = {f"{length}/s2" if length else other.replace(" ", "").rstrip("s") for length, other in found}
    return units.pop() if len(units) == 1 and not _MULTIPLIER.search(text) else None


def to_g(unit: str) -> float:
    """The factor from a unit of acceleration to g."""
    name = unit_in(unit) if isinstance(unit, str) and ACCELERATION.fullmatch(unit.strip().lower()) else None
    if name is None:
        raise InputError(f"{unit!r} is not a unit of acceleration. Use g, m/s2, cm/s2, gal, mm/s2, in/s2 or ft/s2.")
    return _IN_G.get(name) or factor(name, "g")


def understood(title: str, phrases: Mapping[str, str], example: str) -> dict[str, re.Match[str]]:
    """What a title says, as the match of each of `phrases` that it holds. One that says anything else is refused."""
    rest, found = title.lower().replace("_", " "), dict[str, re.Match[str]]()
    for name, pattern in phrases.items():
        matches = list(re.finditer(pattern, rest))
        if len({match[0] for match in matches}) > 1 and not name.startswith("_"):
            raise InputError(f"the title {title!r} says {matches[0][0]!r} and {matches[1][0]!r}. Keep one of them.")
        found |= {name: matches[0]} if matches else {}
        rest = re.sub(pattern, " ", rest)
    if unknown := re.findall(r"[\w%\u2030]+", rest):
        raise InputError(f"{' '.join(unknown)!r} in the title {title!r} is not understood. Title it like {example}.")
    return found
