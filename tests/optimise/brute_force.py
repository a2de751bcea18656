"""Every plan solved from cold, and limits applied by their definitions: the tests' oracle."""

import functools
import itertools

import numpy as np
import pytest

from reliefplan.behaviour import place_people
from reliefplan.model import Limits, Solving
from reliefplan.optimise import find_front
from reliefplan.optimise.control import Control
from reliefplan.walks import walks_of
from tests.areas import random_limits, random_problem, with_own_costs

NO_LIMITS, USUAL = Limits(), Solving()


def solve(problem, limits=NO_LIMITS, control=None, **solving):
    return find_front(problem, limits, Solving(**solving), control or Control())


def varied_case(seed, kind, **settings):
    """Return a problem and limits. Seeds take turns at proportional, fixed and own costs."""
    problem = random_problem(seed, kind, fixed_cost=3000 * (seed % 3 == 1), **settings)
    problem = with_own_costs(problem, seed) if seed % 3 == 2 else problem
    return problem, random_limits(problem, seed) if seed % 2 else NO_LIMITS


def obeys(problem, limits, ids):
    capacity = problem.capacity[problem.area.site_indices(ids)]
    caps = [
        (capacity.max(), limits.max_centre_capacity),
        (len(ids), limits.max_centres),
        (capacity.sum(), limits.max_total_capacity),
    ]
    return (
        all(cap is None or value <= cap + 1e-9 for value, cap in caps)
        and set(limits.must_open) <= set(ids)
        and not set(limits.exclude) & set(ids)
    )


@functools.lru_cache(maxsize=4)
def every_plan(problem, limits=NO_LIMITS, solving=USUAL):
    """Return the flows of each allowed plan, fewest centres first and then first listed.

    A site with no capacity is opened only if it must be, or if there is no other.
    """
    ids = list(problem.area.site_index)
    plans = (p for size in range(len(ids)) for p in itertools.combinations(ids, size + 1))
    plans = [plan for plan in plans if obeys(problem, limits, plan)]
    empty = set(np.array(ids)[problem.capacity == 0]) - set(limits.must_open)
    plans = [plan for plan in plans if empty.isdisjoint(plan)] or plans
    return [place_people(problem, problem.area.site_indices(plan), solving) for plan in plans]


def brute_front(plans, limits=NO_LIMITS):
    """Ties go to the fewest centres, then to the sites of most use, then to the first listed."""
    problem, front = plans[0].problem, []
    km, need = walks_of(problem).to_sites(np.arange(len(problem.cost))), problem.assumptions.need
    is_nearest = problem.assumptions.behaviour == "nearest"
    in_reach = km <= (15 if is_nearest else problem.assumptions.reach_km)
    use = np.minimum(problem.capacity, need * (problem.people @ in_reach))

    def rank(flows):
        sites = sorted((-use[site], site) for site in flows.open_sites)
        return round(flows.cost, 7), round(flows.uncovered, 6), len(sites), sites

    for flows in sorted(plans, key=rank):
        if not front or flows.uncovered < front[-1].uncovered - 1e-6:
            front.append(flows)
    is_useless = front[0].uncovered >= problem.total_need - 1e-6 and not limits.must_open
    return front[1:] if is_useless and len(front) > 1 else front


def assert_same_points(front, expected):
    assert front.costs == pytest.approx([plan.cost for plan in expected], rel=1e-11)
    assert front.uncovered == pytest.approx([plan.uncovered for plan in expected], abs=1e-6)


def assert_plans_are_real(front, problem, limits=NO_LIMITS, solving=USUAL, most=25):
    """Check the last plans, at the knee, and a spread of the others."""
    spread = np.linspace(0, len(front) - 1, most).astype(int)
    for index in {*spread, *range(len(front))[-most:]}:
        plan = front[index]
        flows = place_people(problem, problem.area.site_indices(plan.open), solving)
        assert obeys(problem, limits, plan.open)
        assert plan.cost == pytest.approx(flows.cost, rel=1e-12)
        assert plan.uncovered == pytest.approx(flows.uncovered, abs=1e-6)


def assert_claims_hold(front, exact):
    """Check a front's bound, and each plan that it calls proven, against the exact front."""
    assert front.bound_costs[0] <= exact.costs[0] * (1 + 1e-12)
    for cost, least in zip(exact.costs, exact.uncovered, strict=True):
        assert front.lower_bound(cost) <= least + 2e-6
    for plan in front:
        if plan.status == "proven":
            best = exact.for_budget(plan.cost)
            assert (plan.cost, plan.uncovered) == pytest.approx(
                (best.cost, best.uncovered), abs=2e-6
            )
    if front.status == "proven":
        assert_same_points(front, list(exact))
