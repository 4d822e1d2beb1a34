"""From analyses of the hut to fits, decisions and other programs' files."""

import json
import math
from xml.etree import ElementTree

import h5py
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import susulan as su
from study import hut
from susulan.fragility.ida import STATE_TABLES
from susulan.fragility.search import Search, Trial, capacity
from susulan.results.demands import DEMANDS
from susulan.results.tables import declared

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")
QUICK = {"model": "elastic", "collapse_drift": 0.02, "precision": 0.5, "gap": 0, "progress": False, "jobs": 1}
PGAS = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 2.0)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """The last sequence collapses in its mainshock."""
    sequences = [hut.sequence(f"s{k}", pga, 0.5 + 0.1 * (k % 2), gap=0.6) for k, pga in enumerate(PGAS)]
    path = tmp_path_factory.mktemp("study") / "study.h5"
    return su.Study(hut.building(), sequences, collapse_drift=0.06).run(path, 1, progress=False)


def test_events_have_their_intensities_energy_and_worst_hinge(study):
    run = study[3]
    events, motion = run.events, run.sequence.events[1]
    period = su.modal(run.building).periods[0]
    assert events["sa"][1] == pytest.approx(motion.spectrum([period])[0], rel=1e-3)
    assert math.log(events["avgsa"][1]) == pytest.approx(
        np.log(motion.spectrum(period * np.linspace(0.2, 1.5, 10))).mean(), abs=1e-3
    )
    # The floors' work is found apart from the hinges', and little of it is still stored at the end.
    assert events["hysteretic_energy"].sum() == pytest.approx(run.histories["energy_strain"].iloc[-1], rel=0.04)
    order = ["elastic", "B-IO", "IO-LS", "LS-CP", ">CP"]
    worst = (
        study.hinges[study.hinges["state"].isin(order)]
        .groupby(["run", "event"])["state"]
        .agg(lambda s: max(map(order.index, s)))
    )
    found = DEMANDS["member_state"].by_event(study.peaks, study.events)
    assert np.minimum(found[worst.index] // 1, 4).tolist() == worst.tolist() and worst.nunique() > 2
    assert DEMANDS["hysteretic_energy"].by_event(run.peaks, events)[2] == events["hysteretic_energy"].sum()


def test_a_cloud_from_a_study_is_that_of_its_arrays(study, cli):
    drifts = study.demands("corner_drift_ratio")["mainshock"]
    assert np.isinf(drifts).tolist() == [False] * 6 + [True]
    by_hand = su.fit_cloud([run.sequence.events[0].spectrum([0.5])[0] for run in study], drifts, 0.015)
    options = "--method cloud --demand corner_drift --period 0.5 --limit 0.015 --out cloud.html --out cloud.xml --json"
    done = cli("fragility", study.path, *options.split())
    assert json.loads(done.out)["fragility"][0]["median"] == pytest.approx(by_hand.median)
    assert len(su.fit_cloud(study, event=2).points) == 6
    counted = su.fit_stripes(study.events["sa"][::2], 1, study.demands()["whole_sequence"] >= 0.03)
    assert su.fit_stripes(study, limit=0.03, event="all").median == pytest.approx(counted.median)


def test_stripes_from_a_table(cli, tmp_path):
    rows = zip([0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9, 1.0], [0, 0, 0, 4, 6, 13, 12, 16], strict=True)
    (tmp_path / "baker.csv").write_text(
        "Runs,Set,Intensity (g),Exceeded\n" + "".join(f"40,far,{x},{n}\n" for x, n in rows)
    )
    assert "1.08" in cli("fragility", "baker.csv").out


def test_the_risk_by_the_energy_model_from_a_run_and_from_a_lean(study, cli, tmp_path):
    (tmp_path / "hazard.csv").write_text("AvgSa (g),rate\n0.01,100\n10,0.0001\n")
    run, options = study[3], "--magnitude 6.5 --hazard hazard.csv --hazard-per 30 --threshold 1e-4 --json"
    done = cli("risk", study.path, "--state", study.path, "--run", run.id[:8], "--out", "risk.png", *options.split())
    assert done.status == 0, done.err
    fit, hazard = su.fit_energy(study), su.read_hazard_curve(tmp_path / "hazard.csv", 30)
    stated = su.aftershock_risk(fit, 6.5, state=run.summary["drift_ratio"], hazard=hazard, threshold=1e-4)
    assert json.loads(done.out)["reentry_day"] == pytest.approx(stated.reentry_day)
    slight, far = (su.aftershock_risk(fit, 6.5, lean=lean, hazard=hazard) for lean in (0.001, 0.01))
    assert (slight.state, far.conclusion.passed, far.reentry_day) == ("IO", False, np.inf)
    assert slight.chance(condition="intact") <= slight.chance() <= far.chance()
    fallen = su.aftershock_risk(fit, 6.5, state=study[6], hazard=hazard, threshold=0.5)
    assert fallen.reentry_day == np.inf and "did not end standing" in fallen.conclusion.reasons[0]


def test_pelicun_gets_a_collapse_as_a_total_loss(study, tmp_path):
    table = pd.read_csv(su.export_pelicun(study, tmp_path / "demands.csv"), index_col=0)
    assert table.loc["Units"].to_dict() == {
        "1-PFA-0-1": "g",
        "1-PID-1-1": "unitless",
        "1-PFA-1-1": "g",
        "1-RID-1-1": "unitless",
    }
    values = table.drop("Units").astype(float)
    assert values["1-PFA-0-1"].tolist() == pytest.approx(PGAS)
    assert values["1-PID-1-1"][:6].tolist() == pytest.approx(study.runs["drift_ratio"][:6].tolist(), rel=1e-5)
    assert values[["1-PID-1-1", "1-RID-1-1"]].iloc[6].tolist() == [study[6].settings["collapse_drift"]] * 2


def test_nrml_has_arithmetic_moments_and_mean_losses(tmp_path):
    curves = {("intact", "2 %"): (0.5, 0.4), ("intact", "collapse"): (1.0, 0.4), ("2 %", "collapse"): (0.7, 0.4)}
    states = su.StateFragility.from_curves(curves, "Sa(0.5)", name="Toko <A>")

    def written(kind, **options):
        return ElementTree.parse(su.export_openquake(states, tmp_path / f"{kind}.xml", kind, **options))

    def numbers(function, tag):
        return np.array(function.findall(f"{{*}}{tag}")[-1].text.split(), dtype=float)

    first = written("continuous").find(".//{*}params").attrib
    assert (first["ls"], float(first["mean"]), float(first["stddev"])) == (
        "2_pct",
        pytest.approx(0.541644),
        pytest.approx(stats.lognorm(0.4, scale=0.5).std()),
    )
    damaged = written("fragility").find(".//{*}fragilityFunction[@id='Toko_A-2_pct']")
    assert numbers(damaged, "poes") == pytest.approx(
        stats.lognorm(0.4, scale=0.7).cdf(numbers(damaged, "imls")), abs=1e-6
    )
    intact = written("vulnerability", loss_ratios=[0.3, 1]).find(".//{*}vulnerabilityFunction")
    by_hand = stats.lognorm(0.4, scale=[[0.5], [1.0]]).cdf(numbers(intact, "imls")).T @ [0.3, 0.7]
    assert numbers(intact, "meanLRs") == pytest.approx(by_hand, abs=2e-6)


def test_a_lower_limit_is_bracketed_on_the_way():
    trials = Search(start=1, passing=(0.002,)).run(lambda x: Trial(x, 0.01 * x**3), 0.02)
    assert capacity(trials, 0.002).intensity == pytest.approx(0.2 ** (1 / 3), rel=0.02)


def test_an_elastic_hut_passes_from_state_to_state_as_an_oscillator_does(tmp_path):
    options = QUICK | {
        "start": 0.75,
        "gap": 1.5,
        "damping": 0.2,
        "dt": 0.02,
        "measure": "avgsa",
        "demand": "corner_drift_ratio",
    }
    motion = hut.motion(duration=0.6)
    found = su.aftershock_fragility(
        hut.building(), motion, tmp_path / "f.h5", damage_states={"light": 0.005}, **options
    )
    drift_per_g = motion.spectrum([found.period], 0.2)[0] * 9.80665 * (found.period / 2 / math.pi) ** 2 / 3.5
    median = 0.005 / drift_per_g * found.results[0].events["avgsa"][0] / found.results[0].events["scale"][0]
    with pytest.warns(su.SusulanWarning, match="Too few different capacities"):
        matrix = su.open_ida(tmp_path / "f.h5").transitions(median)
    assert list(matrix) == list(matrix.index) == ["intact", "light", "collapse"]
    assert matrix.loc["intact", "intact"] == pytest.approx(0.5, abs=0.04) and matrix.sum(
        axis=1
    ).tolist() == pytest.approx([1] * 3)
    assert found.fragility["limit"].tolist() == ["collapse"] * 2 and len(found.state_fragility) == 3
    assert all(declared("ida", name).column(column) for name in STATE_TABLES for column in getattr(found, name))


def test_two_buildings_are_compared_at_one_measure(cli, tmp_path):
    hut.building().save(tmp_path / "before.toml")
    hut.building().modified({"name": "stiffer", "sections.K.size": [300, 300]}).save(tmp_path / "after.toml")
    for name, period in (("a", 0.5), ("b", 0.7)):
        su.Sequence([hut.motion(period=period)], 0).export(tmp_path / f"{name}.txt")
    options = (
        "--model elastic --measure pgv --start 2 --precision 0.5 --collapse-drift 0.02 --limits 0.005 --runs 0 --gap 0"
    )
    done = cli("ida", "before.toml", "after.toml", "a_x.txt", "b_x.txt", "--out", "ida.h5", "-j", 1, *options.split())
    assert done.status == 0, done.err
    both = su.compare_ida([tmp_path / "ida-1.h5", tmp_path / "ida-2.h5"])
    before, after = (one.capacities.query("limit == '0.5 %'")["intensity"].to_numpy() for one in both.idas)
    row = both.table.iloc[2]
    assert row["gain_lower"] < row["gain"] == pytest.approx(stats.gmean(after / before)) and row["gain"] > 1.2
    assert both.idas[0].results.events["pgv"].tolist() == pytest.approx(both.idas[0].results.runs["intensity"].tolist())
    with h5py.File(tmp_path / "ida-1.h5") as file:
        assert file["study/fragility/median"].attrs["units"] == file["tables/runs/intensity"].attrs["units"] == "m/s"
    axes = su.plot.fragility(both)
    assert axes.get_xlabel() == "PGV (m/s)" and "stiffer" in axes.get_legend().get_texts()[1].get_text()


def test_a_sampled_study_shows_which_key_matters(cli, tmp_path):
    hut.building().save(tmp_path / "hut.toml")
    su.Sequence([hut.motion()], 0).export(tmp_path / "a.txt")
    samples = ["--sample", "stories.1.mass=uniform(5,20)", "--sample", "steel.fy=normal(400,30)", "--samples", 6]
    assert (
        cli("run", "hut.toml", "a_x.txt", "--model", "elastic", "--gap", 0, "--out", "s.h5", "-j", 1, *samples).status
        == 0
    )
    table = su.influence(tmp_path / "s.h5")
    assert table["key"].tolist() == ["stories.1.mass", "steel.fy"] and table["correlation"][0] == 1
    assert table["lower"][1] < 0 < table["upper"][1] and len(su.plot.influence(table).patches) == 2
