"""Random moves from one plan to a nearby one, and the totals that they lead to.

Both annealers, on uncovered need and on hardship, are built from these.
"""

import math
from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import kernel
from reliefplan.behaviour.scorer import Scorer
from reliefplan.model.values import Indices, Mask
from reliefplan.optimise.candidates import Candidates

MOST_CHANGES = 10

# The chance that a move ends after a change, by whether its changes about cancel out in cost.
_STOP_IF_UNEVEN = 0.25
_STOP_IF_EVEN = 0.7

_SHARE_OF_FAR_PICKS = 0.1


class Totals(NamedTuple):
    cost: float
    capacity: float
    useful: float
    centres: int


@kernel
def totals_of(candidates: Candidates, is_open: Mask) -> Totals:
    cost = capacity = useful = 0.0
    centres = 0
    for site in range(len(is_open)):
        if is_open[site]:
            cost, capacity = cost + candidates.cost[site], capacity + candidates.capacity[site]
            useful, centres = useful + candidates.useful[site], centres + 1
    return Totals(cost, capacity, useful, centres)


@kernel
def totals_after(
    candidates: Candidates, is_open: Mask, totals: Totals, move: Indices, changes: int
) -> Totals:
    cost, capacity, useful, centres = totals
    for change in range(changes):
        site = move[change]
        sign = -1 if is_open[site] else 1
        cost, capacity = (
            cost + sign * candidates.cost[site],
            capacity + sign * candidates.capacity[site],
        )
        useful, centres = useful + sign * candidates.useful[site], centres + sign
    return Totals(cost, capacity, useful, centres)


@kernel
def keeps_to_limits(candidates: Candidates, totals: Totals) -> bool:
    has_room = totals.capacity <= candidates.most_capacity
    return has_room and 0 < totals.centres <= candidates.most_centres


@kernel
def heat_at(first_heat: float, last_heat: float, share_done: float) -> float:
    """A move that is worse by the heat is taken about one time in three."""
    return first_heat * (last_heat / first_heat) ** share_done


@kernel
def accepted_rise(heat: float) -> float:
    """Draw how much worse the next move may be. Drawn first, it lets poor moves go unscored."""
    return -heat * math.log(1 - np.random.random())


@kernel
def propose_around(candidates: Candidates, scorer: Scorer, site: int, move: Indices) -> int:
    """Fill `move` with sites to open or close around one spot, and return how many.

    Most moves go on until they have about made up for their first change, so that a large centre
    can give way to several small ones, or replace them.
    """
    network, is_open = scorer.network, scorer.forest.is_open
    has_arcs = network.first_arc[site] < network.first_arc[site + 1]
    spot = network.arc_end[network.first_arc[site]] if has_arcs else site
    if np.random.random() < 0.5:
        site = _pick_near(scorer, spot, True)
    changes, extra_cost = 0, 0.0
    first_cost = candidates.cost[site]
    for _ in range(len(move)):
        is_new = not candidates.required[site]
        for change in range(changes):
            is_new &= move[change] != site
        if is_new:
            move[changes] = site
            changes += 1
            extra_cost += -candidates.cost[site] if is_open[site] else candidates.cost[site]
        is_uneven = abs(extra_cost) > 0.5 * first_cost
        if np.random.random() < (_STOP_IF_UNEVEN if is_uneven else _STOP_IF_EVEN):
            break
        site = _pick_near(scorer, spot, extra_cost > 0 or (extra_cost == 0 and changes % 2 == 0))
    return changes


@kernel
def _pick_near(scorer: Scorer, spot: int, is_open: bool) -> int:
    """Return a site that is open, or closed, most likely one of the closest to a village."""
    network, draw = scorer.network, np.random.random()
    if draw > _SHARE_OF_FAR_PICKS:
        skips = int(-math.log(1 - np.random.random()) * (2.0 if is_open else 5.0))
        for arc in range(network.first_arc[spot], network.first_arc[spot + 1]):
            site = network.arc_end[arc]
            skips -= scorer.forest.is_open[site] == is_open
            if skips < 0:
                return site
    site = int(np.random.random() * network.sites)
    for _ in range(network.sites):
        if scorer.forest.is_open[site] == is_open:
            break
        site = site + 1 if site + 1 < network.sites else 0
    return site
