"""The sites and the register that leave the fewest people out, and then walk the least.

Annealing finds plans, and a Lagrangian bound points it to good sites. A large area is then solved
afresh in parts, and a small one is proven by branch and bound.
"""

import functools
import itertools
import time

import numpy as np

from reliefplan.model.values import Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.capacitated.ignoring_room import most_within_reach
from reliefplan.optimise.sizing.capacitated.instance import NOBODY, Assignment, Instance, Solved
from reliefplan.optimise.sizing.capacitated.parts import improve_by_parts
from reliefplan.optimise.sizing.capacitated.programme import programme
from reliefplan.optimise.sizing.capacitated.search import Search
from reliefplan.optimise.sizing.median.pairs import sorted_pairs, without_empty_lists

_PART_SIZES = 5, 9, 14, 20
_MOST_CENTRES_TO_BRANCH = 45
_BRANCHES_IN_A_TURN = 300
_WARMTHS = 0.5, 2.0, 0.2, 5.0
_SECONDS_FOR_HIGHS = 8.0


def most_served(
    instance: Instance,
    start: Assignment,
    control: Control,
    *,
    enough: float = 0,
    prove: bool = True,
) -> Solved:
    """Leave as few people with no centre as can be, or just few `enough`."""
    if (nearest := _to_nearest_of_all(instance)) is not None:
        return nearest
    listed, villages = _with_lists(instance)
    search = Search(listed, control)
    begin = _renumbered(start, villages)
    sites = np.union1d(listed.pairs.site, listed.centres(NOBODY))
    if listed.most_open < len(sites) or listed.toll.any():
        sites = begin.site
    search.anneal(begin, sites, 0, 1)
    least = _serve(search, enough - instance.unreachable, prove)
    found = search.best._replace(village=villages[search.best.village])
    return Solved(found, instance.unreachable + least, 0.0, False)


def shortest_walks(
    instance: Instance,
    start: Assignment,
    control: Control,
    *,
    sites: Indices | None = None,
    prove: bool = True,
) -> Solved:
    """Choose the sites and the register. They are no worse than `start`, if that is allowed.

    `sites` are others that are worth a try. Without `prove`, stop at the first bound.
    """
    if (nearest := _to_nearest_of_all(instance)) is not None:
        return nearest
    listed, villages = _with_lists(instance)
    search, begin = Search(listed, control), _renumbered(start, villages)
    least = listed.least_unserved()
    if len(begin.site) or sites is None:
        search.anneal(begin, begin.site, 0, 1)
    if sites is not None:
        search.anneal(listed.to_nearest(sites), sites, 0, 1)
    with search.hurried(0.2):
        if search.unserved and not least:
            search.anneal_best(200, 0.3, enough=0)
        search.anneal_best(50, 0.5)
    with search.hurried(0.3):
        search.bound_afresh(15 if prove else 2)
    with search.hurried(0.1 if prove else 0.9):
        for warmth in _WARMTHS[: 2 if _is_small(listed) else 1]:
            if not search.is_done:
                search.anneal_likely(100, warmth)
    if prove and search.unserved > least + listed.noise:
        with search.hurried(0.4):
            least = _serve(search, 0, prove)
    if prove and not _is_small(listed) and not search.is_done:
        with search.hurried(0.5):
            search.anneal_best(1000, 0.3)
    if prove:
        _close_gap(search, is_least=search.unserved <= least + listed.noise)
    found, bound = search.best._replace(village=villages[search.best.village]), search.bound
    is_proven = bound >= search.total and search.unserved <= least + listed.noise
    return Solved(found, instance.unreachable + least, bound, is_proven)


def _is_small(instance: Instance) -> bool:
    return min(instance.most_open, len(instance.pairs.people) // 4) <= _MOST_CENTRES_TO_BRANCH


def _close_gap(search: Search, *, is_least: bool) -> None:
    instance, control = search.instance, search.control
    for turn in itertools.count():
        if search.is_done:
            return
        before = search.total
        if not search.is_bound_fresh:
            with search.hurried(0.3):
                search.anneal_best(100, 0.2)
                search.bound_afresh(15)
        if turn < len(_PART_SIZES) and 1.5 * _PART_SIZES[turn] <= len(np.unique(search.best.site)):
            improve_by_parts(search, _PART_SIZES[turn], _improve_part)
        control.report(1 - 1 / (2 + turn))
        if not _is_small(instance):
            if turn >= len(_PART_SIZES):
                return
            continue
        if not search.is_done:
            search.anneal_likely(300, _WARMTHS[turn % len(_WARMTHS)])
            search.anneal_best(300, _WARMTHS[turn % len(_WARMTHS)] / 2)
        if not search.is_done and turn == 0 and search.total < before:
            search.bound_afresh(15)
        # Where people are left out, all turns on which centres can be filled to the last place.
        if search.unserved and is_least and not search.is_done:
            if turn == 1 and search.fill_exactly():
                search.bound_afresh(40)
            if turn == 3:
                search.hand_to_highs(
                    min(_SECONDS_FOR_HIGHS, (control.deadline - time.monotonic()) / 3)
                )
        search.branch(_BRANCHES_IN_A_TURN // (20 if search.unserved else 1))
        if not search.can_branch and turn >= len(_WARMTHS):
            return


def _improve_part(search: Search) -> None:
    search.bound_afresh(2)
    if not search.is_done:
        search.anneal_likely(100, 0.5)
        if search.unserved:
            search.anneal_best(100, 0.2)
        else:
            search.branch(20, explore_every=5)


def _serve(search: Search, enough: float, prove: bool) -> float:
    """Look for a plan that leaves fewer people out. Return a bound on those."""
    instance, control, least = search.instance, search.control, search.instance.least_unserved()

    def is_over() -> bool:
        return search.unserved <= max(least, enough) + instance.noise or control.stopped

    if not is_over():
        search.anneal_best(60, 0.5, enough=max(least, enough))
    if not is_over() and instance.most_open > instance.is_required.sum():
        hurried = control.within((control.deadline - time.monotonic()) / 3)
        widest = most_within_reach(instance, search.best.site, hurried, prove=prove)
        least, found = max(least, widest.least_unserved), widest.assignment
        if not is_over():
            search.anneal(found, found.site, 60, 0.5, enough=max(least, enough))
    for warmth in _WARMTHS if prove else ():
        if not is_over():
            search.anneal_best(500, warmth, enough=max(least, enough))
    if prove and not is_over():
        answer = programme(instance, None, control.within(_SECONDS_FOR_HIGHS))
        if answer.assignment is not None:
            search.offer(answer.assignment)
        least = search.unserved if answer.is_proven else max(least, answer.bound - 1e-3)
    return least


def _to_nearest_of_all(instance: Instance) -> Solved | None:
    """Return the plan that gives every village its nearest site, if the limits allow it."""
    found = instance.to_nearest(np.arange(instance.pairs.sites))
    is_allowed = instance.fits(found) and len(instance.centres(found)) <= instance.most_open
    if not is_allowed or (instance.toll.any() and len(found.site)):
        return None
    return Solved(found, instance.unreachable, instance.total(found), True)


def _with_lists(instance: Instance) -> tuple[Instance, Indices]:
    """Return the problem of the villages that have a list, and their numbers."""
    villages = np.flatnonzero(np.diff(instance.pairs.first))
    pairs = without_empty_lists(instance.pairs)
    return instance._replace(pairs=pairs, may_split=instance.may_split[villages]), villages


def _renumbered(assignment: Assignment, villages: Indices) -> Assignment:
    known = assignment.only(np.isin(assignment.village, villages))
    return known._replace(village=np.searchsorted(villages, known.village))


@functools.cache
def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    pairs = sorted_pairs([(np.arange(2), np.array([[0.0, 1], [1, 0]]))], np.ones(2), 2, 1.0)
    nowhere = np.zeros(2, np.bool_)
    search = Search(Instance(pairs, np.full(2, 2.0), nowhere, nowhere, 1, np.zeros(2)), Control())
    search.anneal(NOBODY, np.arange(1), 1, 1)
    search.bound_afresh(1)
