"""The older three-column files of AFAD, Türkiye, in cm/s2."""

from dataclasses import replace

from susulan.io.records.channel import Channel, Text
from susulan.io.records.formats import plain


def matches(text: Text) -> bool:
    return bool(text.find(r"RAW PGA VALUES\s*\(gal\)") or text.find(r"STRONG GROUND MOTION RECORDS OF TURK", 10))


def read(text: Text) -> list[Channel]:
    station, event = text.field(r"STATION ID\s*:\s*(\w+)"), text.field(r"EARTHQUAKE DATE\s*:(.*)")
    unit = "mg" if text.find(r"PGA VALUES\s*\(mg\)") else "cm/s2"
    channels = plain.read(replace(text, layout="columns"))
    return [replace(channel, units=unit, station=station, event=event) for channel in channels]
