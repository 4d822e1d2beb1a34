import json

import pytest


@pytest.fixture
def published(tmp_path):
    path = tmp_path / "published.csv"
    path.write_text("quantity,mode,value,unit\nperiod,1,0.915,s\nweight,,200.8,kN\nwind,,3,kN\n", encoding="utf-8")
    return path


def test_compare_prints_both_lists_and_is_strict_on_request(cli, published, tmp_path):
    done = cli("compare", "parapat/model1", published, "--out", "c.xlsx", "--plot", "c.svg")
    assert done.status == 0
    assert "A unit slip?" in done.out
    assert "(wind)" in done.out
    assert (tmp_path / "c.xlsx").exists()
    assert (tmp_path / "c.svg").exists()
    strict = cli("compare", "parapat/model1", published, "--strict", "--json", "--tolerance", "period=4%")
    assert strict.status == 1
    rows = json.loads(strict.out)["table"]
    assert [(row["tolerance"], row["within"]) for row in rows] == [(0.04, True), (0.01, False)]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--tolerance", "lots"], "0.05 or 5%"),
        (["--story", "Roof"], "story numbers"),
        (["--units", "furlong"], "not a known unit"),
        (["--out", "published.csv", "--overwrite"], "the reference itself"),
    ],
)
def test_a_mistake_is_told(cli, published, arguments, words):
    done = cli("compare", "parapat/model1", published, *arguments)
    assert done.status == 2
    assert words in done.err
