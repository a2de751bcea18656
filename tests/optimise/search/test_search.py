import sys
import threading

import numpy as np
import pytest

from reliefplan.model import InputError, Limits, Solving
from reliefplan.optimise import finishing, front_methods
from reliefplan.optimise.control import Control
from reliefplan.optimise.search import front_search
from tests.areas import KINDS, random_limits, random_problem
from tests.optimise.brute_force import (
    assert_claims_hold,
    assert_plans_are_real,
    solve,
    varied_case,
)

METHODS = "auto", "enumerate", "branch-and-bound", "search", "nsga2"


def excess(front, exact):
    """Return the most by which a front is above the exact one, at any budget."""
    return max(front.for_budget(plan.cost).uncovered - plan.uncovered for plan in exact)


# Under the nearest-centre model, good plans are more isolated and so harder to find.
@pytest.mark.parametrize(("behaviour", "share"), [("equilibrium", 0.001), ("nearest", 0.01)])
@pytest.mark.parametrize("seed", range(6))
def test_search_comes_close_to_the_proven_front(seed, behaviour, share):
    problem, limits = varied_case(seed, "ordinary", villages=20, sites=16, behaviour=behaviour)
    exact = solve(problem, limits)
    front = solve(problem, limits, method="search", max_evaluations=100_000)
    assert excess(front, exact) <= share * problem.total_need
    assert_claims_hold(front, exact)
    assert_plans_are_real(front, problem, limits, most=5)


@pytest.mark.parametrize("kind", KINDS)
def test_search_ends_by_itself_on_awkward_areas(kind):
    problem, limits = varied_case(KINDS.index(kind), kind, sites=6)
    front, exact = solve(problem, limits, method="search"), solve(problem, limits)
    assert excess(front, exact) <= 1e-6
    assert_claims_hold(front, exact)


@pytest.mark.parametrize(
    ("method", "sites"), [("search", 70), ("auto", 45), ("branch-and-bound", 25), ("nsga2", 30)]
)
def test_a_seed_and_an_amount_of_work_repeat_exactly_on_any_number_of_threads(method, sites):
    problem = random_problem(1, villages=70, sites=sites)
    most = 500 if method == "nsga2" else 8_000

    def plans(seed, threads):
        control = Control(threads=threads)
        front = solve(problem, control=control, method=method, seed=seed, max_evaluations=most)
        return front.status, front.packed_sites.tobytes(), front.uncovered.tobytes()

    first = plans(seed=7, threads=1)
    assert first == plans(seed=7, threads=3)
    assert (first == plans(seed=8, threads=3)) == (first[0] == "proven")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("at_once", [True, False])
def test_stopping_gives_the_best_so_far(method, at_once):
    problem, stop, reports = random_problem(0, villages=90, sites=90), threading.Event(), []

    def progress(share):
        reports.append(share)
        if len(reports) >= 3:
            stop.set()

    if at_once:
        stop.set()
    front = solve(
        problem, control=Control(stop=stop, progress=progress), method=method, time_limit=1e6
    )
    assert front.status == "approximate"
    assert reports == sorted(reports)
    assert reports[-1] == 1
    assert_plans_are_real(front, problem, most=3)


def test_a_time_limit_ends_the_work():
    front = solve(random_problem(0, villages=90, sites=90), time_limit=0.05)
    assert (front.status, front.method) == ("approximate", "search")


def test_only_unproven_fronts_are_thinned(monkeypatch):
    for module in front_search, finishing:
        monkeypatch.setattr(module, "MOST_PLANS", 50)
    problem = random_problem(2, villages=20, sites=16)
    exact, front = solve(problem), solve(problem, method="search", max_evaluations=20_000)
    assert len(exact) > 500
    assert not exact.thinned
    assert front.thinned
    assert 25 < len(front) <= 50
    assert_claims_hold(front, exact)


def test_search_with_frank_wolfe_keeps_its_scores():
    problem, solving = random_problem(0, villages=30, sites=25), {"solver": "frank-wolfe"}
    front = solve(problem, max_evaluations=2_000, **solving)
    assert (front.method, front.exact_scores) == ("search", False)
    assert_plans_are_real(front, problem, solving=Solving(**solving))


@pytest.mark.parametrize(("seed", "sites"), [(0, 1), (1, 2), (2, 3), (3, 10), (4, 10), (5, 10)])
def test_nsga2_keeps_to_the_limits(seed, sites):
    problem = random_problem(seed, sites=sites)
    limits = random_limits(problem, seed)
    front = solve(problem, limits, method="nsga2", max_evaluations=600)
    exact = solve(problem, limits)
    assert front.method == "nsga2"
    assert np.isin(exact.costs, front.costs).mean() > 0.5
    assert_plans_are_real(front, problem, limits)
    assert_claims_hold(front, exact)


def test_nsga2_without_pymoo_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pymoo.algorithms.moo.nsga2", None)
    with pytest.raises(InputError, match=r'pip install "reliefplan\[nsga2\]"'):
        solve(random_problem(0), method="nsga2")


def test_budgets_beyond_a_stopped_search_keep_the_capacity_bound():
    problem = random_problem(0, villages=600, sites=600)
    control = Control()
    control.stop.set()
    front = front_methods.find_front(problem, Limits(), Solving(method="search"), control)
    for share in 0.5, 0.8, 0.95:
        bound = front.lower_bound(share * problem.total_need * problem.assumptions.unit_cost)
        assert 1 - share - 0.01 <= bound / problem.total_need <= 1 - share + 0.01
