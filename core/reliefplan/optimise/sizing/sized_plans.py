"""The sized plan for a budget: how many centres, where, and how much to each."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reliefplan.behaviour import place_people
from reliefplan.behaviour.scorer import FRANK_WOLFE, model_of
from reliefplan.model import TOLERANCE, Limits, Plan, Problem, Solving
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing import unmet_limits
from reliefplan.optimise.sizing.hardship_search import HardshipSearch
from reliefplan.optimise.sizing.median import Median
from reliefplan.optimise.sizing.opening_costs import cheapest_sites, count_of_least_hardship
from reliefplan.optimise.sizing.siting import Siting
from reliefplan.optimise.sizing.stocks import affordable, by_id, caps_of, turnout
from reliefplan.optimise.sizing.time_limit import USUAL_SECONDS, start_clock
from reliefplan.optimise.sizing.trials import Trial, Trials

_ROUNDING = 1e-11


class _Choice(NamedTuple):
    trial: Trial
    median: Median | None
    """None if the sites came from the search on hardship."""
    is_count_settled: bool


def sized_plan(
    problem: Problem, limits: Limits, budget: float | None, solving: Solving, control: Control
) -> Plan:
    """Return the sized plan. A budget of None is no limit on money.

    Raises InputError if limits clash, and NoPlanError if no plan keeps to them.
    """
    siting, trials = Siting.of(problem, limits), Trials(problem, limits, budget)
    effort = start_clock(problem, control, solving.time_limit or USUAL_SECONDS)
    unmet_limits.check_sites(problem, limits, siting)
    unmet_limits.check_anyone_comes(problem, siting)
    unmet_limits.check_stock(problem, limits)
    unmet_limits.check_walk_limit(limits, siting, effort)

    choice = _choose(trials, siting, effort)
    chosen = choice.trial
    if chosen.units.any():
        chosen = _without_empty_centres(trials, siting, chosen)
    if not chosen.units.any():
        raise unmet_limits.budget_too_small(problem, limits, budget, choice.trial.sites)

    stocks = by_id(problem, chosen.sites, chosen.units)
    is_exact = model_of(problem, solving) != FRANK_WOLFE
    flows = chosen.flows if is_exact else place_people(chosen.flows.problem, chosen.sites, solving)
    unmet_limits.check_uncovered(trials, chosen, flows.uncovered)
    gap, is_proven = _walk_gap(siting, choice, chosen, effort)
    # A site that can hold nothing was left out, which is a cap that may bind.
    is_proven &= is_exact and len(siting.closed) == len(limits.exclude)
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


def _choose(trials: Trials, siting: Siting, effort: Effort) -> _Choice:
    problem, limits = trials.problem, trials.limits
    has_costs = problem.opening_cost[siting.allowed].any()
    cover, least = siting.fewest(effort, None if has_costs else limits.max_centres)
    count, is_count_settled = max(1, len(cover)), len(cover) <= max(1, least)
    cheapest = cover
    if has_costs:
        cheapest = cheapest_sites(trials, siting, cover, effort)
        if affordable(problem, limits, trials.budget, problem.opening_cost[cheapest].sum()) == 0:
            raise unmet_limits.budget_too_small(problem, limits, trials.budget, cheapest)
        counting = effort.part(0, 0.4, seconds=effort.seconds / 2)
        count = count_of_least_hardship(trials, siting, cover, counting)
        is_count_settled &= not counting.control.stopped
    elif limits.max_centres is not None:
        count, is_count_settled = min(limits.max_centres, len(siting.allowed)), True

    has_own_costs = any(problem.area.sites[site].cost is not None for site in siting.allowed)
    seconds = effort.seconds / 2 if has_own_costs else effort.seconds
    median = siting.best(count, cover, effort.part(0.4, 0.7, seconds=seconds))
    chosen = trials.of(median.sites)
    if not has_own_costs and not chosen.caps_bind:
        return _Choice(chosen, median, is_count_settled)
    if has_costs:
        chosen = min(chosen, trials.of(cheapest), key=lambda trial: trial.rank)
    search = HardshipSearch(trials, siting, effort.control.stage(0.7, 1))
    return _Choice(search.improve(chosen), None, False)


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


def _walk_gap(
    siting: Siting, choice: _Choice, chosen: Trial, effort: Effort
) -> tuple[float | None, bool]:
    """Return the chosen sites' gap for their number, and whether the choice is proven."""
    median, sites, is_settled = choice.median, chosen.sites, choice.is_count_settled
    if median is None or chosen.caps_bind:
        return None, False
    total = median.total
    if len(sites) < len(median.sites):
        if not siting.keeps_walk_limit(sites):
            siting, is_settled = replace(siting, walk_km=None), False
        median = siting.best(len(sites), sites, effort.part(seconds=effort.seconds / 2))
        total = siting.total(sites)
    if total <= median.bound * (1 + _ROUNDING):
        return 0.0, median.is_proven and is_settled
    return 1 - median.bound / total, False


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
