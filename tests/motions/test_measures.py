import math
import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import signal

import susulan as su
from susulan.base.units import G

NOISE = np.random.default_rng(1).normal(0, 0.1, (2, 60))


def sine(frequency, dt=0.005, duration=10.0, amplitude=1.0):
    return su.Record(amplitude * np.sin(2 * np.pi * frequency * np.arange(round(duration / dt) + 1) * dt), dt)


def simulated(values, dt, period, damping):
    """Pseudo-acceleration by SciPy's state-space solver on a fine grid, with a period of free vibration."""
    omega, parts = 2 * np.pi / period, max(8, math.ceil(80 * dt / period))
    system = signal.StateSpace([[0, 1], [-(omega**2), -2 * damping * omega]], [[0], [omega**2]], [[1, 0]], [[0]])
    times = np.arange((len(values) - 1) * parts + 1) * dt / parts
    _, forced, states = signal.lsim(system, np.interp(times, np.arange(len(values)) * dt, values), times)
    return np.append(forced, signal.lsim(system, None, np.linspace(0, period, 200), X0=states[-1])[1])


@pytest.mark.parametrize(
    ("period", "damping"), [(0.013, 0.05), (0.05, 0.02), (0.11, 0), (0.5, 0.3), (9, 0.05), (3, 0.9)]
)
def test_spectrum_matches_a_state_space_solution(period, damping):
    expected = np.abs(simulated(NOISE[0], 0.02, period, damping)).max()
    assert su.Record(NOISE[0], 0.02).spectrum(period, damping) == approx(expected, rel=1.5e-3)


@pytest.mark.parametrize("period", [0.06, 0.4, 5.0])
@pytest.mark.parametrize("share", [1.0, 0.0])
def test_rotd_matches_turning_the_response_through_every_degree(period, share):
    x, y = NOISE[0], share * NOISE[1]
    angles = np.radians(np.arange(180))[:, None]
    paths = np.cos(angles) * simulated(x, 0.02, period, 0.05) + np.sin(angles) * simulated(y, 0.02, period, 0.05)
    peaks, motion = np.abs(paths).max(axis=1), su.Motion(su.Record(x, 0.02), su.Record(y, 0.02))
    assert motion.rotd50(period) == approx(np.median(peaks), rel=1.5e-3)
    assert motion.rotd100(period) == approx(peaks.max(), rel=1.5e-3)


def test_a_short_pulse_peaks_in_free_vibration():
    # Chopra, Dynamics of Structures, 4.7: a rectangular pulse gives 2 sin(pi td / T).
    assert su.Record(np.ones(11), 0.01).spectrum(1.0, damping=0) == approx(2 * math.sin(0.1 * math.pi), rel=1e-3)


def test_a_rigid_oscillator_feels_the_pga():
    record = su.Motion.load("el-centro").x
    assert record.spectrum([0, 1e-9, 0.002]) == approx(record.pga, rel=5e-3)


def test_chopra_el_centro(test_data):
    record = su.read_record(test_data / "records/classic/elcentro_chopra.csv")
    published = {(0.5, 0.02): 2.67, (1, 0.02): 5.97, (2, 0.02): 7.47, (2, 0): 9.91, (2, 0.05): 5.37, (0.5, 0.05): 2.25}
    for (period, damping), inches in published.items():
        assert record.spectrum(period, damping) * 386 * (period / 2 / np.pi) ** 2 == approx(inches, rel=0.01)


def test_rotd50_of_the_pga_matches_the_nga_west2_flatfile(test_data):
    motion = su.Motion.load(*sorted(test_data.glob("records/northridge/11_*/RSN949*")))
    assert motion.rotd50(0.0) == approx(0.32924, rel=2e-3)


def test_measures_of_a_sine():
    record = sine(1.0, amplitude=0.2)
    assert record.pga == approx(0.2)
    assert record.pgv == approx(2 * 0.2 * G / (2 * np.pi), rel=1e-3)
    assert record.arias_intensity == approx(np.pi * G / 2 * 0.2**2 * 10 / 2, rel=1e-3)
    assert record.significant_duration() == approx(9.0, abs=0.01)
    assert record.significant_duration(0.05, 0.75) == approx(7.0, abs=0.01)


def test_average_sa_of_an_impulse():
    # Undamped, Sa = 2 pi I / T, so its geometric mean is that at the geometric mean period.
    middle = np.exp(np.log(2 * np.linspace(0.2, 3, 100)).mean())
    assert su.Record([0, 1, 0], 0.001).average_sa(2.0, damping=0) == approx(2 * np.pi * 0.001 / middle, rel=1e-3)


def test_downsampling_removes_what_would_alias():
    low, high = sine(2.0), sine(45.0)
    coarse = su.Record(low.acceleration + high.acceleration, 0.005).resampled(0.02)
    assert coarse.acceleration[25:-25] == approx(low.acceleration[::4][25:-25], abs=0.01)


def test_upsampling_keeps_the_samples():
    assert su.Record([0, 1, -1], 0.02).resampled(0.01).acceleration == approx([0, 0.5, 1, 0, -1])


def test_trimming():
    assert su.Record(np.arange(10), 0.1).trimmed(0.3, 0.6).acceleration.tolist() == [3, 4, 5, 6]


def test_baseline_correction_removes_an_offset_and_a_tilt():
    clean = su.Motion.load("el-centro").x
    spoiled = su.Record(clean.acceleration + 0.01 - 0.0003 * clean.time, clean.dt)
    assert spoiled.pgv > 4 * clean.pgv
    assert spoiled.baseline_corrected().acceleration == approx(clean.acceleration, abs=2e-5)


def test_filtering_keeps_the_band_in_phase():
    slow, kept, fast = (sine(frequency, duration=60).acceleration for frequency in (0.05, 2, 40))
    filtered = su.Record(slow + kept + fast, 0.005).filtered(0.4, 10)
    assert filtered.acceleration[2000:-2000] == approx(kept[2000:-2000], abs=0.005)


def test_records_survive_pickling():
    sequence = pickle.loads(pickle.dumps(su.Sequence.load("duzce")))
    assert sequence.events[1].y.azimuth == 270


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda r: su.Record("a.AT2", 0.01), "read_record"),
        (lambda r: su.Record([0, np.nan], 0.01), "finite"),
        (lambda r: su.Record([0, 1], "0.01"), "dt"),
        (lambda r: su.Record([0, 1], 0), "outside"),
        (lambda r: r.scaled(np.inf), "finite"),
        (lambda r: r.spectrum([1], damping=5), "0.05"),
        (lambda r: r.spectrum([-1]), "zero or more"),
        (lambda r: r.resampled(1e-9), "too far"),
        (lambda r: r.resampled(100), "too far"),
        (lambda r: r.trimmed(50), "leaves nothing"),
        (lambda r: r.filtered(high=500), "corner"),
        (lambda r: r.baseline_corrected(1.5), "whole number"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(su.InputError, match=message):
        make(sine(1.0))
