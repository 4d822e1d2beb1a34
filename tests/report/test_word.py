"""Reports as Word documents, and the tables that theses print."""

import math

import docx
import openpyxl
import pytest

import susulan as su
from examples import burst, portal, push, quietly, shake, stories

BUILDING = portal(name="a <b> & \u00e9", grid__y=[], stories=stories(2, mass=15))


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    sequences = [
        su.Sequence(list(map(su.Motion, (burst(pga, seed=k, duration=1), burst(0.2, duration=0.5)))), 0.5, name=name)
        for k, (name, pga) in enumerate({"Padang": 0.3, "Palu": 0.9}.items())
    ]
    return quietly(su.Study([BUILDING], sequences).run, tmp_path_factory.mktemp("s") / "s.h5", progress=False, jobs=1)


def text_of(document):
    return [paragraph._p.xpath("string(.)") for paragraph in document.paragraphs]


def test_by_story_has_a_column_for_each_record_with_the_mean_and_the_limit(study):
    table = study.by_story("drift_ratio")
    assert list(table.columns) == ["Padang", "Palu", "mean", "limit"] and list(table.index) == [1, 2]
    for run in study:
        peaks, name = run.peaks, run.summary["sequence"]
        assert table[name].tolist() == peaks.groupby("story")["drift_ratio"].max().tolist()
        first = peaks.query("event == 1 and direction == 'x'")["shear"].tolist()
        assert run.by_story("shear", "x", "mainshock")[name].tolist() == first
        assert study.by_story("onset_time")[name].min() == pytest.approx(run.summary["first_hinge_time"], nan_ok=True)
    assert table["mean"].tolist() == pytest.approx(((table["Padang"] + table["Palu"]) / 2).tolist())
    assert set(table["limit"]) == {0.02}  # FEMA 356's, for life safety


def test_a_collapse_is_not_averaged_away_and_namesakes_are_kept(tmp_path):
    runs = [shake(BUILDING, burst(pga, duration=1), gap=0.2, collapse_drift=0.011) for pga in (0.05, 3.0)]
    su.save_results(runs, tmp_path / "r.h5")
    table = su.open_results(tmp_path / "r.h5").by_story()
    assert list(table.columns[:2]) == ["sequence", "sequence (2)"] and table["sequence"].max() < 0.01
    assert table["mean"].tolist() == [math.inf] * 2


def test_a_workbook_begins_with_tables_that_go_by_names(study, tmp_path):
    book = openpyxl.load_workbook(su.export_tables(study, tmp_path / "s.xlsx", length="mm")[0])
    head, units, first, *_ = book["displacement_by_story"].values
    assert book.sheetnames[0] == "drift_by_story" and head == ("scope", "direction", "story", "Padang", "Palu", "mean")
    assert units[3] == "mm" and first[3] == pytest.approx(1000 * study[0].peaks["displacement"][0])
    order = [row for row in book["hinge_order"].values if row[1] == "Palu"]
    assert [row[2] for row in order] == list(range(1, len(order) + 1))
    assert order[0][6] == study[1].summary["first_hinge_time"] == min(row[6] for row in order)


def test_a_chapter_has_headings_captions_tables_and_its_own_references(study, tmp_path):
    document = docx.Document(su.write_report(study, tmp_path / "bab4.docx", lang="id", notes="<i>\x01 = 1"))
    headings = [one.text for one in document.paragraphs if one.style.name == "Heading 1"]
    assert headings[0] == "Kesimpulan" and {"Metode", "Daftar pustaka"} <= set(headings)
    codes = [code.split()[1] for code in document.element.xpath("//w:fldSimple/@w:instr")]
    assert codes.count("Gambar") == len(document.inline_shapes) > 2 and codes.count("Tabel") > 4
    assert all(shape.width.mm <= 160.1 for shape in document.inline_shapes)
    assert all(sum(column.width.mm for column in table.columns) <= 160.5 for table in document.tables)
    shown = f"{100 * study.by_story('corner_drift_ratio')['mean'][1]:.2f}".replace(".", ",")
    assert shown in {cell.text for table in document.tables for row in table.rows for cell in row.cells}
    text = "\n".join(text_of(document))
    assert "<i>  = 1" in text and "Newmark" in text and "ATC-40" not in text and "Pais" not in text


def test_a_push_cites_no_integrator(tmp_path):
    text = "\n".join(text_of(docx.Document(su.write_report(push(BUILDING, steps=10), tmp_path / "p.docx"))))
    assert "pushed sideways" in text and "Newmark" not in text


def test_sections_are_printed_as_they_were_given(tmp_path):
    beam = {"size": [300, 500], "top": "5D19", "bottom": "3D16", "ties": "D10-100"}
    column = {"size": [500, 500], "bars": "12D19", "ties": "4D13-100"}
    found = quietly(su.assess, portal(sections__K=column, sections__B=beam), su.Survey(others="none"))
    document = docx.Document(su.write_report(found, tmp_path / "a.docx"))
    cells = {cell.text for table in document.tables for row in table.rows for cell in row.cells}
    assert {"12D19", "4D13-100", "5D19 top, 3D16 bottom", "D10-100"} <= cells
