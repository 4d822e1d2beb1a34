"""The agencies' formats: small files written here, and real ones where they are at hand."""

import csv

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import susulan as su
from susulan.base.units import G
from susulan.io.records.channel import azimuth_of
from susulan.io.records.reading import ReadOptions, parse_records


def block(values, form, across):
    return ["".join(map(form.format, values[start : start + across])) for start in range(0, len(values), across)]


def csmip(gal):
    lines = []
    for label in ("90 Deg", "Up"):
        lines += [
            f"Corrected accelerogram   1-G   Chan  1:  {label}  from",
            "",
            "QUAKE",
            "May 2",
            "Station No. 1",
            "HILL",
        ]
        for kind, unit in (("accel", "cm/sec2"), ("veloc", "cm/sec")):
            lines += [f" {len(gal)} points of {kind} data equally spaced at 0.010 sec, in {unit}. (8f10.5)"]
            lines += block(gal, "{:10.5f}", 8)
        lines += ["/&  ----------  End of data for channel  1  ----------"]
    return lines


def cosmos(gal, azimuth=90, kind="acceleration"):
    integers, reals = [-999] * 100, [-999.0] * 100
    integers[53], reals[61] = azimuth, 10.0
    return [
        f"Corrected {kind:16}(Format v01.20 with 13 text lines)",
        *["text"] * 12,
        " 100 Integer-header values follow on  10 lines, Format= (10I8)",
        *block(integers, "{:8d}", 10),
        " 100 Real-header values follow on  17 lines, Format= (6F13.6)",
        *block(reals, "{:13.6f}", 6),
        f" {len(gal)} {kind} pts, approx 1 secs, units=cm/sec2(04),Format=(8F10.5)",
        *block(gal, "{:10.5f}", 8),
        "End-of-data for Chan 1",
    ]


def smc(gal, kind="2 CORRECTED ACCELEROGRAM"):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[12:17], reals[1] = [90, 90, 101, 1, len(gal)], 100.0
    head = [kind, *["*"] * 10, *block(integers, "{:10d}", 8), *block(reals, "{:15.7E}", 5), "| 1989 report"]
    return head + block(gal, "{:11.4E}", 8)


def esm(gal, kind="ACCELERATION"):
    head = ["EVENT_NAME: X", "SAMPLING_INTERVAL_S: 0.010", f"NDATA: {len(gal)}", "STREAM: HNE", "UNITS: cm/s^2"]
    return [*head, f"DATA_TYPE: {kind}", "USER5: ", *block(gal, "{:.6f}", 1)]


def afad(gal):
    head = ["STRONG GROUND MOTION RECORDS OF TURKIYE", f"NUMBER OF DATA : {len(gal)}", "SAMPLING INTERVAL (sec) : 0.01"]
    return [*head, "RAW PGA VALUES (gal) : (N-S) 1.0", "   E-W    N-S    U-D", *block(np.repeat(gal, 3), "{:13.5f}", 3)]


def knet(gal):
    head = ["Origin Time       2018/01/24 19:51:00", "Station Code      AOM001", "Sampling Freq(Hz) 100Hz"]
    head += [f"Duration Time(s)  {len(gal) / 100}", "Dir.              5", "Scale Factor      2(gal)/2000", "Memo."]
    return head + block(np.round(gal * 1000 - 12000).astype(int), "{:8d} ", 8)


def geonet(gal):
    head = ["Corrected accelerogram 1 GNS Science", "Site WTMC", *["text"] * 7, f"Number of points  {len(gal)}"]
    head += ["Instrument corrected data at 0.010 sec intervals", "text", "Component N90E  Longitudinal"]
    head += ["Acceleration:  peak  -9733.1 mm/s/s at  44.88 sec", "text", "text"]
    numbers = block([0] * 33 + [len(gal)] * 3 + [0] * 64, "{:8d}", 10)
    return head + numbers + block(10 * gal, "{:8.1f}", 10) * 3


def seismosignal(gal):
    head = ["The Friuli (Italy) earthquake of May 06, 1976.", "Recording station: TOLMEZZO(090)", "Time[s] Accel[g]"]
    return head + [f"{step / 100:.3f}\t{value / 100 / G:.7f}" for step, value in enumerate(gal)]


COUNTED = [csmip, cosmos, smc, esm, afad, knet, geonet]
GAL = np.random.default_rng(0).uniform(-900, 900, 100).round(2)


def read(lines):
    return parse_records(("\r\n".join(lines) + "\r\n").encode(), "any.name", ReadOptions())


@pytest.mark.parametrize("write", [*COUNTED, seismosignal])
@settings(max_examples=12)
@given(seed=st.integers(0, 999), count=st.integers(30, 90))
def test_values_come_back(write, seed, count):
    gal = np.random.default_rng(seed).uniform(-700, 700, count)
    gal = (gal - gal.mean()).round(2)
    record = read(write(gal))[0]
    assert (record.dt, record.azimuth, record.vertical) == (0.01, 90, False)
    assert record.acceleration == approx(gal / 100 / G, abs=1e-5)


@pytest.mark.parametrize("write", COUNTED)
def test_blank_rows_make_no_difference(write):
    spaced = [text for line in write(GAL) for text in (line, "")]
    assert read(spaced)[0].acceleration.tolist() == read(write(GAL))[0].acceleration.tolist()


@pytest.mark.parametrize("write", COUNTED)
def test_truncation_and_nan_are_refused(write):
    lines = write(GAL)
    with pytest.raises(su.InputError, match=r"line \d+: .*truncated"):
        read(lines[:-4])
    place = len(lines) - (20 if write is csmip else 5)
    lines[place] = " NaN"
    with pytest.raises(su.InputError, match=f"line {place + 1}: .*NaN"):
        read(lines)


@pytest.mark.parametrize("lines", [cosmos(GAL, kind="velocity"), smc(GAL, "3 VELOCITY"), esm(GAL, "VELOCITY")])
def test_velocity_files_are_refused(lines):
    with pytest.raises(su.InputError, match=r"line \d+: .*velocity"):
        read(lines)


def test_vertical_channels_are_marked():
    assert [record.vertical for record in read(csmip(GAL))] == [False, True]
    assert [record.vertical for record in read(afad(GAL))] == [False, False, True]
    assert [record.vertical for record in read(cosmos(GAL) + cosmos(GAL, 400))] == [False, True]


def test_azimuth_labels():
    labels = {"360": 0, "S40W": 220, "S50E": 130, "N28W": 332, "E-W": 90, "HNN": 0, "L": None, "HN1": None, "999": None}
    assert {label: azimuth_of(label) for label in labels} == labels


@pytest.mark.slow
def test_every_real_file_has_its_listed_points_step_and_peak(test_data):
    with (test_data / "records/MANIFEST.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["npts"]]
    assert len(rows) > 150
    for row in rows:
        silent = "/plain/" in row["file"] or "NS_full" in row["file"]
        options = {"dt": float(row["dt"]), "units": row["units"]} if silent else {}
        records = su.read_records(test_data / "records" / row["file"], **options)
        (record,) = [record for record in records if record.pga == approx(float(row["pga_g"]), rel=2e-4)]
        assert (len(record.acceleration), record.dt) == (int(row["npts"]), float(row["dt"])), row["file"]
        assert record.vertical == (row["component"] in ("UP", "Up", "U-D", "BNZ (vertical)")), row["file"]
        if row["component"].isdigit() and not silent:
            assert record.azimuth == int(row["component"]) % 360, row["file"]
