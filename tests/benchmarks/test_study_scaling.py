"""How a study scales. Run on a quiet machine: pytest -s tests/benchmarks/test_study_scaling.py"""

import json
import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

import susulan as su
from study import hut
from susulan.results import hdf5
from susulan.study.runners import cores
from susulan.workers.process import close_idle_workers

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")


@pytest.mark.skipif(cores() < 2, reason="it takes two cores")
def test_two_workers_against_one(tmp_path):
    """Twelve runs of a shophouse under the first 8 s of real records, with start-up, saving and merging."""
    motions = [su.Motion.load(name).trimmed(0, 8) for name in ("el-centro", "friuli-tolmezzo")]
    suite = su.Suite.repeated(motions, gap=2)
    study = su.Study("parapat/model5", suite, scaling="pga=0.2", parameters={"angle": range(0, 90, 15)})
    seconds = {}
    for jobs in (2, 1):
        close_idle_workers()
        began, used = time.perf_counter(), time.process_time()
        results = study.run(tmp_path / f"{jobs}.h5", jobs, progress=False)
        seconds[jobs] = time.perf_counter() - began
        print(f"\nThe parent of {jobs} used {time.process_time() - used:.1f} s of processor time", end="")
        assert len(results) == 12 and set(results.runs["status"]) <= {"completed", "collapsed"}
    print(f"\n1 worker {seconds[1]:.1f} s, 2 workers {seconds[2]:.1f} s: {seconds[1] / seconds[2]:.2f} times faster")
    assert seconds[1] / seconds[2] >= 1.55


SCRIPT = """
import json, os, sys, time, warnings
import psutil
import susulan as su
from study import hut
from susulan.workers.process import close_idle_workers

warnings.simplefilter("ignore")
count, path = int(sys.argv[1]), sys.argv[2]
sequences = [hut.sequence(str(k), 0.05, 0.3 + 0.05 * k, gap=0.1) for k in range(10)]
study = su.Study(hut.building(), sequences, dt=0.02, parameters={"scale": [1 + k / 100 for k in range(count // 10)]})
began, used = time.perf_counter(), sum(os.times()[:4])
assert len(study.run(path, 2, progress=False)) == count
seconds = time.perf_counter() - began
close_idle_workers()
if sys.platform == "linux":  # the figure of getrusage is inherited from the process that started this one
    peak = next(int(line.split()[1]) * 1024 for line in open("/proc/self/status") if line.startswith("VmHWM"))
else:
    peak = getattr(memory := psutil.Process().memory_info(), "peak_wset", memory.rss)
print(json.dumps([seconds, sum(os.times()[:4]) - used, peak / 1e6]))
"""


def test_ten_times_the_runs_take_eleven_times_as_long_and_little_more_memory(tmp_path):
    """100 and 1,000 runs of one story. They are very short, so that the study's own costs stand out."""
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[1])}
    (few_s, few_cpu, few_mb), (many_s, many_cpu, many_mb) = (
        json.loads(subprocess.check_output([sys.executable, "-c", SCRIPT, n, tmp_path / f"{n}.h5"], env=environment))
        for n in ("100", "1000")
    )
    print(f"\n100 runs {few_s:.1f} s, {few_mb:.0f} MB; 1,000 runs {many_s:.1f} s, {many_mb:.0f} MB")
    print(f"{many_s / few_s:.1f} times the time, {many_mb / few_mb:.2f} times the parent's memory")
    print(f"{many_cpu / few_cpu:.1f} times the processor time, which a busy machine disturbs less")
    assert many_s / few_s <= 11 and many_mb / few_mb < 1.5


def test_the_tables_of_1000_runs_open_in_under_a_second(tmp_path):
    """One real run of a shophouse, filed under 1,000 ids: the tables are as long as a real study's."""
    run = su.time_history("parapat/model5", hut.sequence(pga=0.3))
    hdf5.write(tmp_path / "s.h5", (replace(run, id=f"{k:016x}") for k in range(1000)), overwrite=False)
    began = time.perf_counter()
    results = su.open_results(tmp_path / "s.h5")
    rows = [len(table) for table in (results.runs, results.events, results.peaks, results.mechanisms, results.hinges)]
    seconds = time.perf_counter() - began
    print(f"\nruns, events, peaks, mechanisms and hinges ({rows} rows) in {seconds:.2f} s")
    assert rows[0] == 1000 and seconds < 1
