"""The plan for a scenario's aim and budget, and all that an export of it draws on."""

from collections.abc import Iterable, Sequence

from reliefplan.analysis.evaluation import (
    choose,
    evaluate,
    outcome_of,
    picked_outcome,
    required_budget,
)
from reliefplan.analysis.measures import Outcome
from reliefplan.model import Front, Plan, Scenario
from reliefplan.optimise.control import Control
from reliefplan.planning import questions
from reliefplan.planning.fronts import front_at_hand, front_for_budget


def plan_for_aim(scenario: Scenario, front: Front | None, control: Control) -> Plan:
    """Return the plan, from this front if one is given. Raises NoPlanError or InputError."""
    if scenario.is_sized:
        return questions.sized(scenario).answer(control)
    if front is None:
        front, control = _front_first(scenario, control)
    best = choose(scenario, front)
    return (
        best if scenario.goal.aim == "need" else questions.balanced(scenario, best).answer(control)
    )


def _front_first(scenario: Scenario, control: Control) -> tuple[Front, Control]:
    """Return the front, and the control for the rest of the work."""
    required_budget(scenario)
    share = 1.0 if scenario.goal.aim == "need" else 0.5
    return front_for_budget(scenario, control.stage(0, share)), control.stage(share, 1)


def shown_outcome(
    scenario: Scenario,
    picked: Iterable[str] | None,
    stocks: Sequence[float] | None,
    control: Control,
) -> tuple[Outcome, Front | None]:
    """Return the picked plan, or without one the aim's, with the front if there is one at hand."""
    front = None
    if picked is not None:
        flows = evaluate(scenario, picked, stocks=stocks)
        if flows.problem.stocks is None and not scenario.area.sites_without_capacity:
            front = front_at_hand(scenario)
        return picked_outcome(scenario, flows, front), front
    if not scenario.is_sized:
        front, control = _front_first(scenario, control)
    return outcome_of(scenario, plan_for_aim(scenario, front, control)), front


def balanced_rival(outcome: Outcome, control: Control) -> Outcome | None:
    """Return the balanced plan, if this is the front's plan and so might be bettered by it."""
    plan, scenario = outcome.plan, outcome.scenario
    if plan.aim != "need" or plan.status == "evaluated":
        return None
    balanced = questions.balanced(scenario, plan).answer(control)
    return outcome_of(scenario, balanced, outcome.measures.far_km)
