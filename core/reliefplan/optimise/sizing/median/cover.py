"""The fewest sites that include one from every village's list.

A local search with weights on the villages (Gao, Yao, Weise and Li) finds them, and HiGHS proves
that no fewer will do.
"""

import math
from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import Compiled, large_kernel
from reliefplan.model.values import Indices, Mask
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.median.pairs import Numbers, Pairs, sized_to
from reliefplan.optimise.sizing.median.programmes import cover_programme

_MOST_PAIRS_FOR_HIGHS = 100_000
_MOST_WORK = 2_000_000_000
_ROUNDS = 20


class Cover(NamedTuple):
    sites: Indices
    least: int
    """No cover has fewer sites."""


class _State(NamedTuple):
    first: Numbers
    village: Numbers
    """With `first`, each site's list of villages."""
    is_open: Mask
    score: Indices
    """The weight that a site would cover by opening, or uncover by closing."""
    changed: Indices
    """The step at which each site last opened or closed."""
    centres: Indices
    weight: Indices
    covers: Indices
    """How many open sites each village has."""
    cover_sum: Indices
    """The sum of their numbers, which names the site when there is one."""
    uncovered: Indices
    place: Indices
    """Where each village stands in `uncovered`."""
    sizes: Indices
    """The entries in use in `centres` and `uncovered`, and the size of the best cover."""
    best: Mask


_OPEN, _UNCOVERED, _BEST = range(3)


def searched_cover(pairs: Pairs, control: Control) -> Cover:
    """Return the smallest cover that a fixed amount of search finds. No list may be empty."""
    villages, sites = len(pairs.people), pairs.sites
    if not villages:
        return Cover(np.empty(0, np.int64), 0)
    lengths = np.bincount(pairs.site, minlength=sites).astype(np.int64)
    village = np.repeat(np.arange(villages, dtype=np.uint32), np.diff(pairs.first))
    state = _State(
        first=np.append(0, lengths.cumsum()).astype(np.uint32),
        village=village[np.argsort(pairs.site, kind="stable")],
        is_open=np.zeros(sites, np.bool_),
        score=lengths,
        changed=np.zeros(sites, np.int64),
        centres=np.zeros(sites, np.int64),
        weight=np.ones(villages, np.int64),
        covers=np.zeros(villages, np.int64),
        cover_sum=np.zeros(villages, np.int64),
        uncovered=np.arange(villages, dtype=np.int64),
        place=np.arange(villages, dtype=np.int64),
        sizes=np.array([0, villages, sites + 1], np.int64),
        best=np.zeros(sites, np.bool_),
    )
    work_of_step = 1 + len(pairs.km) ** 2 // (villages * int((lengths > 0).sum()))
    steps = 1 + min(villages * sites // 10, 200 * villages, _MOST_WORK // work_of_step) // _ROUNDS
    for done in range(_ROUNDS):
        sized_to(pairs, search_covers)(pairs, state, done * steps + 1, steps)
        if control.stopped:
            break
    return Cover(np.flatnonzero(state.best), _villages_apart(pairs))


def _villages_apart(pairs: Pairs) -> int:
    """Count some villages that share no site, and so need a centre each."""
    is_taken, count = np.zeros(pairs.sites, np.bool_), 0
    for village in np.argsort(np.diff(pairs.first), kind="stable"):
        sites = pairs.site[pairs.first[village] : pairs.first[village + 1]]
        if not is_taken[sites].any():
            is_taken[sites], count = True, count + 1
    return count


def proven_cover(pairs: Pairs, found: Cover, control: Control) -> Cover:
    """Find a smaller cover or prove that there is none, as far as time allows."""
    count = len(found.sites)
    if count <= found.least or len(pairs.km) > _MOST_PAIRS_FOR_HIGHS:
        return found
    answer = cover_programme(pairs, np.ones(pairs.sites), np.inf, control)
    sites = found.sites
    if answer.is_open is not None and answer.is_open.sum() < count:
        sites = np.flatnonzero(answer.is_open)
    return Cover(sites, max(found.least, math.ceil(min(answer.bound, len(sites)) - 1e-6)))


@Compiled
def search_covers(pairs: Pairs, state: _State, first_step: int, steps: int) -> None:
    """Trade one site for another at each step. Villages left uncovered grow heavier."""
    sizes, step, entered = state.sizes, first_step, -1
    while step < first_step + steps or sizes[_BEST] > pairs.sites:
        step += 1
        if sizes[_UNCOVERED] == 0 and sizes[_OPEN] < sizes[_BEST]:
            sizes[_BEST] = sizes[_OPEN]
            for site in range(pairs.sites):
                state.best[site] = state.is_open[site]
        if sizes[_BEST] == 1:
            return
        while sizes[_OPEN] >= sizes[_BEST] - 1 and sizes[_BEST] <= pairs.sites:
            _close_cheapest(pairs, state, entered, step)
        if sizes[_UNCOVERED] == 0:
            continue
        village = state.uncovered[(step * 2654435761 >> 7) % sizes[_UNCOVERED]]
        entered = _open_best(pairs, state, village, step)
        for place in range(sizes[_UNCOVERED] if sizes[_BEST] <= pairs.sites else 0):
            village = state.uncovered[place]
            state.weight[village] += 1
            _add_to_scores(pairs, state, village, 1)


@large_kernel
def _add_to_scores(pairs: Pairs, state: _State, village: int, weight: int) -> None:
    for pair in range(pairs.first[village], pairs.first[village + 1]):
        state.score[pairs.site[pair]] += weight


@large_kernel
def _close_cheapest(pairs: Pairs, state: _State, spared: int, step: int) -> None:
    chosen, least = 0, (2**62, 0)
    for place in range(state.sizes[_OPEN]):
        site = state.centres[place]
        if site != spared and (state.score[site], state.changed[site]) < least:
            chosen, least = place, (state.score[site], state.changed[site])
    site = state.centres[chosen]
    state.sizes[_OPEN] -= 1
    state.centres[chosen] = state.centres[state.sizes[_OPEN]]
    state.is_open[site], state.changed[site], state.score[site] = False, step, 0
    for pair in range(state.first[site], state.first[site + 1]):
        village = state.village[pair]
        state.covers[village] -= 1
        state.cover_sum[village] -= site
        if state.covers[village] == 1:
            state.score[state.cover_sum[village]] += state.weight[village]
        elif state.covers[village] == 0:
            state.place[village] = state.sizes[_UNCOVERED]
            state.uncovered[state.sizes[_UNCOVERED]] = village
            state.sizes[_UNCOVERED] += 1
            _add_to_scores(pairs, state, village, state.weight[village])


@large_kernel
def _open_best(pairs: Pairs, state: _State, wanting: int, step: int) -> int:
    """Open the best site on a village's list, and if possible not one that has just closed."""
    site, most = 0, (-1, 0)
    for pair in range(pairs.first[wanting], pairs.first[wanting + 1]):
        rival = pairs.site[pair]
        merit = state.score[rival] if state.changed[rival] < step else 0, -state.changed[rival]
        if merit > most:
            site, most = rival, merit
    gained = state.score[site]
    for pair in range(state.first[site], state.first[site + 1]):
        village = state.village[pair]
        if state.covers[village] == 1:
            state.score[state.cover_sum[village]] -= state.weight[village]
        elif state.covers[village] == 0:
            state.sizes[_UNCOVERED] -= 1
            last = state.uncovered[state.sizes[_UNCOVERED]]
            state.uncovered[state.place[village]], state.place[last] = last, state.place[village]
            _add_to_scores(pairs, state, village, -state.weight[village])
        state.covers[village] += 1
        state.cover_sum[village] += site
    state.is_open[site], state.changed[site], state.score[site] = True, step, gained
    state.centres[state.sizes[_OPEN]] = site
    state.sizes[_OPEN] += 1
    return site
