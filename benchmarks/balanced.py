"""Balanced plans: communes beside the reference plans, and a region beside the front's plan."""

import argparse
import json
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import region_of, timed
from reliefplan.analysis.evaluation import choose, outcome_of
from reliefplan.model import Plan, Scenario
from reliefplan.optimise.control import Control
from reliefplan.optimise.one_budget.balanced import load_balancing
from reliefplan.planning import questions
from reliefplan.planning.fronts import whole_front
from reliefplan.storage.bundled import bundled_area

_REFERENCE = Path(__file__).parents[1] / "tests" / "fixtures" / "reference-balanced-plans.json"
_SHARE_OF_THE_NEED = 0.95


def _timed_balanced(scenario: Scenario, best: Plan) -> tuple[Plan, float]:
    load_balancing()
    started = time.perf_counter()
    return questions.balanced(scenario, best).work(Control()), time.perf_counter() - started


def balanced_communes() -> Iterator[str]:
    """A commune's balanced plan, given its front, beside the reference plan."""
    for case in json.loads(_REFERENCE.read_text(encoding="utf-8")):
        scenario = Scenario(bundled_area(case["area"])).with_settings(budget=case["budget"])
        best = choose(scenario, whole_front(scenario, Control()))
        plan, seconds = _timed_balanced(scenario, best)
        yield (
            f"{case['area']}, {case['budget']:,}: {outcome_of(scenario, plan).flows.hardship:.6f} "
            f"against {case['hardship']:.6f}, {plan.status}, in {seconds:.2f} s"
        )


def balanced_region(options: argparse.Namespace) -> Iterator[str]:
    """A region's balanced plan beside the front's plan, each with its usual time."""
    scenario = Scenario(region_of(options.villages))
    whole_cost = scenario.assumptions.unit_cost * scenario.problem.total_need
    scenario = scenario.with_settings(budget=round(_SHARE_OF_THE_NEED * whole_cost, -5))
    solve = timed(scenario.problem, budget=scenario.budget)
    best = choose(scenario, solve.front)
    for plan, seconds in (best, solve.seconds), _timed_balanced(scenario, best):
        found = outcome_of(scenario, plan).measures
        yield (
            f"{plan.aim}, {scenario.budget:,.0f}, in {seconds:.0f} s: {len(plan.open)} centres, "
            f"{plan.uncovered:,.0f} uncovered, hardship {found.hardship:.3f}, mean walk "
            f"{found.mean_walk_km:.2f} km, {found.people_walking_far:,.0f} over 10 km, "
            f"worst share {found.worst_share:.0%}"
        )
