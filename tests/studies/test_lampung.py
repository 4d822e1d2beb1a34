"""The Lampung study. Expected values are the thesis's."""

import json
import math

import pandas as pd
import pytest

import susulan as su

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")


def test_the_hospital_has_the_printed_levels_and_walls():
    hospital = su.Building.load("lampung/hospital")
    assert [story.elevation for story in hospital.stories] == pytest.approx([4.90, 9.10, 13.65, 18.88, 22.08])
    walls = {(member.profile.name, member.story) for member in hospital.members if member.kind == "wall"}
    assert walls == {("SW1", 1), ("SW1", 2), ("SW1", 3), ("SW2", 1), ("SW2", 2), ("SW3", 1), ("SW3", 2)}


def test_each_column_has_the_bars_scheduled_for_its_story(test_data):
    schedule = {}
    for row in pd.read_csv(test_data / "theses" / "lampung" / "columns.csv").itertuples():
        floors = row.floors.replace("attic", "5")
        schedule |= {(row.mark, k): row.steel_percent_computed for k in range(int(floors[0]), int(floors[-1]) + 1)}
    columns = [member for member in su.Building.load("lampung/hospital").members if member.kind == "column"]
    assert len({column.profile.name.partition("-")[0] for column in columns}) == 14
    for column in columns:
        profile = column.profile
        percent = 100 * sum(math.pi * bar.diameter**2 / 4 for bar in profile.bars) / profile.area
        assert percent == pytest.approx(schedule[profile.name.partition("-")[0], column.story], abs=0.006), column.name


@pytest.mark.slow
def test_the_quick_study(cli, tmp_path):
    done = cli("thesis", "lampung", "--quick", "--out", "out", "--json")
    assert done.status == 0, done.err
    rows = pd.DataFrame(json.loads(done.out)["comparison"]).fillna({"why": ""})
    assert list(rows.query("quantity == 'total_drift_ratio'")["verdict"]) == ["reproduced"] * 4

    points = rows.query("quantity in ('performance_displacement', 'target_displacement')")
    assert list(points["verdict"]) == ["not comparable"] * 4
    assert (points["ours"] / points["published"]).between(0.5, 2).all()
    assert (rows.query("verdict != 'reproduced'")["why"] != "").all()
    assert not rows["why"].str.contains("not known|Left out").any()

    # A secant period at a performance point, here 2 pi sqrt(Sd / Sa g) of the printed ones, bounds the elastic one.
    pushes = list(su.open_results(tmp_path / "out" / "pushovers.h5"))
    for push, (sa, sd) in zip(pushes, ((0.680, 0.073), (0.630, 0.031)), strict=True):
        assert push.status == "completed"
        assert push.summary["period"] < 2 * math.pi * math.sqrt(sd / (sa * 9.80665))
    assert (tmp_path / "out" / "report.html").is_file()
