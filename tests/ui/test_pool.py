import threading
from concurrent.futures import wait

import pytest

from reliefplan.language import current_language, speaking
from reliefplan.ui.background import pool


def until_stopped(_job, control):
    while not control.stopped:
        control.stop.wait(0.01)
    return "best so far"


def test_work_beyond_the_pool_waits_and_can_be_cancelled_before_it_starts():
    all_busy = threading.Barrier(pool.WORKERS + 1)

    def occupy(job, control):
        all_busy.wait(300)
        return until_stopped(job, control)

    busy = [pool.Job(occupy) for _worker in range(pool.WORKERS)]
    all_busy.wait(300)
    queued = pool.Job(until_stopped)
    assert not wait([queued.future], 0.1).done and not queued.future.running()
    for job in queued, *busy:
        job.cancel()
    assert queued.future.cancelled()
    assert {job.future.result(300) for job in busy} == {"best so far"}


def test_a_job_that_nobody_cancels_ends_at_its_deadline(monkeypatch):
    monkeypatch.setattr(pool, "DEADLINE_SECONDS", 0.05)
    job = pool.Job(until_stopped)
    assert job.future.result(300) == "best so far"
    assert job.timed_out


def test_a_job_speaks_its_visitor_s_language_and_hands_back_its_error():
    with speaking("fr"):
        assert pool.Job(lambda *_: current_language()).future.result(300) == "fr"
    with pytest.raises(ZeroDivisionError):
        pool.Job(lambda *_: 1 / 0).future.result(300)
