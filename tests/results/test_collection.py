import json
import shutil
from dataclasses import replace

import h5py
import numpy as np
import pandas as pd
import pytest

import susulan as su
from study import hut
from susulan.results import hdf5

pytestmark = pytest.mark.filterwarnings("ignore::susulan.SusulanWarning")


@pytest.fixture(scope="module")
def run():
    return su.time_history(hut.building(), hut.sequence('=é/"数"'), hinge_histories=True)


def assert_same(found, run):
    for name in ("events", "peaks", "hinges", "mechanisms", "shear", "records", "histories", "hinge_histories"):
        pd.testing.assert_frame_equal(getattr(found, name), getattr(run, name), check_exact=True)
    assert json.dumps([found.summary, found.settings]) == json.dumps([run.summary, run.settings])
    assert (found.id, found.warnings, found.building.text) == (run.id, run.warnings, run.building.text)


def test_a_run_comes_back_whole_from_its_file_and_from_a_merged_one(run, tmp_path):
    run.save(tmp_path / "one.h5")
    hdf5.merge(tmp_path / "merged.h5", [(run.id, tmp_path / "one.h5")])
    for name in ("one.h5", "merged.h5"):
        assert_same(su.open_results(tmp_path / name)[0], run)


def test_h5py_alone_reads_it_and_finds_units_on_every_dataset(run, tmp_path):
    run.save(tmp_path / "r.h5")
    with h5py.File(tmp_path / "r.h5") as file:
        items = []
        file.visititems(lambda _, item: items.append(item))
        datasets = [item for item in items if isinstance(item, h5py.Dataset)]
        assert all(item.attrs["units"] and item.dtype.kind in "fibS" for item in datasets)
        assert file.attrs["format_version"] == 3 and file["tables/peaks/shear"].attrs["units"] == "kN"
        assert file["tables/runs/sequence"].asstr()[0] == '=é/"数"'
        np.testing.assert_array_equal(file[f"runs/{run.id}/histories/time"], run.histories.index)


def test_tables_that_grow_in_batches_keep_longer_text_and_every_row(run, tmp_path):
    def variant(k):
        table = pd.DataFrame({"member": ["x" * (k + 1)] * 5000, "a/b": np.arange(5000) + (k if k < 3 else 0.5)})
        return replace(run, id=f"run{k}", _tables={"hinges": table if k != 1 else table[:0]}, _arrays={})

    hdf5.write(tmp_path / "r.h5", map(variant, range(6)), overwrite=False)
    results = su.open_results(tmp_path / "r.h5")
    assert len(results.hinges) == 25_000
    for k in range(6):
        pd.testing.assert_frame_equal(results[k].hinges[["member", "a/b"]], variant(k).hinges, check_dtype=False)


def test_changing_a_table_changes_no_other_copy(run, tmp_path):
    run.save(tmp_path / "r.h5")
    results = su.open_results(tmp_path / "r.h5")
    peaks = results.peaks
    peaks.loc[0, "drift_ratio"] = 9.0
    assert results.peaks["drift_ratio"][0] == run.peaks["drift_ratio"][0]


def test_a_file_replaced_under_a_reader_is_not_misread(run, tmp_path):
    run.save(tmp_path / "r.h5")
    results = su.open_results(tmp_path / "r.h5")
    replace(run, id="other").save(tmp_path / "r.h5", overwrite=True)
    for read in (lambda: results.peaks, lambda: results[0]):
        with pytest.raises(su.InputError, match="has been replaced"):
            read()


def test_files_that_are_not_results_are_named(run, tmp_path):
    run.save(good := tmp_path / "good.h5")
    (tmp_path / "cut.h5").write_bytes(good.read_bytes()[:20_000])
    (tmp_path / "text.h5").write_text("time,drift")
    h5py.File(tmp_path / "foreign.h5", "w").close()
    with h5py.File(shutil.copy(good, tmp_path / "newer.h5"), "r+") as file:
        file.attrs["format_version"] = 4
    words = {
        "cut": "damaged",
        "text": "not a results",
        "foreign": "not written by",
        "newer": "Upgrade",
        "no": "no such",
    }
    for name, expected in words.items():
        with pytest.raises(su.InputError, match=f"{name}.h5.*{expected}"):
            su.open_results(tmp_path / f"{name}.h5")
    with pytest.raises(KeyError, match="has no run"):
        su.open_results(good)[1]
