import threading
from concurrent.futures import wait

import pytest

from reliefplan.language import current_language, speaking
from reliefplan.ui.background import pool


def until_stopped(_job, control):
    while not control.stopped:
        control.stop.wait(0.01)
    return "best so far"


def end_all_jobs():
    left = list(pool._in_line)
    for job in left:
        job.cancel()
    wait([job.future for job in left])


@pytest.fixture
def long_jobs():
    """Jobs that take every place."""
    end_all_jobs()
    yield [pool.Job(until_stopped) for _place in range(pool.LONG_JOBS)]
    end_all_jobs()


def until_waiting(job):
    while not job.waiting:
        assert not wait([job.future], 0.01).done
    return job


def test_short_work_gets_through_whatever_long_work_is_running(long_jobs):
    long_jobs += [pool.Job(until_stopped) for _more in range(10)]
    assert pool.Job(lambda *_: "quick").future.result(300) == "quick"
    assert not any(job.future.done() for job in long_jobs)


def test_long_work_beyond_the_places_takes_its_turn_and_then_runs_whole(long_jobs, monkeypatch):
    monkeypatch.setattr(pool, "TRIAL_SECONDS", 0.02)
    runs = []

    def whole_the_second_time(job, control):
        runs.append(job)
        return until_stopped(job, control) if len(runs) == 1 else control.stop.wait(0.1) or "whole"

    first = until_waiting(pool.Job(whole_the_second_time))
    second = until_waiting(pool.Job(until_stopped))
    assert not wait([first.future], 0.1).done and len(runs) == 1
    long_jobs[0].cancel()
    assert first.future.result(300) == "whole" and not first.timed_out
    assert not second.future.done()


def test_a_job_on_trial_goes_on_if_a_place_comes_free(long_jobs, monkeypatch):
    monkeypatch.setattr(pool, "TRIAL_SECONDS", 300)
    go_on, runs = threading.Event(), []
    job = pool.Job(lambda _job, control: runs.append(go_on.wait(300)) or control.stopped)
    long_jobs[0].cancel()
    long_jobs[0].future.result(300)
    job._end_trial()
    go_on.set()
    assert job.future.result(300) is False and len(runs) == 1


def test_a_waiting_job_that_is_cancelled_gives_what_its_trial_found(long_jobs, monkeypatch):
    monkeypatch.setattr(pool, "TRIAL_SECONDS", 0.02)
    job = until_waiting(pool.Job(until_stopped))
    job.cancel()
    assert job.future.result(300) == "best so far" and job.cancelled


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
