"""Those with no centre are named, and each change of a limit that is offered does serve them."""

from dataclasses import replace

import numpy as np
import pytest

from reliefplan.model import Assumptions, Limits, Problem
from reliefplan.optimise.sizing import Change, register_at, without_centre
from reliefplan.storage.bundled import bundled_area
from tests.optimise.sizing.registers import problem_of, small_case, solve


def changed(problem, limits, changes):
    area, assumptions = problem.area, problem.assumptions
    for change in changes:
        if change.setting == "capacity":
            sites = [
                replace(site, capacity=change.value) if site.id == change.site else site
                for site in area.sites
            ]
            area = replace(area, sites=sites)
        elif change.setting == "reach_km":
            assumptions = replace(assumptions, reach_km=change.value)
        else:
            assert getattr(limits, change.setting) < change.value
            limits = replace(limits, **{change.setting: change.value})
    return Problem(area, assumptions), limits


def left_out(problem, register):
    left = {village.id: village.population for village in problem.area.villages}
    for each in register:
        left[each.village] -= each.people
    return {village: people for village, people in left.items() if people > 1e-9}


def named_in_plan(problem, limits, budget=None):
    plan = solve(problem, limits, budget)
    sites = problem.area.site_indices(plan.open)
    named = without_centre(problem, limits, budget, sites, plan.register)
    assert {each.village: each.people for each in named} == left_out(problem, plan.register)
    return named


def check_changes(problem, limits, named, register_for):
    for changes in {each.changes for each in named} - {()}:
        left = left_out(problem, register_for(*changed(problem, limits, changes)))
        assert not {each.village for each in named if each.changes == changes} & set(left)


@pytest.mark.parametrize("seed", range(300, 360))
def test_the_change_serves_them_in_a_new_plan(seed):
    problem, limits, budget = small_case(seed)
    if seed % 3 == 0:
        limits = replace(limits, max_centres=None)
    if seed % 4 == 0:
        problem = Problem(problem.area, replace(problem.assumptions, fixed_cost=10))
    named = named_in_plan(problem, limits, budget)
    check_changes(problem, limits, named, lambda *new: solve(*new, budget).register)
    is_usable = [
        site.capacity != 0 and site.id not in limits.exclude for site in problem.area.sites
    ]
    for each in named:
        km = problem.area.distances_km[problem.area.village_index[each.village], is_usable]
        assert bool(each.changes) == np.isfinite(km).any()


@pytest.mark.parametrize("seed", range(400, 440))
def test_the_change_serves_them_at_the_planners_own_sites(seed):
    problem, limits, budget = small_case(seed)
    sites = np.arange(len(problem.area.sites))[::2]
    register = register_at(problem, limits, budget, sites)[1]
    named = without_centre(problem, limits, budget, sites, register, are_sites_fixed=True)

    check_changes(problem, limits, named, lambda *new: register_at(*new, budget, sites)[1])
    assert {each.village: each.people for each in named} == left_out(problem, register)
    assert all(bool(each.changes) == (each.cause != "no route") for each in named)


def test_each_far_village_gets_the_walk_that_it_needs():
    problem = problem_of([10, 20, 30, 40], [[1], [5.123], [30], [np.inf]])
    named = named_in_plan(problem, Limits(max_walk_km=5))
    assert [(each.village, each.cause, each.changes, each.is_smallest) for each in named] == [
        ("v3", "no route", (), False),
        ("v2", "too far", (Change("max_walk_km", 30), Change("reach_km", 30)), True),
        ("v1", "too far", (Change("max_walk_km", 5.13),), True),
    ]


@pytest.mark.parametrize(
    ("limits", "capacity", "expected"),
    [
        (Limits(max_centres=1, max_centre_people=90), None, Change("max_centre_people", 100)),
        (Limits(max_centres=1, max_centre_capacity=90), None, Change("max_centre_capacity", 100)),
        (Limits(max_centres=1), 90, Change("max_centres", 2)),
        (Limits(exclude=("s1",)), 90, Change("capacity", 100, "s0")),
    ],
)
def test_the_least_change_in_proportion_makes_room(limits, capacity, expected):
    problem = problem_of([60, 40], [[1, 2], [1, 2]], [capacity, capacity])
    (named,) = named_in_plan(problem, limits)
    assert (named.village, named.cause, named.changes) == ("v1", "no room", (expected,))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "limits"),
    [
        ("mont-rolland", Limits(max_centres=4, max_centre_people=3000)),
        ("koul", Limits(max_centres=6, max_walk_km=3)),
    ],
)
def test_the_change_serves_them_in_a_commune(key, limits):
    problem = Problem(bundled_area(key), Assumptions())
    named = named_in_plan(problem, limits)
    assert named
    assert all(each.changes for each in named)
    check_changes(problem, limits, named, lambda *new: solve(*new, time_limit=5).register)
