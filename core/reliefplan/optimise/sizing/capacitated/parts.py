"""Solving afresh for a few neighbouring centres and their villages, while the rest stay."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reliefplan.model.values import Indices, Mask
from reliefplan.optimise.sizing.capacitated.instance import Assignment, Instance
from reliefplan.optimise.sizing.capacitated.search import Search
from reliefplan.optimise.sizing.median.pairs import Pairs, open_pairs

_SITES_LISTED = 6
"""In a part, a village's list has about as many sites as there are to this many centres."""


class _Part(NamedTuple):
    instance: Instance
    start: Assignment
    villages: Indices
    sites: Indices
    """Their numbers in the whole problem."""
    staying: Assignment


def improve_by_parts(search: Search, size: int, improve: Callable[[Search], None]) -> None:
    """Go over the area in parts of so many centres, and again wherever that changed the sites."""
    instance, control = search.instance, search.control
    is_settled = np.zeros(instance.pairs.sites, np.bool_)
    visits = np.zeros(instance.pairs.sites, np.int64)
    while not search.is_done:
        centres = np.unique(search.best.site)
        if not len(waiting := centres[~is_settled[centres]]):
            return
        nearby = _neighbouring_centres(
            instance, search.best, waiting[visits[waiting].argmin()], size
        )
        part = _part(instance, search.best, instance.mask(nearby))
        inner = Search(part.instance, control)
        inner.offer(part.start)
        improve(inner)
        found = inner.best._replace(
            village=part.villages[inner.best.village], site=part.sites[inner.best.site]
        )
        search.offer(found.joined(part.staying))
        is_settled[nearby[: 1 + size // 4]] = True
        moved = np.setdiff1d(found.site, centres)
        is_settled[moved] = False
        visits[np.append(nearby, moved)] += 1


def _neighbouring_centres(instance: Instance, best: Assignment, centre: int, size: int) -> Indices:
    """Return a centre and those that come next on its villages' lists, the closest first."""
    pairs = instance.pairs
    live, village = open_pairs(pairs, instance.mask(best.site))
    place = np.arange(len(live)) - np.searchsorted(village, village)
    site, closeness, chosen = pairs.site[live], 1 / (1 + place) ** 2, np.array([centre])
    shared = np.zeros(pairs.sites)
    while len(chosen) < size:
        is_ours = (
            np.bincount(best.village[best.site == chosen[-1]], minlength=len(pairs.people)) > 0
        )
        ours = is_ours[village]
        shared += (
            np.bincount(site[ours], closeness[ours], pairs.sites) / is_ours.sum() / len(chosen)
        )
        shared[chosen] = -np.inf
        if shared.max() <= 0:
            break
        chosen = np.append(chosen, shared.argmax())
    return chosen


def _part(instance: Instance, best: Assignment, is_inside: Mask) -> _Part:
    """Return the problem of these centres' people, and of those near them who have no centre."""
    pairs, count = instance.pairs, len(instance.pairs.people)
    inside, staying = best.only(is_inside[best.site]), best.only(~is_inside[best.site])
    is_near = np.bincount(open_pairs(pairs, is_inside)[1], minlength=count) > 0
    people = np.bincount(inside.village, inside.people, count) + is_near * instance.left_out(best)
    villages = np.flatnonzero(people)
    lengths = np.diff(pairs.first).astype(np.int64)[villages]
    village = np.repeat(np.arange(len(villages)), lengths)
    place = np.arange(len(village)) - (lengths.cumsum() - lengths)[village]
    pair = pairs.first[villages][village] + place
    listed = _SITES_LISTED * pairs.sites / instance.most_open
    is_kept = (place < listed) | is_inside[pairs.site[pair]]
    village, pair = village[is_kept], pair[is_kept]
    sites, site = np.unique(pairs.site[pair].astype(np.int64), return_inverse=True)
    first = np.searchsorted(village, np.arange(len(villages) + 1)).astype(np.uint32)
    is_taken = instance.mask(staying.site) | instance.is_required
    smaller = Instance(
        Pairs(
            len(sites),
            people[villages],
            np.zeros(len(villages)),
            first,
            site.astype(np.uint32),
            pairs.km[pair],
        ),
        np.maximum(instance.room - staying.loads(pairs.sites), 0)[sites],
        instance.may_split[villages],
        is_taken[sites],
        instance.most_open - int(is_taken.sum() - is_taken[sites].sum()),
        instance.toll[sites],
    )
    start = inside._replace(
        village=np.searchsorted(villages, inside.village), site=np.searchsorted(sites, inside.site)
    )
    return _Part(smaller, start, villages, sites, staying)
