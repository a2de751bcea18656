"""Greedy opening and vertex swaps, priced as Resende and Werneck do.

One pass prices every swap. It reads a village's list only up to its second open site.
"""

from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import Compiled, large_kernel
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.median.pairs import Pairs, open_pairs, shortest_walks, sized_to

_NONE = -1
_LEAST_GAIN = 1e-11
_PAIRS_BETWEEN_CHECKS = 50_000_000


class Prices(NamedTuple):
    nearest_km: Floats
    next_village: Indices
    """With `first_village`, a linked list of the villages nearest to each open site."""
    first_village: Indices
    gain: Floats
    """What opening each site would save."""
    rescue: Floats
    """What each site would save on top of that, once the site in hand has closed."""
    touched: Indices


def _empty_prices(pairs: Pairs) -> Prices:
    villages, sites = len(pairs.people), pairs.sites
    return Prices(
        np.zeros(villages),
        np.zeros(villages, np.int64),
        np.zeros(sites, np.int64),
        np.zeros(sites),
        np.zeros(sites),
        np.zeros(sites, np.int64),
    )


def improved(pairs: Pairs, start: Mask, count: int, control: Control) -> tuple[Mask, float]:
    """Open sites up to a count, then swap until nothing helps. Return them and their total."""
    is_open, prices = start.copy(), _empty_prices(pairs)
    moves = 1 + _PAIRS_BETWEEN_CHECKS // (1 + len(pairs.km))
    while True:
        before = is_open.sum()
        total, is_done = sized_to(pairs, make_moves)(pairs, prices, is_open, count, moves)
        # Even a stopped run needs a plan, so only the swaps are cut short.
        if is_done or (control.stopped and is_open.sum() in (before, count)):
            return is_open, float(total)


def without_idle_sites(pairs: Pairs, is_open: Mask) -> Mask:
    """Close, from the last to the first, each site whose loss would lengthen no walk."""
    (live, village), shortest = open_pairs(pairs, is_open), shortest_walks(pairs, is_open)
    is_best = (pairs.km[live] == shortest[village]) & (shortest < pairs.fallback_km)[village]
    village, site = village[is_best], pairs.site[live[is_best]]
    choices, is_open = np.bincount(village, minlength=len(shortest)), is_open.copy()
    for each in np.setdiff1d(np.flatnonzero(is_open), site[choices[village] == 1])[::-1]:
        served = village[site == each]
        if (choices[served] > 1).all():
            choices[served] -= 1
            is_open[each] = False
    return is_open


@Compiled
def make_moves(
    pairs: Pairs, prices: Prices, is_open: Mask, count: int, moves: int
) -> tuple[float, bool]:
    """Make up to this many moves. Return the total, and whether no move is left."""
    while True:
        total = _price_openings(pairs, prices, is_open)
        if moves == 0:
            return total, False
        moves -= 1
        best, room = 0, count
        for site in range(pairs.sites):
            room -= is_open[site]
            if prices.gain[site] > prices.gain[best]:
                best = site
        if pairs.sites == 0 or prices.gain[best] <= 0:
            return total, True
        if room > 0:
            is_open[best] = True
        elif not _make_best_swap(pairs, prices, is_open, best, _LEAST_GAIN * total):
            return total, True


@large_kernel
def _price_openings(pairs: Pairs, prices: Prices, is_open: Mask) -> float:
    for site in range(pairs.sites):
        prices.gain[site], prices.first_village[site] = 0.0, _NONE
    total = 0.0
    for village in range(len(pairs.people)):
        people, nearest = pairs.people[village], pairs.fallback_km[village]
        start, end = pairs.first[village], pairs.first[village + 1]
        for pair in range(start, end):
            centre = pairs.site[pair]
            if is_open[centre]:
                nearest = pairs.km[pair]
                prices.next_village[village] = prices.first_village[centre]
                prices.first_village[centre] = village
                break
        for pair in range(start, end):
            if pairs.km[pair] >= nearest:
                break
            prices.gain[pairs.site[pair]] += people * (nearest - pairs.km[pair])
        prices.nearest_km[village] = nearest
        total += people * nearest
    return total


@large_kernel
def _make_best_swap(
    pairs: Pairs, prices: Prices, is_open: Mask, best_opening: int, least: float
) -> bool:
    leaving, entering, most = _NONE, _NONE, least
    for centre in range(pairs.sites):
        if not is_open[centre]:
            continue
        loss, touched, village = 0.0, 0, prices.first_village[centre]
        while village != _NONE:
            people, nearest = pairs.people[village], prices.nearest_km[village]
            start, end = pairs.first[village], pairs.first[village + 1]
            second = pairs.fallback_km[village]
            for pair in range(start, end):
                if is_open[pairs.site[pair]] and pairs.site[pair] != centre:
                    second = pairs.km[pair]
                    break
            loss += people * (second - nearest)
            for pair in range(start, end):
                saved, site = people * (second - max(pairs.km[pair], nearest)), pairs.site[pair]
                if saved <= 0:
                    break
                if prices.rescue[site] == 0:
                    prices.touched[touched] = site
                    touched += 1
                prices.rescue[site] += saved
            village = prices.next_village[village]
        if prices.gain[best_opening] - loss > most:
            leaving, entering, most = centre, best_opening, prices.gain[best_opening] - loss
        for place in range(touched):
            rival = prices.touched[place]
            profit = prices.gain[rival] + prices.rescue[rival] - loss
            prices.rescue[rival] = 0.0
            if profit > most and not is_open[rival]:
                leaving, entering, most = centre, rival, profit
    if leaving == _NONE:
        return False
    is_open[leaving], is_open[entering] = False, True
    return True
