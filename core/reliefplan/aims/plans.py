"""The plan for a scenario's aim, or for the sites that the planner picked."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import replace

from reliefplan import aims
from reliefplan.aims import kept_centres
from reliefplan.analysis.evaluation import (
    choose,
    flows_of,
    outcome_of,
    picked_outcome,
)
from reliefplan.analysis.measures import Outcome
from reliefplan.model import Flows, Front, PinnedPlan, Plan, Scenario
from reliefplan.model.register import Registration
from reliefplan.model.values import id_tuple
from reliefplan.optimise.control import Control
from reliefplan.planning.fronts import front_at_hand, front_for_budget, stored_for_budget

_SHORTEST_TIME_LIMIT = 0.001


def evaluate(
    scenario: Scenario,
    open: Iterable[str],
    *,
    stocks: Sequence[float] | None = None,
    register: Iterable[Registration] | None = None,
) -> Flows:
    """Return where people go under a plan, whatever the limits.

    Args:
        scenario: The area and the assumptions. With the aim "sized", each centre gets the stock
            for the people nearest to it, or registered at it, as far as the budget goes.
        open: The ids of the centres.
        stocks: The units of supply at each of them, in the same order, in place of their
            capacities or of the stocks that the aim would give.
        register: Who goes to which centre, in place of people's own choice or of the register
            that the aim would give.

    Raises:
        InputError: If an id is unknown, or a centre has neither a stock nor a capacity.

    >>> flows = evaluate(load("mbayene"), ["2", "3", "8"])
    >>> flows.cost, flows.uncovered
    (45480.0, 154.0)
    >>> evaluate(load("mbayene"), ["8"], stocks=[500]).cost
    10000.0
    """
    return flows_of(scenario, completed(scenario, picked_plan(open, stocks, register)))


def picked_plan(
    open: Iterable[str],
    stocks: Sequence[float] | None = None,
    register: Iterable[Registration] | None = None,
) -> PinnedPlan:
    return PinnedPlan(
        "",
        id_tuple(open),
        None if stocks is None else tuple(stocks),
        None if register is None else tuple(register),
    )


def completed(scenario: Scenario, picked: PinnedPlan) -> PinnedPlan:
    """Give a picked plan the stocks and the register that the aim calls for, if it lacks them."""
    if picked.stocks is not None and picked.register is not None:
        return picked
    usual = aims.aim_of(scenario).stocked(scenario, picked.open)
    register = usual.register if picked.register is None else picked.register
    return replace(usual if picked.stocks is None else picked, register=register)


def plan_for_aim(scenario: Scenario, front: Front | None, control: Control) -> Plan:
    """Return the plan, from this front if one is given. Raises NoPlanError or InputError."""
    return _solved(scenario, front, control)[0]


def _solved(scenario: Scenario, front: Front | None, control: Control) -> tuple[Plan, Front | None]:
    if (keeping := kept_centres.question(scenario)) is not None:
        return keeping.answer(control), front
    aim, from_front, started = aims.aim_of(scenario), None, time.monotonic()
    if aim.has_front:
        if front is None:
            share = aim.share_of_time_for_front
            front = stored_for_budget(scenario) or front_for_budget(
                _with_time(scenario, share=share), control.stage(0, share)
            )
            control = control.stage(share, 1)
        from_front = choose(scenario, front)
    if (question := aim.solver(scenario, from_front)) is not None:
        if aim.has_front:  # it works in the time that the front left, but keeps its own key
            rest = _with_time(scenario, spent=time.monotonic() - started)
            question = replace(question, work=(aim.solver(rest, from_front) or question).work)
        return question.answer(control), front
    assert from_front is not None
    return from_front, front


def _with_time(scenario: Scenario, *, share: float = 1.0, spent: float = 0.0) -> Scenario:
    """Return the scenario with a share of its time limit, less the seconds already spent."""
    if (limit := scenario.solving.time_limit) is None:
        return scenario
    return scenario.with_settings(time_limit=max(share * limit - spent, _SHORTEST_TIME_LIMIT))


def shown_outcome(
    scenario: Scenario, picked: PinnedPlan | None, control: Control
) -> tuple[Outcome, Front | None]:
    """Return the picked plan, or without one the aim's, with the front if there is one at hand."""
    if picked is None:
        plan, front = _solved(scenario, None, control)
        return outcome_of(scenario, plan), front
    picked = completed(scenario, picked)
    has_front = aims.aim_behind(picked).has_front and not scenario.area.sites_without_capacity
    front = front_at_hand(scenario) if has_front else None
    return picked_outcome(scenario, flows_of(scenario, picked), front), front
