import csv
import json
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from matplotlib.figure import Figure

import susulan as su

G = 9.80665
DRIFTS = """TABLE:  Story Drifts,,,,,,,
Story,Load Case/Combo,Direction,Drift,Label,X,Y,Z
,,,,,m,m,m
Atap,EQX,X,0.0012,4,8,0,6
Atap,EQY,Y,0.0021,4,8,0,6
Atap,Comb1 Max,X,0.003,4,8,0,6
Lt 2,EQX,X,0.0015,4,8,0,3
Lt 2,EQY,Y,0.0024,4,8,0,3
"""
FORCES = """TABLE:  Story Forces,,,,,,
Story,Output Case,Case Type,Step Type,Location,VX,VY
,,,,,tonf,tonf
Story2,EX,LinStatic,,Bottom,-10.197,0
Story1,EX,LinStatic,,Bottom,-15.2957,0
"""


@pytest.fixture(scope="module")
def static(shop):
    return su.static(shop, [50, 100])


def rows_of(text):
    return {n for part in text.split(", ") for n in range(int(part.split("-")[0]), int(part.split("-")[-1]) + 1)}


def test_stories_directions_and_cases_are_aligned(static, written):
    found = su.compare(static, written(DRIFTS))
    table, ours = found.table.set_index(["direction", "story"]), static.stories.set_index(["direction", "story"])
    assert table["reference"].to_dict() == {("x", 2): 0.0012, ("x", 1): 0.0015, ("y", 2): 0.0021, ("y", 1): 0.0024}
    assert table["ours"].to_dict() == pytest.approx(ours["corner_drift_ratio"].to_dict())
    assert list(table["difference"]) == pytest.approx(list(table["ours"] / table["reference"] - 1))
    assert found.unmatched[["case", "rows"]].to_numpy().tolist() == [["Comb1", "6"]]
    assert "EQX is taken to be our Static X." in found.notes


def test_units_are_converted(static, written):
    found = su.compare(static, written(FORCES))
    assert found.table.query("direction == 'x'")["reference"].tolist() == pytest.approx([100, 150], rel=1e-4)
    assert found.passed


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace(",", "\t").replace(".", ",").encode("utf-16"),
        lambda text: re.sub(r"(-?\d+)\.(\d+)", r'"\1,\2"', text),
        lambda text: text.split("\n", 1)[1],
        lambda text: "\ufeffsep=|\r\nMy thesis\r\n\r\n" + text.replace(",", "|").replace("\n", "\r\n\r\n"),
        lambda text: text.upper(),
        lambda text: text.lower().replace(",", ", "),
        lambda text: "\n".join(text.split("\n")[:3] + text.split("\n")[:2:-1]),
    ],
)
@pytest.mark.parametrize("text", [DRIFTS, FORCES], ids=["drifts", "forces"])
def test_the_way_it_was_saved_does_not_matter(static, written, save, text):
    def numbers(content):
        table = su.compare(static, written(content)).table
        return sorted(table[["direction", "story", "reference", "ours"]].itertuples(index=False))

    assert numbers(save(text)) == numbers(text) != []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FORCES.replace(",,,,,tonf,tonf\n", ""), "VX has no unit"),
        (FORCES.replace("tonf", "mm"), "is not one like kN"),
        (FORCES.replace(".", ","), "line 4: the row has more values"),
        (FORCES.replace(",", "\t").replace("-10.197", "-10,197").replace("-15.2957", "-15,296"), "thousands"),
        ("\n".join(FORCES.split("\n")[2:]), "Keep the row of column headers"),
        ("", "is empty"),
        (b"PK\x03\x04 cut short", "damaged or truncated"),
        (b"\xd0\xcf\x11\xe0" + bytes(50), "Save it as .xlsx"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(static, written, text, message):
    with pytest.raises(su.InputError, match=message):
        su.compare(static, written(text))


def test_missing_units_can_be_given(static, written):
    assert su.compare(static, written(FORCES.replace(",,,,,tonf,tonf\n", "")), units="tonf,mm").passed


@pytest.mark.parametrize(("unit", "words"), [("kN", "9.81"), ("kgf", "1000")])
def test_a_unit_slip_is_named(static, written, unit, words):
    found = su.compare(static, written(FORCES.replace("tonf", unit)))
    assert not found.passed
    assert f"about {words}" in found.table["note"][0]


def test_like_cases_are_not_guessed(static, written):
    path = written(FORCES + FORCES.split("tonf\n")[1].replace("EX", "EQX"))
    assert su.compare(static, path).unmatched["reason"].str.contains("Several cases").all()
    assert set(su.compare(static, path, cases="eqx").table["case"]) == {"EQX"}
    assert su.compare(static, path, cases={"EX": "Static Y"}).table["ours"][1] == pytest.approx(100)
    with pytest.raises(su.InputError, match="no case 'EZ'"):
        su.compare(static, path, cases="EZ")


def test_stories_that_do_not_fit_are_listed_until_they_are_paired(static, written):
    path = written(FORCES.replace("Story2", "Upper") + "Cellar,EX,LinStatic,,Bottom,-20,0\n")
    assert set(su.compare(static, path).unmatched["reason"]) == {
        "No story of ours fits. Pair it with --story THEIRS=NUMBER."
    }
    assert su.compare(static, path, stories={"Upper": 2, "Story1": 1}).passed


def test_tolerances(static, written):
    path = written(FORCES.replace("-10.197", "-11"))  # 7.3 % over ours
    verdicts = [su.compare(static, path, tolerance=share).passed for share in (None, 0.07, 0.08, {"shear": 0.08})]
    assert verdicts == [False, False, True, True]
    with pytest.raises(su.InputError, match=r"5 % is 0\.05"):
        su.compare(static, path, tolerance=5)


def test_modes_are_paired_by_direction_in_sap2000_s_layout(shop, run, written):
    ours = su.modal(shop).table
    lines = [
        "OutputCase,StepType,StepNum,Period,UX,UY,UZ,RZ",
        "Text,Text,Unitless,Sec,Unitless,Unitless,Unitless,Unitless",
    ]
    for number, k in enumerate([1, 0, 2], 1):
        lines.append(f"MODAL,Mode,{number},{ours.period[k]},{ours.mass_x[k]},{ours.mass_y[k]},0,{ours.mass_rz[k]}")
    found = su.compare(run, written("\n".join([*lines, "MODAL,Mode,4,0.05,0,0,0.6,0"])))
    assert np.abs(found.table["difference"]).max() < 1e-9
    assert list(found.table.query("quantity == 'period'")["note"]) == ["Our mode 2.", "Our mode 1.", ""]
    assert set(found.unmatched["rows"]) == {"6"}


def test_sap2000_s_joints_are_placed_by_their_coordinates(static, written):
    text = """TABLE:  Joint Displacements
Joint,OutputCase,CaseType,U1,U2,U3
Text,Text,Text,cm,cm,cm
7,EQX,LinStatic,0.5,0,0
8,EQX,LinStatic,0.6,0,0
9,EQX,LinStatic,1.1,0,0
TABLE:  Joint Coordinates
Joint,CoordSys,XorR,Y,Z
Text,Text,m,m,m
7,GLOBAL,0,0,3
8,GLOBAL,4,0,3
9,GLOBAL,0,0,6
"""
    table = su.compare(static, written(text)).table.query("direction == 'x'")
    assert dict(zip(table["story"], table["reference"], strict=True)) == pytest.approx({1: 0.006, 2: 0.011})


def test_joint_reactions_are_summed_and_dead_cases_added(static, written):
    text = """Story,Label,Output Case,Case Type,Step Type,FX,FY,FZ
,,,,,kN,kN,kN
Base,1,Dead,LinStatic,,0,0,300
Base,2,Dead,LinStatic,,0,0,300
Base,1,SIDL,LinStatic,,0,0,185
Base,1,EQX,LinStatic,,-70,0,9
Base,2,EQX,LinStatic,,-80,0,-9
Base,1,RSX,LinRespSpec,Max,70,0,9
"""
    found = su.compare(static, written(text))
    first = found.table.drop_duplicates("quantity").set_index("quantity")
    assert first.loc["dead_load", ["reference", "ours"]].tolist() == pytest.approx([785, 80 * G])
    assert first.loc["base_shear", ["reference", "ours"]].tolist() == pytest.approx([150, 150])
    assert found.unmatched.query("case == 'RSX'")["reason"].str.contains("cannot be added").all()


def test_published_values(run, shop, written):
    peaks = run.peaks.set_index(["event", "story", "direction"])
    path = written("""building,case,quantity,direction,level,event,value,unit,tolerance,source
shop,=GB1,displacement,X,roof,,2.5,cm,,Table 1
shop,=GB1,Storey drift ratio,Y,1,2,0.4,%,50%,Table 2
shop,1,period,,,,0.4,s,,
shop,,weight,,total,,80000,kg,,
shop,=GB1,displacement,X,1,,n/a,cm,,
shop,=GB1,curvature,X,1,,3,1/m,,
hotel,=GB1,displacement,X,1,,3,cm,,
""")
    found = su.compare(run, path)
    table = found.table.set_index("quantity")
    assert table["reference"].to_dict() == pytest.approx(
        {"displacement": 0.025, "drift_ratio": 0.004, "period": 0.4, "weight": 80 * G}
    )
    assert table["ours"].to_dict() == pytest.approx(
        {
            "displacement": peaks["displacement"].xs((2, "x"), level=[1, 2]).max(),
            "drift_ratio": peaks["drift_ratio"][2, 1, "y"],
            "period": su.modal(shop).periods[0],
            "weight": 80 * G,
        }
    )
    assert table["tolerance"].to_dict() == {"period": 0.03, "weight": 0.01, "displacement": 0.1, "drift_ratio": 0.5}
    assert sorted(found.unmatched["rows"]) == ["6", "7", "8"]


def test_a_building_brings_its_code_forces(shop, written):
    path = written(
        "case,quantity,direction,value,unit\nELF,base_shear,Y,7,tonf\nRSA,base_shear,Y,6,tonf\nELF,cs,Y,0.09,\n"
    )
    summary = su.check(shop).summary.set_index("direction").loc["y"]
    for ours in (shop, su.check(shop)):
        assert list(su.compare(ours, path).table["ours"]) == pytest.approx(
            list(summary[["static_shear", "cs", "modal_shear"]])
        )


def test_a_table_of_our_own_takes_any_quantity():
    ours = pd.DataFrame({"case": ["ATC40"], "quantity": ["target"], "value": [0.11], "unit": ["m"]})
    table = su.compare(ours, ours.assign(value=100, unit="mm")).table
    assert table[["reference", "ours", "difference"]].iloc[0].tolist() == pytest.approx([0.1, 0.11, 0.1])


def test_dynaplot_columns(run, written):
    history = run.histories
    numbers = "\n".join(
        f"  {t:.5E}  {100 * x:.5E}  {y:.5E}"
        for t, x, y in history[["roof_displacement_x", "displacement_y_1"]].itertuples()
    )
    named = su.compare(run, written(f"Time (s)  Roof X displacement (cm)  Story 1 Z displacement (m)\n{numbers}"))
    assert np.abs(named.table["difference"]).max() < 1e-5
    assert named.table[["direction", "story"]].drop_duplicates().to_numpy().tolist() == [["x", 2], ["y", 1]]
    assert list(named.table["event"].dropna()) == [1, 2, 1, 2]
    vertical = su.compare(run, written(f"Time  Roof Y displacement (cm)  Node 12 (m)\n{numbers}"))
    assert vertical.table.empty
    assert vertical.unmatched["reason"].str.contains("Y is vertical").all()
    bare = su.compare(run, written(numbers), columns={"column 2": "roof_displacement_x cm"})
    assert bare.passed
    assert list(bare.unmatched["quantity"]) == ["column 3"]


def test_pushover_curves(push, written):
    path = written("Step,Monitored Displ,Base Force\n,mm,tonf\n0,-1,0\n1,-11,8\n2,-31,15\n3,-30,9\n4,-500,9\n,Ki,0.8\n")
    curve = su.read_pushover_curve(path)
    assert list(curve) == ["roof_displacement", "base_shear"]
    assert curve.to_numpy()[:3].ravel() == pytest.approx([0, 0, 0.01, 8 * G, 0.03, 15 * G])
    found = su.compare(push, path)
    expected = np.interp([0, 0.01, 0.03], push.curve["roof_displacement"], push.curve["base_shear"])
    assert list(found.table["ours"]) == pytest.approx(expected)
    assert sorted(found.unmatched["rows"]) == ["6", "7", "8"]
    ax = found.plot(ax=Figure().subplots())
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Roof displacement (m)", "Base shear (kN)")
    assert list(ax.lines[0].get_ydata()) == pytest.approx(list(curve["base_shear"]))


def test_a_gap_in_a_curve_is_told(written):
    with pytest.warns(su.SusulanWarning, match="line 4: 1 row"):
        su.read_pushover_curve(written("Step,Monitored Displ,Base Force\n,m,kN\n0,0,0\n1,#REF!,8\n2,0.1,15\n"))


def test_the_weight_at_the_base_is_not_the_total(shop, written):
    table = su.compare(
        shop.modified({"base_mass": 5}), written("quantity,level,value,unit\nweight,0,5,t\nweight,total,85,t\n")
    ).table
    assert list(table["ours"]) == pytest.approx([5 * G, 85 * G]) == list(table["reference"])


def test_a_table_saved_by_pandas(static, written):
    table = pd.DataFrame({"case": "ELF", "quantity": ["shear", "base shear"], "level": [2, None], "value": [100, 150]})
    found = su.compare(static, written(table.assign(direction="X", unit="kN").to_csv()))
    assert list(found.table["difference"]) == pytest.approx([0, 0], abs=1e-9)


def test_names_stay_text_in_figures_and_files(static, written, tmp_path):
    found = su.compare({"=$x_{$": su.static(static.building, [50, 100], "x")}, written(FORCES.replace("EX", "=$x_{$")))
    ax = found.plot("shear", ax=Figure().subplots())
    ax.figure.savefig(tmp_path / "overlay.svg")  # as mathematics, the name would not parse
    assert ax.get_xlabel() == "Shear (kN)"
    found.save(tmp_path / "c.xlsx")
    found.save(tmp_path / "c.csv")
    cell = openpyxl.load_workbook(tmp_path / "c.xlsx")["Compared"]["C2"]
    assert (cell.value, cell.data_type) == ("=$x_{$", "s")
    assert pd.read_csv(tmp_path / "c.csv")["case"][0] == "'=$x_{$"


@pytest.mark.parametrize("layout", ["new", "old"])
def test_our_tables_read_back_as_our_results(shop, static, run, push, tmp_path, layout):
    results = [su.modal(shop), static, su.response_spectrum(shop), run, push]
    su.write_etabs_tables(su.etabs_tables(results, layout), tmp_path / "ours.xlsx")
    found = su.compare(results, tmp_path / "ours.xlsx", tolerance=1e-4)
    assert found.passed
    assert found.unmatched.empty
    assert set(found.table["case"]) >= {"Modal", "Static X", "Static Y", "Spectrum X", "Spectrum Y", "=GB1", "pushover"}


def test_our_tables_have_etabs_s_names_units_and_signs(static, run):
    tables = su.etabs_tables([static, run], "old")
    moved, base = tables["Story Max/Avg Displacements"], tables["Base Reactions"].set_index("Load Case/Combo")
    assert list(moved) == ["Story", "Load Case/Combo", "Direction", "Maximum", "Average", "Ratio"]
    assert moved.attrs["units"] == {"Maximum": "mm", "Average": "mm"}
    assert moved.iloc[0].tolist()[:3] == ["Story2", "Static X", "X"]
    assert moved["Average"][0] == pytest.approx(1000 * static.stories["displacement"][1])
    assert base["FX"]["Static X"] == pytest.approx(-150)
    assert base["FX"]["=GB1 Max"] == pytest.approx(-run.histories["base_shear_x"].min())


def test_mixed_modes_of_equal_period_match_etabs_s(test_data, written):
    folder = test_data / "etabs/rc3_3d"
    theirs = json.loads((folder / "etabs_modal_results.json").read_text(encoding="utf-8"))["membrane"]
    table = pd.DataFrame(
        {"Mode": range(1, 13), "Period": theirs["T"]} | {key: theirs[key] for key in ("UX", "UY", "RZ")}
    )
    with pytest.warns(su.SusulanWarning):
        found = su.compare(folder / "edif_membrane.e2k", table, tolerance=0.002)
    assert found.passed
    assert len(found.table) == 36


def test_the_plane_frame_s_response_spectrum_matches_etabs_s(test_data):
    folder = test_data / "etabs/rc4_2d"
    spectrum = np.loadtxt(folder / "spectrum.txt") / (1, G)
    ours = su.response_spectrum(su.import_etabs(folder / "frame_v9.e2k").building, spectrum)
    found = su.compare(
        ours, [folder / "base_reactions.xlsx", folder / "story_drifts.xlsx"], cases="0SPECX", tolerance=0.01
    )
    assert found.passed
    assert len(found.table) == 7


def test_real_pushover_curves(test_data):
    curve = su.read_pushover_curve(test_data / "etabs/tables/pushover_curve_old.xlsx")
    assert len(curve) == 16
    assert curve.iloc[11].tolist() == pytest.approx([0.131932, 144.1133 * G])
    book = test_data / "etabs/rc4_2d/modes_and_pushover.xlsx"
    with pytest.raises(su.InputError, match="4 curves"):
        su.read_pushover_curve(book, units="tonf,mm")
    assert su.read_pushover_curve(book, "Mode3", "tonf,mm").iloc[1].tolist() == pytest.approx([0.003075, 268.0289 * G])


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "rc4_2d/base_reactions",
        "rc4_2d/story_data",
        "rc4_2d/story_displacements",
        "rc4_2d/story_drifts",
        "tables/joint_displacements_old",
        "tables/joint_reactions_new",
        "tables/pushover_curve_old",
    ],
)
def test_every_row_of_a_real_export_is_accounted_for_however_it_is_saved(test_data, tmp_path, name):
    path, model = test_data / f"etabs/{name}.xlsx", test_data / "etabs/rc4_2d/frame_v9.e2k"
    sheet = openpyxl.load_workbook(path, read_only=True, data_only=True).worksheets[0]
    rows = [["" if cell is None else cell for cell in row] for row in sheet.iter_rows(values_only=True)]
    found = su.compare(model, path)
    listed = pd.concat([found.table, found.unmatched])
    covered = set().union(*map(rows_of, listed["rows"][listed["table"] == sheet.title]))
    assert covered == {number for number, row in enumerate(rows, 1) if number > 3 and set(row) != {""}}
    with (tmp_path / "saved.csv").open("w", newline="", encoding="utf-8") as file:
        cells = (
            [cell.upper() if isinstance(cell, str) else str(cell).replace(".", ",") for cell in row] for row in rows[1:]
        )
        csv.writer(file, delimiter=";").writerows(cells)
    columns = ["quantity", "story", "reference", "ours"]
    again = su.compare(model, tmp_path / "saved.csv")
    pd.testing.assert_frame_equal(again.table[columns], found.table[columns])
    assert again.unmatched["count"].sum() == found.unmatched.query("table == @sheet.title")["count"].sum()


@pytest.mark.parametrize("separator", [";", "\t"])
def test_thousands_in_a_curve_are_read_or_refused(written, separator):
    from susulan.io.references.reading import read_pushover_curve

    text = "Displacement (mm);Base Force (kN)\n0;0\n12,5;654\n30;1.926\n".replace(";", separator)
    with pytest.raises(su.InputError, match=r"line 4: '1\.926' may have"):
        read_pushover_curve(written(text.replace("12,5", "12")))
    english = text.translate(str.maketrans(".,", ",."))
    for readable in (english, text) if separator == ";" else (english,):
        assert list(read_pushover_curve(written(readable))["base_shear"]) == [0, 654, 1926]


def test_a_tidy_table_may_be_indonesian(static, written):
    found = su.compare(
        static, written("Besaran;Arah;Lantai;Ragam;Nilai;Satuan\nshear;X;2;;100;kN\nPeriode;;;1;0,75;detik")
    )
    assert found.table.set_index("quantity")["reference"].to_dict() == {"shear": 100, "period": 0.75}


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Static X,base_sheer,X,,,150,kN", "Did you mean 'base_shear'?"),
        (",peroid,,,1,0.5,s", "Did you mean 'period'?"),
        ("Static X,drift,X,1,,1.8,%", "drift_ratio"),
        ("Wind,shear,X,1,,150,kN", "Static X, Static Y"),
    ],
)
def test_an_unmatched_tidy_row_is_quoted_with_its_cure(static, written, row, words):
    (missed,) = su.compare(
        static, written(f"case,quantity,direction,level,mode,value,unit\n{row}")
    ).unmatched.itertuples()
    assert words in missed.reason
    assert missed.text == f"row 2: {' | '.join(filter(None, row.split(',')))}"
