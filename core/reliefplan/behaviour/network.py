"""Sites and villages as the nodes of a graph, with an arc for each pair within reach."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reliefplan.model import Problem
from reliefplan.model.values import Floats, Indices
from reliefplan.walks import walks_of

Nodes = NDArray[np.uint32]
"""Unsigned, which spares compiled code the check for an index from the end."""

FULL_TURNOUT_KM = 6.0
HALF_TURNOUT_KM = 15.0

# Ties go to the equilibrium in which the fewest stay home, as if the reach were a hair longer.
_HAIR = 1e-12
_PAIRS_AT_A_TIME = 2**20


class Network(NamedTuple):
    """Sites come first, then villages, then two nodes that stand for no place."""

    sites: int
    ground: int
    """The parent of a village with people at home, or of a centre with supply to spare."""
    nowhere: int
    """The parent of a root, and the end of a list of nodes."""
    size: Floats
    """The people that a site can supply in full, or who live in a village."""
    first_arc: Nodes
    """A node's arcs run from its entry to the next node's, shortest first."""
    arc_end: Nodes
    arc_length: Floats
    """In reaches for the equilibrium, and in km for the nearest-centre model."""


def build_network(problem: Problem, sites: Indices) -> Network:
    """Return the network of these sites, numbered from 0, under the problem's behaviour."""
    site, village, length = _usable_pairs(problem, sites)
    ground = len(sites) + len(problem.people)
    start = np.concatenate([site, village + len(sites)])
    end = np.concatenate([village + len(sites), site])
    # Both sorts are stable, so of two sites equally far away the first listed comes first.
    shortest_first = np.argsort(length, kind="stable")
    order = np.concatenate([shortest_first, shortest_first + len(length)])
    order = order[np.argsort(start[order], kind="stable")]
    return Network(
        sites=len(sites),
        ground=ground,
        nowhere=ground + 1,
        size=np.concatenate([problem.capacity[sites] / problem.assumptions.need, problem.people]),
        first_arc=np.append(0, np.bincount(start, minlength=ground).cumsum()).astype(np.uint32),
        arc_end=end[order],
        arc_length=np.tile(length, 2)[order],
    )


def _usable_pairs(problem: Problem, sites: Indices) -> tuple[Nodes, Nodes, Floats]:
    """Return the site, village and length of each walk that someone might make."""
    found = [(np.empty(0, np.uint32), np.empty(0, np.uint32), np.empty(0))]
    block = max(1, _PAIRS_AT_A_TIME // len(problem.people))
    for first in range(0, len(sites), block):
        some = sites[first : first + block]
        length = walks_of(problem).to_sites(some).T
        if problem.assumptions.behaviour == "nearest":
            usable = length <= HALF_TURNOUT_KM
        else:
            length = length / (problem.assumptions.reach_km * (1 + _HAIR))
            usable = (length < 1) & (problem.capacity[some, None] > 0)
        site, village = np.nonzero(usable & (problem.people > 0))
        pairs = (site + first).astype(np.uint32), village.astype(np.uint32)
        found.append((*pairs, length[site, village]))
    all_sites, villages, lengths = zip(*found, strict=True)
    return np.concatenate(all_sites), np.concatenate(villages), np.concatenate(lengths)
