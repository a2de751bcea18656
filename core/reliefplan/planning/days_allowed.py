"""Making a register fit the days allowed, although whole villages do not fill a day exactly."""

import itertools
from collections import defaultdict
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from reliefplan.analysis.calendars import days_needed, places_taken
from reliefplan.analysis.day_packing import fullest_days
from reliefplan.model import PinnedPlan, Plan, Scenario
from reliefplan.model.register import Register, Registration
from reliefplan.model.values import Floats
from reliefplan.optimise.sizing.registered.own_sites import rules_for
from reliefplan.optimise.sizing.registered.shares import Shares
from reliefplan.walks import walks_of

Solved = TypeVar("Solved", Plan, PinnedPlan)

_GENTLE_ROUNDS = 2


def tightened(scenario: Scenario, first: Solved, solve: Callable[[Floats], Solved]) -> Solved:
    """Return `first` if it fits the days. Else give late centres less room until a plan does.

    The room of a late centre always falls below its people, so this comes to an end.
    """
    room, plan = np.full(len(scenario.area.sites), np.inf), first
    for done in itertools.count():
        if not (late := late_centres(scenario, plan.register or ())):
            break
        for site, people in late.items():
            fitting = _people_in_time(scenario, people)
            # Other villages may pack better than these, so at first go only half way.
            less = (fitting + sum(people)) / 2 if done < _GENTLE_ROUNDS else fitting
            room[site] = min(np.floor(less), np.ceil(sum(people)) - 1)
        if done >= _GENTLE_ROUNDS:  # or the same villages would go to each site next door in turn
            is_unused = np.isinf(room)
            is_unused[scenario.area.site_indices(plan.open)] = False
            room[is_unused] = room[list(late)].max()
        plan = solve(room.copy())
    return plan


def late_centres(scenario: Scenario, register: Register) -> dict[int, list[float]]:
    """Return the sites that take too many days, each with the people of its villages."""
    if (most := scenario.limits.max_days) is None:
        return {}
    return {
        site: people
        for site, people in _by_site(scenario, register).items()
        if days_needed(people, scenario.delivery.people_per_day) > most
    }


def _by_site(scenario: Scenario, register: Register) -> dict[int, list[float]]:
    people = defaultdict(list)
    for entry in register:
        people[scenario.area.site_index[entry.centre]].append(entry.people)
    return people


def _people_in_time(scenario: Scenario, people: list[float]) -> float:
    """Return how many of these people the fullest days hold."""
    per_day, most = scenario.delivery.people_per_day, scenario.limits.max_days or 0
    sizes = places_taken(people)
    whole = [size for size in sizes if size <= per_day]
    loads = sorted(sum(whole[at] for at in day) for day in fullest_days(whole, per_day))
    return min(sum(loads[-most:]) + sum(sizes) - sum(whole), most * per_day, sum(people))


def with_gaps_filled(scenario: Scenario, shares: Shares, plan: Plan | PinnedPlan) -> PinnedPlan:
    """Register villages that the tighter room left out, wherever they still fit the days."""
    area, sites = scenario.area, scenario.area.site_indices(plan.open)
    rules, register = rules_for(shares, sites), list(plan.register or ())
    people: dict[int, list[float]] = _by_site(scenario, tuple(register))
    left = scenario.problem.people.copy()
    for entry in register:
        left[area.village_index[entry.village]] = 0
    km, most = walks_of(scenario.problem).to_sites(sites), scenario.limits.max_days or 0
    for village in np.argsort(-left, kind="stable")[: np.count_nonzero(left)]:
        near = np.argsort(km[village], kind="stable")[: (km[village] <= rules.radius_km).sum()]
        for site in sites[near].tolist():
            more = [*people[site], float(left[village])]
            has_room = sum(more) <= rules.room[site]
            if has_room and days_needed(more, scenario.delivery.people_per_day) <= most:
                people[site] = more
                register.append(
                    Registration(area.villages[village].id, area.sites[site].id, more[-1])
                )
                break
    register.sort(key=lambda entry: area.village_index[entry.village])
    units = shares.units(sites, np.array([sum(people[site]) for site in sites.tolist()], float))
    ids = tuple(area.sites[site].id for site in sites)
    return PinnedPlan("", ids, tuple(units.tolist()), tuple(register))
