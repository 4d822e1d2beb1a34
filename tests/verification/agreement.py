"""Comparing with a published value in a way that evidence.py can tabulate."""

import numpy as np
from pytest import approx

ROWS = []


def agrees(case, quantity, computed, published, **tolerance):
    """Of several values, the table shows the one that agrees worst."""
    ours, theirs = np.ravel(computed).astype(float), np.ravel(published).astype(float)
    worst = np.abs(ours / theirs - 1).argmax()
    ROWS.append((case, quantity + (f" (worst of {len(ours)})" if len(ours) > 1 else ""), theirs[worst], ours[worst]))
    return ours == approx(theirs, **tolerance)
