"""Whatever a title says is honoured or refused, and what is passed over is named."""

import json
import math

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx

import susulan as su
from susulan.base.files import decode
from susulan.base.units import G

ROWS = (0.02, 0.9), (0.1, 0.5), (0.5, 0.03), (3.0, 0.0001)
COUNTS = [-math.log(1 - chance) for _, chance in ROWS]
CLOUD = [
    "Kobe,0.2,0.004,{0}",
    '"Loma\tPrieta",0.3,0.009,{0}',
    "A,0.5,0.012,{0}",
    "B,0.6,0.022,{0}",
    "C,0.7,,{1}",
    "D,0.9,0.027,{0}",
]


@pytest.fixture
def hazard(tmp_path):
    def hazard(title, per=30, level=1, chance="{}"):
        rows = "".join(f"{level * a};{chance.format(b, 100 * b)}\n" for a, b in ROWS)
        (tmp_path / "h.csv").write_text(f"{title}\n{rows}", encoding="utf-8")
        return su.read_hazard_curve(tmp_path / "h.csv", per)

    return hazard


@pytest.mark.parametrize(
    ("title", "options", "measure"),
    [
        ("Sa(T=2.0s);probability (5% damping)", {}, "Sa(2 s)"),
        ("Sa_2.0;peluang terlampaui dalam 30 hari", {}, "Sa(2 s)"),
        ("Sa 0,5 detik (gal);Probability (%)", {"level": 100 * G, "chance": "{1}"}, "Sa(0.5 s)"),
        ("intensity (PGA);monthly probability of exceedance", {"chance": "{1}%"}, "PGA"),
        ("PGV (cm/s);Probability (%)", {"level": 100, "chance": "{1}%"}, "PGV"),
        ("AvgSa(1) (%g);probability in 1 week", {"level": 100, "per": 7}, "AvgSa(1 s)"),
    ],
)
def test_a_hazard_title_is_honoured(hazard, title, options, measure):
    curve = hazard(title, **options)
    assert curve.intensity == approx([level for level, _ in ROWS]) and curve.exceedance == approx(COUNTS)
    assert str(curve.measure) == measure


@pytest.mark.parametrize(
    ("title", "message"),
    [
        ("Sa (g);probability in 50 years", "per=18262"),
        ("Sa (g);daily rate", "per=1"),
        ("Sa (g);probability per aftershock", 'per="aftershock"'),
        ("Sa (g);probability x 1000", "'x 1000' in the title"),
        ("Sa (2% damping);probability", "not understood"),
        ("Sa (mm);probability", "'mm' in the title"),
        ("PGA (1 s);probability", "cannot have"),
    ],
)
def test_or_it_is_refused(hazard, title, message):
    with pytest.raises(su.InputError, match=message):
        hazard(title)


@pytest.mark.parametrize("title", ["Probability", "Probability (%)"])
def test_cells_in_per_cent_format_and_blank_formatted_cells(tmp_path, title):
    book = openpyxl.Workbook()
    for row in [("Sa (g)", title), *ROWS]:
        book.active.append(row)
    for cell in [*book.active["B"][1:], book.active.cell(9, 16384)]:
        cell.number_format = "0.00%"
    book.save(tmp_path / "h.xlsx")
    assert su.read_hazard_curve(tmp_path / "h.xlsx", 30).exceedance == approx(COUNTS)


@pytest.fixture
def cloud(cli, tmp_path):
    def cloud(title, no=0, yes=1, more=()):
        (tmp_path / "c.csv").write_text("\n".join([title, *(row.format(no, yes) for row in CLOUD), *more]))
        return cli("fragility", "c.csv", "--json")

    return cloud


@pytest.mark.parametrize(
    ("title", "no", "yes"), [("collapse", "FALSE", "TRUE"), ("Runtuh", "tidak", "ya"), ("collapsed", "", 1)]
)
def test_collapses_are_read_however_they_are_marked(cloud, title, no, yes):
    right = su.fit_cloud([0.2, 0.3, 0.5, 0.6, 0.7, 0.9], [0.004, 0.009, 0.012, 0.022, math.inf, 0.027])
    done = cloud(f"record,PGA (g),drift,{title}", no, yes, ["Total,3.2,0.074,1"])
    assert (
        json.loads(done.out)["fragility"][0]["median"] == approx(right.median) and "line 8: the row Total" in done.err
    )


def test_a_column_that_is_not_understood_is_named(cloud):
    assert "'status' may mark collapses" in cloud("record,intensity,demand,status").err
    assert "are not used: station" in cloud("station,intensity,demand,collapsed").err
    assert "Give --limit in mm" in cloud("record,intensity,demand (mm),collapsed").err


@pytest.mark.parametrize(("unit", "size"), [("µm/s2", 1e-6 / G), ("μm/s**2", 1e-6 / G), ("µg", 1e-6), ("mg", 1e-3)])
def test_small_units(tmp_path, unit, size):
    (tmp_path / "r.csv").write_text(f"t,a ({unit})\n0,0\n0.01,{0.25 / size}\n0.02,0\n", encoding="utf-8")
    assert su.read_record(tmp_path / "r.csv").pga == approx(0.25)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("text", ["# Düzce", "Sa (m/s²) ± µ", "a = “Ø10 – ½”"])  # noqa: RUF001
def test_short_texts_are_decoded(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize("title", ["Sa (g);probability\n;in 50 years", ";Annual\nSa (g);rate"])
def test_a_title_goes_on_in_the_next_row(hazard, title):
    with pytest.raises(su.InputError, match="Give per="):
        hazard(title)
    assert str(hazard("Sa (g);probability\nT = 1.0 s;30 days").measure) == "Sa(1 s)"


def test_whole_numbers_between_commas(tmp_path):
    (tmp_path / "p.csv").write_text("Displacement (mm),Base Shear (kN)\n0,0\n12,760\n45,1330\n")
    assert su.read_pushover_curve(tmp_path / "p.csv")["base_shear"].tolist() == [0, 760, 1330]


def test_records_as_pandas_writes_them(tmp_path):
    values = su.Motion.load("el-centro").x.acceleration[200:400]
    pd.DataFrame(np.c_[values, values[::-1]]).to_csv(tmp_path / "a.csv", index=False)
    pd.DataFrame({"time (s)": 0.02 * np.arange(200), "acc (g)": values}).to_csv(tmp_path / "b.csv")
    for name in ("a.csv", "b.csv"):
        assert su.read_records(tmp_path / name, 0.02, "g")[0].acceleration == approx(values)


def test_a_spectrum_in_per_cent_format(tmp_path):
    for title in ("Sa (g)", "Sa (%g)"):
        (tmp_path / "s.csv").write_text(f"T (s),{title}\n0,28%\n0.5,70%\n3,14%\n")
        assert su.read_spectrum(tmp_path / "s.csv").sa == approx([0.28, 0.7, 0.14])


@pytest.mark.parametrize("label", ["Standar deviasi", "Simpangan baku", "Rata2", "Nilai maksimum"])
def test_rows_that_sum_up_in_indonesian(cloud, label):
    assert f"the row {label}" in cloud("Gempa,Sa (g),drift,runtuh", more=[f"{label},0.3,0.018,0"]).err
