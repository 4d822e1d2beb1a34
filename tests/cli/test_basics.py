import json

import pytest

import susulan as su

# Ihsan and Faisal's printed periods along X and Y. The stiffness factors were fitted to them.
PARAPAT = {1: (0.915, 0.734), 2: (0.850, 1.072), 3: (0.983, 1.375), 4: (0.720, 0.720), 5: (0.840, 0.839)}


def test_the_starter_file_runs_as_it_is_and_is_not_overwritten(cli, tmp_path):
    assert cli("new", "shop").status == 0
    assert su.pushover(tmp_path / "shop.toml", target_drift=0.01, steps=10).status == "completed"
    again = cli("new", "shop.toml")
    assert (again.status, "--overwrite" in again.err) == (2, True)


@pytest.mark.parametrize("number", PARAPAT)
def test_modal(cli, number):
    modes = json.loads(cli("modal", f"parapat/model{number}", "--json").out)["modes"]
    periods = [max(modes, key=lambda mode: mode[f"mass_{axis}"])["period"] for axis in "xy"]
    assert (len(modes), periods) == (6, pytest.approx(PARAPAT[number], rel=0.04))


def test_a_mistake_gets_one_message_and_status_2(cli, tmp_path):
    (tmp_path / "shop.toml").write_text("[grid]\nx = [4,5]\nstories = 3,5\n")
    done = cli("modal", "shop.toml")
    assert (done.status, done.out) == (2, "")
    assert done.err.startswith("Error: shop.toml, line 3")


@pytest.mark.slow
def test_pushover_of_a_building_and_its_retrofit(cli, tmp_path):
    cli("new", "shop.toml")
    (tmp_path / "jacketed.toml").write_text('extends = "shop.toml"\n[sections.K1]\nsize = [550, 550]\nbars = "12D19"\n')
    done = cli("pushover", "shop.toml", "jacketed.toml", "--direction", "x", "--out", "push.h5", "--json")
    before, after = json.loads(done.out)["comparison"]
    assert after["peak_shear"] > before["peak_shear"]
    assert after["roof_displacement"] < before["roof_displacement"]
    assert su.open_results(tmp_path / "push.h5").runs["building"].tolist() == ["My building", "jacketed"]
    assert (tmp_path / "push.png").stat().st_size > 10_000


def test_a_push_that_ends_before_the_demand_is_drawn_and_not_shown(cli, tmp_path):
    cli("new", "shop.toml")
    done = cli("pushover", "shop.toml", "--direction", "x", "--target-drift", 0.001, "--out", "push.h5")
    assert "Not shown" in done.out and (tmp_path / "push.png").exists()


@pytest.mark.slow
def test_the_demo_loses_strength_only_in_the_aftershock(cli, tmp_path):
    done = cli("demo")
    assert (done.status, "Mainshock" in done.out, "Aftershock" in done.out) == (0, True, True)
    written = {file.name for file in (tmp_path / "susulan-demo").iterdir()}
    assert written == {"demo.h5", "demo.png", "demo.html", "demo-view.html"}
    run = su.open_results(tmp_path / "susulan-demo" / "demo.h5")[0]
    assert run.hinges["failure_time"].min() > run.events["start"].iloc[1] and "near collapse" in done.out
    assert "Warning" not in done.err
