"""The line that a trip follows, from the trails that are kept with a commune's routes."""

import functools
from collections.abc import Iterable, Sequence

import numpy as np

from reliefplan.model import Area
from reliefplan.model.geometry import rows_among
from reliefplan.model.routes import Routes, Trails
from reliefplan.walks.routed_walks import routed_walks

Line = list[Sequence[float]]


def flow_lines(area: Area, villages: Iterable[int], sites: Iterable[int]) -> list[Line | None]:
    """Return each trip's (latitude, longitude) points, from its village to its site.

    A trip has None if the area keeps no trails, if it has no route, or if it goes nowhere.
    """
    trips, walks = list(zip(villages, sites, strict=True)), routed_walks(area)
    if walks is None or walks.routes.trails is None:
        return [None] * len(trips)
    network = _network(walks.routes, walks.routes.trails)
    km = functools.cache(lambda site: walks.to_sites(np.array([site]))[:, 0])
    return [
        network.line(walks.village_rows[village], walks.site_rows[site])
        if np.isfinite(km(site)[village])
        else None
        for village, site in trips
    ]


class _TrailNetwork:
    def __init__(self, routes: Routes, trails: Trails) -> None:
        from reliefplan.walks.routing.edges import Edges  # scipy is slow to import

        self._lines, sizes = trails.stretches.lines, trails.stretches.sizes
        last = sizes.cumsum() - 1
        ends = trails.stretches.points[np.concatenate([last - sizes + 1, last])]
        points, nodes = np.unique(ends, axis=0, return_inverse=True)
        self._starts, stops = nodes.reshape(2, -1)
        self._edges = Edges(self._starts, stops, trails.centimetres / 1e5, len(points))
        self._village_nodes = rows_among(points, routes.village_points)
        self._site_nodes = rows_among(points, routes.site_points)
        self._next_nodes = functools.lru_cache(maxsize=64)(self._edges.next_nodes_towards)

    def line(self, village_row: int, site_row: int) -> Line | None:
        start, goal = self._village_nodes[village_row], self._site_nodes[site_row]
        if min(start, goal) < 0 or (next_node := self._next_nodes(goal))[start] < 0:
            return None
        nodes = [start]
        while nodes[-1] != goal:
            nodes.append(next_node[nodes[-1]])
        stretches = self._edges.between(np.array(nodes[:-1]), np.array(nodes[1:]))
        line: Line = []
        for node, stretch in zip(nodes, stretches, strict=False):
            line[-1:] = self._lines[stretch][:: 1 if self._starts[stretch] == node else -1]
        return line


_network = functools.lru_cache(maxsize=4)(_TrailNetwork)
