"""Measured columns, a wall and a frame, with default settings. specimens.py gives the sources."""

from functools import cache

import pytest

from verification.specimens import SPECIMENS, cycled, measured, push, vecchio_emara_peak, work, yield_displacement

MODELS = ["hinge", "fiber"]
FLEXURAL = [name for name, specimen in SPECIMENS.items() if not specimen.shear_critical]
# Known misses, published in docs/verification.md. They are strict, so that mending one shows.
TOO_WEAK = pytest.mark.xfail(strict=True, reason="the specimen was stronger than any section analysis of it")
MISSED = {"tanaka_park_7", "wall_sw1_1"}


@cache
def computed(folder, name, model):
    return cycled(name, measured(folder, name)[0], model)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("name", [pytest.param(name, marks=[TOO_WEAK] * (name in MISSED)) for name in FLEXURAL])
def test_peak_strength_within_15_per_cent(test_data, name, model):
    assert computed(test_data, name, model).summary["peak_shear"] == pytest.approx(SPECIMENS[name].peak, rel=0.15)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("name", FLEXURAL)
def test_dissipated_work_within_30_per_cent_and_no_false_alarm_in_shear(test_data, name, model):
    pushed = computed(test_data, name, model)
    assert (pushed.status, len(pushed.shear_failures)) == ("completed", 0)
    assert work(pushed.curve) == pytest.approx(SPECIMENS[name].work, rel=0.3)


def test_tanaka_park_5_yields_at_the_measured_drift(test_data):
    curve = computed(test_data, "tanaka_park_5", "hinge").curve
    found = yield_displacement(curve["roof_displacement"], curve["base_shear"])
    assert found == pytest.approx(yield_displacement(*measured(test_data, "tanaka_park_5")), rel=0.2)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("name", [name for name in SPECIMENS if name not in FLEXURAL])
def test_shear_critical_columns_are_flagged(name, model):
    assert len(push(SPECIMENS[name].data, model, target_drift=0.02, steps=40).shear_failures) == 1


ON_CENTRELINES = pytest.mark.xfail(strict=True, reason="a fifth of each 2 m column is joint")


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("rigid_zones", [pytest.param(0, marks=ON_CENTRELINES), 1])
def test_vecchio_emara_frame(model, rigid_zones):
    assert vecchio_emara_peak(model, rigid_zones) == pytest.approx(330, rel=0.15)
