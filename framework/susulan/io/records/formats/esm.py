"""The ASCII format of the Engineering Strong-Motion database and ITACA, which AFAD's newer files follow."""

import re

from susulan.io.records.block import read_block
from susulan.io.records.channel import Channel, Text, header_number, not_acceleration
from susulan.io.tables.titles import unit_in


def matches(text: Text) -> bool:
    return bool(text.find(r"^\W*SAMPLING_INTERVAL_S\s*:") or text.find(r"^\W*EVENT_DATE_YYYYMMDD\s*:"))


def read(text: Text) -> list[Channel]:
    def field(key: str) -> str:
        return text.field(rf"^\W*{key}\s*:(.*)", stop=200).strip('",;\t ')

    if found := text.find(r"^\W*DATA_TYPE\s*:.*?(VELOCITY|DISPLACEMENT|SPECTRUM)", 200):
        raise not_acceleration(found[0], found[1][1])
    if (unit := unit_in(field("UNITS"))) is None and (found := text.find(r"^\W*UNITS\s*:\s*(\w\S*)", 200)):
        raise not_acceleration(found[0], f"values in {found[1][1]}")
    start = max(Text(text.lines[:200]).starts(r"\W*[A-Z][\w/^]+\s*:"), default=0) + 1
    day = re.sub(r"\D", "", field("EVENT_DATE_YYYYMMDD"))
    return [
        Channel(
            read_block(text.sheet, start, header_number(field("NDATA"), "NDATA")),
            header_number(field("SAMPLING_INTERVAL_S"), "SAMPLING_INTERVAL_S"),
            unit,
            component=field("STREAM"),
            station=field("STATION_CODE"),
            event=f"{field('EVENT_NAME')} {field('EVENT_TIME_HHMMSS')}".strip(),
            date=f"{day[:4]}-{day[4:6]}-{day[6:]}" if len(day) == 8 else "",
        )
    ]
