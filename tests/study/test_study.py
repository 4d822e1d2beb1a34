import os
import signal
import subprocess
import sys
import threading

import pandas as pd
import psutil
import pytest

import susulan as su
from study import hut
from susulan.analysis.history import HistoryPlan, plan_history
from susulan.engine.settings import HistorySettings
from susulan.results import hdf5
from susulan.study.inputs import Planner
from susulan.workers import process

pytestmark = pytest.mark.filterwarnings("ignore:.*(gave|swaying):susulan.SusulanWarning")
posix = pytest.mark.skipif(sys.platform == "win32", reason="it sends POSIX signals")
A, B, C = (hut.sequence(name, pga) for name, pga in (("a", 0.1), ("b", 0.2), ("c", 0.3)))


@pytest.fixture
def computed(monkeypatch):
    """The names of the sequences that reach OpenSees."""
    names, original = [], HistoryPlan.run
    monkeypatch.setattr(HistoryPlan, "run", lambda plan, *a: names.append(plan.sequence.name) or original(plan, *a))
    return names


def run(path, sequences, building=None, **options):
    return su.Study(building or hut.building(), sequences, "elastic").run(path, **({"progress": False} | options))


def test_each_run_equals_the_same_time_history_alone(tmp_path):
    building, shares = hut.building(), []
    study = su.Study([building], [C], parameters={"concrete.fc": [20, 30], "damping": [0.02], "aftershock_scale": 1.5})
    results = study.run(tmp_path / "s.h5", jobs=2, progress=shares.append)
    assert results.runs[results.parameters].values.tolist() == [[20, 0.02, 1.5], [30, 0.02, 1.5]]
    alone = su.time_history(building.modified({"concrete.fc": 30}), C.scaled([1, 1.5]), damping=0.02)
    for name in ("peaks", "hinges", "events", "histories"):
        pd.testing.assert_frame_equal(getattr(results[1], name), getattr(alone, name))
    assert not results[0].peaks.equals(alone.peaks)
    assert shares == sorted(shares) and shares[-1] == 1
    assert [file.name for file in tmp_path.iterdir()] == ["s.h5"]


def test_a_rule_scales_to_each_buildings_own_period_and_site(tmp_path):
    light = hut.building()
    heavy = light.modified({"name": "heavy", "stories.1.mass": 60, "site.ss": 0.5})
    results = su.Study([light, heavy], [A], "elastic", scaling="sa").run(tmp_path / "s.h5", progress=False)
    for building, result in zip((light, heavy), results, strict=True):
        period = su.modal(building).periods[0]
        assert result.sequence.events[0].spectrum([period]) == pytest.approx(building.site.spectrum()([period]))
        assert result.events["scale"].nunique() == 1
    assert results[0].events["scale"][0] != pytest.approx(results[1].events["scale"][0], rel=0.1)


def test_a_plane_frame_is_scaled_by_the_component_that_it_feels(tmp_path):
    motion = su.Motion(x=hut.motion(0.1).x, y=hut.motion(0.4).x)
    study = su.Study(
        [hut.building().modified({"grid.y": []})], [su.Sequence([motion], 1)], "elastic", scaling="pga=0.2"
    )
    assert study.run(tmp_path / "s.h5", progress=False).events["scale"][0] == pytest.approx(2)


def test_a_plan_made_from_another_equals_one_made_afresh():
    strong, settings = hut.sequence(pga=5), HistorySettings()
    ours, fresh = Planner(hut.building(), settings).plan(strong, {}), plan_history(hut.building(), strong, settings)
    assert (ours.id, ours.notes, ours.of_sequence) == (fresh.id, fresh.notes, fresh.of_sequence) and ours.of_sequence


def test_only_changed_runs_are_redone_and_the_old_ones_are_kept(tmp_path, computed):
    path = tmp_path / "s.h5"
    first = run(path, [A, B]).peaks
    written = path.stat().st_mtime_ns
    run(path, [A, B], su.Building.from_text("# a comment changes nothing\n" + hut.TEXT))
    assert sorted(computed) == ["a", "b"] and path.stat().st_mtime_ns == written
    with pytest.warns(su.SusulanWarning, match="1 earlier run.*superseded"):
        second = run(path, [C, A, B.scaled(2)])
    assert sorted(computed[2:]) == ["b", "c"] and list(second.runs["sequence"]) == ["c", "a", "b"]
    drifts = [peaks[peaks["sequence"] == "b"]["drift_ratio"].max() for peaks in (first, second.peaks)]
    assert drifts[1] == pytest.approx(2 * drifts[0], rel=1e-3)
    assert su.open_results(tmp_path / "s.superseded.h5").peaks["drift_ratio"].max() == drifts[0]
    with pytest.warns(su.SusulanWarning, match="2 earlier run"):
        pd.testing.assert_frame_equal(run(path, [A, B]).peaks, first)
    assert len(computed) == 4 and len(su.open_results(tmp_path / "s.superseded.h5")) == 3


def test_other_files_are_replaced_only_on_request(tmp_path, computed):
    text, single, other = (tmp_path / name for name in ("text.h5", "single.h5", "other.h5"))
    text.write_text("my thesis")
    run(other, [B])
    su.time_history(hut.building(), A.scaled(2), "elastic").save(single)
    for path in (text, single, other):
        before = path.read_bytes()
        with pytest.raises(su.InputError, match="overwrite=True"):
            run(path, [A])
        assert path.read_bytes() == before
    assert len(list(tmp_path.iterdir())) == 3
    assert list(run(other, [A], overwrite=True).runs["sequence"]) == ["a"]


def test_a_segfault_an_exit_and_a_hang_are_recorded_and_later_retried(tmp_path, monkeypatch, computed):
    faults = {"segfault": ("die", "segfault"), "exit": ("die", "exit"), "hang": ("hang",)}
    sequences, sound = [hut.sequence(name) for name in (*faults, "sound")], HistoryPlan.run

    def faulty(plan, timeout, report):
        if not (fault := faults.get(plan.sequence.name)):
            return sound(plan, None, report)
        limit = timeout if fault == ("hang",) else None
        job = process.stream(f"engine.jobs:{fault[0]}", *fault[1:], timeout=limit)
        return plan.collect(filter(lambda _: False, job))

    with monkeypatch.context() as patch, pytest.warns(su.SusulanWarning, match="did not finish"):
        patch.setattr(HistoryPlan, "run", faulty)
        results = run(tmp_path / "s.h5", sequences, timeout=0.5)
    assert list(results.runs["status"]) == ["crashed", "crashed", "timeout", "completed"]
    assert "access violation" in results[0].reason
    assert results.statistics()[["survived", "lost"]].values.tolist() == [[1, 3]] * 2
    assert run(tmp_path / "s.h5", sequences, retry=False).counts()["crashed"].item() == 2
    again = run(tmp_path / "s.h5", sequences)
    assert set(again.runs["status"]) == {"completed"} and again.peaks["drift_ratio"].notna().all()
    assert computed.count("sound") == 1


def test_finished_runs_can_be_read_while_a_second_study_is_turned_away(tmp_path, monkeypatch):
    path, go, original = tmp_path / "s.h5", threading.Event(), HistoryPlan.run
    monkeypatch.setattr(HistoryPlan, "run", lambda p, *a: (p.sequence.name == "a" or go.wait(60)) and original(p, *a))
    thread = threading.Thread(target=run, args=(path, [A, B]))
    thread.start()
    try:
        hut.wait_for(lambda: list(tmp_path.glob("s.h5.parts/*.h5")))
        early = su.open_results(path)
        assert list(early.runs["sequence"]) == ["a"] and not early.study["finished"]
        with pytest.raises(su.InputError, match="another study"):
            run(path, [A, B], overwrite=True)
    finally:
        go.set()
        thread.join()
    assert set(early.peaks["sequence"]) == {"a"}  # although its part has been merged away meanwhile
    assert early[0].histories.equals(su.open_results(path)[0].histories)


@pytest.mark.parametrize("room", [0.3, 1.2], ids=["for a run", "for the merged file"])
def test_a_full_disk_loses_no_finished_run(tmp_path, computed, room):
    resource = pytest.importorskip("resource")
    path = tmp_path / "s.h5"
    run(path, [A])
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (int(room * path.stat().st_size), limits[1]))
    try:
        with pytest.raises(su.InputError, match="Free some disk space.*finished runs are safe"):
            run(path, [A, B, C], jobs=1)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    kept = list(su.open_results(path).runs["sequence"])
    assert kept == (["a"] if room < 1 else ["a", "b", "c"])
    computed.clear()
    assert len(run(path, [A, B, C])) == 3 and sorted(kept + computed) == ["a", "b", "c"]


def test_a_stop_while_merging_and_a_damaged_part_cost_only_that_part(tmp_path, monkeypatch, computed):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(hdf5._Writer, "copy", interrupt)
        run(tmp_path / "s.h5", [A, B])
    part = next(tmp_path.glob("s.h5.parts/*.h5"))
    part.write_bytes(part.read_bytes()[:5000])
    with pytest.warns(su.SusulanWarning, match="damaged"):
        assert len(run(tmp_path / "s.h5", [A, B])) == 2
    assert len(computed) == 3


SCRIPT = """
import multiprocessing, sys
import susulan as su
from study import hut

multiprocessing.set_start_method(sys.argv[1])
print("once")
su.Study(hut.building(), [hut.sequence("short"), *(hut.sequence(n, gap=4000) for n in "bc")]).run("s.h5", jobs=2)
"""


@pytest.mark.slow
@pytest.mark.parametrize(("how", "method"), [pytest.param("SIGINT", "fork", marks=posix), ("SIGKILL", "spawn")])
def test_a_script_with_no_guard_is_stopped_and_resumed(tmp_path, computed, how, method):
    (tmp_path / "script.py").write_text(SCRIPT)
    with subprocess.Popen(
        [sys.executable, "-u", "script.py", method],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=how == "SIGINT",
        # A background job inherits it ignored.
        preexec_fn=(lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) if how == "SIGINT" else None,
    ) as script:
        try:
            hut.wait_for(lambda: list(tmp_path.glob("s.h5.parts/*.h5")) or script.poll() is not None, 300)
            assert script.poll() is None, script.stderr.read()
            parent = psutil.Process(script.pid)
            # On Windows each worker has a hidden console beneath it, which must end too.
            workers, started = parent.children(), [child.pid for child in parent.children(recursive=True)]
            os.killpg(script.pid, signal.SIGINT) if how == "SIGINT" else script.kill()  # as a terminal does
            out, err = script.communicate(timeout=30)
        finally:
            script.kill()
    assert out == "once\n" and "/3 runs" in err and len(workers) == 2
    hut.wait_for(lambda: not any(map(hut.running, started)), 10)
    assert list(su.open_results(tmp_path / "s.h5").runs["status"]) == ["completed"]
    results = su.Study(hut.building(), [hut.sequence("short"), A]).run(tmp_path / "s.h5", progress=False)
    assert computed == ["a"] and len(results) == 2
    assert sorted(file.name for file in tmp_path.iterdir()) == ["s.h5", "script.py"]


def test_the_bar_counts_the_runs_found(tmp_path, capsys):
    run(tmp_path / "s.h5", [A])
    run(tmp_path / "s.h5", [A, B], progress=True)
    assert "1/2 runs (1 from before)" in (said := capsys.readouterr().err) and f"[{'#' * 24}] 2/2 runs" in said


def test_things_of_one_name_are_told_apart():
    building = hut.building()
    study = su.Study([building, building.modified({"concrete.fc": 20})], [A, A, hut.sequence("a (2)"), hut.motion()])
    assert [one.name for one in study.buildings] == ["hut", "hut (2)"]
    assert [one.name for one in study.sequences] == ["a", "a (3)", "a (2)", "pulse 0.6"]


@pytest.mark.parametrize(
    ("options", "running", "words"),
    [
        ({"parameters": {"dampng": [0.02]}}, {}, "Did you mean 'damping'"),
        ({"parameters": {"damping": [0.02, 5]}}, {}, "0.05 is 5 %"),
        ({"parameters": {"concrete.fcc": [20]}}, {}, "fcc"),
        ({"parameters": {"damping": []}}, {}, "no values"),
        ({"parameters": {"damping": [0.02, 0.02]}}, {}, "twice"),
        ({"parameters": [{"damping": 0.02}, {"gap": 1}]}, {}, "same names"),
        ({"parameters": {"scale": range(1000), "gap": range(1000)}}, {}, "1,000,000 runs, over the limit"),
        ({"parameters": {"scale": [1, 981]}}, {}, "cm/s2"),
        ({"scaling": [1, 2]}, {}, "scaling must be a rule"),
        ({"colapse_drift": 0.05}, {}, "Did you mean 'collapse_drift'"),
        ({}, {"jobs": 0}, "jobs must be"),
        ({}, {"timeout": -1}, "timeout must be"),
    ],
)
def test_bad_input_is_refused_before_any_run(tmp_path, computed, options, running, words):
    with pytest.raises(su.InputError, match=words):
        su.Study(hut.building(), [A], **options).run(tmp_path / "s.h5", **running)
    assert not computed and not list(tmp_path.iterdir())
