"""Lower bounds on uncovered need from the most supply that a budget buys."""

import itertools
from typing import NamedTuple

import numpy as np

from reliefplan.model import Limits, Problem, Staircase
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.candidates import Candidates, candidates_within, cheapest_plan, grain

_EVEN_STEPS = 1000
_JUST_ABOVE = 1e-7
_MOST_ENTRIES = 4_000_000
_MOST_ENTRIES_A_TABLE = 2**17


class Knapsack(NamedTuple):
    """What the sites that are still undecided can supply, at each depth of a search tree.

    A depth's table lists costs and supplies, both rising. No subset of the sites from that depth
    on supplies more than the dearest entry that its cost pays for.
    """

    order: Indices
    """The undecided sites, largest first."""
    first_entry: Indices
    """A depth's table runs from its entry here to the next depth's."""
    cost: Floats
    supply: Floats
    largest_supply: Floats
    """By depth: the capacity of the sites before it, so a difference bounds a few centres."""

    def table(self, depth: int) -> tuple[Floats, Floats]:
        entries = slice(self.first_entry[depth], self.first_entry[depth + 1])
        return self.cost[entries], self.supply[entries]


def build_knapsack(candidates: Candidates, undecided: Mask, total_need: float) -> Knapsack:
    free = np.flatnonzero(undecided)
    order = free[np.argsort(-candidates.useful[free], kind="stable")].astype(np.int64)
    most_entries = min(_MOST_ENTRIES_A_TABLE, max(2, _MOST_ENTRIES // (len(order) + 1)))
    tables = [(np.zeros(1), np.zeros(1))]
    for site in order[::-1]:
        cost, supply = tables[-1]
        cost = np.concatenate([cost, cost + candidates.cost[site]])
        supply = np.concatenate([supply, np.minimum(supply + candidates.useful[site], total_need)])
        tables.append(_efficient(cost, supply, most_entries))
    costs, supplies = zip(*tables[::-1], strict=True)
    return Knapsack(
        order=order,
        first_entry=np.cumsum([0, *map(len, costs)], dtype=np.int64),
        cost=np.concatenate(costs),
        supply=np.concatenate(supplies),
        largest_supply=np.append(0, candidates.useful[order].cumsum()),
    )


def _efficient(cost: Floats, supply: Floats, most_entries: int) -> tuple[Floats, Floats]:
    """Drop the entries that others beat. Merged entries take the best of each column."""
    by_cost = np.argsort(cost, kind="stable")
    cost, supply = cost[by_cost], np.maximum.accumulate(supply[by_cost])
    # Sums that differ only by rounding are one entry.
    starts = np.flatnonzero(np.append(True, supply[1:] > supply[:-1] * (1 + 1e-14)))
    starts = starts[np.append(True, cost[starts[1:]] > cost[starts[:-1]] * (1 + 1e-14))]
    if len(starts) > most_entries:
        cell = (cost[starts] * ((most_entries - 1) / cost[starts[-1]])).astype(np.int64)
        starts = starts[np.append(True, cell[1:] > cell[:-1])]
    return cost[starts], supply[np.append(starts[1:], len(supply)) - 1]


def supply_bound(
    candidates: Candidates, knapsack: Knapsack, total_need: float, floor: float
) -> Staircase:
    """Return the bound that costs and capacities give, never below a known floor."""
    cost, supply = knapsack.table(0)
    cost = cost + candidates.cost[candidates.required].sum()
    cheapest = candidates.cost[cheapest_plan(candidates)].sum()
    return Staircase.tidied(
        np.maximum(cost, cheapest),
        np.maximum(total_need - candidates.useful[candidates.required].sum() - supply, floor),
    )


def fractional_bound(candidates: Candidates, total_need: float, budgets: Floats) -> Floats:
    """Return the bound if any part of a site could be bought at the same rate."""
    free, required = ~candidates.required & (candidates.useful > 0), candidates.required
    cost, useful = candidates.cost[free], candidates.useful[free]
    best_first = np.argsort(cost / useful)
    spend = budgets - candidates.cost[required].sum()
    bought = np.interp(
        np.maximum(spend, 0),
        np.append(0, cost[best_first].cumsum()),
        np.append(0, useful[best_first].cumsum()),
    )
    most = np.sort(useful)[::-1][: max(0, candidates.most_centres - required.sum())].sum()
    supply = candidates.useful[required].sum() + np.minimum(bought, most)
    return np.maximum(total_need - np.minimum(supply, candidates.most_capacity), 0)


def sharpened(
    bound: Staircase,
    candidates: Candidates,
    total_need: float,
    costs: Floats,
    budget: float | None = None,
) -> Staircase:
    """Raise a bound to the fractional one, with steps of its own for these costs and the budget."""
    least_step = grain(candidates.cost)
    # A step has the bound of its dearest end, so budgets between and beyond plans need steps too.
    ends = [*costs[:1], *costs[-1:], candidates.cost.sum()]
    more = np.ravel([np.linspace(*pair, _EVEN_STEPS) for pair in itertools.pairwise(ends)])
    if budget is not None and budget >= bound.costs[0]:
        more = np.append(more, budget * (1 + _JUST_ABOVE))
    if least_step:
        more = least_step * np.ceil(np.round(more / least_step, 9))
    steps = np.unique(np.concatenate([bound.costs, costs, costs + least_step, more]))
    dearest = np.append(steps[1:] - least_step, np.inf)
    return Staircase.tidied(
        steps, np.maximum(bound.within(steps), fractional_bound(candidates, total_need, dearest))
    )


def capacity_bound(problem: Problem, limits: Limits, budget: float) -> float:
    """Return an uncovered need that no plan within the budget and the limits gets below."""
    candidates = candidates_within(problem, limits)
    bound = fractional_bound(candidates, problem.total_need, np.array([budget]))[0]
    return round(float(bound), 8)
