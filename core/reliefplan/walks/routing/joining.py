"""Joining paths to each other, and places to paths. docs/paths.md states the rules."""

from collections.abc import Callable

import numpy as np
import shapely
from scipy.spatial import KDTree

from reliefplan.model.values import Floats, Indices
from reliefplan.walks.routing.nearby_paths import NearbyPaths
from reliefplan.walks.routing.path_map import Shapes, ground_km
from reliefplan.walks.routing.path_network import Links, Network, spots
from reliefplan.walks.routing.water import Water

_SLIP_KM = 0.005
"""A drawn line that stops this short of another was meant to meet it."""

_SCRAP_KM = 2.0
_LONE_SCRAP_KM = 10.0
"""Paths that lead to no other place are a scrap up to this length."""
_STEP_FROM_LONE_PATH_KM = 1.0

_NEIGHBOURS = 16
_POINTS_AT_A_TIME = 10_000


def joined_network(
    paths: Shapes,
    drawn: Indices,
    places: Floats,
    water: Water,
    *,
    off_path_km: float,
    reach_km: float,
    detour: float,
    progress: Callable[[float], None],
) -> tuple[Network, Floats]:
    """Return the network, and how far each place is from its path: infinity if it has none.

    The paths with the indices `drawn` meet whatever they cross.
    """
    nearby = NearbyPaths(paths, np.arange(len(paths)), water)
    progress(0.1)
    steps = nearby.nearest(places, reach_km)
    links = [_crossings(paths, drawn, nearby)]
    if gap_km := max(off_path_km, _SLIP_KM if len(drawn) else 0):
        origins = np.concatenate([_dead_ends(paths), places[: len(places) if off_path_km else 0]])
        for first in range(0, len(origins), _POINTS_AT_A_TIME):
            progress(0.2 + 0.5 * first / len(origins))
            links.append(nearby.within(origins[first : first + _POINTS_AT_A_TIME], gap_km))
    hops = _hops(places, off_path_km, water)
    network = Network(paths, steps.plus(*links), hops, detour)
    progress(0.85)
    if (off_scraps := _off_scraps(network, paths, places, water, reach_km)) is not None:
        network = Network(paths, steps.plus(*links, off_scraps), hops, detour)
    step_km = np.full(len(places), np.inf)
    step_km[steps.origin] = steps.km
    return network, step_km


def _dead_ends(paths: Shapes) -> Floats:
    points, line = shapely.get_coordinates(paths, return_index=True)
    _spots, spot, visits = np.unique(spots(points), return_inverse=True, return_counts=True)
    is_end = (np.diff(line, prepend=-1) != 0) | (np.diff(line, append=-1) != 0)
    return points[is_end & (visits[spot] == 1)]


def _crossings(paths: Shapes, drawn: Indices, nearby: NearbyPaths) -> Links:
    """Return a link of no length to both lines, wherever a drawn line crosses another."""
    one, other = shapely.STRtree(paths).query(paths[drawn], "intersects")
    one = drawn[one]
    is_new = (one < other) | ~np.isin(other, drawn)
    one, other = one[is_new], other[is_new]
    shared = shapely.intersection(paths[one], paths[other])
    points, pair = shapely.get_coordinates(shared, return_index=True)
    origin = np.tile(np.arange(len(points)), 2)
    links = nearby.links_to(points, origin, np.concatenate([one[pair], other[pair]]))
    return links._replace(end=links.start)


def _hops(places: Floats, most_km: float, water: Water) -> Floats:
    """Return stretches between neighbouring places, and from each to itself to make it a node."""
    km, found = KDTree(places).query(places, _NEIGHBOURS + 1, distance_upper_bound=most_km * 1.01)
    origin, rank = np.nonzero(np.isfinite(km) & (km > 0))
    pairs = np.unique(np.sort(np.column_stack([origin, found[origin, rank]])), axis=0)
    starts, ends = places[pairs[:, 0]], places[pairs[:, 1]]
    allowed = (ground_km(starts, ends) <= most_km) & water.allows(starts, ends)
    return np.concatenate([places[pairs[allowed]], np.stack([places, places], axis=1)])


def _off_scraps(
    network: Network, paths: Shapes, places: Floats, water: Water, reach_km: float
) -> Links | None:
    """Return a second step for each place whose nearest path leads nowhere."""
    networks = network.edges.networks()
    of_path = networks[network.nodes_at(shapely.get_coordinates(shapely.get_point(paths, 0)))]
    of_place = networks[network.nodes_at(places)]
    km = np.bincount(of_path, shapely.length(paths), networks.max() + 1)
    is_lone = np.bincount(of_place, minlength=len(km)) <= 1
    is_scrap = km < np.minimum(np.where(is_lone, _LONE_SCRAP_KM, _SCRAP_KM), km.max() / 2)
    stranded = np.flatnonzero((is_scrap | is_lone)[of_place])
    if not len(stranded):
        return None
    leads_to_others = ~is_scrap & ~is_lone
    searched = np.flatnonzero((leads_to_others if leads_to_others.any() else ~is_scrap)[of_path])
    links = NearbyPaths(paths, searched, water).nearest(places[stranded], reach_km)
    is_on_scrap = is_scrap[of_place[stranded[links.origin]]]
    return links.only(is_on_scrap | (links.km <= _STEP_FROM_LONE_PATH_KM))
