"""Result types, and the HDF5 file that holds them."""

from susulan.results.collection import Results, open_results
from susulan.results.pushover import Pushover
from susulan.results.run import Run

__all__ = ["Pushover", "Results", "Run", "open_results"]
