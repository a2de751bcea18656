"""The p-median's Lagrangian bound, with each site's worth held to what fits in its room."""

from typing import Any, NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import Compiled, large_kernel
from reliefplan.model.values import Floats
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.capacitated.instance import Instance
from reliefplan.optimise.sizing.capacitated.knapsack import (
    Table,
    empty_bids,
    empty_table,
    worth_within_room,
)
from reliefplan.optimise.sizing.capacitated.records import table
from reliefplan.optimise.sizing.median.pairs import Pairs
from reliefplan.optimise.sizing.median.relaxation import (
    SHORTEST_STEP,
    Pace,
    Relaxation,
    choose_sites,
    next_step,
    relaxation_from,
    step_length,
    stepped_price,
)

_PAIRS_BETWEEN_CHECKS = 2_000_000
_OVERSHOOT, _AFTER_OVERSHOOTING = 0.03, 0.7
"""A round that loses this share of the target shortens the step at once, by this factor."""


class Relaxed(NamedTuple):
    bound: float
    step: float
    price: Floats
    worth: Floats
    """Each site's worth at those prices, less its toll."""
    use: Floats
    """How often each site was among the best."""
    margin_km: Floats
    """What the last person to fit at each site saves."""
    lost: Floats
    """How much more each site would be worth if any village could split."""
    pair_use: Floats
    """How often each pair was taken, by a site among the best."""


class _Market(NamedTuple):
    villages: Any
    sites: Any
    """Each site has a stretch of the bids."""
    bids: Any
    table: Table
    pair_use: Floats
    """A sum over the rounds, weighted by the square of their number. The last two entries are the
    number of rounds and the sum of the weights."""


def relaxed(
    instance: Instance,
    price: Floats,
    target: float,
    pace: Pace,
    control: Control,
    *,
    table_places: int = 0,
) -> Relaxed:
    """Raise the bound from these prices, until it meets the target or stalls.

    It bounds the total plus `fallback_km` for each person with no centre. Sites with room for
    fewer than `table_places` are valued exactly, however hard that is.
    """
    pairs, state = instance.pairs, relaxation_from(instance.pairs, price)
    lengths = np.bincount(pairs.site, minlength=pairs.sites)
    sites = table(
        pairs.sites,
        first=lengths.cumsum() - lengths,
        end=0,
        room=instance.room,
        toll=instance.toll,
        margin_km=0.0,
        loose_worth=0.0,
        worth=0.0,
        wanted=0.0,
        is_required=instance.is_required,
    )
    villages = table(len(price), slope=0.0, may_split=instance.may_split)
    market = _Market(
        villages,
        sites,
        empty_bids(len(pairs.km) + 1),
        empty_table(len(price), table_places),
        np.zeros(len(pairs.km) + 2),
    )
    more = instance.most_open - int(instance.is_required.sum())
    bound, step, left = -np.inf, pace.step, pace.rounds
    while True:
        rounds = min(left, 2 * pace.patience + _PAIRS_BETWEEN_CHECKS // (1 + len(pairs.km)))
        some = Pace(rounds, step, pace.patience, pace.memory)
        bound, step = ascend(pairs, state, market, more, bound, float(target), some)
        left -= rounds
        if not left or bound >= target or step < SHORTEST_STEP or control.stopped:
            break
    use, pair_use = state.use.copy(), market.pair_use[:-2] / market.pair_use[-1]
    if bound < target:
        # One more round at the best prices, with no shortcuts, tells what every site is worth.
        state.is_chosen[:] = 0
        bound = ascend(pairs, state, market, more, -np.inf, np.inf, Pace(1, 0.0, 1, 1.0))[0]
    lost = sites["loose_worth"] - sites["worth"]
    return Relaxed(bound, step, state.price, state.worth, use, sites["margin_km"], lost, pair_use)


@Compiled
def ascend(
    pairs: Pairs,
    state: Relaxation,
    market: _Market,
    more: int,
    bound: float,
    target: float,
    pace: Pace,
) -> tuple[float, float]:
    """Return the best bound and the step to go on with. A bound of minus infinity starts anew."""
    step, idle = pace.step, 0
    for _ in range(pace.rounds):
        is_first = bound == -np.inf
        length = 0.0 if is_first else step_length(pairs, state, step, bound, target)
        value = _bid(pairs, state, market, length) - _value_sites(state, market, more)
        agreement = _follow(pairs, state, market, 1.0 if is_first else pace.memory)
        if bound - value > max(target - bound, _OVERSHOOT * abs(target)):
            step *= _AFTER_OVERSHOOTING
        bound, step, idle = next_step(state, value, agreement, bound, step, idle, pace.patience)
        if bound >= target or step < SHORTEST_STEP:
            break
    return bound, step


@large_kernel
def _bid(pairs: Pairs, state: Relaxation, market: _Market, length: float) -> float:
    """Step from the best prices, hand each site its bids, and return all that is offered."""
    offered = 0.0
    for site in market.sites:
        site.end, site.worth, site.wanted = site.first, 0.0, 0.0
    for village in range(len(pairs.people)):
        people, price = pairs.people[village], stepped_price(pairs, state, village, length)
        offered += people * price
        market.villages[village].slope = 1.0
        for pair in range(pairs.first[village], pairs.first[village + 1]):
            if pairs.km[pair] >= price:
                break
            site = market.sites[pairs.site[pair]]
            bid = market.bids[site.end]
            bid.village, bid.pair, bid.saved_km = village, pair, price - pairs.km[pair]
            bid.people, bid.may_split, bid.taken = people, market.villages[village].may_split, 1.0
            site.end += 1
            site.worth += people * bid.saved_km
            site.wanted += people
    return offered


@large_kernel
def _value_sites(state: Relaxation, market: _Market, more: int) -> float:
    """Mark the best sites, and return their worth.

    The last round's best go first. A site that cannot beat the least of them needs no exact worth.
    """
    count, least, known, required = len(market.sites), np.inf, 0, 0.0
    for turn in range(2 * count):
        number = turn if turn < count else turn - count
        site = market.sites[number]
        if (site.is_required or state.is_chosen[number] > 0) != (turn < count):
            continue
        site.margin_km, site.loose_worth, to_beat = 0.0, site.worth, 0.0
        if turn >= count and known >= more > 0:
            to_beat = max(0.0, least + site.toll) * (1 - 1e-9)
        if site.wanted > site.room and site.worth > to_beat:
            site.worth = worth_within_room(market.bids, site, to_beat, market.table)
        state.trial_worth[number] = 0.0 if site.is_required else site.worth - site.toll
        if site.is_required:
            required += site.worth - site.toll
        elif turn < count:
            least, known = min(least, site.worth - site.toll), known + 1
    chosen = choose_sites(state, more)
    for number in range(count):
        state.is_chosen[number] += market.sites[number].is_required
    return required + chosen


@large_kernel
def _follow(pairs: Pairs, state: Relaxation, market: _Market, memory: float) -> float:
    """Blend this round into the running means. Return how far it agrees with the direction."""
    agreement, pair_use = 0.0, market.pair_use
    pair_use[-2] += 1
    weight = pair_use[-2] * pair_use[-2]
    pair_use[-1] += weight
    for number in range(pairs.sites):
        site = market.sites[number]
        state.use[number] += memory * (state.is_chosen[number] - state.use[number])
        for place in range(site.first, site.end if state.is_chosen[number] else 0):
            bid = market.bids[place]
            market.villages[bid.village].slope -= bid.taken
            pair_use[bid.pair] += weight * bid.taken
    for village in range(len(pairs.people)):
        slope = market.villages[village].slope
        if state.trial_price[village] >= pairs.fallback_km[village]:
            slope = min(slope, 0.0)
        agreement += pairs.people[village] * slope * state.direction[village]
        state.direction[village] += memory * (slope - state.direction[village])
    return agreement
