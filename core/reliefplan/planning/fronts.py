"""A scenario's front: from the cache if it is there, and else solved."""

import numpy as np

from reliefplan.model import Front, NoPlanError, Scenario
from reliefplan.model.limits import check_limits
from reliefplan.optimise import find_front
from reliefplan.optimise.control import Control
from reliefplan.storage.front_cache import look_up, remember, write_to_cache
from reliefplan.storage.front_file import (
    front_key,
    with_default_effort,
)


def whole_front(scenario: Scenario, control: Control) -> Front:
    """Return the front without the cap on uncovered need, solving only if none is stored."""
    if (front := stored_front(scenario)) is not None:
        return front
    front = find_front(scenario.problem, scenario.limits, scenario.solving, control)
    # A solve that was cut short is not what these settings give, so it must not stand for them.
    if front.status == "proven" or not control.stopped:
        key = front_key(scenario)
        remember(key, front)
        write_to_cache(key, front)
    return front


def stored_front(scenario: Scenario) -> Front | None:
    """Return the front if it is at hand. Raises if the limits clash or allow no plan."""
    check_limits(scenario.problem, scenario.limits)
    for variant in scenario, with_default_effort(scenario):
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
    if (
        stock is None
        or not unit_cost
        or not np.array_equal(problem.cost, unit_cost * problem.capacity)
    ):
        return None
    uncapped = stored_front(scenario.with_settings(max_total_capacity=None))
    if uncapped is None or uncapped.index_for(unit_cost * stock) < 0:
        return None
    return uncapped.costing_at_most(unit_cost * stock)
