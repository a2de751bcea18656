"""The step from a place to its path: straight if it can be, or else round what is in the way."""

from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from reliefplan.model.values import Floats
from reliefplan.walks.routing.barriers import Barriers
from reliefplan.walks.routing.edges import Edges
from reliefplan.walks.routing.flat_map import FlatMap
from reliefplan.walks.routing.nearby_paths import NearbyPaths, neighbours
from reliefplan.walks.routing.path_map import ground_km, merged
from reliefplan.walks.routing.path_network import Links

ROUND_KM = 2.0
"""How far from a place a way round a barrier is looked for."""

_LAST_RESORT_KM = 5.0
"""The same for a place that would otherwise reach no path, as between two streams."""
_WORTH_GOING_ROUND_KM = 0.25
_CLEARANCE_KM = 0.01
_CORNERS_SEEN = 8
_CORNERS_SEEN_FROM_PLACE = 48


class Steps(NamedTuple):
    links: Links
    """The last straight piece of each step. Its origin is the place."""
    bends: Floats
    """The pieces before it, as pairs of points."""
    km: Floats
    """By place. Infinity if it can reach no path."""


def steps_to_paths(flat_map: FlatMap, nearby: NearbyPaths, places: Floats, most_km: float) -> Steps:
    links, bends = nearby.nearest(places, most_km), []
    km = np.full(len(places), np.inf)
    km[links.origin] = links.km
    direct = nearby.as_the_crow_flies(places).km
    blocked = np.flatnonzero((km > direct + _WORTH_GOING_ROUND_KM) & (direct <= most_km))
    for round_km in ROUND_KM, _LAST_RESORT_KM:
        for place, corners, link in _ways_round(nearby, places[blocked], round_km):
            length = ground_km(corners[:-1], corners[1:]).sum() + link.km[0]
            if length < min(km[blocked[place]], most_km):
                km[blocked[place]] = length
                bends.append(np.stack([corners[:-1], corners[1:]], axis=1))
                links = links.plus(link._replace(origin=blocked[[place]]))
        blocked = blocked[np.isinf(km[blocked])]
    stuck = np.flatnonzero(np.isinf(km))
    if len(stuck) and len(stuck := stuck[flat_map.is_walled_in(places[stuck])]):
        # A yard has a gate, though the map may not show it.
        out = nearby.behind(flat_map.barriers_but_walls).nearest(places[stuck], most_km)
        km[stuck[out.origin]] = out.km
        links = links.plus(out._replace(origin=stuck[out.origin]))
    return Steps(links, np.concatenate([np.empty((0, 2, 2)), *bends]), km)


def _ways_round(
    nearby: NearbyPaths, places: Floats, most_km: float
) -> list[tuple[int, Floats, Links]]:
    """Return each place that has a way round, with the way's corners and its last link."""
    if not len(places):
        return []
    corners, along_banks = _corners(nearby.barriers, places, most_km)
    if not len(corners):
        return []
    points, tree = np.concatenate([corners, places]), KDTree(corners)
    place, seen = neighbours(tree, places, _CORNERS_SEEN_FROM_PLACE, ROUND_KM)
    between_corners = neighbours(tree, corners, _CORNERS_SEEN, ROUND_KM)
    starts, ends = np.hstack([along_banks, between_corners, [len(corners) + place, seen]])
    is_clear = nearby.barriers.allows(points[starts], points[ends])
    starts, ends = starts[is_clear], ends[is_clear]
    exits = nearby.as_the_crow_flies(corners)
    exits = exits.only(nearby.barriers.allows(exits.start, exits.end))
    any_path = len(points)  # one node stands for all paths, so that one search serves all places
    next_node = Edges(
        np.concatenate([starts, exits.origin]),
        np.concatenate([ends, np.full(len(exits.origin), any_path)]),
        np.concatenate([ground_km(points[starts], points[ends]), exits.km]).clip(1e-9),
        any_path + 1,
    ).next_nodes_towards(any_path)
    ways = []
    for index in np.flatnonzero(next_node[len(corners) : any_path] >= 0).tolist():
        nodes = [len(corners) + index]
        while next_node[nodes[-1]] != any_path:
            nodes.append(next_node[nodes[-1]])
        way = _pulled_tight(points[nodes], nearby.barriers)
        if ground_km(way[:-1], way[1:]).sum() <= most_km:
            ways.append((index, way, exits.only(exits.origin == nodes[-1])))
    return ways


def _corners(barriers: Barriers, places: Floats, km: float) -> tuple[Floats, np.ndarray]:
    """Return points just clear of the barriers near the places, and the pairs along a bank."""
    lines = shapely.simplify(merged(barriers.pieces_near(places, km)), _CLEARANCE_KM / 2)
    outlines = shapely.buffer(lines, _CLEARANCE_KM, cap_style="square", join_style="mitre")
    # A long, straight bank needs points too, or a place beside it would see none.
    rings = shapely.segmentize(shapely.get_rings(shapely.get_parts(outlines)), ROUND_KM / 8)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    is_near = KDTree(places).query(points)[0] <= km
    first = np.flatnonzero((ring[:-1] == ring[1:]) & is_near[:-1] & is_near[1:])
    number = is_near.cumsum() - 1
    return points[is_near], np.stack([number[first], number[first + 1]])


def _pulled_tight(way: Floats, barriers: Barriers) -> Floats:
    """Leave out the corners that can be cut."""
    kept = [0]
    while (at := kept[-1]) < len(way) - 1:
        ahead = way[at + 1 :]
        in_sight = barriers.allows(np.broadcast_to(way[at], ahead.shape), ahead)
        kept.append(at + 1 + int(np.flatnonzero(in_sight).max(initial=0)))
    return way[kept]
