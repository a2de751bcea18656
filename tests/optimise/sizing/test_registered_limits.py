"""Registered plans under money, caps and earlier rounds, and at sizes beyond brute force."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from reliefplan.model import Assumptions, Limits, NoPlanError, Problem, Solving
from reliefplan.model.register import Registration
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import fewest_added, register_at, registered_plan
from reliefplan.optimise.sizing.capacitated import NOBODY, programme, shortest_walks
from reliefplan.optimise.sizing.capacitated.search import Search
from reliefplan.optimise.sizing.registered import rules
from reliefplan.storage.bundled import bundled_area
from tests.optimise.sizing import brute_force, registers
from tests.optimise.sizing.registers import check_plan, figures, problem_of, shuffled, solve


def bundled(key, **assumptions):
    return Problem(bundled_area(key), Assumptions(**assumptions))


def scattered(seed, villages, sites, *, whole=True):
    random = np.random.default_rng(seed)
    places = random.uniform(0, 20, (villages, 2))
    people = random.lognormal(4, 1, villages)
    km = np.linalg.norm(places[:, None] - places[:sites], axis=2)
    return problem_of((np.ceil(people) if whole else people).tolist(), km, reach_km=12)


def limits_for(problem, count, fullness):
    room = int(problem.people.sum() / count / fullness)
    return Limits(max_centres=count, max_centre_people=room)


@pytest.mark.parametrize("seed", range(8))
def test_branching_agrees_with_highs_on_the_whole_problem(seed):
    problem = scattered(seed, 22, 9, whole=seed % 4 > 0)
    limits = limits_for(problem, 4, (0.8, 0.9, 0.95)[seed % 3])
    room = registers.room_of(problem, limits, 1)
    instance = rules.Rules.of(problem, limits, room).instance(4)
    ours = shortest_walks(instance, NOBODY, Control())
    theirs = programme.programme(instance, instance.unserved(ours.assignment), Control())

    assert ours.is_proven
    assert ours.assignment.person_km == pytest.approx(theirs.assignment.person_km)
    check_plan(problem, limits, None, solve(problem, limits))


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_from_exact_sums_holds_and_is_close(seed):
    problem = scattered(seed, 24, 4)
    limits = limits_for(problem, 2, 1.6)
    room = registers.room_of(problem, limits, 1)
    instance = rules.Rules.of(problem, limits, room).instance(2)
    best = programme.programme(instance, instance.least_unserved(), Control()).assignment
    search = Search(instance, Control())
    search.offer(best)
    search.total *= 1.5  # so that the bound has room to overshoot
    assert search.fill_exactly()
    search.bound_afresh(40)
    assert 0.9 * best.person_km < search.bound <= best.person_km * (1 + 1e-9)


@pytest.mark.parametrize("plan_for", [solve, brute_force.solve], ids=["registered", "free"])
def test_short_of_time_a_region_gets_about_the_centres_that_it_needs(plan_for):
    problem = scattered(2, 400, 400)
    limits = Limits(max_centre_capacity=round(problem.total_need / 30))
    assert len(plan_for(problem, limits, time_limit=0.05).open) < 60


@pytest.mark.slow
def test_the_order_of_rows_does_not_change_a_plan_that_is_solved_in_parts():
    problem = scattered(1, 90, 40)
    limits = limits_for(problem, 14, 0.8)
    results = []
    for each in problem, shuffled(problem, 0):
        plan = solve(each, limits, time_limit=300)
        check_plan(each, limits, None, plan)
        results.append((*figures(each, plan.register), plan.status == "proven"))
    assert results[0] == pytest.approx(results[1])
    assert results[0][2]


@pytest.mark.parametrize(
    "limits", [Limits(max_centre_people=900), Limits(max_centres=50, max_centre_people=800)]
)
def test_a_stopped_solve_still_gives_a_plan_within_the_limits(limits):
    problem, stop = scattered(0, 400, 200), threading.Event()
    stop.set()
    plan = registered_plan(problem, limits, None, Solving(), Control(stop=stop))
    check_plan(problem, limits, None, plan)
    assert plan.status == "approximate"


def test_where_no_room_binds_the_sites_are_those_of_the_sized_plan():
    problem = bundled("koul-all")
    for limits in Limits(), Limits(max_centres=9), Limits(max_walk_km=5):
        plan = solve(problem, replace(limits, max_centre_people=20_000))
        assert (plan.open, plan.status) == (brute_force.solve(problem, limits).open, "proven")


def test_another_budget_needs_no_new_solve(monkeypatch):
    problem, limits = bundled("thienaba"), Limits(max_centre_people=3_800)
    rich = solve(problem, limits, 500_000)
    for name in "shortest_walks", "most_served", "ignoring_room":
        monkeypatch.delattr(rules, name)
    poor = solve(problem, replace(limits, max_total_capacity=2_000), 50_000)
    assert (poor.register, sum(poor.stocks)) == (rich.register, pytest.approx(2_000))


@pytest.mark.parametrize("stock", [3, 50, 3_603, 25_801, 40_000])
def test_any_stock_is_shared_fairly_and_in_full(stock):
    problem, limits = bundled("koul"), Limits(max_centres=9, max_total_capacity=stock)
    plan = solve(problem, limits)
    check_plan(problem, limits, None, plan)
    assert sum(plan.stocks) == pytest.approx(min(stock, problem.total_need))
    assert plan.uncovered == pytest.approx(problem.total_need - sum(plan.stocks))


def test_the_share_of_those_with_no_centre_is_held_back():
    plan = solve(problem_of([600, 400], [[1], [99]]), Limits(max_total_capacity=500))
    assert (plan.stocks, plan.uncovered, plan.lower_bound) == ((300,), 700, 700)


@pytest.mark.parametrize("seed", range(12))
def test_costs_and_caps_together_break_no_rule(seed):
    problem, random = scattered(seed, 16, 7), np.random.default_rng(seed)
    need = problem.total_need
    problem = Problem(problem.area, replace(problem.assumptions, fixed_cost=need * (seed % 3)))
    if seed % 2:
        problem = brute_force.with_sites(problem, cost=np.ceil(random.uniform(0, 2, 7) * need))
    limits = Limits(max_centres=(None, 4)[seed % 4 > 1], max_centre_capacity=round(need / 4))
    check_plan(problem, limits, 20 * need, solve(problem, limits, 20 * need))


def test_a_dear_site_is_passed_over_for_a_cheap_one_beside_it():
    problem = problem_of([100] * 3, [[1, 1.5, 9]] * 3, costs=[5_000, 100, 50])
    plan = solve(problem, Limits(max_centres=1), 6_000)
    assert (plan.open, plan.stocks, plan.status) == (("s1",), (295,), "approximate")


def test_a_further_room_holds_for_each_site():
    problem = problem_of([50, 40], [[1, 2], [1, 2]])
    plan = solve(problem, Limits(), room=np.array([60, np.inf]))
    assert plan.open == ("s1",)
    plan = solve(problem, Limits(), room=np.array([60, 45]))
    assert plan.register == (Registration("v0", "s0", 50), Registration("v1", "s1", 40))


@pytest.mark.parametrize(
    ("limits", "budget", "message"),
    [
        (Limits(max_walk_km=1), None, "Raise the limit on walks to 2 km or more"),
        (Limits(), 100, "cost 100 to open. Raise it to 120 or more"),
        (Limits(max_uncovered=100), 2_100, "Raise that to 200, or the budget to 4,120"),
        (Limits(max_uncovered=100, max_centre_people=100), None, "200, or allow more centres"),
    ],
)
def test_limits_that_leave_no_plan(limits, budget, message):
    with pytest.raises(NoPlanError, match=message):
        solve(problem_of([100] * 3, [[2]] * 3, fixed_cost=100), limits, budget)


def test_sites_too_small_for_one_person_leave_no_plan():
    with pytest.raises(NoPlanError, match="Allow larger centres"):
        solve(problem_of([100], [[2]], [3], need=5), Limits())


def test_a_village_keeps_its_centre_wherever_there_is_room():
    earlier = tuple(
        Registration(village, centre, 30)
        for village, centre in [("v0", "s1"), ("v1", "s1"), ("v2", "s1"), ("gone", "s0")]
    )
    problem = problem_of([50, 45, 30, 20], [[1, 5], [1, 5], [1, 5], [3, 1]])
    limits, sites = Limits(max_centre_people=100), np.arange(2)
    stocks, register = register_at(problem, limits, None, sites, earlier=earlier)
    assert [each.centre for each in register] == ["s1", "s1", "s0", "s0"]
    assert stocks == {"s0": 50, "s1": 95}
    assert register_at(problem, limits, None, sites, earlier=register)[1] == register


@pytest.mark.parametrize("seed", range(500, 520))
def test_the_fewest_centres_are_added_to_those_kept(seed):
    problem, limits, budget = registers.small_case(seed, most_sites=4)
    limits = replace(limits, max_centres=None, max_walk_km=9, must_open=(), exclude=())
    room = registers.room_of(problem, limits, registers.share_of(problem, limits, budget, []))
    keeping, counts = replace(limits, must_open=("s1",)), range(1, len(problem.area.sites) + 1)
    best = {count: registers.best_of(problem, keeping, room, count) for count in counts}
    sites = fewest_added(problem, limits, budget, np.array([1]), Control())

    assert 1 in sites
    assert len(sites) == min(counts, key=lambda count: best[count][0])
    assert registers.best_at(problem, limits, room, sites) == pytest.approx(best[len(sites)])


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_no_site_is_added_for_people_whom_none_can_serve():
    problem, nowhere = problem_of([5], [[9, 9]]), np.empty(0, np.int64)
    assert not len(fewest_added(problem, Limits(max_walk_km=1), None, nowhere, Control()))
