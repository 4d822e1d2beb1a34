"""Comparing with a published value in a way that evidence.py can tabulate."""

import numpy as np
from pytest import approx

ROWS = {}


def agrees(case, quantity, computed, published, **tolerance):
    ours, theirs = np.ravel(computed).astype(float), np.ravel(published).astype(float)
    ROWS.setdefault((case, quantity), set()).update(zip(theirs.tolist(), ours.tolist(), strict=True))
    return ours == approx(theirs, **tolerance)
