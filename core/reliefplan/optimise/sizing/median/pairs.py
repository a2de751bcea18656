"""A p-median problem as each village's list of sites, and the smaller problems inside it."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from reliefplan.behaviour.compiling import Compiled
from reliefplan.model.values import Floats, Indices, Mask

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

Numbers = NDArray[np.uint32]
"""Unsigned, which spares compiled code the check for an index from the end."""

# The interpreter solves this many pairs sooner than numba compiles.
FEW_PAIRS = 2_500
_VILLAGES_AT_A_TIME = 512


class Pairs(NamedTuple):
    """Each village's list of the sites within its reach. A village with one of them is a pair.

    A plan's total is the sum of each village's people times its shortest walk.
    """

    sites: int
    people: Floats
    fallback_km: Floats
    """What a village counts for when none of its sites is open."""
    first: Numbers
    """A village's pairs run from its entry to the next village's, shortest first."""
    site: Numbers
    km: Floats


def village_of(pairs: Pairs) -> Indices:
    """Return the village of each pair."""
    return np.repeat(np.arange(len(pairs.people)), np.diff(pairs.first))


def open_pairs(pairs: Pairs, is_open: Mask) -> tuple[Indices, Indices]:
    """Return the pairs whose site is open, and their villages."""
    live = np.flatnonzero(is_open[pairs.site])
    return live, np.searchsorted(pairs.first, live, side="right") - 1


def shortest_walks(pairs: Pairs, is_open: Mask) -> Floats:
    live, village = open_pairs(pairs, is_open)
    km = pairs.fallback_km.copy()
    np.minimum.at(km, village, pairs.km[live])
    return km


def without_empty_lists(pairs: Pairs) -> Pairs:
    is_kept = np.diff(pairs.first) > 0
    return pairs._replace(
        people=pairs.people[is_kept],
        fallback_km=pairs.fallback_km[is_kept],
        first=np.append(pairs.first[:-1][is_kept], pairs.first[-1]),
    )


def sorted_pairs(
    blocks: Iterable[tuple[Indices, Floats]], people: Floats, sites: int, radius_km: float
) -> Pairs:
    """Keep the pairs within a radius, from blocks of rising site numbers and their walks."""
    edges = np.append(np.arange(0, len(people), _VILLAGES_AT_A_TIME), len(people))
    parts: list[list[tuple[NDArray[np.uint16], Numbers, Floats]]] = [[] for _ in edges[1:]]
    counts = np.zeros(len(people), np.int64)
    for numbers, walks in blocks:
        for part, start, end in zip(parts, edges, edges[1:], strict=False):
            row, column = np.nonzero(walks[start:end] <= radius_km)
            counts[start:end] += np.bincount(row, minlength=end - start)
            found = numbers[column].astype(np.uint32), walks[start:end][row, column]
            part.append((row.astype(np.uint16), *found))
    first = np.append(0, counts.cumsum()).astype(np.uint32)
    site, km = np.empty(first[-1], np.uint32), np.empty(first[-1])
    for part, start, end in zip(parts, first[edges], first[edges[1:]], strict=False):
        if part:
            rows, some_sites, some_km = map(np.concatenate, zip(*part, strict=True))
            order = np.lexsort((some_km, rows))
            site[start:end], km[start:end] = some_sites[order], some_km[order]
            part.clear()
    return Pairs(sites, np.array(people), np.full(len(people), float(radius_km)), first, site, km)


def sized_to(pairs: Pairs, work: Compiled[Arguments, Result]) -> Callable[Arguments, Result]:
    """Return a way to run a kernel that does not keep a small problem waiting for numba."""
    return work.without_waiting if len(pairs.km) <= FEW_PAIRS else work


def narrowed(pairs: Pairs, free: Mask, opened: Mask, longest_km: Floats) -> Pairs:
    """Return the problem of choosing among the free sites, renumbered, once others are open.

    Each village keeps only its pairs up to `longest_km`.
    """
    smaller = Pairs(
        int(free.sum()),
        pairs.people,
        pairs.fallback_km.copy(),
        np.zeros_like(pairs.first),
        np.empty_like(pairs.site),
        np.empty_like(pairs.km),
    )
    number = np.where(free, np.cumsum(free) - 1, np.where(opened, _OPENED, _CLOSED))
    count = sized_to(pairs, copy_pairs)(pairs, number, longest_km, smaller)
    smaller.site.resize(count, refcheck=False)
    smaller.km.resize(count, refcheck=False)
    return smaller


_OPENED, _CLOSED = -1, -2


@Compiled
def copy_pairs(pairs: Pairs, number: Indices, longest_km: Floats, smaller: Pairs) -> int:
    count = 0
    for village in range(len(pairs.people)):
        for pair in range(pairs.first[village], pairs.first[village + 1]):
            km, site = pairs.km[pair], number[pairs.site[pair]]
            if km > longest_km[village] or km >= pairs.fallback_km[village]:
                break
            if site == _OPENED:
                smaller.fallback_km[village] = km
                break
            smaller.site[count], smaller.km[count] = max(site, 0), km
            count += site >= 0
        smaller.first[village + 1] = count
    return count
