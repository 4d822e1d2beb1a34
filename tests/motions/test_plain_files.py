"""Columns of numbers and AT2 files, as people save them."""

import contextlib
import warnings

import numpy as np
import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pytest import approx

import susulan as su
from susulan.base.units import G
from susulan.io.records.reading import ReadOptions, parse_records

RAW = su.Motion.load("el-centro")
X, Y = (record.acceleration[200:320].round(5) for record in (RAW.x, RAW.y))
ROWS = [f"{0.01 * step:.2f},{value}" for step, value in enumerate(X)]
CSV = ["time (s),acc (g)", *ROWS]


def at2(values=X, count=None, kind="ACCELERATION", form="{:15.7E}", across=5):
    rows = ["".join(map(form.format, values[start : start + across])) for start in range(0, len(values), across)]
    head = ["PEER NGA STRONG MOTION DATABASE RECORD", "Quake-01, 1/17/1994, Big Hill, East, 90"]
    return [*head, f"{kind} TIME SERIES IN UNITS OF G", f"NPTS= {count or len(values)}, DT= .0100 SEC", *rows]


def read(lines, name="r.txt", end="\n", **options):
    return parse_records(("\n".join(lines) + end).encode(), name, ReadOptions(**options))


@given(
    seed=st.integers(0, 999),
    dt=st.sampled_from([0.02, 0.01, 0.005, 0.0025, 1 / 256, 1 / 60]),
    marks=st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), ("  ", ","), (" ", ".")]),
    form=st.sampled_from(["{:.7f}", "{:.7e}", "{:.7E}D", "{:+.7g}", '"{:.7f}"']),
    unit=st.sampled_from([("g", 1), ("m/s²", G), ("cm/s2", 100 * G), ("gal", 100 * G), ("m/det^2", G)]),
    above=st.sampled_from([[], ["Gempa Düzce 1999", ""], ["# 120 points, PGA = 0.3 g"], ["", "Station;117"]]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "latin-1"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    timed=st.booleans(),
    numbered=st.booleans(),
    blanks=st.lists(st.integers(1, 100), max_size=3),
)
def test_every_saving_gives_the_same_record(
    seed, dt, marks, form, unit, above, encoding, newline, timed, numbered, blanks
):
    values = np.random.default_rng(seed).normal(0, 0.1, 100)
    separator, decimal = marks

    def spell(value):
        text = form.format(value)
        return (text[:-1].replace("E", "D") if form.endswith("D") else text).replace(".", decimal)

    rows = [["No"] * numbered + ["Waktu (detik)"] * timed + [f"Percepatan ({unit[0]})"]]
    for step, value in enumerate(values):
        time = f"{step * dt:.4f}".replace(".", decimal)
        rows.append([str(step + 1)] * numbered + [time] * timed + [spell(value * unit[1])])
    lines = [separator.join(row) for row in rows]
    for place in blanks:
        lines.insert(place, separator.strip() * (len(rows[0]) - 1))
    data = newline.join(above + lines).encode(encoding)
    (record,) = parse_records(data, "r.csv", ReadOptions(dt=None if timed else dt))
    assert record.dt == approx(dt, rel=1e-9)
    assert record.acceleration == approx(values, abs=1e-6)


@given(
    count=st.integers(2, 120),
    layout=st.sampled_from([("{:15.7E}", 5), ("{:12.5E}", 6), ("{:8.5f}", 8), ("{:.6f}\t", 1), ("{:.6f},", 4)]),
    fortran=st.booleans(),
    comma=st.booleans(),
)
@example(count=5, layout=("{:.6f},", 4), fortran=False, comma=True)  # the last row has one value, and a semicolon
def test_at2_in_any_layout(count, layout, fortran, comma):
    lines = at2(X[:count], form=layout[0], across=layout[1])
    lines[4:] = [line.replace("E", "D") if fortran else line for line in lines[4:]]
    if comma:
        lines[3:] = [line.replace(",", ";").replace(".", ",") for line in lines[3:]]
    (record,) = read(lines)
    assert (record.dt, record.azimuth, record.station, record.date) == (0.01, 90, "Big Hill, East", "1994-01-17")
    assert record.acceleration == approx(X[:count], abs=1e-9)


@given(cut=st.integers(1, 1900))
def test_an_at2_cut_anywhere_is_refused(cut):
    with pytest.raises(su.InputError):
        parse_records("\n".join(at2()).encode()[:-cut], "r.AT2", ReadOptions())


@given(
    lines=st.sampled_from([CSV, at2()]), place=st.integers(0, 1500), junk=st.binary(max_size=6), cut=st.integers(0, 30)
)
def test_damage_never_crashes_a_reader(lines, place, junk, cut):
    data = "\n".join(lines).encode()
    with contextlib.suppress(su.InputError), warnings.catch_warnings(action="ignore", category=su.SusulanWarning):
        for record in parse_records(data[:place] + junk + data[place + cut :], "r", ReadOptions()):
            assert abs(len(record.acceleration) - len(X)) <= 4


def test_fields_that_touch_without_a_sign():
    values = np.array([1000.12345, 1200.5, -999.25, 1100.0, 3.5, 1000.0] * 4)
    lines = ["".join(f"{value:10.5f}" for value in row) for row in values.reshape(-1, 6)]
    assert read(lines, dt=0.01, units="gal")[0].acceleration == approx(values / 100 / G)


@pytest.mark.parametrize(
    ("lines", "options"),
    [
        ([" ".join(map(str, X[start : start + 7])) for start in range(0, 120, 7)], {"dt": 0.01, "units": "g"}),
        (
            [" ".join(map(str, X[start : start + 3])) for start in range(0, 120, 3)],
            {"dt": 0.01, "units": "g", "layout": "rows"},
        ),
        ([" ".join(map(str, X))], {"dt": 0.01, "units": "g"}),
        ([",".join(ROWS[start : start + 3]) for start in range(0, 120, 3)], {"units": "g"}),
        ([" ".join(f"{0.01 * step:.2f}" for step in range(120)), " ".join(map(str, X))], {"units": "g"}),
        (["Units: g", "dt = 0,01 s", *map(str, X)], {}),
        (["Sampling rate: 100 Hz", "acc_g", *map(str, X)], {}),
        (["time,acc", "s,g", *ROWS], {}),
        (["acc [g],t [ms]", *(f"{value},{10 * step}" for step, value in enumerate(X))], {}),
        (["Time[sec] Acceleration[g] Velocity[cm/sec]", *(row.replace(",", " ") + " 3.5" for row in ROWS)], {}),
        ([CSV[0] + ",note", *(row + ",checked" for row in ROWS)], {}),
        ([CSV[0] + ",,PGA,0.28", ROWS[0] + ",,dt,0.01", *ROWS[1:], "", "Source: PEER"], {}),
        ([",," + line for line in CSV], {}),
        ([*at2()[:4], *ROWS], {}),
        ([CSV[0], *(f"{0.01 * step + 2e-5 * (-1) ** step},{value}" for step, value in enumerate(X))], {}),
        (
            ["EQUAKE", "3 1 0.01 1 -1 0 0 1", "START", *(f"{n} {row.replace(',', ' ')}" for n, row in enumerate(ROWS))],
            {},
        ),
    ],
)
def test_layouts(lines, options):
    (record,) = read(lines, **options)
    assert record.dt == 0.01
    assert record.acceleration == approx(X)


def test_coarsely_rounded_times_need_dt():
    lines = [CSV[0], *(f"{0.004 * step:.2f},{value}" for step, value in enumerate(X))]
    with pytest.raises(su.InputError, match="give dt"):
        read(lines)
    assert read(lines, dt=0.004)[0].dt == 0.004


def test_channels(tmp_path):
    path = tmp_path / "three.csv"
    path.write_text("\n".join(["U-D (g),N (g),E-W (g)", *(f"{x / 2},{x},{y}" for x, y in zip(X, Y, strict=True))]))
    assert [(r.vertical, r.azimuth) for r in su.read_records(path, 0.01)] == [(True, None), (False, 0), (False, 90)]
    for channel in (3, "e-w", "090"):
        assert su.read_record(path, 0.01, channel=channel).acceleration == approx(Y)
    with pytest.raises(su.InputError, match=r"several channels.*3 \(E-W\)"):
        su.read_record(path, 0.01)
    motion = su.Motion.load(path, dt=0.01)
    assert (motion.x.azimuth, motion.y.azimuth) == (0, 90)


def test_untitled_columns_are_channels():
    first, second = read([f"{x} {y}" for x, y in zip(X, Y, strict=True)], dt=0.01, units="g")
    assert (first.acceleration.tolist(), second.acceleration.tolist()) == (X.tolist(), Y.tolist())


def test_workbook(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "book.dat"
    book.active.append(["Notes on the record", 1940])
    for name, values in (("NS", X), ("EW", Y)):
        sheet = book.create_sheet(name)
        for row in [["El Centro"], [], [None, "t (s)", "a (g)"], *([None, 0.01 * n, v] for n, v in enumerate(values))]:
            sheet.append(row)
        book.save(path)
        if name == "NS":
            assert su.read_record(path).acceleration == approx(X)
    with pytest.raises(su.InputError, match="NS, EW.*sheet="):
        su.read_record(path)
    assert su.read_record(path, sheet="EW").acceleration == approx(Y)
    path.write_bytes(path.read_bytes()[:3000])
    with pytest.raises(su.InputError, match="damaged or truncated"):
        su.read_record(path)


@pytest.mark.parametrize(
    ("lines", "options", "message"),
    [
        (ROWS, {}, "does not state its unit. Give units"),
        (["acc (g)", *map(str, X)], {}, "does not state its time step. Give dt"),
        (["PGA = 0.28 g", *ROWS], {}, "does not state its unit"),
        (["t,acc (g x 10^-3)", *ROWS], {}, "does not state its unit"),
        (["t,acc (0.01 g)", *ROWS], {}, "does not state its unit"),
        (CSV, {"units": "m/s2"}, "gives its unit as g"),
        (CSV, {"dt": 0.02}, "a step of 0.01 s"),
        (ROWS, {"units": "cm/s"}, "not a unit of acceleration"),
        (list(map(str, X)), {"units": "g", "dt": 100}, "rate in Hz"),
        (list(map(str, 981 * X)), {"units": "g", "dt": 0.01}, "may be in cm/s2"),
        (["120", *map(str, X)], {"units": "gal", "dt": 0.01}, "line 1: 120 looks like the count"),
        ([*CSV[:50], *CSV[51:]], {}, "line 51: time is uneven"),
        ([*CSV[:50], *CSV[51:]], {"dt": 0.01}, "line 51: time is uneven"),
        ([*CSV[:-2], CSV[-1]], {}, "line 120: time is uneven"),
        ([*CSV[:50], *CSV[49:]], {"dt": 0.01}, "line 51: time is uneven"),
        ([*ROWS, *ROWS], {"units": "g"}, "line 121: time is uneven"),
        ([CSV[0], *ROWS[::-1]], {}, "backwards"),
        ([*CSV[:9], "0.08,NaN", *CSV[10:]], {}, "line 10: .* NaN"),
        ([CSV[0], "0.00,#VALUE!", *CSV[2:]], {}, "line 2: .* missing value"),
        ([CSV[0], "about 0,0.1", *CSV[2:]], {}, "line 2"),
        ([*CSV[:9], "0.08,", *CSV[10:]], {}, "line 10: a value is missing"),
        ([*CSV, "1.20"], {}, "line 122: .*truncated"),
        (["acc (g)", *map(str, X), "nan"], {"dt": 0.01}, "line 122: .* NaN"),
        (["NPTS=200", *CSV], {}, "promises 200"),
        ([row.replace(".", ",") for row in ROWS], {"units": "g"}, "semicolons"),
        (["1,5;2,5", "2,5;1.234", "1,5;0,5"], {"units": "gal", "dt": 0.01}, "line 2: '1.234' is ambiguous"),
        (["time,velocity (cm/s)", *ROWS], {"units": "g"}, "line 1: this file holds velocity"),
        (["t (s),u (cm)", *ROWS], {"units": "g"}, "holds displacement"),
        (["Period,Sa (g)", *ROWS], {}, "holds a spectrum"),
        (at2(kind="VELOCITY"), {}, "line 3: this file holds velocity"),
        (at2(count=150), {}, "line 28: the data end after 120 values.*truncated"),
        (at2(count=100), {}, "promises 100. The count disagrees"),
        (at2(count=10**9), {}, "over the limit"),
        ([*at2()[:8], "  NaN  0.1 0.1 0.1 0.1", *at2()[9:]], {}, "line 9: .* NaN"),
        ([" ".join(map(str, X[n : n + 2])) for n in range(0, 120, 2)], {"dt": 0.01, "units": "g"}, "layout="),
        (CSV[:2], {}, "only row"),
        (["1" * 300_000 + "x"], {}, "no rows of numbers"),
        (["Dear reader"], {}, "no rows of numbers"),
        ([" "], {}, "empty"),
    ],
)
def test_refusals_name_the_cause(lines, options, message):
    with pytest.raises(su.InputError, match=message):
        read(lines, **options)


def test_a_faint_record_in_a_given_unit_draws_a_warning():
    with pytest.warns(su.SusulanWarning, match="Is that its unit"):
        read(ROWS, units="cm/s2")


@pytest.mark.parametrize("name", ["quake-UP.txt", "RSN30_PARKF_C05DWN.AT2", "gempa_vertikal.csv"])
def test_a_name_that_says_vertical_is_believed(name):
    with pytest.raises(su.InputError, match="vertical channel"):
        su.Motion(x=read(CSV, name)[0])


def test_size_limit_and_wrong_paths(tmp_path):
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(51_000_000)
    for path, message in [("huge.txt", "limit of 50 MB"), ("none.txt", "no such file"), (".", "folder")]:
        with pytest.raises(su.InputError, match=message):
            su.read_record(tmp_path / path)
    with pytest.raises(su.InputError, match="name of a file"):
        su.read_record([0.1, 0.2])


@pytest.mark.parametrize(
    ("separator", "marks"), [(";", ",."), (";", ".,"), ("\t", ",."), ("\t", ".,"), (" ", ",."), (",", ".,")]
)
def test_the_time_column_tells_thousands_from_decimals(separator, marks):
    values, spelling = [0, -654, -1926, 2001, 12, 1500], str.maketrans(".,", marks)
    rows = [[f"{0.02 * k:.2f}", f"{value:,}"] for k, value in enumerate(values)]
    form = '"{}"' if separator == "," else "{}"
    lines = [separator.join(form.format(cell.translate(spelling)) for cell in row) for row in rows]
    assert read(lines, units="mm/s2")[0].acceleration * G * 1000 == approx(values)


@pytest.mark.parametrize(
    "lines", [["-654", "-1.926", "12"], ["-654", "-1,926", "12"], ["0,00;1", "0,02;-1.926", "0,04;1.500"]]
)
def test_a_mark_that_may_be_either_is_refused(lines):
    with pytest.raises(su.InputError, match=r"line 2: '-1.926' may have a decimal mark or a thousands separator"):
        read(lines, units="mm/s2", dt=0.02)


def test_decimal_points_beside_decimal_commas_stay_decimals():
    (record,) = read(["0,00;0.021", "0,02;-1.926", "0,04;12"], units="m/s2")
    assert record.acceleration * G == approx([0.021, -1.926, 12])


def test_a_spectrum_may_have_thousands_separators(tmp_path):
    (tmp_path / "s.csv").write_text("T (s);Sa (gal)\n0;450\n0,2;1.125\n1,5;400\n")
    assert su.read_spectrum(tmp_path / "s.csv").sa == approx([4.5 / G, 11.25 / G, 4 / G])


@pytest.mark.parametrize("titles", ["U-S (gal);B-T (gal)", "Utara-Selatan (gal);Barat-Timur (gal)", "u-s gal;t-b gal"])
def test_indonesian_compass_titles_give_azimuths(titles):
    records = read([f"t (s);{titles}", "0;1,5;2,5", "0,02;30,5;-40,5", "0,04;2,5;1,5"])
    assert [record.azimuth for record in records] == [0, 90]


@pytest.mark.parametrize(
    ("tail", "azimuth", "vertical"),
    [
        ("W, (AGENCY)", 270, False),
        ("UP, (AGENCY)", None, True),
        ("090, CDMG STATION 24087", 90, False),
        ("DWN, USGS, (STATION 5054)", None, True),
        ("N45E (USC (LA) STATION 90003),", 45, False),
        ("180 USGS", 180, False),
        ("UP [CWB", None, True),
        ("East, TRANS", None, False),
        ("East, H1, (AGENCY)", None, False),
    ],
)
def test_the_agency_after_a_peer_component_is_passed_over(tail, azimuth, vertical):
    lines = at2()
    lines[1] = f"QUAKE 01/02/03 0405, STA001, {tail}"
    (record,) = read(lines)
    assert (record.azimuth, record.vertical, record.station[:6]) == (azimuth, vertical, "STA001")


@pytest.mark.parametrize("first", ["120\t0.01", "120, 0.01", "0.01 120", "120;0,01"])
@pytest.mark.parametrize(
    "body",
    [
        [row.replace(",", "\t") for row in ROWS],
        list(map(str, X)),
        [" ".join(map(str, X[start : start + 2])) for start in range(0, 120, 2)],
        [" ".join(map(str, X[start : start + 7])) for start in range(0, 120, 7)],
    ],
    ids=["timed", "alone", "two across", "seven across"],
)
def test_a_first_row_of_count_and_step(first, body):
    (record,) = read(["El Centro", first, *body], units="g")
    assert record.dt == 0.01 and record.acceleration == approx(X)
    with pytest.raises(su.InputError, match="promises 120|layout="):
        read([first, *body[:-3]], units="g")


@pytest.mark.parametrize("form", ['"{}" "{}"', '{}  "{}"', '"{}", "{}"'])
def test_quoted_decimal_commas(form):
    (record,) = read([form.format(*(cell.replace(".", ",") for cell in row.split(","))) for row in ROWS], units="g")
    assert record.dt == 0.01 and record.acceleration == approx(X)


@pytest.mark.parametrize("unit", ["cm/s2", "g"])
def test_m_s2_given_as_another_unit_draws_a_warning(unit):
    with pytest.warns(su.SusulanWarning, match=f"In m/s2 it would peak at {np.abs(X).max():.3g} g"):
        read(list(map(str, X * G)), dt=0.01, units=unit)
