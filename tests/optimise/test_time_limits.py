"""Time limits, on a clock that only the scoring of plans moves."""

import time

import numpy as np
import pytest

import reliefplan
from benchmarks.synthetic import synthetic_area
from reliefplan.model import Assumptions, Limits, Problem, Scenario, Solving
from reliefplan.optimise import find_front, finishing, scoring
from reliefplan.optimise.control import Control
from reliefplan.optimise.exact import subtree_worker
from reliefplan.optimise.one_budget import balanced
from reliefplan.optimise.search import budget_search, front_search, idle_centres
from reliefplan.optimise.workers import Workers
from tests.areas import random_problem
from tests.optimise.brute_force import solve
from tests.optimise.search.test_idle_centres import assert_each_centre_adds

REGION = Problem(synthetic_area(260), Assumptions(behaviour="nearest"))
BUDGET = 19 * REGION.total_need


class Clock:
    """A plan that is scored on its own takes longer than one within a run or a walk."""

    now = 0.0
    seconds_alone = 2e-3
    seconds_in_a_run = 5e-4


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    balanced.load_balancing()

    def charge(module, name, seconds):
        kernel = getattr(module, name)

        def charged(*args):
            result = kernel(*args)
            clock.now += seconds(args, result)
            return result

        monkeypatch.setattr(module, name, charged)

    def one_after_another(workers, work, pieces):
        results = []
        for piece in pieces:
            workers.halt[0] = workers._effort.control.stopped
            results.append(work(piece))
        return results

    charge(scoring, "_score_rows", lambda args, _: clock.seconds_alone * len(args[2]))
    charge(subtree_worker, "walk_path", lambda _, made: clock.seconds_in_a_run * made[1])
    for place in (front_search, "anneal"), (budget_search, "anneal"), (balanced, "anneal_hardship"):
        charge(*place, lambda _, made: clock.seconds_in_a_run * made)
    monkeypatch.setattr(Workers, "map", one_after_another)
    monkeypatch.setattr(time, "monotonic", lambda: clock.now)
    return clock


@pytest.mark.parametrize(
    ("method", "budget"),
    [
        ("auto", None),
        ("auto", BUDGET),
        pytest.param("branch-and-bound", None, marks=pytest.mark.slow),
        pytest.param("enumerate", None, marks=pytest.mark.slow),
    ],
)
def test_a_front_keeps_its_limit_and_still_has_no_idle_centre(clock, method, budget):
    solving = Solving(method=method, time_limit=20)
    front = find_front(REGION, Limits(), solving, Control(), budget=budget)
    assert 14 < clock.now <= 21
    assert_each_centre_adds(REGION, [front.for_budget(BUDGET), front[len(front) - 1]])


def test_a_proof_without_the_time_to_settle_its_ties_keeps_the_limit(clock, monkeypatch):
    problem, settle = random_problem(2, villages=20, sites=16), finishing.with_ties_settled
    assert solve(problem, time_limit=60).status == "proven"

    def slowly(*args):
        clock.seconds_in_a_run, clock.now = 2e-3, max(clock.now, 59.9)
        return settle(*args)

    clock.now = 0.0
    monkeypatch.setattr(finishing, "with_ties_settled", slowly)
    assert solve(problem, time_limit=60).status == "approximate"
    assert clock.now <= 63


def test_the_front_and_the_balancing_share_one_limit(clock):
    scenario = Scenario(REGION.area).with_settings(behaviour="nearest")
    settings = {"aim": "balanced", "budget": BUDGET, "time_limit": 12}
    plan = reliefplan.plan_for_budget(scenario.with_settings(**settings))
    assert plan.aim == "balanced"
    assert 11 < clock.now <= 13


@pytest.mark.parametrize(("seconds", "count"), [(0, 2), (22, 22), (200, 100)])
def test_the_plans_that_there_is_time_to_check_are_spread_over_the_front(clock, seconds, count):
    needed, others, checked = np.array([0, 99]), np.arange(1, 99), []
    for row in idle_centres._in_time(needed, others, np.full(100, 7), seconds):
        clock.now += 1
        checked.append(row)
    assert checked[:2] == [0, 99]
    assert len(checked) == pytest.approx(count, abs=1)
    assert np.diff(sorted(checked)).max() <= 2 * 100 / count
