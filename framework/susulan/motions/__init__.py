"""Records, spectra, sequences and scaling."""

from susulan.motions.motion import Motion
from susulan.motions.record import Record
from susulan.motions.scaling import Scaling
from susulan.motions.sequence import Sequence
from susulan.motions.suite import Suite

__all__ = ["Motion", "Record", "Scaling", "Sequence", "Suite"]
