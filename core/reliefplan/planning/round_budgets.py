"""Round budgets to start from and to slide over."""

import math

import numpy as np

from reliefplan.model import Front, Scenario
from reliefplan.storage.bundled import bundled_key

_EXERCISE_BUDGETS = {"koul": 500_000, "koul-all": 500_000, "mbayene": 52_000}


def _cost_of_whole_need(scenario: Scenario, has_front: bool) -> float:
    """Estimate the cost of enough capacity, from the sites that give most for their cost."""
    problem = scenario.problem
    if not has_front:
        some_centres = min(scenario.limits.max_centres or 10, len(problem.opening_cost))
        stock = scenario.assumptions.unit_cost * problem.total_need
        return stock + some_centres * float(problem.opening_cost.mean())
    order = np.argsort(problem.cost / np.maximum(problem.capacity, 1e-9))
    capacities, costs = (np.cumsum([0, *each[order]]) for each in (problem.capacity, problem.cost))
    return float(np.interp(problem.total_need, capacities, costs))


def _round_up(value: float, step: float) -> float:
    return round(math.ceil(round(value / step, 9)) * step, 9)


def _step_for(value: float) -> float:
    """Return a round step that divides a value into 100 to 500 parts."""
    if value <= 0:
        return 1.0
    power = 10.0 ** (math.floor(math.log10(value)) - 2)
    return power if value / power <= 500 else 5 * power


def _next_round(value: float) -> float:
    """Return the next of 1, 2, 5, 10, 20…, so that a slider's end holds still as it is dragged."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(size * power for size in (1, 2, 5, 10) if size * power >= value)


def stock_range(need: float, stock: float) -> tuple[float, float]:
    """Return the top and the step of a slider for the stock."""
    return _round_range(need, stock)


def starting_budget(scenario: Scenario) -> float:
    """Return a bundled area's budget, near the knee, where the choice of sites matters most."""
    if (key := bundled_key(scenario.area)) in _EXERCISE_BUDGETS:
        return _EXERCISE_BUDGETS[key]
    cheapest = float(scenario.problem.cost.min())
    budget = max(0.95 * _cost_of_whole_need(scenario, has_front=True), cheapest)
    return _round_up(budget, _step_for(budget))


def slider_range(
    scenario: Scenario, front: Front | None, *, has_front: bool
) -> tuple[float, float]:
    """Return the slider's top and its step."""
    if not has_front:
        top = 1.2 * _cost_of_whole_need(scenario, has_front)
    elif front is not None and front.costs[-1] > 0:
        top = 1.02 * float(front.costs[-1])
    else:
        top = min(
            1.5 * _cost_of_whole_need(scenario, has_front), float(scenario.problem.cost.sum())
        )
    return _round_range(top, scenario.budget or 0)


def _round_range(top: float, value: float) -> tuple[float, float]:
    """Return a round value of at least `top` and `value`, and a step to slide up to it by."""
    step = _step_for(top)
    if value > _round_up(top, 10 * step):
        top = _next_round(value)
    step = _step_for(top)
    return max(step, _round_up(top, 10 * step)), step
