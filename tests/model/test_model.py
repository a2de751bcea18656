import numpy as np
import pytest

from reliefplan import (
    Area,
    Front,
    InputError,
    NoPlanError,
    PinnedPlan,
    Scenario,
    Site,
    Village,
    solve,
)
from reliefplan.walks.straight_lines import great_circle_km
from tests.examples import bundled, three_villages


def front_with_bound(bound):
    """Plans that leave 80 for a cost of 10, and 50 for 20."""
    return Front(
        site_ids=("a", "b"),
        total_need=100,
        costs=[10, 20],
        uncovered=[80, 50],
        packed_sites=np.packbits([[1, 0], [0, 1]], axis=1),
        bound_costs=list(bound),
        bound_uncovered=list(bound.values()),
        status="approximate",
        method="search",
        evaluations=2,
    )


@pytest.mark.parametrize(
    ("bound", "budget", "status", "gap"),
    [
        ({10: 80, 20: 50, 30: 45}, 25, "proven", 0),
        ({10: 80, 20: 50, 30: 45}, 30, "approximate", 5),
        ({10: 80, 15: 50}, 25, "approximate", 0),  # a plan costing 15 might do as well
    ],
)
def test_a_plan_is_proven_only_if_none_leaves_less_and_none_is_cheaper(bound, budget, status, gap):
    plan = front_with_bound(bound).for_budget(budget)
    assert (plan.open, plan.status, plan.gap) == (("b",), status, gap)


def test_the_largest_gap_counts_budgets_between_plans():
    assert front_with_bound({10: 80, 15: 55, 20: 50}).largest_gap == 25


def test_when_nothing_fits_the_message_says_what_would():
    front = front_with_bound({10: 80})
    with pytest.raises(NoPlanError, match="cheapest centre costs 10"):
        front.for_budget(9.99)
    with pytest.raises(NoPlanError, match="lowest is 50, for a cost of 20"):
        front.leaving_at_most(49)


def test_a_quarter_of_the_equator():
    distance = great_circle_km(np.array([[0.0, 0.0]]), np.array([[0.0, 90.0]]))
    assert distance.item() == pytest.approx(6371.0088 * np.pi / 2)


def test_a_site_s_own_capacity_and_cost_come_before_the_assumptions():
    village = Village("v", "", 100, 0, 0)
    sites = [Site.in_village(village), Site("s", "", 0, 0, capacity=50), Site("t", "", 0, 0, 50, 7)]
    problem = Scenario(Area("", [village], sites)).with_settings(fixed_cost=5).problem
    assert (problem.capacity.tolist(), problem.cost.tolist()) == ([300, 50, 50], [6005, 1005, 7])


@pytest.mark.parametrize(
    "make",
    [
        lambda: Village("v", "", -1),
        lambda: Village("v", "", float("nan")),
        lambda: Village("v", "", 1, 91, 0),
        lambda: Village(7, "", 1),
        lambda: solve(Scenario(Area("", [Village("v", "", 1)], [Site("s", "no capacity")], [[1]]))),
        lambda: PinnedPlan("p", ("1", "2"), (5,)),
        lambda: PinnedPlan("p", ("1",), (-5,)),
        lambda: Area("", [Village("v", "", 1)], [Site("s", "", capacity=1)]),
        lambda: Area("", [Village("v", "", 1)], [Site("s", "", capacity=1)], [[-1]]),
        lambda: Area("", [Village("v", "", 1)] * 2, [Site("s", "", capacity=1)], [[1], [1]]),
        lambda: three_villages(max_centres=1.5),
        lambda: three_villages(behaviour="random"),
        lambda: three_villages(must_open="nowhere"),
        lambda: three_villages(colour="red"),
        lambda: Scenario(bundled("mbayene").area, pinned=[PinnedPlan("p", ("1",))] * 5),
    ],
)
def test_values_check_themselves(make):
    with pytest.raises(InputError):
        make()
