import socket
import subprocess
import sys
from contextlib import ExitStack

import pandas as pd
import psutil
import pytest

import susulan as su
from study import hut

distributed = pytest.importorskip("distributed")
pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:.*gave:susulan.SusulanWarning")]


@pytest.fixture
def cluster(tmp_path):
    """A scheduler, and two worker processes in folders of their own, all on loopback."""
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with ExitStack() as stack:
        scheduler = stack.enter_context(distributed.LocalCluster(n_workers=0, **options))
        client = stack.enter_context(distributed.Client(scheduler, set_as_default=False))
        workers = []
        for name in ("one", "two"):
            (folder := tmp_path / name).mkdir()
            command = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler.scheduler_address]
            command += ["--host=127.0.0.1", "--nthreads=1", "--no-nanny", "--no-dashboard"]
            command += ["--dashboard-address=127.0.0.1:0", f"--local-directory={folder}"]
            workers.append(stack.enter_context(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)))
            stack.callback(workers[-1].kill)
        client.wait_for_workers(2, timeout=90)
        yield client, workers


def test_a_study_that_loses_a_worker_equals_the_local_one(cluster, tmp_path, monkeypatch):
    client, workers = cluster
    (home := tmp_path / "home").mkdir()
    monkeypatch.chdir(home)
    study = su.Study(hut.building(), [hut.sequence(str(k), 0.1 + 0.05 * k, gap=2) for k in range(6)])
    orphans = []

    def kill_one(share):
        if 0 < share < 0.7 and not orphans and all(client.processing().values()):
            orphans.extend(child.pid for child in psutil.Process(workers[0].pid).children())
            if orphans:
                workers[0].kill()

    remote = study.run("remote.h5", cluster=client.scheduler.address, progress=kill_one)
    assert orphans and len(client.nthreads()) == 1
    hut.wait_for(lambda: not any(map(hut.running, orphans)), 10)
    local = study.run("local.h5", progress=False)
    for name in local.table_names:
        pd.testing.assert_frame_equal(remote.table(name), local.table(name), check_exact=True)
    assert remote[5].histories.equals(local[5].histories)
    assert not list(tmp_path.glob("one/**/*.h5")) + list(tmp_path.glob("two/**/*.h5"))

    options = {"drift_limit": 0.03, "start": 1, "precision": 0.3, "progress": False}
    remote, local = (
        su.aftershock_capacity(hut.building(), hut.sequence(), name, cluster=where, **options)
        for name, where in (("a.h5", client), ("b.h5", None))
    )
    pd.testing.assert_frame_equal(remote.capacities, local.capacities, check_exact=True)

    with pytest.raises(su.AnalysisError, match="cluster was lost.*resume"):
        study.run("lost.h5", cluster=client, progress=lambda share: share and client.close())
    assert 0 < len(su.open_results("lost.h5")) < 6


def test_an_address_with_no_scheduler_is_named(tmp_path):
    import dask

    with socket.socket() as silent, dask.config.set({"distributed.comm.timeouts.connect": "0.3s"}):
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(su.InputError, match=f"No Dask scheduler answers at '{address}'"):
            su.Study(hut.building(), hut.sequence()).run(tmp_path / "s.h5", cluster=address)
