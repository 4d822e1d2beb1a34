"""The whole Parapat study. Run on a quiet machine: pytest -s tests/benchmarks/test_parapat_study.py"""

import time

import pytest

import susulan as su
from susulan.study.runners import cores


@pytest.mark.skipif(cores() < 2, reason="it takes two cores")
@pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")
def test_125_sequences_take_under_30_minutes_on_two_cores(cli, tmp_path):
    began = time.monotonic()
    done = cli("thesis", "parapat", "--jobs", 2, "--out", "out")
    minutes = (time.monotonic() - began) / 60
    assert done.status == 0, done.err
    print((tmp_path / "out/headline.md").read_text(encoding="utf-8"), f"{minutes:.1f} min in all")
    statuses = su.open_results(tmp_path / "out/runs.h5").runs["status"]
    assert len(statuses) == 125 and statuses.isin(["completed", "collapsed"]).all()
    assert minutes < 30
