"""Target spectra from a user's table or a line of text."""

import os
import re
from typing import Any

from susulan.base.arguments import check_choice, positive
from susulan.base.errors import InputError, suggest
from susulan.codes.asce7 import Spectrum2012, SpectrumASCE7
from susulan.codes.eurocode8 import SpectrumEC8
from susulan.codes.sni1726_2002.spectrum import Spectrum2002
from susulan.codes.sni1726_2019.spectrum import Spectrum2019
from susulan.codes.spectrum import Spectrum

TABLE_KEYS = ("units", "column", "sheet")
SITE_KEYS = ("ss", "s1", "class", "sds", "sd1", "tl", "zone", "soil", "code", "ag", "ground", "type")
_EXAMPLES = '"ss=0.95,s1=0.48,class=SD", "sds=0.7,sd1=0.58", "zone=4,soil=hard" or "ag=0.25,ground=C"'
_CODES = ("sni2019", "sni2012", "asce7-16", "asce7-10")  # of the spectra from ss and s1, or sds and sd1


def settings_in(text: str) -> dict[str, str]:
    """The words of "sa=0,8, period=0.5" by key. A word with no value has an empty one."""
    settings: dict[str, str] = {}
    for part in re.split(r"\s*[,;]\s*(?=[A-Za-z]\w*\s*=)|\s+(?=[A-Za-z]\w*=)", text.strip()):
        key, _, value = re.sub(r"^(?!(?i:sni))([A-Za-z]\w+)[: ](?=[\d.])", r"\1=", part).partition("=")
        if key.strip().lower() in settings:
            raise InputError(f"{text!r} gives {key.strip()} twice.")
        settings[key.strip().lower()] = value.strip()
    return settings


def parse_target(text: str) -> Spectrum:
    """A spectrum from a table's file name, or from site values such as "ss=0.95,s1=0.48,class=SD"."""
    if "=" not in text or os.path.isfile(text):  # noqa: PTH113 - Path.is_file raises on an over-long name
        return target_of({"target": text})
    return target_of(settings_in(text if re.match(r"\s*\w+\s*=", text) else f"target={text}"))


def as_target(given: object) -> Spectrum:
    if not isinstance(given, Spectrum | str | os.PathLike):
        raise InputError(f"A target is a spectrum, such as su.Spectrum2019(0.7, 0.5), or text like {_EXAMPLES}.")
    return given if isinstance(given, Spectrum) else parse_target(os.fspath(given))


def target_of(settings: dict[str, str]) -> Spectrum:
    for key in settings:
        if key not in (known := (*SITE_KEYS, "target", *TABLE_KEYS)):
            raise InputError(f"{key!r} is not part of a target spectrum. {suggest(key, known)}")
    keys = set(settings)
    if keys - set(TABLE_KEYS) == {"target"}:
        units, column, sheet = map(settings.get, TABLE_KEYS)
        from susulan.io.records.spectrum_file import load_spectrum

        return load_spectrum(settings["target"], units, column, sheet, "target")
    if keys - {"tl", "code"} in ({"ss", "s1", "class"}, {"sds", "sd1"}):
        return _two_period_spectrum(settings)
    if keys - {"type"} == {"ag", "ground"}:
        check_choice("type", kind := settings.get("type", "1"), ("1", "2"))
        return SpectrumEC8(positive(settings["ag"], "ag", "g"), settings["ground"], int(kind))
    if keys == {"zone", "soil"} and settings["zone"].isdecimal():
        return Spectrum2002(int(settings["zone"]), settings["soil"])
    raise InputError(f"A target spectrum is a table's file, or is written like {_EXAMPLES}.")


def _two_period_spectrum(settings: dict[str, str]) -> Spectrum:
    check_choice("code", code := settings.get("code", _CODES[0]).lower(), _CODES)
    kind = {"sni2019": Spectrum2019, "sni2012": Spectrum2012}.get(code, SpectrumASCE7)
    values: dict[str, Any] = {
        key: positive(settings[key], key, "g") for key in ("ss", "s1", "sds", "sd1") if key in settings
    }
    values |= {"tl": positive(settings["tl"], "tl", "s")} if "tl" in settings else {}
    if "sds" in settings:
        return kind(**values)
    values |= {"edition": 2010} if code == "asce7-10" else {}
    return kind.for_site(site_class=settings["class"], **values)
