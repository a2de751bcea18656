"""A scenario's front: from the cache if it is there, and else solved."""

import numpy as np

from reliefplan.language import _
from reliefplan.model import Front, NoPlanError, Scenario
from reliefplan.model.limits import check_limits
from reliefplan.optimise import find_front, is_for_search, merged
from reliefplan.optimise.control import Control
from reliefplan.storage.cache_keys import budget_key, front_key
from reliefplan.storage.front_cache import look_up, store

_FIRST_ANSWER_SECONDS = 1.5


def whole_front(scenario: Scenario, control: Control) -> Front:
    """Return the front without the cap on uncovered need, solving only if none is stored."""
    if (front := stored_front(scenario)) is not None:
        return front
    front = _solved(scenario, control)
    _store(front_key(scenario), front, control)
    return front


def front_for_budget(scenario: Scenario, control: Control, known: Front | None = None) -> Front:
    """Return a front whose effort went to the scenario's budget.

    It is the whole front if that is stored, or a proof is worth a try, or the planner chose a
    method other than the search. It is nowhere worse than `known`, a front of the same settings.
    """
    problem, limits, solving = scenario.problem, scenario.limits, scenario.solving
    front = stored_for_budget(scenario)
    if front is None and (scenario.budget is None or not is_for_search(problem, limits, solving)):
        front = whole_front(scenario, control)
    if front is None:
        front = _solved(scenario, control, budget=scenario.budget, known=known)
        front = front if known is None else merged(front, known)
        _store(budget_key(scenario), front, control)
        return front
    return front if known is None else merged(front, known)


def stock_as_budget(scenario: Scenario) -> Scenario:
    """Without a budget, let the stock pick a plan from the whole front, and not cut it short.

    Raises as `stored_front` does, so that a refusal names the stock and not a budget.
    """
    if scenario.budget is not None or not scenario.problem.cost_follows_capacity:
        return scenario
    check_limits(scenario.problem, scenario.limits, scenario.tonnes_per_unit)
    budget = scenario.spending_limit if scenario.has_amount else None
    return scenario.with_settings(budget=budget, max_total_capacity=None)


def first_answer(scenario: Scenario, control: Control) -> Front:
    """Return a quick front that is good at every budget, and best at the scenario's."""
    seconds = min(_FIRST_ANSWER_SECONDS, scenario.solving.time_limit or np.inf)
    quick = scenario.with_settings(method="search", time_limit=seconds)
    return _solved(quick, control, budget=scenario.budget)


def _solved(
    scenario: Scenario, control: Control, budget: float | None = None, known: Front | None = None
) -> Front:
    problem, limits = scenario.problem, scenario.limits
    front = find_front(problem, limits, scenario.solving, control, budget=budget, known=known)
    if (
        front.uncovered[-1] >= problem.total_need > 0
        and front.status == "proven"
        and not limits.must_open
    ):
        raise NoPlanError(
            _(
                "No plan meets any need: each site that the limits allow has no capacity, or "
                "nobody within reach. Check the capacities, the distances and the longest walk."
            )
        )
    return front


def _store(key: str, front: Front, control: Control) -> None:
    # A solve that was cut short is not what these settings give, so it must not stand for them.
    if front.status == "proven" or not control.stopped:
        store(key, front)


def stored_for_budget(scenario: Scenario) -> Front | None:
    """Return what `front_for_budget` would, if that needs no solve. Raises like `stored_front`."""
    whole, at_budget = stored_front(scenario), look_up(scenario, budget_key(scenario))
    if whole is None or at_budget is None:
        return whole or at_budget
    return merged(at_budget, whole)


def stored_front(scenario: Scenario) -> Front | None:
    """Return the front if it is at hand. Raises if the limits clash or allow no plan."""
    check_limits(scenario.problem, scenario.limits, scenario.tonnes_per_unit)
    for variant in scenario, scenario.with_defaults("time_limit", "max_evaluations", "seed"):
        front = look_up(variant)
        if front is not None and (variant is scenario or front.status == "proven"):
            return front
    return _selected_by_stock(scenario)


def front_at_hand(scenario: Scenario) -> Front | None:
    """Return the front if it is stored, and None too if the limits allow no plan."""
    try:
        return stored_front(scenario)
    except NoPlanError:
        return None


def _selected_by_stock(scenario: Scenario) -> Front | None:
    """While cost is proportional to capacity, a cap on stock is only a cap on cost."""
    problem, stock = scenario.problem, scenario.limits.max_total_capacity
    unit_cost = scenario.assumptions.unit_cost
    if stock is None or not problem.cost_follows_capacity:
        return None
    uncapped = stored_front(scenario.with_settings(max_total_capacity=None))
    if uncapped is None or uncapped.status != "proven" or uncapped.index_for(unit_cost * stock) < 0:
        return None
    return uncapped.costing_at_most(unit_cost * stock)
