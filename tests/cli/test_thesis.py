import json
import runpy
import sys

import pandas as pd
import pytest

import susulan as su

# One story on four fixed-ended columns: k = 4 x 12 E I / h^3 = 44444 kN/m, so T = 2 pi sqrt(100 / k) = 0.298 s.
SCRIPT = '''"""A hut <b>under</b> a pulse."""
import susulan as su

HUT = {
    "grid": {"x": [5], "y": [5]},
    "sections": {"K": {"A": 1e10, "I": 1e9, "E": 25000}, "B": {"A": 1e6, "I": 1e15, "E": 25000}},
    "stories": [{"height": 3, "columns": "K", "beams": "B", "mass": 100}],
    "modeling": {"stiffness": 1, "p_delta": False},
}


def study(rerun):
    hut = su.Building.from_dict(HUT)
    rerun.compare("period", su.modal(hut).period("x"))
    rerun.compare("weight", 980.665, why="=A slip.")
    pulse = su.Sequence([su.Motion(x=su.Record([0, 0.1, 0, -0.1, 0], 0.05))], gap=6)
    rerun.headline("Runs", rerun.run(su.Study(hut, pulse, "elastic")).counts())
    rerun.note(f"Jobs: {rerun.jobs}.")


if __name__ == "__main__":
    su.run_script(__file__)
'''


@pytest.fixture
def copy(tmp_path):
    (folder := tmp_path / "my hut").mkdir()
    (folder / "study.py").write_text(SCRIPT, encoding="utf-8")
    (folder / "published.csv").write_text("quantity,value,unit\nperiod,0.298,s\nweight,100,kN\n", encoding="utf-8")
    return folder


def test_a_copied_study_writes_results_comparison_and_report(cli, copy, tmp_path):
    done = cli("thesis", copy, "--json", "--jobs", 1)
    assert done.status == 0
    printed, out = json.loads(done.out), tmp_path / "susulan-my hut"
    assert [row["verdict"] for row in printed["comparison"]] == ["reproduced", "differs"]
    assert printed["notes"] == ["Jobs: 1."]
    assert {file.name for file in out.iterdir()} == {"runs.h5", "comparison.csv", "report.html", "headline.md"}
    assert su.open_results(out / "runs.h5").runs["status"].tolist() == ["completed"]
    assert pd.read_csv(out / "comparison.csv")["why"][1] == "'=A slip."
    report = (out / "report.html").read_text(encoding="utf-8")
    assert "A hut &lt;b&gt;under" in report and "=A slip." in report
    assert "| all | 1 | 0 | 1 | 0 |" in (out / "headline.md").read_text(encoding="utf-8")

    again = cli("thesis", copy, "--out", out)
    assert again.status == 2 and "--overwrite" in again.err


def test_a_script_runs_by_itself_with_the_same_options(copy, monkeypatch, capfd):
    monkeypatch.setattr(sys, "argv", ["study.py", "--records", str(copy / "nowhere")])
    with pytest.raises(SystemExit) as stop:
        runpy.run_path(str(copy / "study.py"), run_name="__main__")
    assert stop.value.code == 2 and "no such folder of records" in capfd.readouterr().err


def test_an_interrupted_study_says_how_to_resume(cli, copy):
    (copy / "study.py").write_text("def study(rerun):\n    raise KeyboardInterrupt\n", encoding="utf-8")
    stopped = cli("thesis", copy)
    assert stopped.status == 130 and '--out "susulan-my hut"' in stopped.err


def test_the_bundled_studies_are_listed(cli):
    assert set(json.loads(cli("thesis", "--json").out)["studies"]) == {"lampung", "padang", "parapat", "tenstory"}


def test_mistakes_get_a_message_and_write_nothing(cli, copy, tmp_path):
    (copy / "study.py").write_text("x = 1\n", encoding="utf-8")
    (empty := tmp_path / "empty").mkdir()
    for arguments, message in (
        (["prapat"], "Did you mean 'parapat'?"),
        (["x" * 5000], "neither a bundled study"),
        ([copy], "study(rerun)"),
        (["parapat", "--jobs", 0], "jobs"),
        (["parapat", "--records", empty], "no horizontal AT2 files"),
        (["tenstory", "--records", empty], "one file named chichi"),
    ):
        refused = cli("thesis", *arguments)
        assert refused.status == 2 and message in refused.err
    assert not list(tmp_path.glob("susulan-*"))
