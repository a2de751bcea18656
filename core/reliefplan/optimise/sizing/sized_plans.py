"""The sized plan for a budget: how many centres, where, and how much to each."""

from dataclasses import replace

import numpy as np

from reliefplan.behaviour import place_people
from reliefplan.behaviour.scorer import FRANK_WOLFE, model_of
from reliefplan.model import TOLERANCE, Limits, Plan, Problem, Solving
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing import unmet_limits
from reliefplan.optimise.sizing.choosing import Choice, choose
from reliefplan.optimise.sizing.siting import Siting
from reliefplan.optimise.sizing.stocks import by_id
from reliefplan.optimise.sizing.time_limit import USUAL_SECONDS, before_finishing, start_clock
from reliefplan.optimise.sizing.trials import Trial, Trials, least_uncovered

_ROUNDING = 1e-11


def sized_plan(
    problem: Problem,
    limits: Limits,
    budget: float | None,
    solving: Solving,
    control: Control,
    *,
    tonnes_per_unit: float | None = None,
) -> Plan:
    """Return the sized plan. A budget of None is no limit on money.

    Raises InputError if limits clash, and NoPlanError if no plan keeps to them.
    """
    siting, trials = Siting.of(problem, limits), Trials(problem, limits, budget)
    effort = start_clock(
        problem, control, solving.time_limit or USUAL_SECONDS, may_fill=trials.may_fill
    )
    unmet_limits.check_sites(problem, limits, siting)
    unmet_limits.check_anyone_comes(problem, siting)
    unmet_limits.check_stock(problem, limits, tonnes_per_unit)
    unmet_limits.check_walk_limit(limits, siting, effort)

    choosing = before_finishing(effort, problem, limits.max_centres, may_fill=trials.may_fill)
    choice = choose(trials, siting, choosing)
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
    bound = least_uncovered(trials, siting)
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
    siting: Siting, choice: Choice, chosen: Trial, effort: Effort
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
