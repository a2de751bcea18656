"""Registered plans against brute force, and against the plans that HiGHS proved."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from reliefplan.model import Assumptions, Limits, NoPlanError, Problem
from reliefplan.optimise.sizing import register_at
from reliefplan.storage.bundled import bundled_area
from tests.optimise.sizing import registers
from tests.optimise.sizing.registers import figures, small_case, solve

FIXTURE = Path(__file__).parents[2] / "fixtures" / "reference-registered-plans.json"
REFERENCE = [
    pytest.param(each, marks=[pytest.mark.slow] * (each["area"] == "koul-all"))
    for each in json.loads(FIXTURE.read_text(encoding="utf-8"))
]


@pytest.mark.parametrize("expected", REFERENCE, ids=lambda each: each["area"])
def test_reference_plans_are_reproduced_and_proven(expected):
    problem = Problem(bundled_area(expected["area"]), Assumptions())
    limits = Limits(**{name: expected[name] for name in ("max_centres", "max_centre_people")})
    plan = solve(problem, limits, time_limit=300)

    registers.check_plan(problem, limits, None, plan)
    assert (list(plan.open), plan.status, plan.walk_gap) == (expected["open"], "proven", 0)
    assert figures(problem, plan.register) == pytest.approx(
        (expected["without_centre"], expected["person_km"]), abs=0.005
    )


def room_in(problem, limits, budget):
    return registers.room_of(problem, limits, registers.share_of(problem, limits, budget, []))


@pytest.mark.parametrize("seed", range(80))
def test_a_plan_is_the_best_of_all(seed):
    problem, limits, budget = small_case(seed)
    best = registers.best_of(problem, limits, room_in(problem, limits, budget), limits.max_centres)
    if best[0] == problem.people.sum():
        with pytest.raises(NoPlanError):
            solve(problem, limits, budget)
        return
    for each in problem, registers.shuffled(problem, seed):
        plan = solve(each, limits, budget)
        registers.check_plan(each, limits, budget, plan)
        assert figures(each, plan.register) == pytest.approx(best)
        assert (plan.status, plan.walk_gap) == ("proven", 0)


@pytest.mark.parametrize("seed", range(100, 140))
def test_with_no_limit_on_centres_there_are_just_enough_for_all_who_can_be_served(seed):
    problem, limits, budget = small_case(seed, most_sites=4)
    limits = replace(limits, max_centres=None, max_walk_km=limits.max_walk_km or 9)
    room, counts = room_in(problem, limits, budget), range(1, len(problem.area.sites) + 1)
    best = {count: registers.best_of(problem, limits, room, count) for count in counts}
    fewest = min(counts, key=lambda count: best[count][0])
    plan = solve(problem, limits, budget)

    registers.check_plan(problem, limits, budget, plan)
    assert (len(plan.open), plan.status) == (fewest, "proven")
    assert figures(problem, plan.register) == pytest.approx(best[fewest])


@pytest.mark.parametrize("seed", range(200, 230))
def test_the_register_for_chosen_sites_is_the_best_of_all(seed):
    problem, limits, budget = small_case(seed)
    limits, sites = replace(limits, exclude=()), np.arange(len(problem.area.sites))[-3:]
    stocks, register = register_at(problem, limits, budget, sites)

    registers.check_register(problem, limits, budget, stocks, register)
    best = registers.best_at(problem, limits, room_in(problem, limits, budget), sites)
    assert figures(problem, register) == pytest.approx(best)
