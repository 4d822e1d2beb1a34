"""An import is judged as the building that it is, and says in every result what it lost."""

import pytest

import susulan as su
from examples import G, burst, quietly, shake

SITE = {"ss": 0.6, "s1": 0.3, "class": "SD", "system": "SRPMK"}


def model(tmp_path, beams="", self_weight=1, more="", **options):
    """One story of 4 by 5 m, with 6 kN/m2 that ETABS's default mass source leaves out."""
    text = f"""PROGRAM "ETABS" VERSION "20.3.0"
UNITS "KN" "M" "C"
STORY "L1" HEIGHT 3
STORY "Base" ELEV 0
MATERIAL "C" TYPE "Concrete" WEIGHTPERVOLUME 24
MATERIAL "C" SYMTYPE "Isotropic" E 25000000 U 0.2
MATERIAL "C" FC 25000
FRAMESECTION "K" MATERIAL "C" SHAPE "Concrete Rectangular" D 0.45 B 0.45
FRAMESECTION "B" MATERIAL "C" SHAPE "Concrete Rectangular" D 0.5 B 0.25
SHELLPROP "S" PROPTYPE "Slab" MATERIAL "C" MODELINGTYPE "Membrane" SLABTHICKNESS 0.12
LOADPATTERN "Dead" TYPE "Dead" SELFWEIGHT {self_weight}
LOADPATTERN "SIDL" TYPE "Super Dead" SELFWEIGHT 0
MASSSOURCE "M" INCLUDEELEMENTS "Yes" INCLUDELOADS "No" ISDEFAULT "Yes"
AREA "F1" FLOOR 4 "1" "2" "3" "4" 0 0 0 0
AREAASSIGN "F1" "L1" SECTION "S"
AREALOAD "F1" "L1" TYPE "UNIFF" DIR "GRAV" LC "SIDL" FVAL 6
{more}
"""
    for k, (x, y) in enumerate([(0, 0), (4, 0), (4, 5), (0, 5)], 1):
        text += f'POINT "{k}" {x} {y}\nPOINTASSIGN "{k}" "Base" RESTRAINT "UX UY UZ RX RY RZ"\n'
        text += f'LINE "C{k}" COLUMN "{k}" "{k}" 1\nLINE "B{k}" BEAM "{k}" "{k % 4 + 1}" 0\n'
        text += f'LINEASSIGN "C{k}" "L1" SECTION "K"\nLINEASSIGN "B{k}" "L1" SECTION "B" {beams}\n'
    (tmp_path / "m.e2k").write_text(text + "END\n")
    return quietly(su.import_etabs, tmp_path / "m.e2k", **options).building


@pytest.mark.parametrize("self_weight", [1, 0])
def test_a_run_shakes_the_whole_dead_load_and_modes_follow_the_model(tmp_path, self_weight):
    building = su.Building.from_text(model(tmp_path, self_weight=self_weight, bars="design", site=SITE).text)
    own = 24 * (4 * 0.45**2 * 1.5 + 0.25 * 0.5 * 2 * (3.55 + 4.55) + 0.12 * 20)
    assert su.modal(building).floors["mass"].sum() == pytest.approx(own / G, rel=1e-3)
    pushed = quietly(su.pushover, building, target_drift=0.001, steps=2)
    assert pushed.mode["mass"].sum() == pytest.approx((own + 120) / G, rel=1e-3)
    assert pushed.mode["weight"].sum() == pytest.approx(own + 120, rel=1e-3)
    assert all(pushed.settings["modeling"][name] for name in ("p_delta", "joints", "flanges"))
    assert not su.modal(building).building.modeling.p_delta


def test_springs_at_released_ends_are_not_pins_and_stay_with_the_building(tmp_path):
    sprung = 'RELEASE "M3I M3J" M3ISPRING {0} M3JSPRING {0}'
    periods = [su.modal(model(tmp_path, ends)).periods[0] for ends in ("", sprung.format(1e12), 'RELEASE "M3I M3J"')]
    building = model(tmp_path, sprung.format(78125), bars="design", site=SITE)  # 6 EI / L of the longer beams
    halved = model(tmp_path, "PROPMODI33 0.5")
    assert periods[1] == pytest.approx(periods[0], rel=1e-3) and periods[0] < su.modal(building).periods[0] < periods[2]
    assert su.modal(building).period("y") == pytest.approx(su.modal(halved).period("y"), rel=0.01)
    run = shake(su.Building.from_text(building.text), burst(0.05, duration=1), gap=0)
    for result in (run, quietly(su.check, building)):
        assert result.conclusion.passed is not True and any(
            "partial-fixity" in one for one in result.conclusion.reasons
        )
    page = su.write_report(run, tmp_path / "a.html", lang="id").read_text(encoding="utf-8")
    assert "jepit sebagian" in page and "m.e2k" in page


def test_floors_above_the_top_story_are_refused(tmp_path):
    corners = enumerate([(0, 0), (4, 0), (4, 5), (0, 5)], 1)
    more = "".join(
        f'POINT "1{k}" {x} {y} -3\nLINE "U{k}" COLUMN "{k}" "1{k}" 0\nLINEASSIGN "U{k}" "L1" SECTION "K"\n'
        for k, (x, y) in corners
    )
    with pytest.raises(su.InputError, match="4 of its 12 members stand above the top story"):
        model(tmp_path, more=more)


def test_designed_bars_pass_our_own_check_but_earn_no_pass(tmp_path):
    found = quietly(su.check, model(tmp_path, bars="design", site=SITE))
    assert "fail" not in set(found.checks["verdict"]) and found.conclusion.passed is None


def test_stated_ties_give_way_to_the_shear_steel_that_a_table_requires(test_data):
    inputs = test_data / "cases" / "inputs"
    found = quietly(su.import_etabs, inputs / "design_v9.e2k", "D10-200", bars=inputs / "design_beams_with_units.csv")
    ties = next(member.profile.ties for member in found.building.members if member.kind == "beam")
    assert ties.legs[0] * ties.area / ties.spacing >= 1800e-6


def test_weight_in_a_pattern_of_no_type_withholds_a_pass(tmp_path):
    more = 'LOADPATTERN "SDL" TYPE "Other"\nAREALOAD "F1" "L1" TYPE "UNIFF" DIR "GRAV" LC "SDL" FVAL 5'
    run = shake(model(tmp_path, more=more, bars="design", site=SITE), burst(0.02, duration=1), gap=0)
    assert any("neither dead nor live" in reason for reason in run.conclusion.reasons)


def test_design_tables_of_version_9_are_in_the_model_s_units(tmp_path):
    rows = [f"L1\tB1\t{at}\t0.0012\t{bottom}\t0.0005" for at, bottom in ((0.2, 0.0004), (2, 0.0009), (3.8, 0.0004))]
    (tmp_path / "d.txt").write_text("\n".join(["Story\tBayID\tStnLoc\tAsTop\tAsBot\tVRebar", *rows]))
    beam = next(m for m in model(tmp_path, bars=tmp_path / "d.txt").members if m.profile.bars)
    assert 1200 <= 1e6 * sum(bar.area for bar in beam.profile.bars if bar.y > 0) < 1500
