"""A Lagrangian bound on the total walk, raised by Barahona and Anbil's volume algorithm.

Each village offers a price in km. A site is worth the people times what the prices exceed their
walks to it. No plan's total is below all that is offered, less the worth of the best sites.
"""

from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import Compiled, kernel, large_kernel
from reliefplan.model.values import Floats, Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.median.pairs import Pairs, sized_to

_PAIRS_BETWEEN_CHECKS = 100_000_000
_LONGEST_STEP, SHORTEST_STEP = 2.0, 1e-4


class Pace(NamedTuple):
    rounds: int
    step: float
    """The first step, as a share of the one that would reach the target if nothing bent."""
    patience: int
    """The rounds without a gain after which steps shorten."""
    memory: float
    """The weight of the latest round in the running means."""


class Relaxation(NamedTuple):
    price: Floats
    """The prices that gave the best bound so far."""
    worth: Floats
    """Each site's worth at those prices."""
    use: Floats
    """How often each site was among the best: its opening in the linear programme, roughly."""
    direction: Floats
    trial_price: Floats
    trial_worth: Floats
    is_chosen: Floats
    order: Indices
    usual_km: float
    """The scale of an ordinary price."""


def relaxation_from(pairs: Pairs, price: Floats) -> Relaxation:
    villages, sites = len(pairs.people), pairs.sites
    return Relaxation(
        price.copy(),
        np.zeros(sites),
        np.zeros(sites),
        np.zeros(villages),
        np.zeros(villages),
        np.zeros(sites),
        np.zeros(sites),
        np.arange(sites, dtype=np.int64),
        float(np.median(price) + pairs.km.sum() / max(1, len(pairs.km))) / 2 or 1.0,
    )


def relaxed(
    pairs: Pairs, count: int, price: Floats, target: float, pace: Pace, control: Control
) -> tuple[Relaxation, float]:
    """Raise the bound from these prices, until it meets the target or stalls."""
    state = relaxation_from(pairs, price)
    bound, step, left = -np.inf, pace.step, pace.rounds
    while True:
        rounds = min(left, 1 + _PAIRS_BETWEEN_CHECKS // (1 + len(pairs.km)))
        some = Pace(rounds, step, pace.patience, pace.memory)
        bound, step = sized_to(pairs, ascend)(pairs, state, count, bound, target, some)
        left -= rounds
        if not left or bound >= target or step < SHORTEST_STEP or control.stopped:
            return state, float(bound)


@Compiled
def ascend(
    pairs: Pairs, state: Relaxation, count: int, bound: float, target: float, pace: Pace
) -> tuple[float, float]:
    """Return the best bound and the step to go on with. A bound of minus infinity starts anew."""
    step, idle = pace.step, 0
    for _ in range(pace.rounds):
        is_first = bound == -np.inf
        length = step_length(pairs, state, step, bound, target)
        value = _offer(pairs, state, length) - choose_sites(state, count)
        agreement = _follow(pairs, state, 1.0 if is_first else pace.memory)
        bound, step, idle = next_step(state, value, agreement, bound, step, idle, pace.patience)
        if bound >= target or step < SHORTEST_STEP:
            break
    return bound, step


@large_kernel
def step_length(pairs: Pairs, state: Relaxation, step: float, bound: float, target: float) -> float:
    norm = 0.0
    for village in range(len(pairs.people)):
        slope = state.direction[village]
        if slope < 0 or state.price[village] < pairs.fallback_km[village]:
            norm += pairs.people[village] * slope * slope * _stride(state, village)
    # Aiming a little beyond the target lets the bound reach it.
    shortfall = 1.02 * (target - bound) + 1e-4 * abs(target)
    return step * shortfall / norm if norm > 1e-12 else 0.0


@large_kernel
def next_step(
    state: Relaxation,
    value: float,
    agreement: float,
    bound: float,
    step: float,
    idle: int,
    patience: int,
) -> tuple[float, float, int]:
    """Keep the trial prices if they gained. Return the bound, the step and the idle rounds."""
    if value <= bound:
        return (bound, step, idle + 1) if idle + 1 < patience else (bound, 0.6 * step, 0)
    for village in range(len(state.price)):
        state.price[village] = state.trial_price[village]
    for site in range(len(state.worth)):
        state.worth[site] = state.trial_worth[site]
    return value, min(1.1 * step, _LONGEST_STEP) if agreement >= 0 else step, 0


@kernel
def stepped_price(pairs: Pairs, state: Relaxation, village: int, length: float) -> float:
    start, end = pairs.first[village], pairs.first[village + 1]
    price = state.price[village] + length * state.direction[village] * _stride(state, village)
    shortest = pairs.km[start] if start < end else np.inf
    state.trial_price[village] = min(max(price, shortest), pairs.fallback_km[village])
    return float(state.trial_price[village])


@kernel
def _stride(state: Relaxation, village: int) -> float:
    """A hamlet that needs a centre of its own must offer thousands of km, so high prices run."""
    return max(1.0, state.price[village] / state.usual_km)


@large_kernel
def _offer(pairs: Pairs, state: Relaxation, length: float) -> float:
    """Step from the best prices, find what each site is then worth, and return all offered."""
    worth, offered = state.trial_worth, 0.0
    for site in range(pairs.sites):
        worth[site] = 0.0
    for village in range(len(pairs.people)):
        people, start, end = pairs.people[village], pairs.first[village], pairs.first[village + 1]
        price = stepped_price(pairs, state, village, length)
        offered += people * price
        for pair in range(start, end):
            saved = price - pairs.km[pair]
            if saved <= 0:
                break
            worth[pairs.site[pair]] += people * saved
    return offered


@large_kernel
def choose_sites(state: Relaxation, count: int) -> float:
    """Mark the sites that are worth most, by Hoare's selection, and return their worth."""
    worth, order = state.trial_worth, state.order
    low, high = 0, len(order) - 1
    while low < high and low < count <= high:
        pivot, left, right = worth[order[count]], low, high
        while left <= right:
            while worth[order[left]] > pivot:
                left += 1
            while worth[order[right]] < pivot:
                right -= 1
            if left <= right:
                order[left], order[right] = order[right], order[left]
                left, right = left + 1, right - 1
        if right < count:
            low = left
        if count < left:
            high = right
    chosen = 0.0
    for place in range(len(order)):
        site = order[place]
        state.is_chosen[site] = 1.0 if place < count and worth[site] > 0 else 0.0
        chosen += state.is_chosen[site] * worth[site]
    return chosen


@large_kernel
def _follow(pairs: Pairs, state: Relaxation, memory: float) -> float:
    """Blend this round into the running means. Return how far it agrees with the direction."""
    agreement = 0.0
    for village in range(len(pairs.people)):
        price, slope = state.trial_price[village], 1.0
        for pair in range(pairs.first[village], pairs.first[village + 1]):
            # A site at exactly the price may serve the village, but need not.
            if pairs.km[pair] >= price and (pairs.km[pair] > price or slope <= 0):
                break
            slope -= state.is_chosen[pairs.site[pair]]
        if price >= pairs.fallback_km[village]:
            slope = min(slope, 0.0)
        agreement += pairs.people[village] * slope * state.direction[village]
        state.direction[village] += memory * (slope - state.direction[village])
    for site in range(pairs.sites):
        state.use[site] += memory * (state.is_chosen[site] - state.use[site])
    return agreement
