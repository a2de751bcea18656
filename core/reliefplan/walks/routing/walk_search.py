"""The shortest walks over a finished network."""

from collections.abc import Iterator

import numpy as np
import shapely

from reliefplan.model.geometry import Integers
from reliefplan.model.routes import (
    Trails,
)
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.walks.routing.path_map import Plane
from reliefplan.walks.routing.path_network import Network

_MOST_TRAIL_POINTS = 400_000
_TRAIL_DETAIL_KM = 0.003


class WalkSearch:
    """Collects, site by site, the villages within range and their walks."""

    def __init__(self, network: Network, villages: Floats, *, keeps_trails: bool) -> None:
        self._network, self._village_places = network, villages
        self.villages: list[Integers] = []
        self.metres: list[Integers] = []
        self.walk_count = 0
        self._is_used = np.zeros(len(network.km), bool) if keeps_trails else None
        self._had_a_walk, self._has_a_walk = np.zeros((2, len(villages)), bool)

    def run(self, sites: Floats, reach_km: float, when_open: Network) -> Iterator[int]:
        """Yield how many sites are done. `when_open` is the network without closures."""
        network = self._network
        nodes, nodes_when_open = (n.nodes_at(self._village_places) for n in (network, when_open))
        open_walks = when_open.edges.search(when_open.nodes_at(sites), reach_km)
        for done, (all_km, next_node) in enumerate(
            network.edges.search(network.nodes_at(sites), reach_km), start=1
        ):
            km = all_km[nodes]
            if when_open is not network:
                open_km = next(open_walks)[0][nodes_when_open]
                # A step round a closure may be a short cut, but closing never shortens a walk.
                km = np.maximum(km, open_km)
                self._had_a_walk |= np.isfinite(open_km)
                self._has_a_walk |= np.isfinite(km)
            reached = np.flatnonzero(np.isfinite(km))
            self.villages.append(reached.astype(np.int32))
            self.metres.append(np.rint(1000 * km[reached]).astype(np.int32))
            self.walk_count += len(reached)
            if self._is_used is not None:
                self._is_used[_edges_walked(network, next_node, nodes[reached])] = True
            yield done

    def trails(self, plane: Plane) -> Trails | None:
        """Return the stretches that some walk uses, unless they are too many to keep."""
        if self._is_used is None:
            return None
        edges = np.flatnonzero(self._is_used)
        shapes, km = self._network.shapes(edges), self._network.km[edges]
        lines = shapely.simplify(shapes, _TRAIL_DETAIL_KM, preserve_topology=False)
        if shapely.get_num_coordinates(lines).sum() > _MOST_TRAIL_POINTS:
            return None
        return Trails(plane.packed(lines), np.clip(np.rint(1e5 * km), 1, 2**31 - 1))

    @property
    def has_lost_every_walk(self) -> Mask:
        """By village: the closures leave it no site in range."""
        return self._had_a_walk & ~self._has_a_walk


def _edges_walked(network: Network, next_node: Indices, starts: Indices) -> Indices:
    passed: set[int] = set()
    for node in starts.tolist():
        while node not in passed and (following := next_node.item(node)) >= 0:
            passed.add(node)
            node = following
    nodes = np.fromiter(passed, np.int64)
    return network.edges.between(nodes, next_node[nodes])
