import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from susulan.cli import main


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
