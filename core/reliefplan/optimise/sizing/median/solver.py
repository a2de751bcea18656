"""The sites with the least total walk: swaps find them, and a Lagrangian bound proves them.

Where that leaves a gap, branching, solving neighbourhoods afresh and HiGHS each take a turn. Only
counts of work steer this, so the clock can cut a run short but never change its course.
"""

import functools
import time
from typing import NamedTuple

import numpy as np

from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.median.branching import Branch, Search
from reliefplan.optimise.sizing.median.cover import searched_cover
from reliefplan.optimise.sizing.median.pairs import (
    FEW_PAIRS,
    Pairs,
    narrowed,
    open_pairs,
    sorted_pairs,
    without_empty_lists,
)
from reliefplan.optimise.sizing.median.programmes import median_programme
from reliefplan.optimise.sizing.median.relaxation import Pace
from reliefplan.optimise.sizing.median.swaps import without_idle_sites

_FIRST_PACE = Pace(rounds=150, step=0.1, patience=10, memory=0.1)
_ROOT_PACE = Pace(rounds=300, step=0.1, patience=15, memory=0.05)
_MOST_ROOT_ROUNDS = 6
# Branching multiplies the doubts of districts far apart, so it pays only where centres are few.
_FEW_CENTRES = 20
_WORK_WITH_FEW, _WORK_WITH_MANY, _WORK_ON_A_PART = 40_000_000, 2_000_000, 300_000
_GROWING_PART = 3, 6, 10
_GAP_WORTH_PARTS = 2e-4
_MOST_PAIRS_FOR_HIGHS = 25_000
_HIGHS_SHARE_OF_TIME = 0.2


class Median(NamedTuple):
    sites: Indices
    total: float
    bound: float
    """No plan with as many sites has a lower total."""
    is_proven: bool


def solve_median(
    pairs: Pairs, count: int, start: Indices, control: Control, *, prove: bool = True
) -> Median:
    """Choose at most `count` sites, at least as good as those of `start`.

    Without `prove`, stop at the first bound.
    """
    search = Search(pairs, count, start, control)
    root = search.tightened(search.root(), _FIRST_PACE)
    bound = np.inf if root is None else _close_gap(search, root) if prove else root.bound
    sites = np.flatnonzero(without_idle_sites(pairs, search.is_open))
    if bound < search.cutoff:
        return Median(sites, search.total, bound, False)
    # A run that was cut short may have settled a tie in another way than a whole run would.
    return Median(sites, search.total, search.total, not control.stopped)


def _close_gap(search: Search, root: Branch) -> float:
    """Return a bound on the plans that are better than the best found."""
    control = search.control
    for done in range(_MOST_ROOT_ROUNDS):
        if control.stopped:
            return root.bound
        if (tighter := search.tightened(root, _ROOT_PACE)) is None:
            return np.inf
        gained, root = tighter.bound - root.bound, tighter
        control.report(0.05 * (done + 1))
        if done and gained < 0.02 * (search.total - root.bound):
            break
    bound = search.branch(root, _WORK_WITH_FEW if root.more <= _FEW_CENTRES else _WORK_WITH_MANY)
    if bound >= search.cutoff or control.stopped:
        return bound
    if search.total - bound > _GAP_WORTH_PARTS * search.total:
        _improve_by_parts(search, root, control.stage(0.4, 0.8))
    if (tighter := search.tightened(root, _ROOT_PACE, explore=False)) is None:
        return np.inf
    return max(bound, _hand_to_highs(search, tighter))


def _improve_by_parts(search: Search, root: Branch, control: Control) -> None:
    """Choose a few neighbouring centres afresh while the rest stay, until no part improves."""
    pairs = search.pairs
    is_settled = np.isin(np.arange(pairs.sites), root.opened)
    while search.count > _GROWING_PART[-1] and not control.stopped:
        waiting = np.flatnonzero(search.is_open & ~is_settled)
        if not len(waiting):
            return
        control.report(1 - len(waiting) / search.count)
        core, part, nearby = _neighbourhood(pairs, search.is_open, waiting[0])
        staying = search.is_open & ~part
        free = (nearby | part) & ~staying
        smaller = without_empty_lists(narrowed(pairs, free, staying, pairs.fallback_km))
        count = search.count - int(staying.sum())
        inner = Search(smaller, count, np.flatnonzero(part[free]), control)
        before, total = search.is_open, inner.total
        if (branch := inner.tightened(inner.root(), _FIRST_PACE)) is not None:
            inner.branch(branch, _WORK_ON_A_PART)
        if inner.total < total:
            search.offer(np.append(np.flatnonzero(staying), np.flatnonzero(free)[inner.is_open]))
        is_settled |= core
        is_settled &= search.is_open == before


def _neighbourhood(pairs: Pairs, is_open: Mask, centre: int) -> tuple[Mask, Mask, Mask]:
    """Return a centre with its closest rivals, then with more, and all their villages' sites."""
    live, village = open_pairs(pairs, is_open)
    served, nearest = np.unique(village, return_index=True)
    centre_of = np.full(len(pairs.people), pairs.sites, np.uint32)
    centre_of[served] = pairs.site[live[nearest]]
    centre_of_pair = np.repeat(centre_of, np.diff(pairs.first))

    def listed(part: Mask) -> Floats:
        is_ours = np.append(part, False)[centre_of_pair]
        closeness = 1 / (1 + pairs.km[is_ours])
        return np.bincount(pairs.site[is_ours], closeness, pairs.sites).astype(np.float64)

    parts = [np.arange(pairs.sites) == centre]
    for size in _GROWING_PART:
        shared = np.bincount(centre_of_pair, listed(parts[-1])[pairs.site], pairs.sites + 1)[:-1]
        closest = np.argsort(np.where(parts[-1], -np.inf, -shared), kind="stable")[:size]
        parts.append(np.isin(np.arange(pairs.sites), closest) & is_open)
    return parts[1], parts[-1], listed(parts[-1]) > 0


def _hand_to_highs(search: Search, branch: Branch) -> float:
    pairs, control = branch.pairs, search.control
    if branch.is_settled:
        return search.branch(branch, 1)
    if len(pairs.km) > _MOST_PAIRS_FOR_HIGHS:
        return branch.bound
    control = control.within(_HIGHS_SHARE_OF_TIME * (control.deadline - time.monotonic()))
    may_fall_back = pairs.people * pairs.fallback_km <= search.total
    answer = median_programme(pairs, branch.more, may_fall_back, control)
    if answer.is_open is not None:
        search.offer(np.append(branch.opened, branch.free[answer.is_open]))
    return np.inf if answer.is_proven else max(branch.bound, answer.bound)


@functools.cache
def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    villages = FEW_PAIRS // 2 + 1
    walks = np.stack([np.arange(villages), np.arange(villages)[::-1]], axis=1) / villages
    pairs = sorted_pairs([(np.arange(2), walks)], np.ones(villages), 2, 1.0)
    search = Search(pairs, 1, searched_cover(pairs, Control()).sites, Control())
    search.root().deciding(np.zeros(2, np.bool_), np.zeros(2, np.bool_))
    search.tightened(search.root(), _FIRST_PACE)
