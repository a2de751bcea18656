"""Sweeps on Dask clusters that the tests start on loopback."""

import subprocess
import sys
from contextlib import ExitStack

import pytest
from distributed import Client, LocalCluster

from reliefplan.sweep import cluster
from tests.cli.test_sweep import fronts_in

pytestmark = pytest.mark.slow
SWEEP = "sweep", "mbayene", "--vary", "fixed-cost=1000,2000", "--out"
LOOPBACK = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
SCHEDULER = """
import asyncio, sys
from distributed import Scheduler
if sys.argv[1] == "bare":
    sys.modules["reliefplan"] = None
async def main():
    async with Scheduler(host="127.0.0.1", port=0, dashboard_address="127.0.0.1:0") as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(main())
"""
LESS_PATIENT_COMMAND = """
from reliefplan.cli import main
from reliefplan.sweep import cluster
cluster.CONNECT_SECONDS = 4
main()
"""


@pytest.fixture
def lone_scheduler():
    with ExitStack() as started:

        def start(kind):
            command = [sys.executable, "-c", SCHEDULER, kind]
            process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
            started.enter_context(process)
            started.callback(process.kill)
            return process, process.stdout.readline().strip()

        yield start


def test_a_cluster_gives_the_same_fronts_unless_a_worker_has_another_solver(
    run, tmp_path, monkeypatch
):
    def become_another_version():
        from reliefplan.storage import cache_keys

        cache_keys.SOLVER_VERSION = 999

    with LocalCluster(n_workers=1, threads_per_worker=1, **LOOPBACK) as local:
        there = "--scheduler", local.scheduler_address
        assert run(*SWEEP, tmp_path / "far", *there).exit_code == 0
        assert local.scheduler.n_tasks == 2
        with Client(local, set_as_default=False) as client:
            client.run(become_another_version)
        at_the_start = run(*SWEEP, tmp_path / "other", *there)
        monkeypatch.setattr(cluster, "_check_software", lambda client: None)
        joined_later = run(*SWEEP, tmp_path / "other", *there)
    run(*SWEEP, tmp_path / "here")
    assert fronts_in(tmp_path / "far") == fronts_in(tmp_path / "here")
    assert at_the_start.exit_code == 2 and "has solver version 999" in at_the_start.stderr
    assert joined_later.exit_code == 2 and "another solver version" in joined_later.stderr
    assert not fronts_in(tmp_path / "other")


def test_a_scheduler_without_reliefplan_is_named(run, tmp_path, lone_scheduler):
    result = run(*SWEEP, tmp_path, "--scheduler", lone_scheduler("bare")[1])
    assert result.exit_code == 2 and "The scheduler needs Reliefplan too" in result.stderr


def test_no_workers_and_then_no_scheduler_are_each_said_plainly(
    run, tmp_path, lone_scheduler, monkeypatch
):
    scheduler, address = lone_scheduler("whole")
    monkeypatch.setattr(cluster, "WAIT_FOR_WORKERS_SECONDS", 0)
    result = run(*SWEEP, tmp_path, "--scheduler", address)
    assert result.exit_code == 2 and "still has no workers" in result.stderr

    command = [sys.executable, "-c", LESS_PATIENT_COMMAND, *SWEEP, tmp_path, "--scheduler", address]
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as sweep:
        assert any("The cluster has no workers" in line for line in sweep.stderr)
        scheduler.kill()
        rest = sweep.stderr.read()
    assert sweep.returncode == 2 and f"scheduler at {address} was lost" in rest
    assert "Traceback" not in rest and "worker" not in rest
