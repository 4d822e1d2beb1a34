"""Ruaumoko's FREE layout: after START, rows of number, time and acceleration in g."""

from dataclasses import replace

from susulan.base.errors import InputError
from susulan.io.records.channel import Channel, Text
from susulan.io.records.formats import plain
from susulan.io.tables.bare import numbers_of
from susulan.io.tables.sheet import Sheet

_FREE = 3


def matches(text: Text) -> bool:
    return bool(text.find(r"^\s*EQUAKE\b", 10) and text.find(r"^\s*START\b", 20))


def read(text: Text) -> list[Channel]:
    """From the tail of a model deck. A record file alone is plain columns."""
    first, start = text.starts(r"\s*EQUAKE\b")[0], text.starts(r"\s*START\b")[0]
    head = Sheet(text.sheet.file, "", [line.partition("!")[0] for line in text.lines[first + 1 : start]])
    settings = next(filter(None, (numbers_of(head, row) for row in head.rows)), [])
    if settings[:2] != [_FREE, 1] or settings[3:4] != [1] or settings[7:8] not in ([], [1]):
        raise InputError(
            f"line {first + 2}: only an EQUAKE block in FREE format (3), from its first row and with no factors, is "
            "read. Remove the lines down to START, and give the units."
        )
    rest = replace(text, sheet=text.sheet.part(start + 1))
    return [replace(channel, units="g") for channel in plain.read(rest)]
