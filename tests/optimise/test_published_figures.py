import functools
import json
from pathlib import Path

import pytest

from reliefplan.behaviour import place_people
from reliefplan.model import Assumptions, Limits, Problem, Solving
from reliefplan.optimise.control import Control
from reliefplan.optimise.one_budget.cautious import cautious_plan
from reliefplan.storage.bundled import bundled_area
from tests.optimise.brute_force import assert_plans_are_real, solve

FIXTURE = Path(__file__).parents[1] / "fixtures" / "reference-fronts.json"
REFERENCE = json.loads(FIXTURE.read_text(encoding="utf-8"))


def problem_of(key, behaviour="equilibrium"):
    return Problem(bundled_area(key), Assumptions(behaviour=behaviour))


@functools.cache
def front_of(key, behaviour="equilibrium"):
    return solve(problem_of(key, behaviour))


def flows_of(key, behaviour, ids):
    return place_people(problem_of(key, behaviour), bundled_area(key).site_indices(ids))


@pytest.mark.parametrize("key", REFERENCE)
def test_the_reference_fronts(key):
    front, last = front_of(key), REFERENCE[key]["last_plans_cost_uncovered_open"]
    assert (front.status, len(front)) == ("proven", REFERENCE[key]["front_size"])
    assert front.costs[-len(last) :].tolist() == [cost for cost, _, _ in last]
    assert front.uncovered[-len(last) :] == pytest.approx([left for _, left, _ in last], abs=0.01)
    assert_plans_are_real(front, problem_of(key))


@pytest.mark.parametrize("behaviour", ["equilibrium", "nearest"])
def test_the_largest_bundled_commune_is_proven_by_default(behaviour):
    front = front_of("thienaba", behaviour)
    assert front.status == "proven"
    assert_plans_are_real(front, problem_of("thienaba", behaviour))


def test_the_thesis_comparison_on_mbayene():
    assert len(front_of("mbayene", "nearest")) == 44
    best, rival = (front_of("mbayene", b).for_budget(52_000) for b in ("equilibrium", "nearest"))
    assert (best.open, best.uncovered) == (("2", "3", "8"), 154)
    assert rival.open == ("4", "8", "9", "11")
    assert flows_of("mbayene", "equilibrium", rival.open).uncovered == 544


@pytest.mark.parametrize("steps", [100, 200])
def test_frank_wolfe_puts_false_plans_on_mbayene_s_front(steps):
    front = solve(problem_of("mbayene"), solver="frank-wolfe", steps=steps)
    assert len(front) == 75
    assert {front.status, *(plan.status for plan in front)} == {"approximate"}


def test_a_limit_on_centres_needs_a_new_solve():
    problem, free = problem_of("mbayene"), front_of("mbayene")
    plan = solve(problem, Limits(max_centre_capacity=1000)).for_budget(60_000)
    assert (plan.open, plan.uncovered) == (("4", "6", "7", "9", "11"), 370)
    survivors = [
        each.uncovered
        for index, each in enumerate(free)
        if each.cost <= 60_000 and problem.capacity[free.open_mask(index)].max() <= 1000
    ]
    assert min(survivors) == 484


def test_koul_s_three_plans():
    models = "equilibrium", "nearest"
    bests = [front_of("koul", model).for_budget(500_000) for model in models]
    cautious, status = cautious_plan(
        problem_of("koul"), Limits(), 500_000, *bests, Solving(), Control()
    )
    assert status == "proven"
    expected = [(493_860, 1119.487, 7022), (479_160, 2213, 4149), (499_800, 1513.314, 4661)]
    for ids, figures in zip((bests[0].open, bests[1].open, cautious), expected, strict=True):
        flows = [flows_of("koul", model, ids) for model in models]
        found = flows[0].cost, flows[0].uncovered, flows[1].uncovered
        assert found == pytest.approx(figures, abs=1e-3)
