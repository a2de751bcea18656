"""One plan in a scenario: its flows and what they mean for people."""

from collections.abc import Callable, Iterable

import numpy as np

from reliefplan.analysis.measures import FAR_KM, Outcome, measure
from reliefplan.behaviour import place_people
from reliefplan.behaviour.following_register import follow_register
from reliefplan.model import Flows, Front, PinnedPlan, Plan, Scenario
from reliefplan.model.limits import ceiling, check_capacities, leaves_at_most
from reliefplan.model.values import id_tuple
from reliefplan.optimise import capacity_bound
from reliefplan.optimise.control import Control
from reliefplan.walks import walks_of

FindFront = Callable[[Scenario, Control], Front]
"""Gives a scenario's whole front. Callers pass one in, since the cache is in a higher layer."""


def flows_of(scenario: Scenario, plan: Plan | PinnedPlan) -> Flows:
    """Return the flows of a plan as it was made, whatever the scenario's aim is now."""
    problem, sites = scenario.problem, scenario.area.site_indices(plan.open)
    if plan.stocks is not None:
        problem = problem.with_stocks(dict(zip(plan.open, plan.stocks, strict=True)))
    else:
        check_capacities(set(plan.open).intersection(scenario.area.sites_without_capacity))
    if plan.register is not None:
        return follow_register(problem, sites, plan.register)
    return place_people(problem, sites, scenario.solving)


def flows_with_capacities(scenario: Scenario, open: Iterable[str]) -> Flows:
    """Return the flows when these sites hold their given capacities, as on the front."""
    return flows_of(scenario, PinnedPlan("", id_tuple(open)))


def no_plan(scenario: Scenario, *, with_capacities: bool) -> Flows:
    """Return the flows with no centre open, for a map of the places alone."""
    problem = scenario.problem if with_capacities else scenario.problem.with_stocks({})
    no_places, no_amounts = np.empty(0, np.int64), np.empty(0)
    places = no_places, no_places, no_places
    return Flows(problem, walks_of(problem), *places, no_amounts, no_amounts)


def choose(scenario: Scenario, front: Front) -> Plan:
    """Return the front's plan for the scenario's budget. Raises NoPlanError."""
    budget, most = scenario.spending_limit, scenario.limits.max_uncovered
    plan = front.for_budget(budget)
    if not leaves_at_most(plan.uncovered, most, scenario.problem.total_need):
        return front.leaving_at_most(most).for_budget(budget)  # raises, with what would fit
    return plan


def outcome_of(scenario: Scenario, plan: Plan, far_km: float = FAR_KM) -> Outcome:
    flows = flows_of(scenario, plan)
    return Outcome(scenario, plan, flows, measure(flows, far_km=far_km))


def picked_outcome(
    scenario: Scenario, flows: Flows, front: Front | None = None, far_km: float = FAR_KM
) -> Outcome:
    """Judge a plan that the planner picked. A front, if at hand, sharpens its bound."""
    budget, is_sized = max(flows.cost, scenario.budget or 0), flows.problem.stocks is not None
    if is_sized:
        unit_cost = scenario.assumptions.unit_cost
        affordable = budget / unit_cost if unit_cost else np.inf
        most_stock = min(affordable, ceiling(scenario.limits.max_total_capacity))
        bound = max(round(flows.problem.total_need - most_stock, 6), 0.0)
    elif front is None:
        bound = capacity_bound(scenario.problem, scenario.limits, budget)
    else:
        bound = front.lower_bound(budget)
    plan = Plan(
        open=flows.open,
        cost=flows.cost,
        uncovered=flows.uncovered,
        lower_bound=min(bound, flows.uncovered),
        status="evaluated",
        aim="sized" if is_sized else "need",
        stocks=tuple(flows.problem.capacity[flows.open_sites].tolist()) if is_sized else None,
        register=flows.register,
    )
    return Outcome(scenario, plan, flows, measure(flows, far_km=far_km))


def outcome_as_made(scenario: Scenario, plan: Plan | PinnedPlan, far_km: float = FAR_KM) -> Outcome:
    """Score a plan that was made under other settings, with its sites and stocks held."""
    return picked_outcome(scenario, flows_of(scenario, plan), far_km=far_km)
