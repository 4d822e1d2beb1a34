import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

from susulan.cli import main

# The same examples on every run, so that CI fails only for a change. `--hypothesis-profile roaming` draws new ones.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.register_profile("roaming", derandomize=False, deadline=None, database=None, max_examples=3000)
settings.load_profile("seeded")
os.environ["MPLBACKEND"] = "Agg"  # on a desktop, each figure would otherwise make a window


@pytest.fixture(scope="session")
def test_data():
    """The folder of other people's files, which are not part of the project."""
    folder = os.environ.get("SUSULAN_TEST_DATA")
    if not folder:
        pytest.skip("SUSULAN_TEST_DATA is not set")
    return Path(folder).resolve()


@pytest.fixture
def cli(monkeypatch, capfd, tmp_path):
    """Run the command in an empty folder; gives .status, .out and .err."""

    def run(*arguments):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", ["susulan", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capfd.readouterr()
        return SimpleNamespace(status=stop.value.code, out=out, err=err)

    return run
