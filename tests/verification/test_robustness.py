"""A slice of the sweep that `python tests/verification/evidence.py sweep` runs in full."""

import numpy as np
import pytest

from verification.generated import generated_run


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 6, 11, 14, 18, 19, 20, 21])
def test_a_generated_building_runs_to_an_honest_end(seed):
    run = generated_run(seed)
    assert run.status in ("completed", "collapsed")
    assert np.isfinite(run.histories.to_numpy()).all()
    assert run.events["energy_error"].max() < 0.02
