import math
import sys

import numpy as np
import pytest

import susulan as su
from study import hut
from susulan.base.units import G
from susulan.motions.targets import parse_target

PERIODS = np.geomspace(0.1, 1, 80)


def pair():
    return su.Motion(hut.motion(0.3, 0.4).x, hut.motion(0.1, 0.7).x, "pair")


def test_scaling_to_avgsa_and_pgv():
    sequence, periods = su.Sequence([pair()]), np.linspace(0.1, 0.75, 10)
    by_avgsa, by_target, by_pgv = (
        su.Scaling.parse(text).apply(sequence, 0.5)[0].events[0]
        for text in ("avgsa=0.4", "avgsa,sds=0.6,sd1=0.6", "pgv=30 cm/s")
    )
    assert np.log(by_avgsa.spectrum(periods)).mean() == pytest.approx(math.log(0.4))
    assert np.log(by_target.spectrum(periods) / su.Spectrum2019(0.6, 0.6)(periods)).mean() == pytest.approx(0, abs=1e-9)
    assert math.sqrt(by_pgv.x.pgv * by_pgv.y.pgv) == pytest.approx(0.3)


def test_code_spectra_by_hand():
    old = parse_target("code=sni2012,ss=1.0,s1=0.4,class=SE")  # Fa 0.9 and Fv 2.4
    assert old([0, 0.5, 2, 30]) == pytest.approx([0.24, 0.6, 0.32, 0.64 / 30])
    assert parse_target("code=asce7-10,ss=0.625,s1=0.25,class=D,tl=4")([0.3, 8]) == pytest.approx(
        [0.625 * 1.3 / 1.5, 0.25 * 1.9 / 24]
    )
    assert su.SpectrumASCE7.for_site(1.5, 0.6, "C")([0.3, 1]) == pytest.approx([1.2, 0.56])
    assert parse_target("ag=0.2,ground=C")([0, 0.1, 0.4, 1.2, 4]) == pytest.approx(
        [0.23, 0.4025, 0.575, 0.2875, 0.043125]
    )
    assert su.SpectrumEC8(0.1, "d", 2)([0.2, 0.6]) == pytest.approx([0.45, 0.225])
    with pytest.raises(su.InputError, match="site-specific"):
        su.SpectrumASCE7.for_site(1.5, 0.6, "E")
    with pytest.warns(su.SusulanWarning, match="11.4.8"):
        su.SpectrumASCE7.for_site(1.5, 0.6, "D")


@pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")
@pytest.mark.parametrize(("period", "ductility"), [(0.4, 1 + (0.575 / 0.2 - 1) * 0.6 / 0.4), (1.0, 0.345 / 0.2)])
def test_n2_by_hand(period, ductility):
    at_yield = 1.25 * 0.2 * G * (period / (2 * math.pi)) ** 2
    curve = su.CapacityCurve(
        [0, at_yield, 0.5], [0, 160, 160], weight=1000, height=7, participation=1.25, mass_ratio=0.8
    )
    found = su.performance(curve, su.SpectrumEC8(0.2, "C"))
    assert su.performance_table([found], "N2")["roof_displacement"].item() == pytest.approx(ductility * at_yield)
    with pytest.raises(su.InputError, match="n2=True"):
        su.performance_table([su.performance(curve, ca=0.2, cv=0.3)], "N2")


def test_the_motion_that_is_the_target_is_chosen_unless_its_factor_is_too_large(tmp_path, cli):
    motions = {"same": hut.motion(0.1, 0.4), "near": hut.motion(0.3, 0.45), "far": hut.motion(0.3, 1.1)}
    for name, motion in motions.items():
        su.Sequence([motion], 0).export(tmp_path / "records" / f"{name}.txt")
    (tmp_path / "records" / "read me.txt").write_text("Three pulses.")
    target = su.TableSpectrum(PERIODS, 3 * motions["same"].spectrum(PERIODS))
    with pytest.warns(su.SusulanWarning, match="1 file"):
        free, held = (su.select_motions(tmp_path / "records", target, 1, (0.1, 1), max_scale=most) for most in (4, 1.5))
    assert free.table["name"].tolist() == ["same_x", "near_x", "far_x"] and held.table["name"][0] == "near_x"
    assert free.motions[0].pga == pytest.approx(0.3, rel=0.005) and free.table["misfit"][0] < 0.005
    assert held.table.set_index("name").loc["same_x", ["scale", "misfit"]].tolist() == pytest.approx(
        [1.5, math.log(2)], rel=0.01
    )

    done = cli("select", "records", "--target", "ag=0.3,ground=B", "--range", "0.2-0.6", "-n", 2, "--out", "two.toml")
    chosen = su.select_motions(motions.values(), "ag=0.3,ground=B", 2, (0.2, 0.6)).motions
    assert done.status == 0, done.err
    assert [m.pga for m in su.Suite.load(tmp_path / "two.toml").mainshocks] == pytest.approx(
        [m.pga for m in chosen], rel=1e-4
    )


def test_the_components_of_a_recording_in_a_folder_are_one_motion(tmp_path):
    from susulan.base.bundled import folder

    for file in (folder("groundmotions") / "records").glob("RSN1690*"):
        (tmp_path / file.name).write_bytes(file.read_bytes())
    found = su.select_motions(tmp_path, su.Spectrum2019(0.2, 0.1), 1, (0.2, 1))
    assert len(found.table) == 1 and len(found.motions[0].components) == 2


def test_matching_without_its_library_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "reqpy_M", None)
    with pytest.raises(su.InputError, match=r"susulan\[matching\]"):
        su.match_spectrum(pair(), "sds=0.7,sd1=0.5", (0.1, 0.5))


@pytest.mark.slow
def test_a_matched_motion_follows_its_target_and_warns():
    pytest.importorskip("reqpy_M")
    seed, target = su.Motion(su.Motion.load("el-centro").x.trimmed(0, 15)), su.Spectrum2019(0.7, 0.5)
    with pytest.warns(su.SusulanWarning, match="no longer a recording"):
        matched = su.match_spectrum(seed, target, (0.1, 1.0))
    assert np.abs(matched.spectrum(PERIODS) / target(PERIODS) - 1).mean() < 0.05
