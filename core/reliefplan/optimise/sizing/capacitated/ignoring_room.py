"""The best plan if every site had room for all: a bound, a start, and often the answer."""

import time

import numpy as np

from reliefplan.model.values import Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.capacitated.instance import Instance, Solved
from reliefplan.optimise.sizing.median import Median, Pairs, solve_median
from reliefplan.optimise.sizing.median.pairs import narrowed, without_empty_lists

_FIRST_PENALTY, _NEXT_PENALTY = 4.0, 30.0
"""The first is in longest walks, and the second in times the penalty before."""


def most_within_reach(
    instance: Instance, start: Indices, control: Control, *, prove: bool
) -> Solved:
    """Return the sites that leave the fewest people with no centre on their list."""
    pairs = instance.pairs._replace(km=np.zeros_like(instance.pairs.km))
    median = _median(instance, pairs, 1.0, start, control, prove)
    return Solved(
        instance.to_nearest(median.sites), instance.unreachable + median.bound, 0.0, False
    )


def ignoring_room(instance: Instance, start: Indices, control: Control, *, prove: bool) -> Solved:
    """Return the p-median under a penalty that is raised until it leaves the fewest out."""
    penalty_km, widest = _FIRST_PENALTY * (float(instance.pairs.km.max(initial=0)) or 1), None
    while True:
        median = _median(instance, instance.pairs, penalty_km, start, control, prove)
        found = instance.to_nearest(median.sites)
        unserved, least = instance.unserved(found), instance.unreachable
        if unserved > least + instance.noise:
            half = control.within((control.deadline - time.monotonic()) / 2)
            widest = widest or most_within_reach(instance, median.sites, half, prove=prove)
            least, start = widest.least_unserved, instance.centres(widest.assignment)
            if instance.unserved(widest.assignment) < unserved - instance.noise:
                if control.stopped:
                    return widest
                penalty_km *= _NEXT_PENALTY
                continue
        bound = max(0.0, median.bound - penalty_km * (unserved - instance.unreachable))
        return Solved(found, least, bound, median.is_proven and unserved <= least + instance.noise)


def _median(
    instance: Instance,
    pairs: Pairs,
    penalty_km: float,
    start: Indices,
    control: Control,
    prove: bool,
) -> Median:
    """Solve for the villages that have a list. Sites keep their numbers."""
    pairs = without_empty_lists(pairs._replace(fallback_km=np.full(len(pairs.people), penalty_km)))
    required, free = np.flatnonzero(instance.is_required), np.flatnonzero(~instance.is_required)
    if not len(pairs.people):
        return Median(required, 0.0, 0.0, True)
    if len(required):
        pairs = narrowed(pairs, ~instance.is_required, instance.is_required, pairs.fallback_km)
    more, start = instance.most_open - len(required), np.flatnonzero(np.isin(free, start))
    found = solve_median(pairs, more, start[:more], control, prove=prove)
    return found._replace(sites=np.union1d(free[found.sites], required))
