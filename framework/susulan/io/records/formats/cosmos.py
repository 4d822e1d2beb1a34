"""The COSMOS format, version 1.20, with any number of channels."""

import re

from susulan.base.errors import InputError
from susulan.io.records.block import read_block
from susulan.io.records.channel import Channel, Text, header_number, not_acceleration
from susulan.io.tables.titles import unit_in

_HEAD = r".{0,40}\(Format v\s*\d+[.,]\d+ with"
_DATA = r"^\s*(\d+)\s+(.*?)\s*pts\b.*units\s*=\s*([^(]*)"
# Places in the headers, from 1.
_AZIMUTH, _REFERENCE, _RELATIVE, _STEP_MS, _RAW_STEP = 54, 21, 55, 62, 34


def matches(text: Text) -> bool:
    return bool(text.find(_HEAD, 10))


def read(text: Text) -> list[Channel]:
    heads = text.starts(_HEAD) or [0]
    spans = list(zip(heads, [*heads[1:], len(text.lines)], strict=True))
    wanted = [span for span in spans if not re.search("veloc|displ|spectr", text.lines[span[0]][:26], re.IGNORECASE)]
    if not wanted:
        raise not_acceleration(heads[0], text.lines[heads[0]][:26].strip())
    return [_channel(text, start, stop) for start, stop in wanted]


def _channel(text: Text, start: int, stop: int) -> Channel:
    head = Text(text.lines[start : min(stop, start + 1000)])
    marks = [head.find(pattern, 1000) for pattern in (r"(\d+)\s+Integer-header", r"(\d+)\s+Real-header", _DATA)]
    if not (marks[0] and marks[1] and marks[2]):
        raise InputError(f"line {start + 1}: this channel's header is incomplete. The file is truncated or edited.")
    integers, reals = (
        read_block(text.sheet, start + index + 1, int(match[1]), stop, closed=False)
        for index, match in (marks[0], marks[1])
    )
    index, data = marks[2]
    if re.search("veloc|displ", data[2], re.IGNORECASE):
        raise not_acceleration(start + index, data[2])
    if "count" in data[3].lower():
        raise InputError(f"line {start + index + 1}: the data are raw counts. Use the V1 or V2 file.")
    if len(integers) < _RELATIVE or len(reals) < _STEP_MS:
        raise InputError(f"line {start + 1}: this channel's header is too short for COSMOS 1.20.")
    step = reals[_STEP_MS - 1] / 1000 if reals[_STEP_MS - 1] > 0 else reals[_RAW_STEP - 1]
    return Channel(
        read_block(text.sheet, start + index + 1, int(data[1]), stop),
        header_number(str(step), "the time step"),
        unit_in(data[3]),
        component=_component(head, integers.tolist()),
        station=head.field(r"^Statn No.*?Code:\s*(\S+)"),
        event=" ".join(head.lines[1].split()),
    )


def _component(head: Text, integers: list[float]) -> str:
    azimuth, reference, relative = (int(integers[place - 1]) for place in (_AZIMUTH, _REFERENCE, _RELATIVE))
    if azimuth in (400, 401, 402) or relative in (400, 401, 402):
        return "DOWN" if azimuth == 401 else "UP"
    code = head.field(r"<SCNL>\w+\.(\w+)")
    if code.endswith("Z"):  # converted files may give a vertical channel an azimuth of zero
        return code
    if 0 < azimuth <= 360:
        return f"{azimuth:03}"
    if 0 <= relative <= 360 and 0 <= reference <= 360:
        return f"{(reference + relative) % 360:03}"
    return code or head.field(r"^Sta Cha[^:]*:(?:\s*\d+:)?\s*(\w+)")
