"""How many centres to open, when each one's cost comes out of the stock."""

from collections.abc import Callable

import numpy as np

from reliefplan.model.limits import ceiling
from reliefplan.model.values import Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing.median.programmes import cover_programme
from reliefplan.optimise.sizing.siting import COMMUNE_SITES, Siting
from reliefplan.optimise.sizing.stocks import affordable, caps_of, turnout
from reliefplan.optimise.sizing.trials import Trial, Trials

Rank = tuple[float, ...]
"""Lower is better."""

_COUNTS_AT_A_TIME = 9


def cheapest_sites(trials: Trials, siting: Siting, cover: Indices, effort: Effort) -> Indices:
    """Return the sites within the limits that cost least to open. `cover` is within them."""
    problem, most = trials.problem, trials.limits.max_centres
    cost = problem.opening_cost
    if not len(cover):
        pairs = siting.reachable
        useful = np.unique(pairs.site[turnout(problem, pairs.km) > 0]).astype(np.int64)
        return useful[[cost[useful].argmin()]]
    if siting.walk_km is None or np.ptp(cost[siting.allowed]) == 0:
        return cover
    required = np.array(siting.must_open, np.int64)
    lists = siting.cover_lists(siting.reachable, siting.walk_km)
    if not len(lists.people):
        return cover
    more = np.inf if most is None else most - len(required)
    answer = cover_programme(lists, cost, more, effort.part(seconds=0.1 * effort.seconds).control)
    if answer.is_open is None:
        return cover
    rival = np.union1d(np.flatnonzero(answer.is_open), required)
    return min(cover, rival, key=lambda sites: cost[sites].sum())


def count_of_least_hardship(
    trials: Trials, siting: Siting, fewest: int, trial_at: Callable[[int], Trial], effort: Effort
) -> int:
    problem, caps = trials.problem, caps_of(trials.problem, trials.limits, siting.allowed)
    least_costs = np.sort(problem.opening_cost[siting.allowed]).cumsum()
    # Sites that shorten no walk can still hold what the nearer ones cannot.
    holding = int(np.searchsorted(np.sort(caps).cumsum(), problem.total_need))
    most = min(siting.most_useful + holding, int((least_costs <= ceiling(trials.budget)).sum()))
    counts = range(fewest, max(fewest, min(most, trials.limits.max_centres or most)) + 1)
    is_commune = len(siting.allowed) <= COMMUNE_SITES

    def rank(count: int) -> Rank:
        return trial_at(count).rank

    def floor(count: int) -> Rank:
        # Hardship is at least the share of the need that no stock is sent for.
        stock = affordable(problem, trials.limits, trials.budget, least_costs[count - 1])
        return 0.0, 0.0, 1 - stock / problem.total_need

    return best_count(counts, rank, floor, effort.control, try_each=is_commune)


def best_count(
    counts: range,
    rank: Callable[[int], Rank],
    floor: Callable[[int], Rank],
    control: Control,
    *,
    try_each: bool,
) -> int:
    """Try each number of centres, or narrow a spread of them. `floor` rises with the number."""
    ranks: dict[int, Rank] = {}
    while True:
        spread = np.geomspace(counts[0], counts[-1], _COUNTS_AT_A_TIME).round().astype(int).tolist()
        is_last = try_each or len(counts) <= _COUNTS_AT_A_TIME
        for count in counts if is_last else sorted(set(spread)):
            if ranks and (control.stopped or floor(count) > min(ranks.values())):
                break
            ranks[count] = rank(count)
            control.report(len(ranks) / (len(ranks) + 2 * _COUNTS_AT_A_TIME))
        best = min(ranks, key=lambda count: (ranks[count], count))
        if is_last or control.stopped:
            return best
        low = max((count for count in spread if count < best), default=best - 1)
        high = min((count for count in spread if count > best), default=best + 1)
        counts = range(low + 1, high)
