"""K-NET and KiK-net, of NIED, Japan: counts with a scale factor, whose mean is an offset and is removed."""

from susulan.base.errors import InputError
from susulan.io.records.block import read_block
from susulan.io.records.channel import Channel, Text, header_number

# KiK-net numbers its channels: three in the borehole, then three at the surface.
_KIK_NET = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}


def matches(text: Text) -> bool:
    return bool(text.find(r"^Origin Time\s", 10) and text.find(r"^Sampling Freq\(Hz\)|^Station Code"))


def read(text: Text) -> list[Channel]:
    rate = header_number(text.field(r"^Sampling Freq\(Hz\)\s*([\d.]+)"), "the sampling frequency")
    duration = header_number(text.field(r"^Duration Time\(s\)\s*([\d.]+)"), "the duration")
    gal = header_number(text.field(r"^Scale Factor\s*([\d.]+)\s*\(gal\)"), "the scale factor")
    counts = header_number(text.field(r"^Scale Factor.*/\s*([\d.]+)"), "the scale factor")
    if not (memo := text.find(r"^Memo")):
        raise InputError("the header does not end in a Memo line. Is the file whole and unedited?")
    values = read_block(text.sheet, memo[0] + 1, round(rate * duration)) * gal / counts
    direction, origin = text.field(r"^Dir\.\s*(\S+)"), text.field(r"^Origin Time(.*)")
    return [
        Channel(
            values - values.mean() if len(values) else values,
            1 / rate,
            "cm/s2",
            component=_KIK_NET.get(direction, direction),
            station=text.field(r"^Station Code\s*(\w+)"),
            event=origin,
            date=origin[:10].replace("/", "-"),
        )
    ]
