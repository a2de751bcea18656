from dataclasses import replace

import numpy as np
import pytest

from reliefplan.behaviour import place_people
from reliefplan.model import Area, Limits, Problem
from tests.areas import random_problem
from tests.optimise.brute_force import solve


def assert_each_centre_adds(problem, plans, required=()):
    for plan in plans:
        for site in set(plan.open) - set(required):
            others = problem.area.site_indices(set(plan.open) - {site})
            assert place_people(problem, others).uncovered > plan.uncovered + 1e-7


@pytest.mark.parametrize("behaviour", ["equilibrium", "nearest"])
@pytest.mark.parametrize("method", ["enumerate", "branch-and-bound", "search", "nsga2"])
@pytest.mark.parametrize("kind", ["ordinary", "some without people", "missing routes"])
def test_no_method_opens_a_centre_that_adds_nothing_even_if_cut_short(kind, method, behaviour):
    problem = random_problem(1, kind, villages=40, sites=36, behaviour=behaviour)
    front = solve(problem, method=method, max_evaluations=400)
    assert_each_centre_adds(problem, [front[0], *list(front)[-6:]])


@pytest.mark.parametrize("method", ["auto", "search"])
def test_free_sites_are_opened_only_where_they_help(method):
    problem = random_problem(4, "missing routes", villages=16, sites=14, capacity_factor=6)
    area = problem.area
    sites = [replace(site, cost=j % 2 * 100) for j, site in enumerate(area.sites)]
    km = np.where(np.arange(14) == 0, np.inf, area.distances_km)  # nobody can reach the first
    problem = Problem(Area("Free", area.villages, sites, km), problem.assumptions)
    assert_each_centre_adds(problem, solve(problem, method=method, max_evaluations=3_000))


def test_a_site_with_no_capacity_is_opened_if_it_must_be():
    problem = random_problem(1, "some without capacity")
    empty = problem.area.sites[np.flatnonzero(problem.capacity == 0)[0]].id
    front = solve(problem, Limits(must_open=empty))
    assert all(empty in plan.open for plan in front)
    assert_each_centre_adds(problem, front, [empty])
