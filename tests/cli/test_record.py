import json

import pandas as pd
import pytest
from pytest import approx

import susulan as su


def test_measures_of_el_centro_match_peer(cli):
    result = json.loads(cli("record", "el-centro", "--period", 1, "--target", "sds=0.7,sd1=0.5", "--json").out)
    assert [row["pga"] for row in result["records"]] == approx([0.2808, 0.2107], abs=1e-4)
    assert result["records"][0]["significant_duration"] == approx(24.2, abs=0.05)
    assert {row["measure"] for row in result["spectra"]} == {"sa", "rotd50", "rotd100", "target", "average_sa"}


def test_a_plain_file_is_asked_for_what_it_lacks(cli, tmp_path):
    (tmp_path / "=[red]ns.txt").write_text("0\n98.0665\n-50\n")
    result = cli("record", "=[red]ns.txt")
    assert (result.status, "--dt" in result.err, "--units" in result.err) == (2, True, True)
    result = cli("record", "=[red]ns.txt", "--dt", 0.02, "--units", "gal", "--out", "sa.csv")
    assert "=[red]ns " in result.out and " 0.1 " in result.out
    assert pd.read_csv(tmp_path / "sa.csv")["name"][0] == "'=[red]ns"


def test_scale_and_export(cli, tmp_path):
    arguments = ["record", "sylmar", "--scale", "pga", "--target", "zone=4,soil=hard", "--gap", 1, "--out", "s.AT2"]
    assert "Wrote s_y.AT2" in cli(*arguments).out
    assert su.read_record(tmp_path / "s_x.AT2").pga == approx(0.24)
    assert "exists" in cli(*arguments).err
    assert cli(*arguments, "--overwrite").status == 0


def test_plot_against_a_buildings_site(cli, tmp_path):
    assert cli("record", "northridge-sylmar-aftershock", "--target", "parapat/model5", "--out", "r.svg").status == 0
    assert "SNI 1726:2019" in (tmp_path / "r.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["none.AT2"], "no such file"),
        (["duzce", "--scale", "sa"], "needs --target"),
        (["duzce", "--scale", "sa=0.5"], "--period"),
        (["duzce", "--out", "r.docx"], "cannot tell"),
        (["duzce", "--damping", "5"], "0.05"),
        (["duzce", "el-centro"], "cannot be mixed"),
    ],
)
def test_mistakes(cli, arguments, message):
    result = cli("record", *arguments)
    assert result.status == 2 and message in result.err
