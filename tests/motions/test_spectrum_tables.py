"""Tables of period and Sa, as people keep them."""

import json

import openpyxl
import pytest
from pytest import approx

import susulan as su
from susulan.base.units import G

T, SA, OTHER = (0, 0.16, 0.8, 1, 3), (0.28, 0.7, 0.7, 0.56, 0.187), (0.3, 0.66, 0.75, 0.7, 0.233)
REMARKS = ("awal", "T0", "Ts = 0.8", "", "")


def table(head, *columns, separator=",", decimal="."):
    rows = (separator.join(str(cell).replace(".", decimal) for cell in row) for row in zip(*columns, strict=True))
    return "\n".join([*head, *rows, ""])


@pytest.fixture
def read(tmp_path):
    def read(text, *arguments, **options):
        (tmp_path / "s.txt").write_text(text, encoding="utf-8")
        return su.read_spectrum(tmp_path / "s.txt", *arguments, **options)

    return read


@pytest.mark.parametrize(
    "text",
    [
        table(["T (detik),SA (g),Keterangan"], T, SA, REMARKS),
        table(["T (detik);SA (g);Keterangan"], T, SA, ["a b"] * 5, separator=";", decimal=","),
        table(["T(s) Sa(g) Note"], T, SA, REMARKS, separator=" "),
        table(["Titik\tPeriode (s)\tSa (g)"], ("0", "T0", "Ts", "Ts+0,2", "-"), T, SA, separator="\t", decimal=","),
        table(["T,T (detik),SA (g)"], ("0", "T0", "TS", "TS+0.2", "TS+2.2"), T, SA),
        table(["No,T,Sa,Sd", ",s,g,m"], range(1, 6), T, SA, OTHER),
        table(["Ss,0.95,Fa,1.1", "S1,0.48,Fv,1.8", "", "Período (s),Sa (g)"], T, SA) + "\nSumber: RSA 2021\n",
        table(["T,Sa (g),,,"], T, SA, [""] * 5, ("SDS", "SD1", "", "", ""), (0.7, 0.56, "", "", "")),
        table(['T,"Sa', '(g)"'], T, SA),
        table(["Sa (g),T (s)"], SA, T),
        table(["# T (s) Sa (g)"], T, SA, separator=" "),
        table(["Units: g"], range(1, 6), T, SA),
        table(["T (s),Sa (m/s2),Remarks"], T, [sa * G for sa in SA], (1, 2, 3, 4, 5)),
        "T (s),0,0.16,0.8,1,3\nSa (g),0.28,0.7,0.7,0.56,0.187\n",
    ],
    ids=range(14),
)
def test_remarks_and_side_tables_make_no_difference(read, text):
    spectrum = read(text)
    assert spectrum.periods == T and spectrum.sa == approx(SA)


@pytest.mark.parametrize(
    ("text", "column"),
    [
        (table(["T,SC (g),SD (g)"], T, OTHER, SA), "sd"),
        (table(["T,SC (g),SD (g)"], T, OTHER, SA), "SD (g)"),
        (table(["T,SC (g),SD (g)"], T, OTHER, SA), 2),
        (table(["T,Sa SE (g),Sa SD (g)"], T, OTHER, SA), "SD"),
        (table(["T (s),Sa (g),", ",SE,SD"], T, OTHER, SA), "SD"),
        (table(["T,Sa (g),,T,Sa (g)"], (0, 1, 2, 3, 4), OTHER, [""] * 5, T, SA) + "5,0.1\n", "2"),
    ],
    ids=range(6),
)
def test_one_of_several_columns_is_chosen_and_never_guessed(read, text, column):
    with pytest.raises(su.InputError, match=r"several columns of Sa.*1 \(.*2 \(.*column="):
        read(text)
    spectrum = read(text, column=column)
    assert spectrum.periods == T and spectrum.sa == approx(SA)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (table(["T,SC (g),SD (g)"], T, OTHER, SA), {"column": "SF"}, r"'SF' does not single out.*1 \(SC\), 2 \(SD\)"),
        (table(["T,Sa (g),Note"], T, (0.28, "", 0.7, 0.56, 0.187), REMARKS), {}, "line 3"),
        (table(["T,Sa (g)"], T, (0.28, "#REF!", 0.7, 0.56, 0.187)), {}, "line 3"),
        (table(["T,Sa (g)"], (0, "T0", 0.8, 1, 3), SA), {}, "line 3"),
        (table(["T,Sa (g)"], T, (0.28, "0,7", 0.7, 0.56, 0.187)), {}, "line 3: this row has more values"),
        (table(["T,Sa (g),Note"], ("#DIV/0!", *T[1:]), SA, REMARKS), {}, "line 2"),
        (table(["T,Sa (g)"], ("PGA", *T[1:]), SA), {}, "line 2"),
        (table([], T, ("NaN", *SA[1:])), {"units": "g"}, "line 1"),
        (table(["Frequency (Hz),Sa (g)"], T, SA), {}, "no column of periods"),
        (table(["T (s),Sd (cm)"], T, SA), {"units": "g"}, "no column of spectral acceleration"),
        (table(["T,Sa (g)"], T, SA), {"sheet": "MCE"}, "not a workbook"),
    ],
    ids=range(11),
)
def test_refusals_name_the_cause(read, text, options, message):
    with pytest.raises(su.InputError, match=message):
        read(text, **options)


def test_sheets_and_columns_on_the_command_line(cli, tmp_path):
    book = openpyxl.Workbook()
    for name, factor in (("Design", 1), ("MCE", 1.5)):
        sheet = book.create_sheet(name)
        sheet.append(["T (s)", "SD (g)", "SE (g)", "Note"])
        for period, *values, remark in list(zip(T, SA, OTHER, REMARKS, strict=True))[: 5 - (name == "MCE")]:
            sheet.append([period, *(factor * value for value in values), remark])
    book.save(tmp_path / "s.xlsx")
    assert su.read_spectrum(tmp_path / "s.xlsx", column="SD", sheet="MCE")(0.5) == approx(1.05)
    assert su.Scaling.parse(f"sa,target={tmp_path / 's.xlsx'},sheet=mce,column=SD").spectrum(0.5) == approx(1.05)
    command = ("record", "el-centro", "--period", 0.5, "--json", "--target")
    assert 'Design, MCE. Choose one with ",sheet=..."' in cli(*command, "s.xlsx").err
    for target in (["s.xlsx,sheet=MCE,column=SD"], ["s.xlsx", "--sheet", "MCE", "--column", "SD"]):
        rows = json.loads(cli(*command, *target).out)["spectra"]
        assert [row["sa"] for row in rows if row["measure"] == "target"] == [approx(1.05)]
