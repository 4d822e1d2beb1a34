"""Ground motions, suites and spectra from files, and back."""
