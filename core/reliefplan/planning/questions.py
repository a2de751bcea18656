"""The work behind the pages that takes a moment, each piece under its key."""

import functools
from collections.abc import Callable, Iterable
from typing import Any

from reliefplan.analysis import comparison, thesis
from reliefplan.analysis.alternatives import find_balanced
from reliefplan.analysis.comparison import Comparison, GainCurve
from reliefplan.analysis.population_change import districts_of
from reliefplan.analysis.stress import Stress, stress_plan
from reliefplan.behaviour import FrankWolfeTrace, frank_wolfe_trace
from reliefplan.language import current_language
from reliefplan.model import Flows, Front, PinnedPlan, Plan, Scenario, Solving
from reliefplan.model.scenario import SETTINGS
from reliefplan.optimise import sizing
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import WalkCurve, WithoutCentre
from reliefplan.planning import registering
from reliefplan.planning.fronts import whole_front
from reliefplan.planning.remembered import Question
from reliefplan.storage.bundled import bundled_area
from reliefplan.storage.cache_keys import answer_key

TRACED_STEPS = 500

_WHICH_AIM = "aim", "registered"
_GOAL = *_WHICH_AIM, "tolerance"
_CHOICE_OF_PLAN = [name for name, each in SETTINGS.items() if each.changes == "plans"]


def _edition(front: Front) -> tuple[int, float]:
    """Tell apart the fronts of one scenario that a search has improved in turn."""
    return len(front), round(float(front.uncovered.sum()), 3)


def _question(
    name: str,
    kind: Any,
    work: Callable[[Scenario, Control], Any],
    scenario: Scenario,
    *details: Any,
    ignoring: Iterable[str] = (),
) -> Question[Any]:
    """Ask about a scenario. Every setting is in the key, but for those that the work ignores.

    The work is given their defaults, so it cannot depend on them by mistake.
    """
    scenario = scenario.with_defaults(*ignoring)
    return Question(answer_key(name, scenario, *details), kind, functools.partial(work, scenario))


def _as_made(flows: Flows) -> tuple[Any, ...]:
    """Tell apart all plans, whichever aim they came from."""
    return flows.open, flows.problem.stocks, flows.register


def balanced(scenario: Scenario, best: Plan) -> Question[Plan]:
    def work(scenario: Scenario, control: Control) -> Plan:
        return find_balanced(scenario, best, control)

    details = best.open, round(best.gap, 6)
    return _question("balanced", Plan, work, scenario, *details, ignoring=_WHICH_AIM)


def sized(scenario: Scenario) -> Question[Plan]:
    def work(scenario: Scenario, control: Control) -> Plan:
        given = scenario.problem, scenario.limits, scenario.budget, scenario.solving
        return sizing.sized_plan(*given, control, tonnes_per_unit=scenario.tonnes_per_unit)

    return _question("sized", Plan, work, scenario, ignoring=_GOAL)


def registered(scenario: Scenario) -> Question[Plan]:
    return _question("registered", Plan, registering.registered_plan, scenario, ignoring=_GOAL)


def registered_at(scenario: Scenario, open: tuple[str, ...]) -> Question[PinnedPlan]:
    def work(scenario: Scenario, control: Control) -> PinnedPlan:
        return registering.registered_at(scenario, open, control)

    return _question("register", PinnedPlan, work, scenario, sorted(open), ignoring=_GOAL)


def unserved(scenario: Scenario, plan: Plan) -> Question[tuple[WithoutCentre, ...]]:
    def work(scenario: Scenario, _control: Control) -> tuple[WithoutCentre, ...]:
        return registering.unserved(scenario, plan)

    return _question("unserved", tuple[WithoutCentre, ...], work, scenario, plan, ignoring=_GOAL)


def without_usual_walk(scenario: Scenario, plan: Plan) -> Question[tuple[Plan, ...]]:
    """Ask for the plan that meets clearly more need with longer walks. There is one or none."""

    def work(scenario: Scenario, control: Control) -> tuple[Plan, ...]:
        given = scenario.problem, registering.limits_of(scenario), scenario.budget, scenario.solving
        rival = sizing.usual_walk_cost(*given, plan, control)
        return () if rival is None else (rival,)

    return _question("longer-walks", tuple[Plan, ...], work, scenario, plan, ignoring=_GOAL)


def walk_curve(scenario: Scenario) -> Question[WalkCurve]:
    def work(scenario: Scenario, control: Control) -> WalkCurve:
        return sizing.walk_curve(scenario.problem, scenario.limits, scenario.solving, control)

    amounts = "budget", "unit_cost", "fixed_cost", "max_total_capacity", "max_uncovered"
    room = "max_centres", "max_centre_people", "max_days", "people_per_day"
    return _question("walks", WalkCurve, work, scenario, ignoring=(*_GOAL, *amounts, *room))


def compared_plans(scenario: Scenario, equilibrium: Front, nearest: Front) -> Question[Comparison]:
    def work(scenario: Scenario, control: Control) -> Comparison:
        return comparison.compare_plans(scenario, equilibrium, nearest, control)

    editions = _edition(equilibrium), _edition(nearest)
    return _question("comparison", Comparison, work, scenario, *editions, ignoring=_GOAL)


def gain_curve(scenario: Scenario, equilibrium: Front, nearest: Front) -> Question[GainCurve]:
    def work(scenario: Scenario, control: Control) -> GainCurve:
        return comparison.gain_curve(scenario, equilibrium, nearest, control)

    editions = _edition(equilibrium), _edition(nearest)
    return _question("gain", GainCurve, work, scenario, *editions, ignoring=_CHOICE_OF_PLAN)


def stress(
    scenario: Scenario, flows: Flows, error: float, draws: int, seed: int, drift: str = "even"
) -> Question[Stress]:
    def work(scenario: Scenario, control: Control) -> Stress:
        return stress_plan(flows, scenario.solving, error, draws, seed, control, drift)

    pattern = round(error, 12) if drift == "even" else districts_of(scenario.area)
    details = _as_made(flows), drift, pattern, draws, seed
    return _question("stress", Stress, work, scenario, *details, ignoring=_CHOICE_OF_PLAN)


def trace(scenario: Scenario, flows: Flows) -> Question[FrankWolfeTrace]:
    def work(_scenario: Scenario, _control: Control) -> FrankWolfeTrace:
        return frank_wolfe_trace(flows.problem, flows.open_sites, Solving(steps=TRACED_STEPS))

    plan = _as_made(flows)
    return _question("trace", FrankWolfeTrace, work, scenario, plan, ignoring=_CHOICE_OF_PLAN)


def stopping_rules() -> Question[tuple[thesis.RuleEffect, ...]]:
    def work(mbayene: Scenario, control: Control) -> tuple[thesis.RuleEffect, ...]:
        return tuple(thesis.rule_effects(mbayene, whole_front, control))

    kind, mbayene = tuple[thesis.RuleEffect, ...], Scenario(bundled_area("mbayene"))
    return _question("rules", kind, work, mbayene, current_language())


def thesis_figures() -> Question[tuple[thesis.Figure, ...]]:
    def work(mbayene: Scenario, control: Control) -> tuple[thesis.Figure, ...]:
        headlines = thesis.headline_figures(mbayene, whole_front, control)
        return (*headlines, *thesis.stopping_figures(mbayene))

    kind, mbayene = tuple[thesis.Figure, ...], Scenario(bundled_area("mbayene"))
    return _question("thesis", kind, work, mbayene, current_language())
