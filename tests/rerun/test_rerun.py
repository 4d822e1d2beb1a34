import math

import pandas as pd
import pytest
from pytest import approx

import susulan as su
from susulan.rerun.markdown import markdown

TABLE = """\
building,quantity,direction,level,value,unit,source
shop,drift,X,1,20.0,mm,Table 1
shop,drift,Y,1,40.0,mm,Table 1
shop,shear,X,0,10000,kgf,Table 2
shop,mass,,1,120000,kg,Table 3
shop,gap,,,12.5,%,Table 4
shop,factor,,,0.25,-,Table 5
shop,ratio,,,0,-,Table 6
shop,blank,,,,s,Table 7
"""


def rerun_of(folder, text=TABLE, **options):
    (folder / "published.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return su.Rerun(folder / "published.csv", folder / "out", **options)


@pytest.fixture
def rerun(tmp_path):
    return rerun_of(tmp_path)


def row(rerun, quantity):
    return rerun.comparison.set_index("quantity").loc[[quantity]].iloc[0]


def test_values_come_in_our_units(rerun):
    assert rerun.value("drift", direction="y") == approx(0.040)
    assert [rerun.value(name) for name in ("shear", "mass", "gap")] == approx([98.0665, 120, 0.125])
    assert rerun.published("drift", direction=["x", "y"])["value"].tolist() == [20, 40]


@pytest.mark.parametrize(
    ("ours", "verdict"),
    [(0.02009, "reproduced"), (0.0202, "close"), (0.0181, "close"), (0.0221, "differs"), (math.inf, "differs")],
)
def test_verdicts(rerun, ours, verdict):
    assert rerun.compare("drift", ours, direction="x") == verdict
    assert (row(rerun, "drift").ours, row(rerun, "drift").difference) == approx((1000 * ours, ours / 0.02 - 1))


def test_printed_rounding_and_other_bounds(rerun):
    assert rerun.compare("factor", 0.2475) == "reproduced"
    assert rerun.compare("factor", 0.256) == "close"
    assert rerun.compare("ratio", 0.03) == "differs"
    assert rerun.compare("ratio", 0.03, within=0.04) == "close"
    assert "within 0.04" in row(rerun, "ratio").why
    assert rerun.compare("drift", 2.0, unit="cm", direction="x") == "reproduced"


def test_a_fitted_value_never_agrees(rerun):
    assert rerun.compare("factor", 0.25, fitted=True) == "not comparable"
    assert "fitted" in row(rerun, "factor").why
    assert rerun.verdicts.iloc[-1].tolist() == ["all", 0, 0, 0, 8]


def test_corrected_stands_beside_as_published_and_needs_a_reason(rerun):
    rerun.compare("shear", 98.0665, corrected=980.665, why="Ten times too small.")
    found = row(rerun, "shear")
    assert (found.verdict, found.why) == ("reproduced", "Ten times too small.")
    assert (found.ours, found.corrected) == approx((1e4, 1e5))
    with pytest.raises(su.InputError, match="why="):
        rerun.compare("shear", 1, corrected=2)


def test_every_row_that_does_not_agree_says_why(rerun):
    rerun.compare("factor", 1)
    rerun.compare("blank", 1)
    rerun.compare("drift", 0.02, direction="x", why="Unused.")
    rerun.skip("An input.", ["mass", "drift"])
    assert rerun.comparison["why"].tolist() == [
        *["", "An input.", "Not rerun.", "An input.", "Not rerun."],
        *["The cause is not known.", "Not rerun.", "One of the two has no such value."],
    ]


@pytest.mark.parametrize(
    ("quantity", "labels", "message"),
    [
        ("drift", {}, "Give its direction too"),
        ("drfit", {}, "Did you mean 'drift'"),
        ("drift", {"levels": 1}, "Did you mean 'level'"),
        ("drift", {"level": 9}, "has no drift for"),
    ],
)
def test_a_label_that_picks_no_single_value_is_refused(rerun, quantity, labels, message):
    with pytest.raises(su.InputError, match=message):
        rerun.compare(quantity, 1, **labels)


def test_a_table_as_a_spreadsheet_saves_it(tmp_path):
    clean = rerun_of(tmp_path).comparison
    saved = "My thesis\n\n" + TABLE.replace(",", ";").replace(".", ",").replace("quantity", "Quantity") + ";;;;;;\n"
    pd.testing.assert_frame_equal(rerun_of(tmp_path, saved.replace("\n", "\r\n").encode("utf-16")).comparison, clean)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n", "quantity and value"),
        ("quantity,value\n", "no values"),
        ("quantity,value\nperiod,long\n", "2.*not a number"),
        ("quantity,value\nperiod,1,5\n", "more cells"),
    ],
)
def test_bad_tables(tmp_path, text, message):
    with pytest.raises(su.InputError, match=message):
        rerun_of(tmp_path, text)


def test_an_unfinished_rerun_takes_back_only_its_own_files(tmp_path):
    rerun_of(tmp_path).file("mine.h5").write_text("begun", encoding="utf-8")
    (tmp_path / "out/theirs.h5").write_text("keep", encoding="utf-8")
    again = rerun_of(tmp_path)
    assert again.file("mine.h5") == tmp_path / "out/mine.h5"
    with pytest.raises(su.InputError, match="the file exists"):
        again.file("theirs.h5")
    with pytest.raises(su.InputError, match="other options"):
        rerun_of(tmp_path, quick=True)


def test_markdown_keeps_names_as_text():
    table = pd.DataFrame({"name": ["a|b\n<i>"], "drift": [1.23456], "none": [math.nan]})
    assert markdown(table) == "| name | drift | none |\n| --- | ---: | ---: |\n| a\\|b \\<i> | 1.235 | - |\n"
