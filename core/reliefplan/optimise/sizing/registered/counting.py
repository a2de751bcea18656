"""The fewest centres that have room for everyone who can be reached."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reliefplan.model.values import Indices
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing.registered.rules import Rules


class Enough(NamedTuple):
    sites: Indices
    is_fewest: bool
    """Whether it is proven that fewer sites would leave more people out."""


def villages_to_free(rules: Rules, effort: Effort) -> tuple[int, ...]:
    """Return the villages that the usual limit on walks would leave with no room."""
    allowed, wide = rules.siting.allowed, rules.without_usual_walk()
    if wide == rules:
        return ()
    instance = rules.instance()
    held = rules.most_served(len(allowed), allowed, 0, effort, prove=rules.is_commune).assignment
    if instance.unserved(held) <= wide.instance().unreachable + instance.noise:
        return ()
    free = wide.at_sites(allowed, effort, prove=False).assignment
    if instance.unserved(free) >= instance.unserved(held) - instance.noise:
        return ()
    is_far = (free.km > (rules.siting.walk_km or 0)) & rules.siting.is_limited[free.village]
    return tuple(np.unique(free.village[is_far]).tolist())


def enough_centres(rules_at: Callable[[int], Rules], most: int, effort: Effort) -> Enough | None:
    """Return the fewest sites found that serve as many as all sites do, if `most` or fewer do.

    The rules go by the count, since the cost of opening changes the share, and so the room.
    """
    widest = rules_at(most)
    siting, everything = widest.siting, widest.instance()
    is_commune, noise = widest.is_commune, everything.noise
    all_open = widest.most_served(everything.most_open, siting.allowed, 0, effort, prove=is_commune)
    target = everything.unserved(all_open.assignment)
    is_target_least = target <= all_open.least_unserved + noise

    required = np.array(siting.must_open, np.int64)
    start, least = required, max(1, len(required))
    if not widest.freed and target <= everything.unreachable + noise:
        start, least = siting.fewest(effort)
    rooms = np.sort(everything.room[siting.allowed])[::-1].cumsum()
    least = max(
        1, least, 1 + int(np.searchsorted(rooms, everything.pairs.people.sum() - target - noise))
    )
    found = everything.centres(all_open.assignment)
    low = count = max(least, len(start))
    if count <= most and (at_once := rules_at(count).at_nearest(count, effort, prove=False)):
        return Enough(everything.centres(at_once.assignment), count == least)

    def serving(count: int, start: Indices, *, prove: bool) -> tuple[Indices, float, float]:
        solved = rules_at(count).most_served(count, start, target, effort, prove=prove)
        short = everything.unserved(solved.assignment) - target
        return everything.centres(solved.assignment), short, solved.least_unserved - target

    # Add as many centres as the people left out would fill, until there are enough. Then halve.
    while low < min(len(found), most + 1) and not effort.control.stopped:
        count = min(count, most, len(found) - 1)
        sites, short, _ = serving(count, start, prove=False)
        if short <= noise:
            found, count = sites, (low + len(sites) - 1) // 2
        else:
            start, low = sites, count + 1
            count += max(math.ceil(short / rooms[0]), math.ceil(0.02 * count))
    while is_commune and least <= (count := min(len(found) - 1, most)):
        sites, short, least_short = serving(count, required, prove=True)
        if short > noise:
            least = count + 1 if least_short > noise else least
            break
        found = sites
    return Enough(found, is_target_least and len(found) <= least) if len(found) <= most else None
