"""Records, spectra, sequences and scaling."""

from susulan.motions.motion import Motion
from susulan.motions.reading import read_record, read_records
from susulan.motions.record import Record
from susulan.motions.scaling import Scaling
from susulan.motions.sequence import Sequence
from susulan.motions.sources import sequences_from_arguments
from susulan.motions.suite import Suite
from susulan.motions.targets import read_spectrum

__all__ = [
    "Motion",
    "Record",
    "Scaling",
    "Sequence",
    "Suite",
    "read_record",
    "read_records",
    "read_spectrum",
    "sequences_from_arguments",
]
