"""CSMIP Volume 2, of the California Geological Survey: corrected data, with any number of channels."""

import re

from susulan.base.errors import InputError
from susulan.io.records.block import read_block
from susulan.io.records.channel import Channel, Text, header_number, not_acceleration
from susulan.io.tables.titles import unit_in

_HEAD = r"\W*CORRECTED ACCELEROGRAM\b.*CHAN"
_BLOCK = r"\W*(\d+)\s+POINTS OF (ACCEL|VELOC|DISPL)\w* DATA EQUALLY SPACED AT\s*([\d.,]*\d)\s*SEC(.*)"


def matches(text: Text) -> bool:
    return bool(text.find(_HEAD, 10) or text.find(_BLOCK) or text.find(r"^UNCORRECTED ACCELEROGRAM DATA", 1))


def read(text: Text) -> list[Channel]:
    heads = text.starts(_HEAD) or [0]
    if text.find(r"^UNCORRECTED", 1):
        raise InputError("line 1: this is an uncorrected Volume 1 file. Use the V2 file.")
    return [_channel(text, start, stop) for start, stop in zip(heads, [*heads[1:], len(text.lines)], strict=True)]


def _channel(text: Text, start: int, stop: int) -> Channel:
    pattern = re.compile(_BLOCK, re.IGNORECASE)
    blocks = [(index, match) for index in range(start, stop) if (match := pattern.match(text.lines[index]))]
    if not blocks:
        raise InputError(f"line {start + 1}: this channel has no data. The file is truncated; get it again.")
    index, match = blocks[0]
    if match[2].upper() != "ACCEL":
        raise not_acceleration(index, "velocity" if match[2].upper() == "VELOC" else "displacement")
    end = blocks[1][0] if len(blocks) > 1 else stop
    values = read_block(text.sheet, index + 1, int(match[1]), end)
    if len(blocks) > 1 and not any("END OF DATA" in line.upper() for line in text.lines[blocks[-1][0] : stop]):
        raise InputError(f"line {stop}: the channel has no closing line, so the file is truncated. Get it again.")
    head = Text(text.lines[start:index])
    station = head.find(r"^STATION NO")
    return Channel(
        values,
        header_number(match[3], "the time step"),
        unit_in(match[4].partition(". (")[0]),
        component=head.field(r"CHAN\s*\d+:\s*(\w+)"),
        station=head.lines[station[0] + 1][:40].strip() if station and station[0] + 1 < len(head.lines) else "",
        event=" ".join(" ".join(line[:40] for line in head.lines[2:4]).split()),
    )
