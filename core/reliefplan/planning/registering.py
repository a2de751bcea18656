"""Registered plans for a scenario, whose days for the distribution limit a centre's people."""

import math
from dataclasses import replace

from reliefplan.model import Limits, PinnedPlan, Plan, Scenario
from reliefplan.optimise import sizing
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import WithoutCentre


def limits_of(scenario: Scenario) -> Limits:
    """Return the limits, with the most people that a centre can serve in the days allowed."""
    limits = scenario.limits
    if limits.max_days is None:
        return limits
    in_time = limits.max_days * scenario.delivery.people_per_day
    return replace(
        limits, max_centre_people=int(min(in_time, limits.max_centre_people or math.inf))
    )


def registered_plan(scenario: Scenario, control: Control) -> Plan:
    given = scenario.problem, limits_of(scenario), scenario.budget, scenario.solving
    return sizing.registered_plan(*given, control)


def registered_at(scenario: Scenario, open: tuple[str, ...], control: Control) -> PinnedPlan:
    """Return the stocks and the best register found for the planner's own sites."""
    sites = scenario.area.site_indices(open)
    if not len(sites):
        return PinnedPlan("", (), (), ())
    given = scenario.problem, limits_of(scenario), scenario.budget
    stocks, register = sizing.register_at(*given, sites, control)
    return PinnedPlan("", tuple(stocks), tuple(stocks.values()), register)


def unserved(scenario: Scenario, plan: Plan) -> tuple[WithoutCentre, ...]:
    """Return who has no centre, why, and what would serve them."""
    known = scenario.area.village_index
    return sizing.without_centre(
        scenario.problem,
        limits_of(scenario),
        scenario.budget,
        scenario.area.site_indices(plan.open),
        tuple(entry for entry in plan.register or () if entry.village in known),
        are_sites_fixed=plan.status == "evaluated",
    )
