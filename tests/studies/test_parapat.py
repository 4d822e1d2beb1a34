"""The Parapat study. Expected values are the thesis's, or PEER's."""

import json
import runpy

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import susulan as su
from susulan.base import bundled

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")
FOLDER = bundled.folder("studies") / "parapat"


def pairs_in(records, out):
    rerun = su.Rerun(FOLDER / "published.csv", out, records=records)
    return runpy.run_path(str(FOLDER / "study.py"))["thesis_pairs"](rerun), rerun.notes[0]


def download(folder, scale):
    """Two circular motions under GB21's record numbers. A circle's RotD50 is its radius: PEER's peak, times `scale`."""
    folder.mkdir()
    angle = np.linspace(0, 20 * np.pi, 1000)
    for rsn, event, peak in ((1048, "Northridge-01", 0.3878), (1722, "Northridge-06", 0.18905 * scale)):
        for azimuth, values in ((90, peak * np.cos(angle)), (180, peak * np.sin(angle))):
            header = ["PEER NGA STRONG MOTION DATABASE RECORD", f"{event}, 1/17/1994, Saticoy, {azimuth}"]
            header += ["ACCELERATION TIME SERIES IN UNITS OF G", "NPTS= 1000, DT= .0100 SEC"]
            text = "\n".join([*header, *(f"{value:.6e}" for value in values)])
            (folder / f"RSN{rsn}_STC{azimuth:03}.AT2").write_text(text, encoding="utf-8")
    return folder


def test_a_pair_is_found_by_its_numbers_and_the_rest_are_listed(tmp_path):
    (sequence,), note = pairs_in(download(tmp_path / "peer", 1), tmp_path)
    assert sequence.name == "GB21"
    missing = note.partition("horizontal component: RSN ")[2].rstrip(".").split(", ")
    assert len(missing) == 48 and "949" in missing and "1722" not in missing


def test_a_record_with_another_peak_is_left_out(tmp_path):
    with pytest.raises(su.InputError, match=r"0 of the thesis's 25 pairs.*RSN 1722 is left out: its peak is 2 times"):
        pairs_in(download(tmp_path / "peer", 2), tmp_path)


@pytest.mark.slow
def test_real_northridge_files(test_data, tmp_path):
    sequences, note = pairs_in(test_data / "records/northridge", tmp_path)
    assert [sequence.name for sequence in sequences] == ["GB2", "GB6", "GB11", "GB21", "GB24", "GB25"]
    assert "1665" in note  # only one of its components is there


@pytest.mark.slow
def test_the_quick_study(cli, tmp_path):
    done = cli("thesis", "parapat", "--quick", "--out", "out", "--json")
    assert done.status == 0, done.err
    assert any("SUBSTITUTES" in note for note in json.loads(done.out)["notes"])
    rows = pd.read_csv(tmp_path / "out/comparison.csv")
    assert len(rows) == 1302
    assert rows.query("verdict in ('differs', 'not comparable')")["why"].notna().all()
    assert not rows["why"].str.contains("Not rerun|not known|quick run", na=False).any()
    assert set(rows.query("case == 'ELF' and quantity == 'base_shear'")["verdict"]) == {"reproduced"}
    assert set(rows[rows["case"].str.startswith("GB", na=False)]["verdict"]) == {"not comparable"}
    assert (rows.query("quantity == 'period'")["verdict"] == "not comparable").sum() == 10  # the fitted ones

    roof = rows.query("building == 'model3' and case == 'mean' and direction == 'Y' and level == '2'").iloc[0]
    assert (roof["ours"], roof["corrected"]) == approx((36.896, 6.21), abs=0.005)
    assert set(su.open_results(tmp_path / "out/runs.h5").runs["status"]) <= {"completed", "collapsed"}
    assert "| model1 | 2 |" in (tmp_path / "out/headline.md").read_text(encoding="utf-8")


def test_as_built_it_keeps_its_frame_and_mass_and_is_stiffest_along_its_party_walls():
    bare = su.Building.load("parapat/model2")
    built = runpy.run_path(str(FOLDER / "study.py"))["as_built"](bare)
    assert [member.name for member in built.members] == [member.name for member in bare.members]
    assert len(built.infill) == 3 * 5 * 2 + 2 * 2 + 2  # three party walls, the back, and the front upstairs
    modes = su.modal(built)
    assert modes.floors["mass"].tolist() == approx([190.83, 127.57])
    assert modes.period("y") < modes.period("x") < su.modal(bare).period("x")
