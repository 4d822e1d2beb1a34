"""Records, spectra, sequences and scaling."""

from susulan.motions.motion import Motion
from susulan.motions.record import Record
from susulan.motions.sequence import Sequence

__all__ = ["Motion", "Record", "Sequence"]
