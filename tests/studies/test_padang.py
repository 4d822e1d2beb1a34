"""The Padang study. Expected values are the thesis's, or follow from them by hand."""

import json
import math
import runpy

import pandas as pd
import pytest

import susulan as su
from susulan.base import bundled

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")


def test_the_retrofit_adds_walls_and_nothing_else():
    existing, retrofit = (su.Building.load(f"padang/{name}") for name in ("existing", "retrofit"))
    assert existing.height == pytest.approx(23.0)
    assert sum(story.mass for story in existing.stories) * 9.80665 == pytest.approx(99172, rel=1e-4)
    assert [member for member in retrofit.members if member.kind != "wall"] == list(existing.members)
    assert {member.story for member in retrofit.members if member.kind == "wall"} == {1, 2, 3, 4, 5}
    spectrum = retrofit.site.spectrum()
    assert (1.5 * spectrum.sds, spectrum.sd1) == pytest.approx((1.1809, 0.66025), rel=1e-3)


def test_jackets_and_braces_stiffen_it_and_wraps_do_not():
    existing = su.Building.load("padang/existing")
    alternatives = runpy.run_path(str(bundled.folder("studies") / "padang" / "study.py"))["alternatives"](existing)
    before, jackets, wraps, braces = (su.modal(building).periods[0] for building in (existing, *alternatives))
    assert braces < jackets < before == pytest.approx(wraps)


@pytest.mark.slow
def test_the_quick_study(cli, tmp_path):
    done = cli("thesis", "padang", "--quick", "--out", "out", "--json")
    assert done.status == 0, done.err
    rows = pd.DataFrame(json.loads(done.out)["comparison"]).fillna({"why": ""})

    def one(quantity, building, case, direction="X"):
        found = rows.query("quantity == @quantity & building == @building & case == @case & direction == @direction")
        return found.iloc[-1]

    exact = rows.query("quantity in ('fragility_median', 'beta_used', 'target_displacement') & case != 'FEMA356_model'")
    assert list(exact["verdict"]) == ["reproduced"] * 28
    chances = rows.query("quantity == 'fragility_probability'")
    assert len(chances) == 243
    # Sd is printed to 1e-6 m, which moves so steep a curve by up to 0.4 x 5e-7 / (0.021 x 0.018).
    assert list(chances["ours"]) == pytest.approx(list(chances["published"]), abs=5.3e-4)

    # ln(0.035634 / 0.032634) / 0.68 is 0.129 standard deviations, where the thesis prints certainty.
    assert one("fragility_probability", "existing", "slight")["corrected"] == pytest.approx(0.551, abs=1e-3)
    by_hand = 1.35 * 0.99 / 0.8583 * 9.80665 * (0.8583 / (2 * math.pi)) ** 2
    assert one("target_displacement", "existing", "FEMA356")["corrected"] == pytest.approx(by_hand, rel=1e-3)
    for building, direction, printed in (("existing", "X", 0.348), ("existing", "Y", 0.34), ("retrofit", "Y", 0.203)):
        assert one("performance_displacement", building, "ATC40", direction)["ours"] == pytest.approx(printed, rel=0.03)

    unproven = rows.query("building == 'existing' & quantity in ('period', 'mass_ratio', 'base_shear')")
    assert set(unproven["verdict"]) == {"not comparable"}
    assert (rows.query("verdict != 'reproduced'")["why"] != "").all()
    assert not rows["why"].str.contains("not known").any()

    existing, retrofit = su.open_results(tmp_path / "out" / "pushovers.h5")
    assert (existing.status, retrofit.status) == ("completed", "completed")
    assert retrofit.summary["peak_shear"] > existing.summary["peak_shear"]
    assert retrofit.hinges.query("kind == 'wall'")["onset_step"].notna().any()
    assert (tmp_path / "out" / "report.html").is_file()
