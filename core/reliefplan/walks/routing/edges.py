"""Edges that can be walked both ways, and the shortest walks over them."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from reliefplan.model.values import Floats, Indices

_RESULTS_AT_A_TIME = 4_000_000


class Edges:
    def __init__(self, starts: Indices, ends: Indices, km: Floats, nodes: int) -> None:
        self.nodes = nodes
        # A sparse matrix would add up the edges between two nodes, so keep only the shortest.
        usable = np.flatnonzero(starts != ends)
        usable = usable[np.argsort(km[usable], kind="stable")]
        self._pairs, first = np.unique(self._pair(starts, ends)[usable], return_index=True)
        self._kept = usable[first]
        one_way = np.stack([starts[self._kept], ends[self._kept]]).astype(np.int32)
        both_ways = tuple(np.hstack([one_way, one_way[::-1]]))
        self._matrix = csr_array((np.tile(km[self._kept], 2), both_ways), shape=(nodes, nodes))

    def _pair(self, starts: Indices, ends: Indices) -> Indices:
        return np.minimum(starts, ends).astype(np.int64) * self.nodes + np.maximum(starts, ends)

    def between(self, starts: Indices, ends: Indices) -> Indices:
        """Return the shortest edge between each pair of neighbours."""
        return self._kept[np.searchsorted(self._pairs, self._pair(starts, ends))]

    def networks(self) -> Indices:
        """Return for each node a number that it shares with all that it is connected to."""
        return connected_components(self._matrix, directed=False)[1]

    def search(self, goals: Indices, most_km: float) -> Iterator[tuple[Floats, Indices]]:
        """Yield for each goal every node's walk to it, and its next node: negative if none."""
        # Each call checks the whole matrix again, so several goals share one.
        count = max(1, _RESULTS_AT_A_TIME // self.nodes)
        for first in range(0, len(goals), count):
            some = goals[first : first + count]
            found = dijkstra(self._matrix, indices=some, limit=most_km, return_predecessors=True)
            yield from zip(*found, strict=True)

    def next_nodes_towards(self, goal: int) -> Indices:
        return next(self.search(np.array([goal]), np.inf))[1]
