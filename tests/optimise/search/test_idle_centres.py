from dataclasses import replace

import numpy as np
import pytest

from reliefplan.analysis.evaluation import choose, flows_of
from reliefplan.behaviour import place_people
from reliefplan.model import Area, Limits, Problem, Scenario
from reliefplan.optimise import finishing, merged
from reliefplan.optimise.search import idle_centres
from reliefplan.storage.front_file import front_from_bytes, front_to_bytes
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


@pytest.mark.parametrize("behaviour", ["equilibrium", "nearest"])
def test_a_plan_with_no_time_for_its_check_is_kept_and_checked_once_chosen(behaviour, monkeypatch):
    problem, found = random_problem(1, villages=40, sites=36, behaviour=behaviour), []

    def with_no_time(task, front, _trials, deadline, budget):
        found.extend(zip(front.cost, task.scale * front.uncovered, strict=True))
        return idle_centres.without_idle_centres(task, front, 0, deadline, budget)

    monkeypatch.setattr(finishing, "without_idle_centres", with_no_time)
    front = solve(problem, method="nsga2", max_evaluations=400)
    front = front_from_bytes(front_to_bytes(merged(front, front), "key"), "key", front.site_ids)
    shortened = 0
    for cost, uncovered in found:
        scenario = Scenario(problem.area, assumptions=problem.assumptions, budget=cost)
        plan = choose(scenario, front)
        assert plan.uncovered <= uncovered + 1e-5
        if plan.open != front.for_budget(cost).open:
            flows, shortened = flows_of(scenario, plan), shortened + 1
            assert (plan.cost, plan.uncovered) == pytest.approx((flows.cost, flows.uncovered))
        if len(plan.open) > 1:
            assert_each_centre_adds(problem, [plan])
    assert shortened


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
