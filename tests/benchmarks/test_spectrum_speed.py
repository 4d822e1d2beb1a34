"""200 periods of a 10,000-point record in under 0.2 s. Run with -s to see the figures."""

import time

import numpy as np

import susulan as su


def best_of(work, repeats=5):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def test_spectrum_speed():
    motion = su.Motion.load("chichi-tcu045").trimmed(20, 69.995)
    periods = np.geomspace(0.01, 10, 200)
    assert len(motion.x.acceleration) == 10_000
    single = best_of(lambda: motion.x.spectrum(periods))
    largest, median = best_of(lambda: motion.rotd100(periods)), best_of(lambda: motion.rotd50(periods))
    print(f"\nSa {single:.3f} s, RotD100 {largest:.3f} s, RotD50 {median:.3f} s")
    assert single < 0.2
