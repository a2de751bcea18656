"""The work behind the pages that takes a moment, each piece under its key."""

import functools

from reliefplan.analysis import comparison, thesis
from reliefplan.analysis.alternatives import find_balanced
from reliefplan.analysis.comparison import Comparison, GainCurve
from reliefplan.analysis.stress import Stress, stress_plan
from reliefplan.behaviour import FrankWolfeTrace, frank_wolfe_trace
from reliefplan.language import current_language
from reliefplan.model import Flows, Front, Plan, Scenario, Solving
from reliefplan.optimise import sizing
from reliefplan.optimise.sizing import WalkCurve
from reliefplan.planning.fronts import whole_front
from reliefplan.planning.remembered import Question, key_of
from reliefplan.storage.bundled import bundled_area

TRACED_STEPS = 500


def _edition(front: Front) -> tuple[int, float]:
    """Tell apart the fronts of one scenario that a search has improved in turn."""
    return len(front), round(float(front.uncovered.sum()), 3)


def balanced(scenario: Scenario, best: Plan) -> Question[Plan]:
    brief = scenario.budget, scenario.goal.tolerance, scenario.limits.max_uncovered
    key = key_of("balanced", scenario, *brief, best.open, round(best.gap, 6))
    return Question(key, Plan, functools.partial(find_balanced, scenario, best))


def sized(scenario: Scenario) -> Question[Plan]:
    given = scenario.problem, scenario.limits, scenario.budget, scenario.solving
    key = key_of("sized", scenario, scenario.limits, scenario.budget)
    return Question(key, Plan, functools.partial(sizing.sized_plan, *given))


def walk_curve(scenario: Scenario) -> Question[WalkCurve]:
    scenario = scenario.with_settings(max_centres=None, max_total_capacity=None, max_uncovered=None)
    given = scenario.problem, scenario.limits, scenario.solving
    key = key_of("walks", scenario, scenario.limits)
    return Question(key, WalkCurve, functools.partial(sizing.walk_curve, *given))


def compared_plans(scenario: Scenario, equilibrium: Front, nearest: Front) -> Question[Comparison]:
    brief = scenario.budget, scenario.limits.max_uncovered
    key = key_of("comparison", scenario, *brief, _edition(equilibrium), _edition(nearest))
    work = functools.partial(comparison.compare_plans, scenario, equilibrium, nearest)
    return Question(key, Comparison, work)


def gain_curve(scenario: Scenario, equilibrium: Front, nearest: Front) -> Question[GainCurve]:
    key = key_of("gain", scenario, _edition(equilibrium), _edition(nearest))
    work = functools.partial(comparison.gain_curve, scenario, equilibrium, nearest)
    return Question(key, GainCurve, work)


def stress(
    scenario: Scenario, flows: Flows, error: float, draws: int, seed: int
) -> Question[Stress]:
    key = key_of(
        "stress", scenario, flows.open, flows.problem.stocks, round(error, 12), draws, seed
    )
    work = functools.partial(stress_plan, flows, scenario.solving, error, draws, seed)
    return Question(key, Stress, work)


def trace(scenario: Scenario, flows: Flows) -> Question[FrankWolfeTrace]:
    key = key_of("trace", scenario, flows.open, flows.problem.stocks)
    given = flows.problem, flows.open_sites, Solving(steps=TRACED_STEPS)
    return Question(key, FrankWolfeTrace, lambda _control: frank_wolfe_trace(*given))


def stopping_rules() -> Question[tuple[thesis.RuleEffect, ...]]:
    mbayene = Scenario(bundled_area("mbayene"))
    return Question(
        key_of("rules", mbayene, current_language()),
        tuple[thesis.RuleEffect, ...],
        lambda control: tuple(thesis.rule_effects(mbayene, whole_front, control)),
    )


def thesis_figures() -> Question[tuple[thesis.Figure, ...]]:
    mbayene = Scenario(bundled_area("mbayene"))
    return Question(
        key_of("thesis", mbayene, current_language()),
        tuple[thesis.Figure, ...],
        lambda control: (
            *thesis.headline_figures(mbayene, whole_front, control),
            *thesis.stopping_figures(mbayene),
        ),
    )
