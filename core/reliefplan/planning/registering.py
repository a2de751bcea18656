"""Registered plans for a scenario, whose days for the distribution limit a centre's people."""

import contextlib
import itertools
import math
from dataclasses import replace

from reliefplan.analysis.calendars import MOST_DAYS
from reliefplan.analysis.evaluation import flows_of
from reliefplan.model import Limits, NoPlanError, PinnedPlan, Plan, Scenario
from reliefplan.model.register import Register
from reliefplan.model.values import Floats
from reliefplan.optimise import sizing
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import Change, WithoutCentre
from reliefplan.optimise.sizing.registered.shares import Shares
from reliefplan.optimise.sizing.time_limit import USUAL_SECONDS
from reliefplan.planning.days_allowed import tightened, with_gaps_filled

_SHARE_OF_TIME_AGAIN = 0.15
"""Of the time limit, for each further solve with less room."""
_MORE_DAYS_TRIED = 2
_SECONDS_FOR_A_TRY = 3.0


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
    given = scenario.problem, limits_of(scenario), scenario.budget
    first = sizing.registered_plan(
        *given, scenario.solving, control, tonnes_per_unit=scenario.tonnes_per_unit
    )
    seconds = _SHARE_OF_TIME_AGAIN * (scenario.solving.time_limit or USUAL_SECONDS)
    again = replace(scenario.solving, time_limit=max(seconds, 0.001)), control.stage(1, 1)
    plan = tightened(
        scenario, first, lambda room: sizing.registered_plan(*given, *again, room=room)
    )
    if plan is first:
        return first
    filled = with_gaps_filled(scenario, Shares(*given), plan)
    flows = flows_of(scenario, filled)
    # The tighter room is no limit of the planner's, so nothing that was proven under it holds.
    return replace(
        plan,
        open=filled.open,
        stocks=filled.stocks,
        register=filled.register,
        cost=flows.cost,
        uncovered=flows.uncovered,
        lower_bound=min(first.lower_bound, flows.uncovered),
        status="approximate",
        walk_gap=None,
    )


def registered_at(
    scenario: Scenario, open: tuple[str, ...], control: Control, earlier: Register | None = None
) -> PinnedPlan:
    """Return the stocks and the best register found for the planner's own sites.

    With an `earlier` register, a village keeps its centre wherever there is room.
    """
    sites = scenario.area.site_indices(open)
    if not len(sites):
        return PinnedPlan("", (), (), ())
    given = scenario.problem, limits_of(scenario), scenario.budget

    def solve(room: Floats | None) -> PinnedPlan:
        stocks, register = sizing.register_at(*given, sites, control, room=room, earlier=earlier)
        return PinnedPlan("", tuple(stocks), tuple(stocks.values()), register)

    first = solve(None)
    plan = tightened(scenario, first, solve)
    return first if plan is first else with_gaps_filled(scenario, Shares(*given), plan)


def unserved(scenario: Scenario, plan: Plan) -> tuple[WithoutCentre, ...]:
    """Return who has no centre, why, and what would serve them."""
    known = scenario.area.village_index
    found = sizing.without_centre(
        scenario.problem,
        limits_of(scenario),
        scenario.budget,
        scenario.area.site_indices(plan.open),
        tuple(entry for entry in plan.register or () if entry.village in known),
        are_sites_fixed=plan.status == "evaluated",
    )
    crowded_out = [each for each in found if each.cause == "no room"]
    if scenario.limits.max_days is None or not crowded_out:
        return found
    changes = _cure_that_fits_the_days(scenario, plan, crowded_out)
    if changes == crowded_out[0].changes:
        return found
    return tuple(
        replace(each, changes=changes, is_smallest=False) if each.cause == "no room" else each
        for each in found
    )


def _cure_that_fits_the_days(
    scenario: Scenario, plan: Plan, crowded_out: list[WithoutCentre]
) -> tuple[Change, ...]:
    """The solver's cure counts people, not whole villages a day. So try it, and then more days."""
    changes, per_day = crowded_out[0].changes, scenario.delivery.people_per_day
    if any(each.site is not None for each in changes):
        return changes
    villages = [scenario.area.village_index[each.village] for each in crowded_out]
    others = {each.setting: each.value for each in changes}
    people = others.pop("max_centre_people", 0)
    days = max(scenario.limits.max_days or 0, math.ceil(people / per_day))
    for more in range(days, min(days + _MORE_DAYS_TRIED, MOST_DAYS) + 1):
        if more > days:
            people = more * per_day
            changes = (
                *itertools.starmap(Change, others.items()),
                Change("max_centre_people", people),
            )
        most = scenario.limits.max_centre_people
        tried = scenario.with_settings(
            **others,
            max_days=more,
            max_centre_people=most and max(most, math.ceil(people)),
            time_limit=_SECONDS_FOR_A_TRY,
        )
        if tried.limits == scenario.limits and not others:
            continue
        with contextlib.suppress(NoPlanError):
            rival: Plan | PinnedPlan = (
                registered_at(tried, plan.open, Control().within(_SECONDS_FOR_A_TRY))
                if plan.status == "evaluated"
                else registered_plan(tried, Control())
            )
            if not flows_of(tried, rival).at_home[villages].any():
                return changes
    return ()
