"""miniSEED 2 and 3, in which BMKG and most networks give raw records. pymseed decodes it."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from susulan.base.arrays import Array
from susulan.base.errors import InputError
from susulan.io.records.channel import Channel, SeedCodes
from susulan.motions.record import MAX_POINTS

# Version 2 begins with a sequence number, a letter of quality, four codes and a year in either byte order.
_SIGNATURE = re.compile(rb"[0-9 \0]{6}[DRQM].{13}(?:[\x07\x08].|.[\x07\x08])|MS\x03", re.DOTALL)
_MAX_SAMPLES = 6 * MAX_POINTS  # in all channels


def matches(data: bytes) -> bool:
    return bool(_SIGNATURE.match(data))


def read(data: bytes) -> list[Channel]:
    import pymseed

    try:
        # A list of traces passes over a last record that is cut short; this does not.
        if (count := sum(record.samplecnt for record in pymseed.MS3Record.from_buffer(data))) > _MAX_SAMPLES:
            raise InputError(f"it has {count:,} samples, over the limit of {_MAX_SAMPLES:,}. Cut out the earthquake.")
        traces = pymseed.MS3TraceList(buffer=data, unpack_data=True)
        if complaints := [said for said in pymseed.get_error_messages() if "integrity" in said]:
            raise ValueError(complaints[0].strip())
        if count != (decoded := sum(segment.samplecnt for trace in traces for segment in trace)):
            raise ValueError(f"{decoded} of its {count} samples could be decoded")
        channels = [
            _channel(pymseed.sourceid2nslc(trace.sourceid), segments)
            for trace in traces
            if (segments := [segment for segment in trace if segment.samprate and segment.sampletype != "t"])
        ]
    except InputError:
        raise
    except (pymseed.PymseedError, ValueError, OverflowError) as error:
        raise InputError(f"this miniSEED file is damaged or truncated ({error}). Get it again.") from None
    if not channels:
        raise InputError("this miniSEED file holds no samples, only a log. Get the channels HNE and HNN.")
    return channels


def _channel(codes: Any, segments: list[Any]) -> Channel:
    network, station, location, code = codes
    trace = SeedCodes(network=network, station=station, location=location, code=code)
    segments = sorted(segments, key=lambda segment: segment.starttime)
    dt = 1 / float(f"{segments[0].samprate:.7g}")
    values, fault = _joined(segments, dt, trace)
    return replace(trace.channel(values, dt, segments[0].starttime_seconds), fault=fault)


def _joined(segments: list[Any], dt: float, trace: SeedCodes) -> tuple[Array, str]:
    """Samples that were sent twice count once. Nothing is made up to fill a gap: the values end there, with a fault."""
    values = np.empty(0)
    for segment in segments:
        more = np.array(segment.np_datasamples, dtype=float)
        at = round((segment.starttime - segments[0].starttime) / 1e9 / dt)
        twice = values[at : at + len(more)]
        if at > len(values):
            fault = f"has a gap of {(at - len(values)) * dt:.4g} s before"
        elif abs(segment.samprate * dt - 1) > 1e-4:
            fault = "changes its rate at"
        elif not np.array_equal(twice, more[: len(twice)]):
            fault = "has two different sets of samples from"
        else:
            values = np.concatenate([values, more[len(twice) :]])
            continue
        when = segment.starttime_str()[:19].replace("T", " ")
        return values, f"{trace} {fault} {when} UTC."
    return values, ""
