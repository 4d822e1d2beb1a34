"""Every column that an analysis gives is declared in results/tables.toml, and the file and the manual follow that."""

import h5py
import pandas as pd
import pytest

import susulan as su
from results import manual
from study import hut
from susulan.fragility.ida import TABLES
from susulan.results.tables import declared

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")
TYPES = {"f": "number", "i": "integer", "b": "flag"}


def wrongly_declared(kind, tables):
    return [
        f"{kind}, {name}: {column} ({values.dtype})"
        for name, table in tables.items()
        for column, values in table.items()
        if getattr(declared(kind, name).column(column), "type", None) != TYPES.get(values.dtype.kind, "text")
    ]


@pytest.fixture(scope="module")
def infilled():
    return hut.building().modified({"infill": [{"bays": ["A1-A2"], "thickness": 100, "fm": 2}]})


@pytest.fixture(scope="module")
def ida(tmp_path_factory):
    options = {"model": "elastic", "gap": 0, "collapse_drift": 0.02, "start": 0.5, "precision": 0.5, "progress": False}
    return su.ida(hut.building(), hut.motion(), tmp_path_factory.mktemp("ida") / "ida.h5", runs=0, jobs=1, **options)


def test_a_time_history_has_only_declared_columns(infilled):
    run = su.time_history(infilled, hut.sequence(), hinge_histories=True)
    tables = {**run._tables, **run._series, "runs": pd.DataFrame([run.summary]), "hinge_histories": run.hinge_histories}
    assert wrongly_declared(run.kind, tables) == []


def test_a_pushover_has_only_declared_columns(infilled):
    push = su.pushover(infilled, steps=20)
    assert wrongly_declared(push.kind, {**push._tables, **push._series, "runs": pd.DataFrame([push.summary])}) == []


def test_an_ida_has_only_declared_columns(ida):
    assert wrongly_declared("ida", {name: getattr(ida, name) for name in TABLES}) == []
    assert wrongly_declared("time history", {name: ida.results.table(name) for name in ida.results.table_names}) == []


def test_a_unit_belongs_to_a_column_of_a_table_and_not_to_its_name(ida):
    in_g = ["capacities/lower", "capacities/upper", "fragility/median", "fragility/median_upper", "percentiles/p84"]
    with h5py.File(ida.results.path) as file:
        assert {file["study"][name].attrs["units"] for name in in_g} == {"g"}
        assert file["study/fragility_curves/lower"].attrs["units"] == "1"
        assert file["tables/runs/intensity"].attrs["units"] == "g"


def test_a_users_parameter_is_given_no_unit_of_ours(tmp_path):
    study = su.Study(hut.building(), hut.sequence(), "elastic", parameters={"steel.fy": [400], "gap": [0.1]})
    with h5py.File(study.run(tmp_path / "s.h5", 1, progress=False).path) as file:
        assert [file["tables/runs"][name].attrs["units"] for name in ("steel.fy", "gap")] == ["as given", "s"]


def test_the_manual_lists_the_declared_columns():
    assert manual.PAGE.read_text(encoding="utf-8") == manual.page(), "Run: python tests/results/manual.py"
