from susulan.study import progress


def test_the_time_left_is_judged_by_this_sitting_alone(monkeypatch, capsys):
    clock = iter([0.0, 600.0])
    monkeypatch.setattr(progress.time, "monotonic", lambda: next(clock))
    progress.ProgressBar(True, total=100, found=60, noun="runs").show(finished=3, under_way=1.0)
    # 4 of the 40 that were left took 10 minutes.
    assert capsys.readouterr().err.strip().endswith("63/100 runs (60 from before), 1 h 30 min left")
