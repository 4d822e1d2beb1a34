"""TOML with comments and with arrays on one line, which tomli-w does not offer."""

import re
import textwrap
from collections.abc import Mapping
from typing import Any

import tomli_w


def comment(text: str) -> list[str]:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.wrap(printable, 118, initial_indent="# ", subsequent_indent="#   ", break_on_hyphens=False)


def key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _value(name)


def pairs(keys: Mapping[str, Any], remarks: Mapping[str, str] | None = None) -> list[str]:
    """A line a key, with its remark beside it."""
    remarks = remarks or {}
    return [
        f"{name} = {_wrapped(value)}" + (f"  # {remarks[name]}" if name in remarks else "")
        for name, value in keys.items()
    ]


def _wrapped(value: Any) -> str:
    """A long list goes on over several lines."""
    if not isinstance(value, list) or len(_value(value)) < 100:
        return _value(value)
    rows = [""]
    for item in map(_value, value):
        rows += [""] if rows[-1] and len(rows[-1]) + len(item) > 110 else []
        rows[-1] += f" {item},"
    return "[\n" + "".join(f"   {row}\n" for row in rows) + "]"


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(pairs(value)) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_value, value)) + "]"
    return f"{value + 0.0:.10g}" if isinstance(value, float) else tomli_w.dumps({"v": value})[4:-1]
