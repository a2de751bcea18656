"""The best plans found so far.

Kernels read a snapshot of them and write what beats it to a buffer of their own. Buffers are
merged between rounds, so threads share nothing that changes and the result is repeatable.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reliefplan.behaviour.compiling import kernel
from reliefplan.model import TOLERANCE
from reliefplan.model.staircase import SAME_COST, Staircase
from reliefplan.model.values import Floats, Indices, Mask


class Plans(NamedTuple):
    """Scored plans. As a front, they run by rising cost. A free row has an infinite cost."""

    cost: Floats
    uncovered: Floats
    centres: Indices
    packed: NDArray[np.uint8]
    """A row of bits for each plan, as `numpy.packbits` gives them."""

    @property
    def staircase(self) -> Staircase:
        return Staircase(self.cost, self.uncovered)

    def take(self, rows: Indices | Mask) -> "Plans":
        return Plans(self.cost[rows], self.uncovered[rows], self.centres[rows], self.packed[rows])

    def masks(self, sites: int) -> Mask:
        return np.unpackbits(self.packed, axis=1, count=sites).view(np.bool_)


def free_rows(rows: int, sites: int) -> Plans:
    packed = np.zeros((rows, (sites + 7) // 8), np.uint8)
    return Plans(np.full(rows, np.inf), np.zeros(rows), np.zeros(rows, np.int64), packed)


def plans_of(masks: Mask, site_costs: Floats, uncovered: Floats) -> Plans:
    centres = masks.sum(axis=1, dtype=np.int64)
    return Plans(masks @ site_costs, uncovered, centres, np.packbits(masks, axis=1))


def joined(batches: Iterable[Plans]) -> Plans:
    """Return the plans of all batches, without the free rows."""
    plans = Plans(*map(np.concatenate, zip(*batches, strict=True)))
    return plans.take(plans.cost < np.inf)


def front_of(batches: Iterable[Plans]) -> Plans:
    """Keep the plans that no other beats. Of tied ones: the fewest centres, then the earliest."""
    plans = joined(batches)
    if not len(plans.cost):
        return plans
    rows = np.argsort(plans.cost, kind="stable")
    cost, uncovered = plans.cost[rows], plans.uncovered[rows]
    starts_group = np.append(True, cost[1:] > cost[:-1] * SAME_COST)
    group = starts_group.cumsum() - 1
    least = np.minimum.reduceat(uncovered, np.flatnonzero(starts_group))
    contends = _gains(least)[group] & (uncovered <= least[group] + TOLERANCE)
    rows, group = rows[contends], group[contends]
    best_first = np.lexsort((rows, plans.centres[rows], group))
    return plans.take(rows[best_first[np.append(True, group[1:] > group[:-1])]])


def _gains(uncovered: Floats) -> Mask:
    """Return which entries are below the last such entry by more than the tolerance."""
    least_before = np.append(np.inf, np.minimum.accumulate(uncovered)[:-1])
    gains = uncovered < least_before - TOLERANCE
    # Steps that are each too small to count may add up to a gain.
    last_clear = np.minimum.accumulate(np.where(gains, uncovered, np.inf))
    last = np.inf
    for row in np.flatnonzero((uncovered < least_before) & (uncovered < last_clear - TOLERANCE)):
        if uncovered[row] < last - TOLERANCE:
            gains[row], last = True, uncovered[row]
    return gains


def thinned(front: Plans, most: int) -> Plans:
    """Keep about this many plans, more densely towards the knee, and both ends."""
    height = np.sqrt(front.uncovered - front.uncovered[-1])
    band = np.ceil(height * ((most - 1) / height[0]))
    return front.take(np.append(True, band[1:] < band[:-1]))


@kernel
def count_up_to(rising: Floats, start: int, end: int, value: float) -> int:
    """Return the index after the last entry, from `start` to `end`, that is at most `value`."""
    while start < end:
        middle = (start + end) >> 1
        if rising[middle] <= value:
            start = middle + 1
        else:
            end = middle
    return start


@kernel
def improves_front(front: Plans, cost: float, uncovered: float, centres: int) -> bool:
    """Return whether a plan beats the front, or ties with a plan that it might replace."""
    rival = count_up_to(front.cost, 0, len(front.cost), cost * SAME_COST) - 1
    if rival < 0 or uncovered < front.uncovered[rival] - TOLERANCE:
        return True
    is_tied = (
        cost <= front.cost[rival] * SAME_COST and uncovered <= front.uncovered[rival] + TOLERANCE
    )
    return is_tied and centres < front.centres[rival]


@kernel
def record(finds: Plans, row: int, cost: float, uncovered: float, is_open: Mask) -> None:
    centres = 0
    for byte in range(finds.packed.shape[1]):
        bits = 0
        for site in range(8 * byte, min(8 * byte + 8, len(is_open))):
            bits |= is_open[site] << (7 - site % 8)
            centres += is_open[site]
        finds.packed[row, byte] = bits
    finds.cost[row], finds.uncovered[row], finds.centres[row] = cost, uncovered, centres
