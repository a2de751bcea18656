"""One plan in a scenario: its flows, and how it stands against the front."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from reliefplan.analysis.measures import FAR_KM, Outcome, measure
from reliefplan.behaviour import place_people
from reliefplan.language import _
from reliefplan.model import TOLERANCE, Flows, Front, InputError, Plan, Scenario, cost_ceiling
from reliefplan.model.limits import leaves_at_most
from reliefplan.optimise import capacity_bound
from reliefplan.optimise.control import Control
from reliefplan.walks import walks_of

FindFront = Callable[[Scenario, Control], Front]
"""Gives a scenario's whole front. Callers pass one in, since the cache is in a higher layer."""


def evaluate(scenario: Scenario, open: Iterable[str]) -> Flows:
    """Return where people go when the sites with these ids are open, whatever the limits.

    Raises InputError for an unknown id.
    """
    return place_people(scenario.problem, scenario.area.site_indices(open), scenario.solving)


def no_plan(scenario: Scenario) -> Flows:
    """Return the flows with no centre open, for a map of the places alone."""
    problem, no_places, no_amounts = scenario.problem, np.empty(0, np.int64), np.empty(0)
    places = no_places, no_places, no_places
    return Flows(problem, walks_of(problem), *places, no_amounts, no_amounts)


def required_budget(scenario: Scenario) -> float:
    if scenario.budget is None:
        raise InputError(_("This needs a budget. Set one and try again."))
    return scenario.budget


def choose(scenario: Scenario, front: Front) -> Plan:
    """Return the front's plan for the scenario's budget. Raises NoPlanError."""
    budget, most = required_budget(scenario), scenario.limits.max_uncovered
    plan = front.for_budget(budget)
    if not leaves_at_most(plan.uncovered, most):
        return front.leaving_at_most(most).for_budget(budget)  # raises, with what would fit
    return plan


def outcome_of(scenario: Scenario, plan: Plan, far_km: float = FAR_KM) -> Outcome:
    flows = evaluate(scenario, plan.open)
    return Outcome(scenario, plan, flows, measure(flows, far_km=far_km))


def picked_outcome(
    scenario: Scenario, open: Iterable[str], front: Front | None = None, far_km: float = FAR_KM
) -> Outcome:
    """Evaluate a plan that the planner picked. A front, if at hand, sharpens its bound."""
    flows = evaluate(scenario, open)
    budget = max(flows.cost, scenario.budget or 0)
    if front is None:
        bound = capacity_bound(scenario.problem, scenario.limits, budget)
    else:
        bound = front.lower_bound(budget)
    plan = Plan(
        open=flows.open,
        cost=flows.cost,
        uncovered=flows.uncovered,
        lower_bound=min(bound, flows.uncovered),
        status="evaluated",
    )
    return Outcome(scenario, plan, flows, measure(flows, far_km=far_km))


def shown_outcome(
    scenario: Scenario, picked: Iterable[str] | None, front: Front | None, far_km: float = FAR_KM
) -> Outcome:
    """Return the outcome of the picked sites, or without any, of the front's plan."""
    if picked is None and front is not None:
        return outcome_of(scenario, choose(scenario, front), far_km)
    return picked_outcome(scenario, picked or (), front, far_km)


@dataclass(frozen=True, kw_only=True)
class Standing:
    """A plan placed against the front."""

    same_money: Plan | None
    """The front's plan for the same cost, if one is that cheap."""
    extra_need_met: float
    """Units of need that `same_money` meets on top."""
    same_result: Plan | None
    """The front's cheapest plan that leaves no more uncovered, if there is one."""
    saving: float
    """What `same_result` costs less."""


def standing(front: Front, cost: float, uncovered: float) -> Standing:
    """Place a plan with this cost and uncovered need against a front."""
    same_money = front.for_budget(cost) if front.index_for(cost) >= 0 else None
    as_good = int((front.uncovered > uncovered + TOLERANCE).sum())
    same_result = front[as_good] if as_good < len(front) else None
    gain = uncovered - same_money.uncovered if same_money else 0.0
    cheaper = same_result is not None and cost_ceiling(same_result.cost) < cost
    return Standing(
        same_money=same_money,
        extra_need_met=gain if gain > TOLERANCE else 0.0,
        same_result=same_result,
        saving=cost - same_result.cost if same_result and cheaper else 0.0,
    )
