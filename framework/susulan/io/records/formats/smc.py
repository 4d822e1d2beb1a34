"""The SMC format of the U.S. Geological Survey, whose accelerations are in cm/s2."""

from susulan.base.errors import InputError
from susulan.io.records.block import read_block
from susulan.io.records.channel import Channel, Text, header_number, not_acceleration

_HEAD = r"^\s*[0-5] (UNKNOWN|(?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA)\s*$"
_INTEGER_LINES, _REAL_LINES = 6, 10
_NO_REAL = 1e38


def matches(text: Text) -> bool:
    return bool(text.find(_HEAD, 10))


def read(text: Text) -> list[Channel]:
    first, kind = min(text.starts(_HEAD), default=0), text.field(_HEAD)
    if "ACCEL" not in kind.upper():
        raise not_acceleration(first, "data of unknown kind" if kind.upper() == "UNKNOWN" else kind)
    header = text.numeric_header(first, 8, _INTEGER_LINES + _REAL_LINES)
    integers = read_block(text.sheet, header[0], 48, closed=False)
    reals = read_block(text.sheet, header[_INTEGER_LINES], 50, closed=False)
    tilt, azimuth, count = (int(integers[place - 1]) for place in (13, 14, 17))
    if reals[1] > _NO_REAL:
        raise InputError(f"line {header[_INTEGER_LINES] + 1}: the record has uneven time. Use the corrected file.")
    start = max([header[-1], *text.starts(r"\s*\|")]) + 1  # after the comments
    label = text.field(r"component\s*=\s*(\S+)")
    return [
        Channel(
            read_block(text.sheet, start, header_number(str(count), "the number of points")),
            1 / header_number(str(reals[1]), "the sampling rate"),
            "cm/s2",
            component={0: "UP", 180: "DOWN"}.get(tilt) or (f"{azimuth:03}" if 0 <= azimuth <= 360 else label),
            station=text.field(r"station\s*=(.*?)component"),
            event=" ".join(text.field(r"^\s*(\d{4}\s+\d+\s+\d+\s.*)", first, header[0]).split()),
        )
    ]
