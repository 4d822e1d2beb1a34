"""The sample records of SeismoSignal: a few lines about the record above a time and an acceleration column."""

import re
from dataclasses import replace

from susulan.io.records.channel import Channel, Text
from susulan.io.records.formats import plain

_STATION = r"^\W*Recording station:(.*)"


def matches(text: Text) -> bool:
    return bool(text.find(_STATION, 12))


def read(text: Text) -> list[Channel]:
    line = text.field(_STATION).strip('",;')
    label = re.search(r"\([A-Z]*?(\d{3}|UP|DWN|(?<=\()[NEV])\)|^(\d{3}|UP)\b", line)
    station = (line.replace(label[0], "") if label else line).strip()
    event = text.field(r"The (.*) earthquake of (?:.*)")
    return [
        replace(channel, component=label[1] or label[2] if label else channel.component, station=station, event=event)
        for channel in plain.read(text)
    ]
