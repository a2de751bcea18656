import json
import math
from dataclasses import replace

import numpy as np
import pytest

import reliefplan
from reliefplan.model import Limits, Solving
from reliefplan.optimise.control import Control
from reliefplan.optimise.one_budget.balanced import balanced_plan
from tests.areas import KINDS, random_problem
from tests.examples import MESSY, bundled, three_villages
from tests.optimise.brute_force import every_plan, obeys, solve, varied_case

REFERENCE = json.loads((MESSY.parent / "reference-balanced-plans.json").read_text(encoding="utf-8"))


def hardship_by_definition(flows):
    """From each village's best option at equilibrium, and from each trip otherwise."""
    problem, reach = flows.problem, flows.problem.assumptions.reach_km
    if not problem.people.any():
        return 0.0
    if problem.assumptions.behaviour == "equilibrium":
        worth = flows.share[flows.open_sites] - flows.walks.to_sites(flows.open_sites) / reach
        lacking = problem.people @ (1 - worth.max(axis=1, initial=0)) ** 2
    else:
        lacking = flows.at_home.sum() + sum(
            people * (1 - max(0, flows.share[site] - km / reach)) ** 2
            for _village, site, people, km in flows.trips()
        )
    return math.sqrt(lacking / problem.people.sum())


def test_hardship_matches_a_calculation_by_hand():
    flows = reliefplan.evaluate(three_villages(), ["depot"])
    lacking = 100 * (1 - 0.75) ** 2 + 60 * (1 - 0.5) ** 2 + 200
    assert reliefplan.measure(flows).hardship == pytest.approx(math.sqrt(lacking / 360))


@pytest.mark.parametrize(
    "case",
    [c if c["exact"] else pytest.param(c, marks=pytest.mark.slow) for c in REFERENCE],
    ids=lambda case: f"{case['area']}-{case['budget']}",
)
def test_the_reference_plans(case):
    scenario = bundled(case["area"], budget=case["budget"], aim="balanced")
    plan = reliefplan.plan_for_budget(scenario)
    hardship = reliefplan.evaluate(scenario, plan.open).hardship
    assert plan.cost <= case["budget"] and plan.uncovered <= case["most_uncovered"] + 1e-5
    assert hardship <= case["hardship"] + 1e-6
    if case["exact"]:
        assert (list(plan.open), plan.status) == (case["open"], "proven")
        assert hardship == pytest.approx(case["hardship"], abs=1e-6)


@pytest.mark.parametrize("behaviour", ["equilibrium", "nearest"])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_it_agrees_with_brute_force(seed, kind, behaviour):
    problem, limits = varied_case(seed, kind, sites=7, behaviour=behaviour)
    front, required = solve(problem, limits), set(limits.must_open)
    for budget, tolerance in (
        (front.costs[len(front) * 3 // 4], 0.15),
        (1.3 * front.costs[-1], 0.01),
    ):
        best = front.for_budget(budget)
        most = best.uncovered + tolerance * problem.total_need
        ranks = {
            flows.open: (
                round(hardship_by_definition(flows), 8),
                round(flows.uncovered, 6),
                round(flows.cost, 6),
            )
            for flows in every_plan(problem, limits)
            if flows.cost <= budget * (1 + 1e-12) and flows.uncovered <= most + 1e-7
            if flows.open == best.open
            or all(
                flows.stock[j] or id in required
                for j, id in zip(flows.open_sites, flows.open, strict=True)
            )
        }
        plan = balanced_plan(problem, limits, budget, best, most, Solving(), Control())
        assert plan.status == "proven"
        assert ranks[plan.open] == pytest.approx(min(ranks.values()), abs=2e-6)


def test_the_cap_on_uncovered_need_and_the_tolerance_both_bind():
    koul = bundled("koul", budget=500_000, aim="balanced")
    assert reliefplan.plan_for_budget(koul).uncovered == 1238
    assert reliefplan.plan_for_budget(koul.with_settings(max_uncovered=1200)).uncovered <= 1200
    strict = reliefplan.plan_for_budget(koul.with_settings(tolerance=0))
    assert strict.uncovered == pytest.approx(1119.487, abs=1e-3)


def test_it_is_proven_only_if_the_front_s_plan_is_and_the_scores_are_exact():
    problem = random_problem(0)
    best = solve(problem).for_budget(60_000)
    unsure = replace(best, status="approximate", lower_bound=best.uncovered - 5)
    for start, solver in (unsure, "exact"), (best, "frank-wolfe"):
        given = 60_000, start, best.uncovered + 50, Solving(solver=solver)
        assert balanced_plan(problem, Limits(), *given, Control()).status == "approximate"


@pytest.mark.parametrize("sites", [40, 90])
def test_a_search_keeps_to_the_limits_lowers_hardship_and_repeats_on_any_threads(sites):
    problem = random_problem(1, villages=sites, sites=sites)
    limits, budget = Limits(must_open=("V3",), max_centres=sites // 3), 15 * problem.total_need
    best = solve(problem, limits, max_evaluations=2_000).for_budget(budget)
    most, solving = best.uncovered + 0.01 * problem.total_need, Solving(max_evaluations=4_000)
    plan, again = (
        balanced_plan(problem, limits, budget, best, most, solving, Control(threads=threads))
        for threads in (1, 3)
    )
    assert plan == again and plan.status == "approximate"
    assert (
        obeys(problem, limits, plan.open) and plan.cost <= budget and plan.uncovered <= most + 1e-6
    )
    scenario = reliefplan.Scenario(problem.area)
    before, after = (reliefplan.evaluate(scenario, each.open) for each in (best, plan))
    assert after.hardship < before.hardship
    assert np.all(after.stock[after.open_sites] > 0)


def test_stopped_at_once_it_gives_a_sound_plan_and_claims_no_proof():
    control = Control()
    control.stop.set()
    plan = reliefplan.plan_for_budget(
        bundled("thienaba", budget=401_000, aim="balanced"), control=control
    )
    assert plan.status == "approximate" and plan.cost <= 401_000
