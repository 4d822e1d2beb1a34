"""The form, from an empty folder to the placard."""

import openpyxl
import pytest

import susulan as su
from examples import portal, quietly

BUILDING = portal(name="=1+1", infill=[{"bays": "A", "thickness": 110, "fm": 3}])
SURVEY = su.Survey(
    {"C:A1:1": "IV", "C:B1:1": "none", "I:A1-A2:1": "III"},
    lean={1: (0.01, -0.002)},
    cracks={"B:A1-B1:1": 0.5},
    failures={"C:A1:1": "shear"},
    periods={"x": 0.5},
    periods_before={"x": 0.4},
    settlement=0.1,
    tilt=0.02,
    ground="unclear",
    hazards=["=a sign"],
    collapse=True,
    repairs={"C:A1:1": "props"},
)


@pytest.mark.parametrize("lang", ["en", "id"])
def test_a_form_reads_back_as_it_was_filled(lang, tmp_path):
    path = su.write_survey(BUILDING, tmp_path / "s.xlsx", SURVEY, lang=lang)
    assert su.Survey.load(path) == SURVEY
    assert all(cell.data_type != "f" for page in openpyxl.load_workbook(path) for row in page for cell in row)


def test_rows_as_a_user_types_them(tmp_path):
    text = "Penurunan (cm);12\nElemen;Kelas;Lebar retak (mm);Kegagalan\n"
    text += "C:A1:1;iv;;Geser\nC:B1:1;;0,3\nC:B2:1;2\nC:A2:1;-\n"
    (tmp_path / "s.csv").write_text(text)
    found = su.Survey.load(tmp_path / "s.csv")
    assert found == su.Survey(
        {"C:A1:1": "IV", "C:B2:1": "II"}, cracks={"C:B1:1": 0.3}, failures={"C:A1:1": "shear"}, settlement=0.12
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Member,Class\nC:A1:1,VI\n", "line 2: 'VI' is not one of"),
        ("Member,Class\nC:A1:1,I\nC:A1:1,IV\n", "line 3: this differs"),
        ("Member,Class,Crak\nC:A1:1,I,3\n", "'Crak' is not one of"),
        ("Member,Crack width (mm)\nC:A1:1,0,5\nC:A2:1,1\n", "line 2"),
        ("Member,Class\nC:A1:1,\n", "nothing is filled in"),
        ("Story 1 leans in X (mm),40\n", "give the height"),
    ],
)
def test_a_wrong_form_is_named(text, words, tmp_path):
    (tmp_path / "s.csv").write_text(text)
    with pytest.raises(su.InputError, match=words):
        su.Survey.load(tmp_path / "s.csv")


def test_from_a_tape_to_a_placard(cli, tmp_path):
    tape = "--bays-x 4,4 --bays-y 4 --heights 4,3.5 --column 250x300 --year 2005 --walls A,1:2"
    assert cli("new", "shop.toml", *tape.split()).status == cli("survey", "shop.toml", "--lang", "id").status == 0
    building = su.Building.load(tmp_path / "shop.toml")
    assert all(member.profile.assumed for member in building.members) and len(building.infill) == 4
    book = openpyxl.load_workbook(tmp_path / "survey.xlsx")
    next(row for row in book["Tingkat 1"] if row[0].value == "C:B1:1")[2].value = "V"
    book.save(tmp_path / "survey.xlsx")
    done = cli(
        "assess", "shop.toml", "survey.xlsx", "--lang", "id", *(f"--out=a.{end}" for end in ("html", "h5", "xlsx"))
    )
    assert done.out.startswith("Red: unsafe") and "assumed" in done.err
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert page.index("BERBAHAYA") < page.index("tidak menggantikannya") < page.index('id="findings"')
    again = su.open_results(tmp_path / "a.h5")
    assert again.tag == "red" and again.shoring.equals(quietly(su.assess, building, again.survey).shoring)
