import numpy as np
import pytest

from reliefplan.behaviour import place_people
from reliefplan.model import InputError, Limits, Solving
from reliefplan.optimise import bounds, capacity_bound
from reliefplan.optimise.scoring import score
from reliefplan.optimise.task import Task
from tests.areas import KINDS, random_problem
from tests.optimise.brute_force import (
    assert_claims_hold,
    assert_plans_are_real,
    assert_same_points,
    brute_front,
    every_plan,
    solve,
    varied_case,
)

BEHAVIOURS = pytest.mark.parametrize("behaviour", ["equilibrium", "nearest"])


@BEHAVIOURS
@pytest.mark.parametrize("kind", KINDS)
def test_flows_stay_exact_over_long_runs_of_openings_and_closings(kind, behaviour):
    for seed in range(4):
        problem = random_problem(seed, kind, villages=30, sites=14, behaviour=behaviour)
        task = Task(problem, Limits(must_open=tuple(problem.area.site_index)), Solving())
        sites, rng = len(problem.cost), np.random.default_rng(seed)
        flips = rng.integers(0, sites, (3000, 1)) == np.arange(sites)
        plans = np.logical_xor.accumulate(flips)
        warm = score(task, plans).uncovered
        cold = [place_people(problem, np.flatnonzero(plan)).uncovered for plan in plans[::150]]
        assert warm[::150] == pytest.approx(cold, abs=1e-6)


@BEHAVIOURS
@pytest.mark.parametrize("kind", KINDS)
def test_enumeration_agrees_with_brute_force_down_to_the_tied_plans(kind, behaviour):
    for seed in range(6):
        problem, limits = varied_case(seed, kind, villages=9, sites=6, behaviour=behaviour)
        front = solve(problem, limits, method="enumerate")
        expected = brute_front(every_plan(problem, limits), limits)
        assert front.status == "proven"
        assert_same_points(front, expected)
        assert [plan.open for plan in front] == [flows.open for flows in expected]
        for flows in expected:
            assert capacity_bound(problem, limits, flows.cost) <= flows.uncovered + 1e-6


@pytest.mark.parametrize("rule", [{}, {"flow_tolerance": 2}, {"gap_tolerance": 0.01, "steps": 300}])
@pytest.mark.parametrize("method", ["auto", "branch-and-bound"])
def test_frank_wolfe_is_never_pruned_with_or_called_proven(method, rule):
    for seed in range(4):
        problem, limits = varied_case(seed, "missing routes", sites=6)
        plans = every_plan(problem, limits, Solving(solver="frank-wolfe", **rule))
        front = solve(problem, limits, solver="frank-wolfe", method=method, **rule)
        assert_same_points(front, brute_front(plans, limits))
        assert (front.status, front.exact_scores) == ("approximate", False)
        assert all(front.lower_bound(each.cost) <= each.uncovered + 1e-6 for each in plans)
        assert_claims_hold(front, solve(problem, limits))


@BEHAVIOURS
@pytest.mark.parametrize("kind", KINDS)
def test_branch_and_bound_agrees_with_enumeration(kind, behaviour):
    for seed in range(12):
        problem, limits = varied_case(seed, kind, villages=16, sites=12, behaviour=behaviour)
        front = solve(problem, limits, method="branch-and-bound")
        assert front.status == "proven"
        enumerated = solve(problem, limits, method="enumerate")
        assert_same_points(front, list(enumerated))
        assert np.array_equal(front.packed_sites, enumerated.packed_sites)
        assert_plans_are_real(front, problem, limits, most=4)


def test_branch_and_bound_skips_most_plans():
    front = solve(random_problem(0, villages=24, sites=22), method="branch-and-bound")
    assert front.status == "proven"
    assert front.evaluations < 0.02 * 2**22


def test_coarse_knapsack_tables_are_still_sound(monkeypatch):
    monkeypatch.setattr(bounds, "_MOST_ENTRIES_A_TABLE", 6)
    for seed in range(12):
        problem, limits = varied_case(seed, "separate sites", sites=11)
        exact = solve(problem, limits, method="enumerate")
        assert_same_points(solve(problem, limits, method="branch-and-bound"), list(exact))
        assert_claims_hold(solve(problem, limits, method="search", max_evaluations=50), exact)


@BEHAVIOURS
@pytest.mark.parametrize("method", ["enumerate", "branch-and-bound", "search", "auto"])
def test_a_run_that_is_cut_short_claims_only_what_is_true(method, behaviour):
    for seed, kind in enumerate(KINDS):
        problem, limits = varied_case(seed, kind, villages=14, sites=11, behaviour=behaviour)
        exact = solve(problem, limits, method="enumerate")
        for most in 1, 30, 400:
            front = solve(problem, limits, method=method, max_evaluations=most)
            assert front.evaluations <= most
            assert_claims_hold(front, exact)
            assert_plans_are_real(front, problem, limits, most=2)


def test_an_unfinished_proof_tightens_the_bound():
    problem = random_problem(2, villages=30, sites=14)
    whole = solve(problem, method="branch-and-bound")
    early, late = (
        solve(problem, method="branch-and-bound", max_evaluations=most)
        for most in (1, whole.evaluations * 9 // 10)
    )
    assert late.status == "approximate"
    gains = [late.lower_bound(cost) - early.lower_bound(cost) for cost in whole.costs]
    assert min(gains) >= 0 < max(gains)


def test_an_endless_enumeration_is_refused_unless_it_is_limited():
    problem = random_problem(0, villages=50, sites=50)
    with pytest.raises(InputError, match="50 sites would take too long"):
        solve(problem, method="enumerate")
    assert solve(problem, method="enumerate", max_evaluations=99).status == "approximate"
    assert solve(problem, Limits(max_centres=2), method="enumerate").status == "proven"
