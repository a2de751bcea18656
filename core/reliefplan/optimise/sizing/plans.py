"""The sized plan for a budget: how many centres, where, and how much to each."""

import numpy as np

from reliefplan.behaviour import place_people
from reliefplan.behaviour.scorer import FRANK_WOLFE, model_of
from reliefplan.model import TOLERANCE, Limits, Plan, Problem, Solving
from reliefplan.model.limits import ceiling
from reliefplan.model.values import Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import refusals
from reliefplan.optimise.sizing.median import Median
from reliefplan.optimise.sizing.median.programmes import cover_programme
from reliefplan.optimise.sizing.siting import USUAL_SECONDS, Effort, Siting
from reliefplan.optimise.sizing.stocks import affordable, by_id, caps_of, turnout
from reliefplan.optimise.sizing.trials import Trial, Trials

_MOST_COUNTS_AT_A_TIME = 9
_COMMUNE_SITES = 150


def sized_plan(
    problem: Problem, limits: Limits, budget: float | None, solving: Solving, control: Control
) -> Plan:
    """Return the sized plan. A budget of None is no limit on money.

    Raises InputError if limits clash, and NoPlanError if no plan keeps to them.
    """
    siting, trials = Siting.of(problem, limits), Trials(problem, limits, budget)
    effort = Effort.of(control, solving.time_limit or USUAL_SECONDS)
    refusals.check_sites(problem, limits, siting)
    refusals.check_stock(problem, limits)
    refusals.check_walk_limit(limits, siting, effort)

    has_own_costs = any(problem.area.sites[site].cost is not None for site in siting.allowed)
    is_count_proven = True
    if problem.opening_cost[siting.allowed].any():
        cheapest = _cheapest_sites(trials, siting, effort)
        count = _count_of_least_hardship(trials, siting, len(cheapest), effort.part(0.4, 0, 0.4))
    elif limits.max_centres is None:
        cheapest, least = siting.fewest(effort)
        count, is_count_proven = max(1, len(cheapest)), len(cheapest) <= max(1, least)
    else:
        cheapest, count = siting.fewest(effort, limits.max_centres).sites, limits.max_centres
    median = siting.best(min(count, len(siting.allowed)), effort.part(1, 0.4, 0.9))
    chosen = trials.of(median.sites)
    is_searched = has_own_costs or chosen.caps_bind
    if chosen.overspent:
        chosen = trials.of(cheapest)
    if not chosen.units.any():
        raise refusals.budget_too_small(trials, chosen.sites)
    chosen = _without_empty_centres(trials, siting, chosen)

    stocks = by_id(problem, chosen.sites, chosen.units)
    is_exact = model_of(problem, solving) != FRANK_WOLFE
    flows = chosen.flows if is_exact else place_people(chosen.flows.problem, chosen.sites, solving)
    refusals.check_uncovered(trials, chosen, flows.uncovered)
    gap = None if is_searched or chosen.caps_bind else _walk_gap(siting, chosen, median)
    # A site that can hold nothing was left out, which is a cap that may bind.
    are_all_offered = len(siting.closed) == len(limits.exclude)
    is_proven = gap == 0 and is_count_proven and is_exact and are_all_offered
    bound = _least_uncovered(trials, siting)
    control.report(1)
    return Plan(
        open=tuple(stocks),
        cost=flows.cost,
        uncovered=flows.uncovered,
        lower_bound=flows.uncovered if bound >= flows.uncovered - TOLERANCE else bound,
        status="proven" if is_proven else "approximate",
        aim="sized",
        stocks=tuple(stocks.values()),
        walk_gap=gap,
    )


def _cheapest_sites(trials: Trials, siting: Siting, effort: Effort) -> Indices:
    """Return the sites within the limits that cost least to open. Raises NoPlanError."""
    cost, most = trials.problem.opening_cost, trials.limits.max_centres
    sites = siting.fewest(effort).sites
    if most is not None and len(sites) > most:
        sites = siting.fewest(effort, most).sites
    if not len(sites):
        useful = np.unique(siting.reachable.site).astype(np.int64)
        sites = useful[[cost[useful].argmin()]]
    elif siting.walk_km is not None and np.ptp(cost[siting.allowed]) > 0:
        required = np.array(siting.must_open, np.int64)
        lists = siting.cover_lists(siting.reachable, siting.walk_km)
        more = np.inf if most is None else most - len(required)
        answer = cover_programme(lists, cost, more, effort.part(0.1, 0, 0).control)
        if answer.is_open is not None:
            rival = np.union1d(np.flatnonzero(answer.is_open), required)
            sites = min(sites, rival, key=lambda each: cost[each].sum())
    if affordable(trials.problem, trials.limits, trials.budget, cost[sites].sum()) == 0:
        raise refusals.budget_too_small(trials, sites)
    return sites


def _count_of_least_hardship(trials: Trials, siting: Siting, fewest: int, effort: Effort) -> int:
    """Try each number of centres for a commune. For a region, narrow a spread of numbers."""
    problem = trials.problem
    fewest = min(fewest, max(1, len(siting.fewest(effort).sites)))
    least_costs = np.sort(problem.opening_cost[siting.allowed]).cumsum()
    most = min(siting.most_useful, int((least_costs <= ceiling(trials.budget)).sum()))
    most = max(fewest, min(most, trials.limits.max_centres or most))
    is_commune = len(siting.allowed) <= _COMMUNE_SITES
    ranks: dict[int, tuple[float, ...]] = {}
    counts = range(fewest, most + 1)
    while True:
        spread = np.geomspace(counts[0], counts[-1], _MOST_COUNTS_AT_A_TIME).round().astype(int)
        is_last = is_commune or len(counts) <= _MOST_COUNTS_AT_A_TIME
        for count in counts if is_last else sorted(set(spread.tolist())):
            stock = affordable(problem, trials.limits, trials.budget, least_costs[count - 1])
            # Hardship is at least the share of the need that no stock is sent for.
            floor = 0.0, 0.0, 1 - stock / problem.total_need
            if ranks and (effort.control.stopped or floor > min(ranks.values())):
                break
            ranks[count] = trials.of(siting.best(count, effort, prove=is_commune).sites).rank
        best = min(ranks, key=lambda count: (ranks[count], count))
        low = max((count for count in spread if count < best), default=best - 1) + 1
        high = min((count for count in spread if count > best), default=best + 1) - 1
        if is_last or effort.control.stopped:
            return best
        counts = range(low, high + 1)


def _without_empty_centres(trials: Trials, siting: Siting, chosen: Trial) -> Trial:
    """Close the centres that hand out nothing, unless the planner's limits need them."""
    while True:
        sites = chosen.sites
        for site in np.setdiff1d(sites[chosen.flows.stock[sites] == 0], siting.must_open):
            fewer = sites[sites != site]
            if len(fewer) and (trials.limits.max_walk_km is None or siting.keeps_walk_limit(fewer)):
                sites = fewer
        if len(sites) == len(chosen.sites):
            return chosen
        chosen = trials.of(sites)


def _walk_gap(siting: Siting, chosen: Trial, median: Median) -> float:
    """A bound for a number of centres holds for fewer too."""
    is_same = np.array_equal(chosen.sites, median.sites)
    total = median.total if is_same else siting.total(chosen.sites)
    return max(0.0, 1 - median.bound / total) if total else 0.0


def _least_uncovered(trials: Trials, siting: Siting) -> float:
    """Return the need that is beyond the money, the stock, the caps or any site's reach."""
    problem, limits = trials.problem, trials.limits
    required = problem.opening_cost[list(siting.must_open)].sum()
    opening = max(required, problem.opening_cost[siting.allowed].min())
    coming = problem.people[siting.inhabited] @ turnout(problem, siting.nearest_km)
    most = min(
        problem.assumptions.need * float(coming),
        affordable(problem, limits, trials.budget, opening),
        np.sort(caps_of(problem, limits, siting.allowed))[::-1][: limits.max_centres].sum(),
    )
    return max(0.0, float(problem.total_need - most))
