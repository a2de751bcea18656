"""How many centres a sized plan has, and which, when people choose where to go."""

import bisect
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing import unmet_limits
from reliefplan.optimise.sizing.hardship_search import WORTH_A_CENTRE, HardshipSearch
from reliefplan.optimise.sizing.median import Median
from reliefplan.optimise.sizing.opening_costs import cheapest_sites, count_of_least_hardship
from reliefplan.optimise.sizing.siting import COMMUNE_SITES, Siting, has_usual_walk
from reliefplan.optimise.sizing.starts import Start, Starts
from reliefplan.optimise.sizing.stocks import affordable
from reliefplan.optimise.sizing.trials import Trial, Trials

_MOST_SEARCHES = 4
_MOST_GAIN_OF_A_SEARCH = 0.15
"""A search from a good start is not expected to take more than this share off its hardship."""


class Choice(NamedTuple):
    trial: Trial
    median: Median | None
    """None if the sites came from the search on hardship."""
    is_count_settled: bool


def choose(trials: Trials, siting: Siting, effort: Effort) -> Choice:
    """Raises NoPlanError if the cheapest centres within the limits leave nothing for stock."""
    limits = trials.limits
    has_costs = bool(trials.problem.opening_cost[siting.allowed].any())
    may_give_way = has_costs and has_usual_walk(limits) and limits.max_uncovered is not None
    chosen = _choose(trials, siting, effort.part(0, 1, share=0.5 if may_give_way else 1), has_costs)
    if may_give_way and chosen.trial.excess:
        # The planner's limit comes before the usual one on walks, whose centres cost stock.
        rival = _choose(trials, replace(siting, walk_km=None), effort, has_costs)
        if rival.trial.rank < chosen.trial.rank:
            return Choice(rival.trial, None, False)
    return chosen


def _choose(trials: Trials, siting: Siting, effort: Effort, has_costs: bool) -> Choice:
    problem, limits = trials.problem, trials.limits
    cover, least = siting.fewest(effort, None if has_costs else limits.max_centres)
    starts, is_commune = Starts(trials, siting, cover), len(siting.allowed) <= COMMUNE_SITES
    count, is_count_settled = max(1, len(cover)), len(cover) <= max(1, least)
    cheapest = cover
    if has_costs:
        cheapest = cheapest_sites(trials, siting, cover, effort)
        if affordable(problem, limits, trials.budget, problem.opening_cost[cheapest].sum()) == 0:
            raise unmet_limits.budget_too_small(problem, limits, trials.budget, cheapest)
        counting = effort.part(0, 0.4, seconds=effort.seconds / 2)
        count = count_of_least_hardship(
            trials,
            siting,
            count,
            lambda each: starts.at(each, counting.part(), prove=is_commune).trial,
            counting,
        )
        is_count_settled &= not counting.control.stopped
    elif limits.max_centres is not None:
        count, is_count_settled = min(limits.max_centres, len(siting.allowed)), True

    has_own_costs = any(problem.area.sites[site].cost is not None for site in siting.allowed)
    # For a region, a rough answer shows whether the walks are worth a proof.
    may_search = has_own_costs or trials.may_fill or limits.max_uncovered is not None
    start = starts.at(
        count,
        effort.part(0.4, 0.5, share=0.6 if may_search else 1),
        prove=is_commune or not may_search,
    )
    if may_search and not has_own_costs and start.median is not None and not start.median.is_proven:
        start = starts.at(count, effort.part(0.5, 0.7, share=0.8), prove=True)
    search = HardshipSearch(trials, siting, effort.control.stage(0.7, 1))

    if not has_costs and limits.max_centres is None:
        if start.median is not None:
            return Choice(*start, is_count_settled)
        return Choice(search.grown(_with_enough_centres(starts, start.trial, effort)), None, False)
    if not has_costs and start.median is None and is_commune:
        for fewer in range(max(1, len(cover), count - 2), count):
            starts.at(fewer, effort.part(share=0.3), prove=True)
    best = _searched(starts, start, search, search_all=has_own_costs)
    if has_own_costs:
        rival = min(best, trials.of(cheapest), key=lambda trial: trial.rank) if has_costs else best
        best = search.descended(rival, limits.max_centres or len(siting.allowed))
    is_median = best is start.trial and not has_own_costs
    return Choice(best, start.median if is_median else None, is_median and is_count_settled)


def _searched(starts: Starts, first: Start, search: HardshipSearch, *, search_all: bool) -> Trial:
    """Search from the best few starts, each within its own number of centres.

    No search then depends on the limit, so allowing more centres only adds to the plans compared.
    """
    best = first.trial
    open_to_search = [
        (start.trial.rank, count)
        for count, start in starts.known.items()
        if search_all or start.median is None
    ]
    for _, count in sorted(open_to_search)[:_MOST_SEARCHES]:
        trial = starts.known[count].trial
        if (
            best.excess
            or (1 - _MOST_GAIN_OF_A_SEARCH) * trial.flows.hardship <= best.flows.hardship
        ):
            best = min(best, search.descended(trial, count), key=lambda each: each.rank)
    return best


def _with_enough_centres(starts: Starts, fewest: Trial, effort: Effort) -> Trial:
    """Take more centres than the walks call for, to hand out the stock or to meet enough need."""
    tried = [fewest]

    def at(count: int) -> Trial:
        if starts.trials.has_time(effort.control):
            tried.append(starts.at(count, effort.part(share=0.2), prove=False).trial)
        return tried[-1]

    def first(counts: range, is_enough: Callable[[Trial], bool]) -> Trial | None:
        bisect.bisect(counts, False, key=lambda count: is_enough(at(count)))
        return min(filter(is_enough, tried), key=lambda trial: len(trial.sites), default=None)

    best, least = fewest, max(1, len(starts.cover))
    if starts.trials.may_fill:
        most = starts.count_with_room_for_all(effort.part(share=0.3))
        # People do not spread as evenly as a register, so a few more centres may be called for.
        at(most)
        at(min(most + 1 + most // 10, len(starts.siting.allowed)))
        top = min(tried, key=lambda trial: trial.flows.uncovered)
        enough = top.flows.uncovered + WORTH_A_CENTRE * top.units.sum()
        counts = range(
            max(least, int(top.units.sum() / top.units.max(initial=1e-9))), len(top.sites)
        )
        best = first(counts, lambda trial: trial.flows.uncovered <= enough) or top
    if starts.could_cover_more(best):
        counts = range(len(best.sites), starts.siting.most_useful + 1)
        return first(counts, lambda trial: not trial.excess) or min(
            tried, key=lambda trial: trial.rank
        )
    return best
