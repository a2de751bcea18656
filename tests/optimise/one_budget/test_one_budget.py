import threading
from dataclasses import astuple, replace

import pytest

from reliefplan.analysis.comparison import best_plan
from reliefplan.analysis.measures import measure
from reliefplan.behaviour import place_people
from reliefplan.model import Limits, Problem, Solving
from reliefplan.optimise.control import Control
from reliefplan.optimise.one_budget.cautious import cautious_plan
from reliefplan.optimise.one_budget.near_best import near_best
from tests.areas import random_problem
from tests.optimise.brute_force import every_plan, obeys, solve, varied_case

SOME_KINDS = "ordinary", "missing routes", "some without people", "separate sites"
TIED_KINDS = "whole-number ties", "villages at one spot"


def both_models(problem):
    assumptions = (replace(problem.assumptions, behaviour=b) for b in ("equilibrium", "nearest"))
    return [Problem(problem.area, each) for each in assumptions]


def flows_of(problem, ids):
    return place_people(problem, problem.area.site_indices(ids))


def stopping_after(reports):
    """Return a control that stops the work once it has reported this many times."""
    stop, seen = threading.Event(), []
    return Control(
        stop=stop, progress=lambda s: seen.append(s) or len(seen) < reports or stop.set()
    )


@pytest.mark.parametrize("kind", [*SOME_KINDS, "whole-number ties"])
@pytest.mark.parametrize("seed", range(6))
def test_the_cautious_plan_agrees_with_brute_force(seed, kind):
    problem, limits = varied_case(seed, kind, sites=7)
    models = both_models(problem)
    fronts = [solve(model, limits) for model in models]
    pairs = list(zip(*(every_plan(model, limits) for model in models), strict=True))
    for budget in fronts[0].costs[[0, len(fronts[0]) * 3 // 4, -1]]:
        bests = best_plan(*fronts, budget), best_plan(*fronts[::-1], budget)
        ranks = {
            flows.open: (
                round(
                    max(flows.uncovered - bests[0].uncovered, other.uncovered - bests[1].uncovered),
                    6,
                ),
                round(flows.cost, 6),
            )
            for flows, other in pairs
            if flows.cost <= budget * (1 + 1e-12)
        }
        ids, status = cautious_plan(problem, limits, budget, *bests, Solving(), Control())
        assert status == "proven"
        assert ranks[ids] == pytest.approx(min(ranks.values()), abs=2e-6)


def test_the_cautious_plan_is_proven_only_if_both_best_plans_are():
    problem = random_problem(0)
    bests = [solve(model).for_budget(60_000) for model in both_models(problem)]
    bests[1] = replace(bests[1], status="approximate")
    _, status = cautious_plan(problem, Limits(), 60_000, *bests, Solving(), Control())
    assert status == "approximate"


@pytest.mark.parametrize("behaviour", ["equilibrium", "nearest"])
@pytest.mark.parametrize("kind", [*SOME_KINDS, *TIED_KINDS])
@pytest.mark.parametrize("seed", range(6))
def test_near_best_agrees_with_brute_force(seed, kind, behaviour):
    problem, limits = varied_case(seed, kind, sites=7, behaviour=behaviour)
    front, tolerance = solve(problem, limits), 0.15 * problem.total_need
    budget = front.costs[len(front) * 7 // 8]
    best = front.for_budget(budget)
    near = {
        flows.open: flows
        for flows in every_plan(problem, limits)
        if flows.cost <= budget * (1 + 1e-12) and flows.uncovered <= best.uncovered + tolerance
    }
    found = near_best(problem, limits, budget, best, tolerance, Solving(), Control())
    assert (found.found, found.complete) == (len(near), True)
    for ids, key in [
        (found.fewest_centres, lambda flows: len(flows.open)),
        (found.shortest_walk, lambda flows: measure(flows).mean_walk_km),
        (found.best_worst_served, lambda flows: -measure(flows).worst_share),
    ]:
        ranks = {i: (round(key(f), 8), round(f.uncovered, 6), f.cost) for i, f in near.items()}
        assert ranks[ids] == pytest.approx(min(ranks.values()), abs=2e-6)


def test_near_best_goes_by_frank_wolfe_s_scores_if_that_is_the_solver():
    problem, solving = random_problem(3, sites=7), Solving(solver="frank-wolfe")
    best = solve(problem, solver="frank-wolfe").for_budget(70_000)
    plans = every_plan(problem, solving=solving)
    near = [f.open for f in plans if f.cost <= 70_000 and f.uncovered <= best.uncovered + 500]
    found = near_best(problem, Limits(), 70_000, best, 500, solving, Control())
    assert (found.found, found.complete) == (len(near), True)
    assert set(astuple(found)[:3]) <= set(near)


@pytest.mark.parametrize("sites", [60, 150])
def test_on_a_large_area_both_stop_with_sound_plans_and_claim_no_proof(sites):
    problem = random_problem(0, villages=sites, sites=sites)
    limits, budget = Limits(must_open=("V3",), max_centres=sites // 3), 19 * problem.total_need
    models, tolerance = both_models(problem), 0.03 * problem.total_need
    bests = [solve(model, limits, max_evaluations=5_000).for_budget(budget) for model in models]

    def regret(ids):
        return max(
            flows_of(m, ids).uncovered - b.uncovered for m, b in zip(models, bests, strict=True)
        )

    ids, status = cautious_plan(problem, limits, budget, *bests, Solving(), stopping_after(25))
    assert status == "approximate"
    assert regret(ids) <= min(regret(best.open) for best in bests) + 1e-6

    found = near_best(problem, limits, budget, bests[0], tolerance, Solving(), stopping_after(25))
    assert not found.complete
    assert len(found.fewest_centres) < len(bests[0].open)
    for plan in ids, *astuple(found)[:3]:
        assert obeys(problem, limits, plan)
        assert flows_of(problem, plan).cost <= budget
    assert all(
        flows_of(problem, p).uncovered <= bests[0].uncovered + tolerance for p in astuple(found)[:3]
    )
