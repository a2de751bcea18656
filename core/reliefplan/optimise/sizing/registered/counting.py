"""The fewest centres that have room for everyone who can be reached."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing.capacitated import NOBODY, Assignment, Solved
from reliefplan.optimise.sizing.registered.rules import Rules


class Enough(NamedTuple):
    assignment: Assignment
    centres: int
    is_fewest: bool
    """Whether it is proven that fewer sites would leave more people out."""


def villages_to_free(rules: Rules, effort: Effort) -> tuple[int, ...]:
    """Return the villages that the usual limit on walks would leave with no room."""
    allowed, wide = rules.siting.allowed, rules.without_usual_walk()
    if wide == rules:
        return ()
    instance = rules.instance()
    held = _with_all_open(rules, effort).assignment
    if instance.unserved(held) <= wide.instance().unreachable + instance.noise:
        return ()
    free = wide.at_sites(allowed, effort, prove=False).assignment
    if instance.unserved(free) >= instance.unserved(held) - instance.noise:
        return ()
    is_far = (free.km > (rules.siting.walk_km or 0)) & rules.siting.is_limited[free.village]
    return tuple(np.unique(free.village[is_far]).tolist())


def _with_all_open(rules: Rules, effort: Effort) -> Solved:
    return rules.most_served(len(rules.siting.allowed), NOBODY, 0, effort, prove=rules.is_commune)


def enough_centres(rules_at: Callable[[int], Rules], most: int, effort: Effort) -> Enough | None:
    """Return the fewest sites found that serve as many as all sites do, if `most` or fewer do.

    The rules go by the count, since the cost of opening changes the share, and so the room.
    """
    widest = rules_at(most)
    siting, everything = widest.siting, widest.instance()
    all_open = _with_all_open(widest, effort.part(share=0.3))
    target, noise = everything.unserved(all_open.assignment), everything.noise

    low = least = max(1, len(siting.must_open))
    if not widest.freed and target <= everything.unreachable + noise:
        cover = siting.fewest(effort)
        low, least = max(low, len(cover.sites)), max(least, cover.least)
    while least < most and rules_at(least).instance(least).least_unserved() > target + noise:
        least += 1
    low = count = max(low, least)

    found: Assignment | None = None
    start, known = NOBODY, [all_open.assignment]
    if count <= most:
        rules = rules_at(count)
        start = rules.ignoring_room(count, effort.part(share=0.2), prove=False).assignment
        is_enough = rules.instance().fits(start) and everything.unserved(start) <= target + noise
        known.append(start if is_enough else rules.with_sites_added(start, target, effort))
    for each in sorted(known, key=lambda each: -len(everything.centres(each))):
        centres = len(everything.centres(each))
        is_allowed = centres <= most and rules_at(centres).instance().fits(each)
        if is_allowed and everything.unserved(each) <= target + noise:
            found = each

    def high() -> int:
        return most if found is None else len(everything.centres(found)) - 1

    # Halve the range, or else add as many centres as the people left out would fill.
    count = count if found is None else (low + high()) // 2
    while low <= high() and not effort.control.stopped:
        count = min(max(count, low), high())
        tried = rules_at(count).most_served(count, start, target, effort, prove=False).assignment
        if (short := everything.unserved(tried) - target) <= noise:
            found = tried
            count = (low + high()) // 2
        else:
            start, low = tried, count + 1
            more = max(math.ceil(short / everything.room.max()), math.ceil(0.02 * count))
            count = count + more if found is None else (low + high()) // 2
    while widest.is_commune and least <= (count := high()) and not effort.control.stopped:
        solved = rules_at(count).most_served(count, NOBODY, target, effort, prove=True)
        if everything.unserved(solved.assignment) > target + noise:
            least = count + 1 if solved.least_unserved > target + noise else least
            break
        found = solved.assignment
    if found is None:
        return None
    return Enough(found, high() + 1, target <= all_open.least_unserved + noise and high() < least)
