"""What a record straight from an instrument needs: channels that start together, a baseline and a filter."""

from dataclasses import replace

import numpy as np

from susulan.base.errors import warn
from susulan.io.records.options import ReadOptions
from susulan.motions.record import Record
from susulan.notes import Note

_QUIET = 0.1  # of the peak


def overlap(first: Record, second: Record) -> bool:
    """Whether they were recorded at the same time, or may have been."""
    if first.start is None or second.start is None:
        return True
    return -second.duration + 2 * second.dt < second.start - first.start < first.duration - 2 * first.dt


def synchronised(records: list[Record]) -> list[Record]:
    """Each from the latest of their starts, as a network cuts every channel at a packet of its own.

    If that would cut off shaking, they start at the earliest instead, and a late one is still until it begins.
    """
    starts = [record.start for record in records if record.start is not None]
    if len(starts) < len(records) or not all(overlap(one, other) for one in records for other in records):
        return records
    leads = [round((max(starts) - start) / one.dt) for one, start in zip(records, starts, strict=True)]
    if not any(map(_is_shaking, records, leads)):
        return [one.trimmed(lead * one.dt) if lead else one for one, lead in zip(records, leads, strict=True)]
    warn(Note("channel_starts_late", name=records[int(np.argmax(starts))].name, seconds=max(starts) - min(starts)))
    return [_from(one, min(starts), start) for one, start in zip(records, starts, strict=True)]


def _is_shaking(record: Record, samples: int) -> bool:
    sizes = np.abs(record.acceleration - np.median(record.acceleration))
    return bool(sizes[:samples].max(initial=0.0) > _QUIET * sizes.max())


def _from(record: Record, earliest: float, start: float) -> Record:
    still = np.full(round((start - earliest) / record.dt), record.acceleration.mean())
    if not len(still):
        return replace(record, start=earliest)
    doubts = *record.doubts, Note("channel_starts_late", name=record.name, seconds=start - earliest)
    return replace(record, acceleration=np.append(still, record.acceleration), start=earliest, doubts=doubts)


def corrected(record: Record, options: ReadOptions) -> Record:
    """The baseline, then the filter. An offset always goes before a filter, to which it would be a step at each end."""
    if options.baseline is not None or options.band is not None:
        record = record.baseline_corrected(options.baseline or 0)
    return record if options.band is None else record.filtered(*options.band)


def drift(record: Record) -> float:
    """The mean velocity over the last twentieth of the record, as a share of the peak. The ground ends at rest."""
    velocity = record.velocity
    return float(abs(velocity[-max(2, len(velocity) // 20) :].mean()) / (np.abs(velocity).max() or 1.0))
