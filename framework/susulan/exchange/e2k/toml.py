"""TOML with comments and with arrays on one line, which no writing library offers."""

import json
import re
import textwrap
from collections.abc import Mapping
from typing import Any


def comment(text: str) -> list[str]:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.wrap(printable, 118, initial_indent="# ", subsequent_indent="#   ", break_on_hyphens=False)


def key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _value(name)


def pairs(keys: Mapping[str, Any], remarks: Mapping[str, str] | None = None) -> list[str]:
    """A line a key, with its remark beside it."""
    remarks = remarks or {}
    return [
        f"{name} = {_value(value)}" + (f"  # {remarks[name]}" if name in remarks else "")
        for name, value in keys.items()
    ]


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(pairs(value)) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_value, value)) + "]"
    if isinstance(value, float):
        return f"{value + 0.0:.10g}"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
