"""Plans that a planner could once beat by hand, on tables too large to judge every move."""

import itertools

import numpy as np
import pytest

from reliefplan.model import Assumptions, Limits, NoPlanError, Problem, Solving
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import keeps_usual_walk, usual_walk_cost, walk_curve
from reliefplan.storage.bundled import bundled_area
from tests.optimise.sizing import registers
from tests.optimise.sizing.brute_force import flows_of, solve, uncapped
from tests.optimise.sizing.registers import problem_of, shuffled

BOTH_PLANS = pytest.mark.parametrize(
    "plan_for", [solve, registers.solve], ids=["free", "registered"]
)


def bundled(key, **assumptions):
    return Problem(bundled_area(key), Assumptions(**assumptions))


def met(problem, plan):
    return 1 - plan.uncovered / problem.total_need


def camp(**assumptions):
    """A camp of 20,000 and 11 hamlets, with 20 far schools listed before 10 beside the camp."""
    random = np.random.default_rng(0)
    villages = np.vstack([[0, 0], random.uniform(-3, 3, (11, 2))])
    sites = np.vstack([random.uniform(40, 60, (20, 2)), random.uniform(-0.5, 0.5, (10, 2))])
    km = np.linalg.norm(villages[:, None] - sites, axis=2)
    return problem_of([20_000] + [100] * 11, km, **assumptions)


@pytest.mark.parametrize("seed", [None, 1])
@pytest.mark.parametrize("most", [10, None])
def test_a_camp_gets_the_schools_beside_it_in_any_order_of_rows(seed, most):
    problem = camp() if seed is None else shuffled(camp(), seed)
    plan = solve(problem, Limits(max_centres=most, max_centre_capacity=2_500))
    assert met(problem, plan) > 0.96
    assert len(plan.open) >= 9


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fixed_cost", "capacity", "counts"), [(10_000, 5_323, (5, 6, 7, 8)), (0, 2_000, (8, 9, 10))]
)
def test_allowing_more_centres_never_gives_a_worse_plan(fixed_cost, capacity, counts):
    problem = bundled("thienaba", fixed_cost=fixed_cost)
    limits = [Limits(max_centres=count, max_centre_capacity=capacity) for count in counts]
    plans = [solve(problem, each, 532_340, time_limit=300) for each in limits]
    hardships = [flows_of(problem, plan).hardship for plan in plans]
    assert hardships == sorted(hardships, reverse=True)
    assert not fixed_cost or hardships[-1] < 0.1825


def test_the_limit_on_uncovered_need_adds_centres():
    problem = bundled("koul", behaviour="nearest")
    assert solve(problem, Limits(), 600_000).uncovered > 500
    plan = solve(problem, Limits(max_uncovered=500), 600_000)
    assert flows_of(problem, plan).uncovered == plan.uncovered <= 500
    with pytest.raises(NoPlanError):
        solve(problem, Limits(max_uncovered=500, max_centres=len(plan.open) - 1), 600_000)


@pytest.mark.parametrize("count", [3, 6])
def test_the_limit_on_uncovered_need_moves_centres(count):
    problem = bundled("koul", behaviour="nearest")
    km = registers.table_of(problem)
    staying = np.select([km <= 6, km <= 15], [0, 0.5], 1)
    sets = itertools.combinations(range(km.shape[1]), count)
    least = min(problem.people @ staying[:, sites].min(axis=1) for sites in sets)

    assert solve(problem, Limits(max_centres=count)).uncovered > least
    assert solve(problem, Limits(max_centres=count, max_uncovered=least)).uncovered == least


@BOTH_PLANS
def test_the_usual_walk_gives_way_to_the_limit_on_uncovered_need(plan_for):
    problem = bundled("koul", fixed_cost=30_000)
    assert met(problem, plan_for(problem, Limits(max_uncovered=20_000), 154_000)) > 0.24
    with pytest.raises(NoPlanError, match="Raise that to 19,602"):
        plan_for(problem, Limits(max_uncovered=19_000), 154_000)


@BOTH_PLANS
@pytest.mark.parametrize("limits", [Limits(), Limits(max_centres=2), Limits(max_walk_km=12)])
@pytest.mark.parametrize("fixed_cost", [0, 5])
def test_a_walk_of_just_the_reach_is_within_it(plan_for, limits, fixed_cost):
    km = np.full((20, 15), 13.0)
    km[:, 7] = 12
    plan = plan_for(problem_of([10] * 20, km, reach_km=12, fixed_cost=fixed_cost), limits)
    assert (plan.open, plan.uncovered) == (("s7",), 0)


@pytest.mark.parametrize("limits", [Limits(), Limits(max_centres=2)])
@pytest.mark.parametrize("fixed_cost", [0, 5])
def test_the_reach_does_not_stop_those_who_go_to_the_nearest(limits, fixed_cost):
    km = np.full((20, 15), 9.0)
    km[:, 7] = 4
    problem = problem_of([10] * 20, km, reach_km=2, behaviour="nearest", fixed_cost=fixed_cost)
    plan = solve(problem, limits)
    assert (plan.open, plan.uncovered) == (("s7",), 0)
    assert walk_curve(problem, limits, Solving(), Control()).mean_walk_km[0] == 4


@BOTH_PLANS
def test_the_price_of_the_usual_walk_is_a_plan_that_the_planner_can_ask_for(plan_for):
    problem = bundled("koul", fixed_cost=30_000)
    plan = plan_for(problem, Limits(), 154_000)
    better = usual_walk_cost(problem, Limits(), 154_000, Solving(), plan, Control())

    assert (met(problem, plan), met(problem, better)) == pytest.approx((0.066, 0.24), abs=0.001)
    assert better == plan_for(problem, Limits(max_centres=len(better.open)), 154_000)
    for each, budget in (problem, 2_000_000), (bundled("koul"), 154_000):
        plan = plan_for(each, Limits(), budget)
        assert usual_walk_cost(each, Limits(), budget, Solving(), plan, Control()) is None


def test_closing_an_empty_centre_breaks_the_usual_walk():
    problem = uncapped(problem_of([1000, 10], [[0, 30], [30, 8]]))
    for budget, centres in (None, 2), (2_000, 1):
        plan = solve(problem, Limits(), budget)
        assert len(plan.open) == centres
        assert keeps_usual_walk(problem, Limits(), plan) == (centres == 2)
    assert not keeps_usual_walk(problem, Limits(max_centres=2), solve(problem, Limits()))


def test_the_usual_walk_gives_way_where_the_only_room_is_farther():
    problem, limits = problem_of([150, 20], [[1, 12], [1, 12]]), Limits(max_centre_people=100)
    plan = registers.solve(problem, limits)
    assert plan.uncovered == 0
    assert not keeps_usual_walk(problem, limits, plan)
    assert keeps_usual_walk(problem, Limits(), registers.solve(problem, Limits()))
