"""The sites and the register that leave the fewest people out, and then walk the least."""

import numpy as np

from reliefplan.model.values import Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.capacitated.instance import Assignment, Instance, Solved
from reliefplan.optimise.sizing.capacitated.programme import programme


def _greedy(instance: Instance, start: Indices) -> Assignment:
    pairs, spare = instance.pairs, instance.room.copy()
    is_open, used, people = instance.mask(start) | instance.is_required, [], []
    for village in np.argsort(-pairs.people):
        left = pairs.people[village]
        for pair in range(pairs.first[village], pairs.first[village + 1]):
            site = pairs.site[pair]
            taken = (
                left if left <= spare[site] else instance.may_split[village] * (spare[site] // 1)
            )
            if taken > 0 and (is_open[site] or is_open.sum() < instance.most_open):
                is_open[site], spare[site], left = True, spare[site] - taken, left - taken
                used.append(pair)
                people.append(taken)
    return instance.assigning(np.array(used, np.int64), np.array(people, np.float64))


def most_served(
    instance: Instance, start: Indices, control: Control, *, enough: float = 0, prove: bool = True
) -> Solved:
    """Leave as few people with no centre as can be, or just few `enough`."""
    best, least = _greedy(instance, start), instance.least_unserved()
    if instance.unserved(best) > max(least, enough) + instance.noise:
        answer = programme(instance, None, control.within(None if prove else 1))
        if answer.assignment is not None and instance.is_better(answer.assignment, best):
            best = answer.assignment
        least = instance.unserved(best) if answer.is_proven else max(least, answer.bound)
    return Solved(best, least, 0.0, False)


def shortest_walks(
    instance: Instance, start: Indices, control: Control, *, prove: bool = True
) -> Solved:
    """Choose the sites and the register, starting from some sites within the count."""
    best, least, _, _ = most_served(instance, start, control, prove=prove)
    answer = programme(instance, instance.unserved(best), control.within(None if prove else 1))
    if answer.assignment is not None and instance.is_better(answer.assignment, best):
        best = answer.assignment
    bound = instance.total(best) if answer.is_proven else answer.bound
    is_proven = answer.is_proven and instance.unserved(best) <= least + instance.noise
    return Solved(best, least, bound, is_proven)
