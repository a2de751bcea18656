"""How much goes to each of the planner's own sites."""

import numpy as np
import pytest

from reliefplan.model import Area, Assumptions, Limits, Problem, Site, Village
from reliefplan.optimise.sizing import stocks_for
from reliefplan.storage.bundled import bundled_area
from tests.areas import random_problem
from tests.optimise.sizing.brute_force import flows_of, flows_of_sites, solve, uncapped

BOTH = np.arange(2)


def two_sites(people=(600, 300, 100), capacity=(None, None), cost=(None, None), **assumptions):
    """A and B each have a village at the door. The third is 8 km from B and 12 km from A."""
    villages = [Village(f"V{k}", "", each) for k, each in enumerate(people)]
    sites = [Site(name, "", capacity=capacity[j], cost=cost[j]) for j, name in enumerate("AB")]
    area = Area("", villages, sites, np.array([[0, 20], [20, 0], [12, 8]]))
    return Problem(area, Assumptions(reach_km=20, unit_cost=10, **assumptions))


@pytest.mark.parametrize(
    ("budget", "expected"),
    [
        (None, (600, 400)),
        (50_000, (600, 400)),
        (5_000, (300, 200)),
        (5_009, (300, 200)),
        (3_800, (240, 140)),  # a share of 0.4, at which half of the third village comes
        (2_700, (180, 90)),
        (20, (1, 1)),
        (9, (0, 0)),
    ],
)
def test_stocks_give_one_share_to_all_who_come(budget, expected):
    assert stocks_for(two_sites(), Limits(), budget, BOTH) == dict(zip("AB", expected, strict=True))


def test_half_of_a_far_village_comes_under_the_nearest_centre_model():
    assert stocks_for(two_sites(behaviour="nearest"), Limits(), None, BOTH) == {"A": 600, "B": 350}


def test_opening_costs_come_out_of_the_stock():
    problem = two_sites(cost=(700, None), fixed_cost=300)
    assert stocks_for(problem, Limits(), 6_000, BOTH) == {"A": 300, "B": 200}
    assert stocks_for(problem, Limits(), 900, BOTH) == {"A": 0, "B": 0}


def test_limits_that_the_sites_break_raise_nothing():
    limits = Limits(exclude=("A",), max_centres=1, max_walk_km=1, max_total_capacity=500.9)
    assert stocks_for(two_sites(), limits, None, BOTH[::-1]) == {"A": 300, "B": 200}
    assert stocks_for(two_sites(), limits, None, BOTH[:0]) == {}


@pytest.mark.parametrize("behaviour", ["equilibrium", "nearest"])
def test_what_a_full_centre_cannot_hold_goes_to_the_others(behaviour):
    problem = two_sites(capacity=(250.5, None), behaviour=behaviour)
    assert stocks_for(problem, Limits(), 5_000, BOTH) == {"A": 250, "B": 250}


def test_those_who_leave_a_full_centre_are_sent_stock_at_the_next():
    problem = two_sites(capacity=(None, 150))
    assert stocks_for(problem, Limits(), None, BOTH) == {"A": 700, "B": 150}


def test_a_few_large_units_are_divided():
    stocks = stocks_for(two_sites(need=0.003), Limits(), 15, BOTH)
    assert stocks == pytest.approx({"A": 0.9, "B": 0.6})


def test_a_budget_for_exactly_the_whole_need_leaves_nothing_uncovered():
    problem = two_sites(people=(601, 301, 100), need=0.5)
    assert flows_of_sites(problem, Limits(), 5_010, BOTH).uncovered == 0
    assert stocks_for(problem, Limits(), 5_020, BOTH) == {"A": 301, "B": 201}


def test_centres_that_are_not_full_have_one_share():
    for seed in range(8):
        problem = random_problem(seed, need=1000, unit_cost=1, reach_km=100)
        limits = Limits(max_centre_capacity=round(0.17 * problem.total_need))
        flows = flows_of_sites(problem, limits, 0.7 * problem.total_need, range(5))
        has_room = flows.problem.capacity[:5] < limits.max_centre_capacity - 1
        shares = flows.share[:5][has_room & (flows.stock[:5] > 0)]
        assert shares == pytest.approx(flows.share.max(), abs=1e-3)


@pytest.mark.slow
def test_small_centres_are_added_until_the_stock_is_handed_out():
    for seed in range(2):
        problem = uncapped(random_problem(seed, villages=20, sites=20, reach_km=100))
        stock = round(0.7 * problem.total_need)
        limits = Limits(max_centre_capacity=stock // 8 + 1, max_total_capacity=stock)
        plan = solve(problem, limits)
        assert flows_of(problem, plan).stock.sum() == pytest.approx(stock)
        assert 8 <= len(plan.open) <= 9
        assert (plan.status, plan.walk_gap) == ("approximate", None)


def test_a_centre_that_would_get_no_stock_stays_closed():
    plan = solve(two_sites(), Limits(max_centres=2), 10)
    assert (plan.open, plan.stocks) == (("A",), (1,))
    assert solve(two_sites(), Limits(must_open=("B",)), 10).open == ("A", "B")


@pytest.mark.slow
def test_centres_are_added_until_the_whole_need_is_met():
    problem = Problem(bundled_area("koul-all"), Assumptions())
    plan = solve(problem, Limits(max_centre_capacity=2_000))
    assert plan.uncovered == 0
    assert len(plan.open) < 2 * problem.total_need / 2_000
