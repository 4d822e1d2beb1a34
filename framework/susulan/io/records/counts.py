"""From what a digitizer wrote to acceleration. The factor is always stated by someone, and never guessed."""

from dataclasses import replace

import numpy as np

from susulan.base.errors import InputError
from susulan.io.records.channel import Channel
from susulan.io.records.options import ReadOptions
from susulan.io.records.stationxml import Inventory
from susulan.notes import Note

_LEVELS = 200  # a record of fewer different values may be flat by its rounding


def calibrated(channels: list[Channel], options: ReadOptions) -> list[Channel]:
    """The channels of a file that are acceleration, with counts divided by their sensitivity."""
    channels = [_checked_for_clipping(one) if one.trace or options.sensitivity else one for one in channels]
    if options.station_xml is not None and channels[0].trace:
        return _by_station(channels, Inventory(options.station_xml))
    if options.station_xml is not None and not options.shared:
        raise InputError(f"it is neither miniSEED nor SAC, so {options.spell('station_xml')} does not apply.")
    return [_by_user(channel, options) for channel in _accelerometers(channels)]


def _checked_for_clipping(channel: Channel) -> Channel:
    """A clipped record is flat at its peak, which real shaking never is; or it reaches a 24-bit digitizer's limit."""
    sizes = np.abs(channel.values - np.median(channel.values))
    if len(np.unique(sizes)) < _LEVELS:
        return channel
    flat = any(
        ((at := channel.values == end)[2:] & at[1:-1] & at[:-2]).any()
        for end in (channel.values.max(), channel.values.min())
    )
    is_clipped = flat or 0.995 < np.abs(channel.values).max() / 2**23 <= 1
    return replace(channel, doubts=(Note("record_clipped"),)) if is_clipped else channel


def _by_station(channels: list[Channel], inventory: Inventory) -> list[Channel]:
    found, others = [], []
    for channel in [channel for channel in channels if not channel.other_quantity] or channels:
        assert channel.trace
        instrument = inventory.instrument(channel.trace, channel.start)
        if instrument.unit is None:
            others.append(f"{channel.trace} measures {instrument.stated}")
            continue
        found.append(
            replace(
                channel,
                values=channel.values / instrument.sensitivity,
                units=instrument.unit,
                azimuth=channel.azimuth if instrument.azimuth is None else instrument.azimuth,
                vertical=channel.vertical or instrument.vertical,
                sensitivity=instrument.sensitivity,
                doubts=(*channel.doubts, *instrument.doubts),
            )
        )
    if not found:
        raise InputError(f"{others[0]}, not acceleration. Use the accelerometer's channels, such as HNE and HNN.")
    return found


def _accelerometers(channels: list[Channel]) -> list[Channel]:
    """A station's file may hold its seismometer too, whose counts are velocity."""
    if found := [channel for channel in channels if not channel.other_quantity]:
        return found
    raise InputError(
        f"{channels[0].trace} holds {channels[0].other_quantity}, not acceleration. Use the accelerometer's channels, "
        "such as HNE and HNN. If it was converted to acceleration, give it such a name."
    )


def _by_user(channel: Channel, options: ReadOptions) -> Channel:
    if options.sensitivity is not None and channel.units is None:
        values = channel.values / options.sensitivity
        return replace(channel, values=values, units=options.units or "m/s2", sensitivity=options.sensitivity)
    if options.sensitivity is not None and not options.shared:
        raise InputError(f"it is in {channel.units}, not in counts. Leave out {options.spell('sensitivity')}.")
    if not channel.trace:
        return channel
    cure = (
        f"Give the counts for 1 m/s2 with {options.spell('sensitivity')}, or the station's StationXML file with "
        f"{options.spell('station_xml')}."
    )
    if channel.values.any() and np.array_equal(channel.values, channel.values.round()):
        raise InputError(f"{channel.trace} is in counts, and the file does not say what a count is. {cure}")
    if options.units is None:
        raise InputError(
            f"{channel.trace} does not state its unit. If it is acceleration already, give "
            f'{options.spell("units")}, such as "m/s2". Or is it in counts? {cure}'
        )
    return channel
