"""GeoNet's V1A and V2A files, New Zealand: three components, each with 26 lines of header."""

from susulan.base.errors import InputError
from susulan.io.records.block import read_block
from susulan.io.records.channel import Channel, Text, header_number
from susulan.io.tables.titles import unit_in

_HEAD = r"\s*(Un)?corrected accelerogram\b"


def matches(text: Text) -> bool:
    return bool(text.find(_HEAD, 10) and text.find(r"^Site\s", 12) and text.find(r"^Number of points"))


def read(text: Text) -> list[Channel]:
    heads = text.starts(_HEAD) or [0]
    return [_channel(text, start, stop) for start, stop in zip(heads, [*heads[1:], len(text.lines)], strict=True)]


def _channel(text: Text, start: int, stop: int) -> Channel:
    numbers = text.numeric_header(start, 10, 10)
    head = Text([line for line in text.lines[start : numbers[0]] if line.strip()])
    count = int(header_number(head.field(r"^Number of points\s*(\d+)"), "the number of points"))
    # Velocity and displacement follow with no line between, so only their counts show that nothing is lost.
    counts = [max(int(value), 0) for value in read_block(text.sheet, numbers[3], 10, stop, closed=False)[3:6]]
    if counts[0] != count:
        raise InputError(
            f"line {numbers[3] + 1}: the header gives both {count} and {counts[0]} as the count of points."
        )
    size = header_number(head.field(r"in units of\s*([\d.]+)") or "1", "the size of its unit")
    return Channel(
        read_block(text.sheet, numbers[-1] + 1, sum(counts), stop)[:count] * size,
        header_number(head.field(r"(?:data at|intervals of)\s+([\d.]+)\s*s"), "the time step"),
        unit_in(head.field(r"^Acceleration:\s*peak\s*\S+\s+(\S+)")),
        component=head.field(r"^Component\s+(\w+)"),
        station=head.field(r"^Site\s+(\w+)"),
        event=" ".join(head.field(r"^(\d{4}\s+[A-Z].*)").split()),
    )
