import numpy as np
import pytest

from reliefplan.model import Area, Assumptions, Limits, Problem, Site, Solving, Village
from reliefplan.optimise import find_front, front_methods, task
from reliefplan.optimise.control import Control
from tests.areas import random_problem
from tests.optimise.brute_force import solve


@pytest.mark.slow
def test_a_proven_front_is_the_same_however_it_was_reached(monkeypatch):
    problem = random_problem(2, villages=24, sites=21)
    fronts = [solve(problem), solve(problem, control=Control(threads=1), seed=5)]
    # As on a slow machine, where the first try at a proof runs out of time.
    monkeypatch.setattr(front_methods, "_FIRST_TRY", 50)
    fronts.append(solve(problem, time_limit=600))
    assert {front.status for front in fronts} == {"proven"}
    assert len({front.packed_sites.tobytes() for front in fronts}) == 1


def test_a_plan_that_a_search_proves_is_the_proven_front_s_own():
    problem = random_problem(2, villages=24, sites=18)
    exact, proven = solve(problem), 0
    for seed, budget in enumerate(exact.costs[:: len(exact) // 8]):
        solving = Solving(method="search", max_evaluations=5_000, seed=seed)
        plan = find_front(problem, Limits(), solving, Control(), budget=budget).for_budget(budget)
        proven += plan.status == "proven"
        assert plan.status != "proven" or plan.open == exact.for_budget(budget).open
    assert proven >= 4


def test_countless_ties_among_equal_sites_go_to_the_first_listed():
    sites = [Site(f"S{j}", "Store", capacity=100) for j in range(40)]
    area = Area("Camp", [Village("C", "Camp", 2_050)], sites, np.ones((1, 40)))
    front = solve(Problem(area, Assumptions()))
    assert front.status == "proven"
    assert [plan.open for plan in front] == [
        tuple(f"S{j}" for j in range(n + 1)) for n in range(21)
    ]


@pytest.mark.parametrize("behaviour", ["equilibrium", "nearest"])
@pytest.mark.parametrize("rows", [0, 16])
def test_scores_that_are_missing_or_overwritten_change_no_plan(behaviour, rows, monkeypatch):
    problem = random_problem(2, villages=24, sites=15, behaviour=behaviour)
    usual = solve(problem)
    monkeypatch.setattr(task, "empty_table", lambda _sites: np.zeros((rows, 2), np.int64))
    forgetful = solve(problem)
    assert np.array_equal(usual.packed_sites, forgetful.packed_sites)
    assert np.array_equal(usual.uncovered, forgetful.uncovered)
