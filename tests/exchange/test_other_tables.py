"""References that are not ETABS's English tables: its log, translated headings, and curves typed by hand."""

import pytest
from pytest import approx

import susulan as su
from susulan.io.e2k.design_tables import read_design_tables
from susulan.io.references.reading import read_reference

FOUND = " Found mode      {} of      2:  EV= 5.4965496E+02, f=    3.731343, T=    {}"
BEGIN, MODAL = " B E G I N   A N A L Y S I S      2021/08/06", " E I G E N   M O D A L   A N A L Y S I S"


@pytest.fixture
def saved(tmp_path):
    def save(*lines, name="t.txt"):
        (tmp_path / name).write_text("\n".join([*lines, ""]), encoding="utf-8")
        return tmp_path / name

    return save


def values(path):
    found = read_reference(path).values
    return [(v.quantity, v.case, v.story, v.direction, v.mode, v.step, v.value, v.unit) for v in found]


def test_the_last_solution_in_a_log_counts(saved):
    shift = " Original stiffness at shift : EV= 0.0000000E+00, f=     .000000, T=  -INFINITY-"
    earlier = [BEGIN, MODAL, " CASE: MODAL", shift, FOUND.format(1, "0.900000"), FOUND.format(2, "0.800000")]
    later = [BEGIN, MODAL, " CASE: MODAL", FOUND.format(1, ".266300"), FOUND.format(2, "1,268000"), " CASE: SX"]
    found = read_reference(saved(*earlier, *later, BEGIN, " CASE: DEAD")).values
    assert [(v.case, v.mode, v.value, v.line.number) for v in found] == [
        ("MODAL", 1, 1.268, 11),
        ("MODAL", 2, 0.2663, 10),
    ]
    with pytest.raises(su.InputError, match="analysis log, but no line"):
        read_reference(saved(BEGIN, " CASE: DEAD"))


def test_a_real_log(test_data):
    found = read_reference(test_data / "etabs/real/skew_b.LOG").values
    assert [value.value for value in found] == [1.412164, 1.290516, 1.074002, 0.466950, 0.436457]


@pytest.mark.parametrize(
    ("english", "others", "row"),
    [
        ("Mode,Period (s),UX", ["Ragam,Periode (detik),UX", "Modo,Período (seg),UX", "Moda,T (det),UX"], "1,0.457,0.8"),
        (
            "Story,Output Case,Step Type,Direction,Drift",
            ["Lantai,Kasus Beban,Jenis Langkah,Arah,Simpangan", "Piso,Caso de carga,Tipo de paso,Dirección,Deriva"],
            "2,EQX,Max,X,0.004",
        ),
        (
            "Story,Load Case/Combo,VX (kN)",
            ["Tingkat,Beban,Geser X (kN)", "Nivel,Caso de Carga/Combo,Cortante X (kN)"],
            "2,EQX,310",
        ),
        (
            "Story,Case,Direction,Maximum (mm),Average (mm)",
            ["Lantai,Kasus,Arah,Maksimum (mm),Rata-rata (mm)", "Planta,Caso,Dirección,Máximo (mm),Promedio (mm)"],
            "2,EQX,X,12,11",
        ),
    ],
)
def test_translated_headings_read_as_english_ones(saved, english, others, row):
    expected = values(saved(english, row))
    assert expected and all(values(saved(heading, row)) == expected for heading in others)


def test_a_drift_keeps_the_unit_in_its_heading(saved):
    ratio, length = (values(saved(f"Piso,Caso,Dirección,Deriva ({unit})", "1,SX Máx,X,0.4"))[0] for unit in ("%", "mm"))
    assert (ratio[0], ratio[1], ratio[5:]) == ("corner_drift_ratio", "SX", ("max", 0.4, "%"))
    assert (length[0], length[-1]) == ("drift", "mm")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("blank", [(0,), (2,), (4,), (1, 2), range(5)])
@pytest.mark.parametrize(
    "heading",
    [
        "Step,Monitored Displ (mm),Base Force (kN)",
        "Langkah,Simpangan (mm),Gaya Geser Dasar (kN)",
        "Paso,Desplazamiento (mm),Cortante basal (kN)",
    ],
)
def test_a_pushover_row_needs_no_step(saved, heading, blank):
    points = [(0, 0), (12, 700), (45, 1400), (130, 1100), (180, 900)]
    rows = [f"{'' if step in blank else step},{x},{y}" for step, (x, y) in enumerate(points)]
    working = [] if len(blank) == 5 else ["", ",24,1400", ",180,1400"]  # a bilinear fit, further down
    curve = su.read_pushover_curve(saved(heading, *rows, *working))
    assert (curve.to_numpy() * [1000, 1]).tolist() == [approx(point) for point in points]


def test_a_sap2000_model_is_named(cli, saved):
    path = saved('TABLE:  "PROGRAM CONTROL"', "   ProgramName=SAP2000   Version=22.0.0", name="m.s2k")
    for command in (("import", path), ("compare", "parapat/model1", path), ("compare", path, saved("Mode,T", "1,0.5"))):
        assert "this is a SAP2000 model" in cli(*command).err


@pytest.mark.parametrize(
    ("row", "words"),
    [("L1,B7,#REF!,390", "'#REF!' is not an area"), ("L1,B7,,390", "one face is missing"), (",,790,390", "its Label")],
)
def test_a_spoiled_row_of_a_design_table_is_not_taken_for_no_steel(saved, row, words):
    with pytest.raises(su.InputError, match=f"line 3: .*{words}"):
        read_design_tables([saved("Story,Label,AsTop (mm2),AsBot (mm2)", "L1,B7,O/S,600", row)])
