"""Filling a centre to its last place, which takes a subset sum that annealing seldom hits."""

import numpy as np

from reliefplan.model.values import Floats, Mask
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.capacitated.instance import Assignment, Instance
from reliefplan.optimise.sizing.median.pairs import open_pairs

_MOST_PLACES = 30_000
"""In a larger centre, people are counted in groups."""
_MOST_VILLAGES = 120
_MOST_ROUNDS = 4


def refilled(instance: Instance, start: Assignment, control: Control) -> Assignment:
    """Give each centre in turn the best choice of its own people and of those with no centre."""
    pairs, found = instance.pairs, start
    live, village = open_pairs(pairs, instance.mask(start.site))
    for _ in range(_MOST_ROUNDS):
        before = found
        for centre in np.unique(start.site):
            if control.stopped:
                return found
            own, others = found.only(found.site == centre), found.only(found.site != centre)
            left = instance.left_out(others)
            is_offered = (pairs.site[live] == centre) & (left[village] > 0)
            if is_offered.sum() == len(own.site) and left[own.village].sum() <= own.people.sum():
                continue
            offered = instance.assigning(live[is_offered], left[village[is_offered]])
            offered = offered.only(offered.km.argsort().argsort() < _MOST_VILLAGES)
            taken = _best_fill(offered, instance.may_split[offered.village], instance.room[centre])
            rival = others.joined(offered._replace(people=taken).only(taken > 0))
            found = rival if instance.is_better(rival, found) else found
        if found is before:
            break
    return found


def _best_fill(offered: Assignment, may_split: Mask, room: float) -> Floats:
    """Return the people to take of each village: as many as fit, with the least walk."""
    group = max(1, int(room // _MOST_PLACES))
    sizes, whole = np.ceil(offered.people / group).astype(np.int64), np.flatnonzero(~may_split)
    walked = np.full(int(min(room // group, sizes[whole].sum())) + 1, np.inf)
    walked[0] = 0.0
    is_taken = np.zeros((len(whole), len(walked)), np.bool_)
    for row, each in zip(is_taken, whole, strict=True):
        if (size := sizes[each]) < len(walked):
            with_it = walked[:-size] + offered.people[each] * offered.km[each]
            row[size:] = with_it < walked[size:]
            np.minimum(walked[size:], with_it, out=walked[size:])

    # The villages that may split take up what is left, the nearest first.
    split = np.flatnonzero(may_split)[np.argsort(offered.km[may_split], kind="stable")]
    people = np.append(0, offered.people[split].cumsum())
    person_km = np.append(0, (offered.people * offered.km)[split].cumsum())
    filled = group * np.arange(len(walked))
    rest = np.minimum(np.floor(room - filled), people[-1])
    served = np.where(np.isfinite(walked), filled + rest, -1)
    total = np.where(served == served.max(), walked + np.interp(rest, people, person_km), np.inf)
    place, taken = int(total.argmin()), np.zeros(len(sizes))
    taken[split] = np.clip(rest[place] - people[:-1], 0, offered.people[split])
    for row, each in zip(is_taken[::-1], whole[::-1], strict=True):
        if row[place]:
            taken[each], place = offered.people[each], place - sizes[each]
    return taken
