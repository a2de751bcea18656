"""Lines as a graph. They meet where they share a point, and only such points become nodes."""

import copy
from typing import NamedTuple

import numpy as np
import shapely

from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.walks.routing.edges import Edges
from reliefplan.walks.routing.path_map import Shapes, ground_km, ranks

_SPOTS_PER_KM = 50_000


class Links(NamedTuple):
    """Straight stretches across country, each to a point on a path."""

    origin: Indices
    """Which of the points that were asked about it starts from."""
    start: Floats
    end: Floats
    line: Indices
    along: Floats
    """How far along that line it ends."""

    @property
    def km(self) -> Floats:
        return ground_km(self.start, self.end)

    def only(self, which: Indices | Mask) -> "Links":
        return Links._make(column[which] for column in self)

    def plus(self, *others: "Links") -> "Links":
        return Links(*(np.concatenate(columns) for columns in zip(self, *others, strict=True)))


def spots(points: Floats) -> Indices:
    """Return a number for each point, the same for those that coincide."""
    x, y = np.rint(points * _SPOTS_PER_KM).astype(np.int64).T
    return (x << 32) + y


class Network:
    """Paths, the links that end on them, and `hops` (pairs of points) between places."""

    def __init__(self, paths: Shapes, links: Links, hops: Floats, detour: float) -> None:
        self._made_of = paths, links, hops, detour
        points, line = _with_link_ends(paths, links)
        across = np.concatenate([np.stack([links.start, links.end], axis=1), hops])
        self._points = np.concatenate([points, across.reshape(-1, 2)])
        line = np.concatenate([line, len(paths) + np.arange(len(across)).repeat(2)])

        known, spot, visits = np.unique(
            spots(self._points), return_inverse=True, return_counts=True
        )
        is_end = (np.diff(line, prepend=-1) != 0) | (np.diff(line, append=-1) != 0)
        stops = np.flatnonzero(is_end | (visits[spot] > 1))
        node_spots, first_stop, node = np.unique(spot[stops], True, True)
        self._spots, self.node_points = known[node_spots], self._points[stops[first_stop]]

        is_edge = line[stops[:-1]] == line[stops[1:]]
        self._first, self._last = stops[:-1][is_edge], stops[1:][is_edge]
        self._starts, self._ends = node[:-1][is_edge], node[1:][is_edge]
        pieces = np.append(ground_km(self._points[:-1], self._points[1:]), 0)
        self.is_path = line[self._first] < len(paths)
        self.km = np.add.reduceat(pieces, stops)[:-1][is_edge]
        self.km[~self.is_path] *= detour
        self.edges = Edges(self._starts, self._ends, self.km, len(self._spots))

    def plus(self, links: Links, hops: Floats) -> "Network":
        paths, own_links, own_hops, detour = self._made_of
        return Network(paths, own_links.plus(links), np.concatenate([own_hops, hops]), detour)

    def without(self, is_cut: Mask) -> "Network":
        """Return a network whose nodes and edges keep their numbers, but some lead nowhere."""
        left = copy.copy(self)
        ends = np.where(is_cut, self._starts, self._ends)
        left.edges = Edges(self._starts, ends, self.km, len(self._spots))
        left.is_path = self.is_path & ~is_cut
        return left

    def path_km_by_node(self) -> Floats:
        """Return the length of the paths that start at each node."""
        return np.bincount(self._starts, self.km * self.is_path, len(self._spots)).astype(float)

    def networks_of_paths(self) -> Indices:
        """Return for each path a number that it shares with all that it is connected to."""
        starts = shapely.get_coordinates(shapely.get_point(self._made_of[0], 0))
        return self.edges.networks()[self.nodes_at(starts)]

    def nodes_at(self, points: Floats) -> Indices:
        """Return the node at each point, which must be the end of a path, link or hop."""
        return np.searchsorted(self._spots, spots(points))

    def shapes(self, edges: Indices) -> Shapes:
        """Return the line of each edge, ending exactly on its nodes."""
        sizes = self._last[edges] - self._first[edges] + 1
        points = self._points[self._first[edges].repeat(sizes) + ranks(sizes)]
        points[sizes.cumsum() - sizes] = self.node_points[self._starts[edges]]
        points[sizes.cumsum() - 1] = self.node_points[self._ends[edges]]
        return shapely.linestrings(points, indices=np.arange(len(edges)).repeat(sizes))


def _with_link_ends(paths: Shapes, links: Links) -> tuple[Floats, Indices]:
    """Return the points of the paths, and their lines, with the ends of links put in between."""
    points, line = shapely.get_coordinates(paths, return_index=True)
    travelled = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    first, after = (np.searchsorted(line, links.line, side) for side in ("left", "right"))
    position = travelled[first] + links.along
    before = np.clip(np.searchsorted(travelled, position), first + 1, after - 1)
    order = np.lexsort((position, before))
    return (
        np.insert(points, before[order], links.end[order], axis=0),
        np.insert(line, before[order], links.line[order]),
    )
