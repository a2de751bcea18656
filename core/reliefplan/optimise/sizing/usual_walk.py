"""The limit on walks that applies when nothing else sets the number of centres, and its price."""

from dataclasses import replace

from reliefplan.model import Limits, NoPlanError, Plan, Problem, Solving
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.registered.plans import registered_plan
from reliefplan.optimise.sizing.siting import USUAL_WALK_KM, Siting, has_usual_walk
from reliefplan.optimise.sizing.sized_plans import sized_plan
from reliefplan.optimise.sizing.stocks import affordable
from reliefplan.walks import walks_of

_CLEARLY_MORE = 0.02
"""The share of the whole need that dropping the limit must gain, to be worth a word."""


def far_villages(problem: Problem, limits: Limits) -> tuple[str, ...]:
    """Return the inhabited villages that no site can bring within the usual limit on walks."""
    if not has_usual_walk(limits):
        return ()
    siting = Siting.of(problem, limits)
    return tuple(problem.area.villages[k].id for k in siting.inhabited[~siting.is_limited])


def keeps_usual_walk(problem: Problem, limits: Limits, plan: Plan) -> bool:
    """Return whether the usual limit applies, and the plan keeps it for all but `far_villages`.

    Closing empty centres can break it, and so can a lack of room in a registered plan.
    """
    if not has_usual_walk(limits):
        return False
    siting, area = Siting.of(problem, limits), problem.area
    sites = area.site_indices(plan.open)
    if not siting.keeps_walk_limit(sites):
        return False
    if plan.register is None:
        return True
    km, far = walks_of(problem).to_sites(sites), set(far_villages(problem, limits))
    column = {area.sites[site].id: place for place, site in enumerate(sites)}
    return all(
        km[area.village_index[entry.village], column[entry.centre]] <= USUAL_WALK_KM
        for entry in plan.register
        if entry.village not in far
    )


def usual_walk_cost(
    problem: Problem,
    limits: Limits,
    budget: float | None,
    solving: Solving,
    plan: Plan,
    control: Control,
) -> Plan | None:
    """Return the plan that meets clearly more need without the usual limit on walks, if any.

    It is the plan for a `max_centres` of one less than this plan has.
    """
    fewer = len(plan.open) - 1
    if not has_usual_walk(limits) or fewer < max(1, len(limits.must_open)):
        return None
    enough = plan.uncovered - _CLEARLY_MORE * problem.total_need
    opening = problem.opening_cost[problem.area.site_indices(plan.open)].sum()
    stocks = [
        min(affordable(problem, limits, budget, each), problem.total_need) for each in (0, opening)
    ]
    if stocks[0] - stocks[1] < _CLEARLY_MORE * problem.total_need:
        return None
    limits = replace(limits, max_centres=fewer)
    solve = sized_plan if plan.register is None else registered_plan
    try:
        rival = solve(problem, limits, budget, solving, control)
    except NoPlanError:
        return None
    return rival if rival.uncovered <= enough else None
