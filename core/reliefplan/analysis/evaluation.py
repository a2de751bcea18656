"""One plan in a scenario: its flows and what they mean for people."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from reliefplan.analysis.measures import FAR_KM, Outcome, measure
from reliefplan.behaviour import place_people
from reliefplan.language import _
from reliefplan.model import Flows, Front, InputError, PinnedPlan, Plan, Scenario
from reliefplan.model.limits import ceiling, check_capacities, leaves_at_most
from reliefplan.model.values import checked_stocks, id_tuple
from reliefplan.optimise import capacity_bound
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import stocks_for
from reliefplan.walks import walks_of

FindFront = Callable[[Scenario, Control], Front]
"""Gives a scenario's whole front. Callers pass one in, since the cache is in a higher layer."""


def evaluate(
    scenario: Scenario, open: Iterable[str], *, stocks: Sequence[float] | None = None
) -> Flows:
    """Return where people go under a plan, whatever the limits.

    Args:
        scenario: The area and the assumptions. With the aim "sized", each centre gets the stock
            for the people nearest to it, as far as the budget goes.
        open: The ids of the centres.
        stocks: The units of supply at each of them, in the same order, in place of their
            capacities or of the stocks that the aim would give.

    Raises:
        InputError: If an id is unknown, or a centre has neither a stock nor a capacity.

    >>> flows = evaluate(load("mbayene"), ["2", "3", "8"])
    >>> flows.cost, flows.uncovered
    (45480.0, 154.0)
    >>> evaluate(load("mbayene"), ["8"], stocks=[500]).cost
    10000.0
    """
    ids, problem = id_tuple(open), scenario.problem
    sites = scenario.area.site_indices(ids)
    if stocks is not None:
        problem = problem.with_stocks(dict(zip(ids, checked_stocks(ids, stocks), strict=True)))
    elif scenario.is_sized:
        problem = problem.with_stocks(stocks_for(problem, scenario.limits, scenario.budget, sites))
    else:
        check_capacities(set(ids).intersection(scenario.area.sites_without_capacity))
    return place_people(problem, sites, scenario.solving)


def with_given_capacities(scenario: Scenario) -> Scenario:
    """Return the scenario in which sites hold their own capacities, as on the front."""
    return scenario.with_settings(aim="need") if scenario.is_sized else scenario


def flows_of(scenario: Scenario, plan: Plan | PinnedPlan) -> Flows:
    """Return the flows of a plan as it was made, whatever the scenario's aim is now."""
    return evaluate(with_given_capacities(scenario), plan.open, stocks=plan.stocks)


def no_plan(scenario: Scenario) -> Flows:
    """Return the flows with no centre open, for a map of the places alone."""
    problem = scenario.problem.with_stocks({}) if scenario.is_sized else scenario.problem
    no_places, no_amounts = np.empty(0, np.int64), np.empty(0)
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
    )
    return Outcome(scenario, plan, flows, measure(flows, far_km=far_km))


def outcome_as_made(scenario: Scenario, plan: Plan | PinnedPlan, far_km: float = FAR_KM) -> Outcome:
    """Score a plan that was made under other settings, with its sites and stocks held."""
    return picked_outcome(scenario, flows_of(scenario, plan), far_km=far_km)
