"""Walks to many sites, read a block at a time so that no whole table is ever held."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from reliefplan.model import Problem
from reliefplan.model.flows import in_blocks
from reliefplan.model.values import Floats, Indices
from reliefplan.optimise.sizing.median.pairs import Pairs, sorted_pairs
from reliefplan.walks import walks_of


class Survey(NamedTuple):
    """Both parts cover the inhabited villages only."""

    pairs: Pairs
    nearest_km: Floats


def survey(problem: Problem, sites: Indices, radius_km: float) -> Survey:
    """Return the pairs with these sites within a radius, and each village's shortest walk."""
    inhabited = np.flatnonzero(problem.people > 0)
    nearest_km = np.full(len(inhabited), np.inf)

    def blocks() -> Iterator[tuple[Indices, Floats]]:
        for block, all_walks in in_blocks(walks_of(problem), sites, len(problem.people)):
            walks = all_walks[inhabited]
            np.minimum(nearest_km, walks.min(axis=1), out=nearest_km)
            yield block, walks

    pairs = sorted_pairs(blocks(), problem.people[inhabited], len(problem.area.sites), radius_km)
    return Survey(pairs, nearest_km)


def nearest_centres(problem: Problem, sites: Indices) -> tuple[Indices, Floats]:
    """Return each village's nearest of these sites, the first of equals, and the walk to it.

    A village with no route has site 0, at an infinite walk.
    """
    centre, km = np.zeros(len(problem.people), np.int64), np.full(len(problem.people), np.inf)
    for block, walks in in_blocks(walks_of(problem), sites, len(problem.people)):
        shortest = walks.min(axis=1)
        centre = np.where(shortest < km, block[walks.argmin(axis=1)], centre)
        km = np.minimum(km, shortest)
    return centre, km
