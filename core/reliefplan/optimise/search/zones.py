"""Random divisions of an area's sites into zones of about equal size."""

import numpy as np

from reliefplan.behaviour.network import Network
from reliefplan.model.values import Indices

_SHORTEST_ARCS = 40


class Zoning:
    """It goes by walks, since an area with a table of distances may have no positions."""

    def __init__(self, network: Network, random: np.random.Generator) -> None:
        from scipy.sparse import csr_array  # slow to import, and only regions need it

        self._sites, self._random = network.sites, random
        first_arc = network.first_arc.astype(np.int64)
        start = np.repeat(np.arange(network.ground), np.diff(first_arc))
        is_short = np.arange(len(start)) - first_arc[start] < _SHORTEST_ARCS
        ends = start[is_short].astype(np.int32), network.arc_end[is_short].astype(np.int32)
        shape = network.ground, network.ground
        self._graph = csr_array((network.arc_length[is_short] + 1e-9, ends), shape)

    def draw(self, count: int) -> list[Indices]:
        return self._split(np.arange(self._sites), count)

    def _split(self, sites: Indices, count: int) -> list[Indices]:
        """Cut across the line between two of the sites, and then cut each part."""
        from scipy.sparse.csgraph import dijkstra

        if count == 1:
            return [sites]
        poles = self._random.choice(sites, 2, replace=False)
        walks = dijkstra(self._graph, directed=False, indices=poles)[:, sites]
        walks = np.minimum(walks, 1e9)  # finite, for sites that no walk joins
        sites = sites[np.argsort(walks[0] - walks[1], kind="stable")]
        cut = len(sites) * (count // 2) // count
        return self._split(sites[:cut], count // 2) + self._split(sites[cut:], count - count // 2)
