"""Joining paths to each other, and places to paths. docs/paths.md states the rules."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import shapely

from reliefplan.model.routes import FAR_FROM_PATH_KM
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.walks.routing.edges import Edges
from reliefplan.walks.routing.flat_map import SLIP_KM, FlatMap
from reliefplan.walks.routing.hops import far_places_around, hops_between
from reliefplan.walks.routing.nearby_paths import NearbyPaths
from reliefplan.walks.routing.path_map import Shapes, ground_km
from reliefplan.walks.routing.path_network import Links, Network
from reliefplan.walks.routing.steps import Steps, steps_to_paths

_SCRAP_KM = 2.0
_LONE_SCRAP_KM = 10.0
"""Paths that lead to no other place are a scrap up to this length."""
_STEP_FROM_LONE_PATH_KM = 1.0

_ROUGH_POSITION_KM = 0.25
_POINTS_AT_A_TIME = 10_000


class Joined(NamedTuple):
    network: Network
    step_km: Floats
    """How far each place is from its path: infinity if it has none."""
    steps_round_closures: list[Steps]
    """They are not in the network, since nobody takes them while everything is open."""


def joined_network(
    flat_map: FlatMap,
    places: Floats,
    closure_barriers: Shapes,
    *,
    off_path_km: float,
    reach_km: float,
    detour: float,
    progress: Callable[[float], None],
) -> Joined:
    nearby = NearbyPaths(flat_map.paths, flat_map.joinable, flat_map.barriers)
    progress(0.1)
    starts, is_dry = _ashore(flat_map, nearby, places, reach_km)
    steps = steps_to_paths(flat_map, nearby, starts, reach_km)
    links = [_crossings(flat_map, nearby)]
    if gap_km := max(off_path_km, SLIP_KM if len(flat_map.drawn) else 0):
        ends = flat_map.loose_ends()
        is_jetty = flat_map.barriers.shores.is_wet(ends)
        links += [nearby.touched_by(ends), nearby.within(ends[is_jetty], SLIP_KM)]
        origins = np.concatenate([ends[~is_jetty], starts[is_dry & (off_path_km > 0)]])
        for first in range(0, len(origins), _POINTS_AT_A_TIME):
            progress(0.2 + 0.5 * first / len(origins))
            links.append(nearby.within(origins[first : first + _POINTS_AT_A_TIME], gap_km))

    def network_with(hops: Floats) -> Network:
        # The hop from a place to its start also makes it a node, if the two are the same.
        hops = np.concatenate([np.stack([places, starts], axis=1), steps.bends, hops])
        return Network(flat_map.paths, steps.links.plus(*links), hops, detour)

    # Only short hops count towards what is a scrap: long ones lead away from any.
    no_steps = np.zeros(is_dry.sum())
    short_hops = hops_between(flat_map, starts[is_dry], no_steps, off_path_km, reach_km)
    network = network_with(short_hops)
    progress(0.8)
    off_scraps = _off_scraps(network, flat_map, starts, is_dry, reach_km)
    other_steps = []
    if len(closure_barriers):
        barred = flat_map.with_barriers(closure_barriers)
        other_steps = [
            steps_to_paths(barred, nearby.behind(barred.barriers), starts, reach_km),
            *filter(None, [_off_scraps(network, barred, starts, is_dry, reach_km)]),
        ]
    to_network_km = steps.km
    if off_scraps is not None:
        links.append(off_scraps.links)
        steps = steps._replace(bends=np.concatenate([steps.bends, off_scraps.bends]))
        to_network_km = np.where(np.isfinite(off_scraps.km), off_scraps.km, steps.km)
    is_far = is_dry & np.isfinite(steps.km) & (steps.km > FAR_FROM_PATH_KM) & (off_path_km > 0)
    is_far &= far_places_around(starts, steps.km) > 0
    if is_far.any():
        links.append(nearby.far_around(starts[is_far], 2 * steps.km[is_far]))
    hops = hops_between(flat_map, starts[is_dry], to_network_km[is_dry], off_path_km, reach_km)
    progress(0.9)
    if off_scraps is not None or is_far.any() or not np.array_equal(hops, short_hops):
        network = network_with(hops)
    return Joined(network, steps.km + ground_km(places, starts), other_steps)


def _ashore(
    flat_map: FlatMap, nearby: NearbyPaths, places: Floats, reach_km: float
) -> tuple[Floats, Mask]:
    """Return where each place's walks start, and whether that is on land.

    A position in the water is taken to be on the nearest shore, unless a jetty or a bridge is
    nearer, or the water is narrow and only its other shore leads to a path.
    """
    starts, is_dry = places.copy(), ~flat_map.barriers.shores.is_wet(places)
    if len(wet := np.flatnonzero(~is_dry)):
        landed = flat_map.barriers.shores.ashore(places[wet])
        km = ground_km(places[wet], landed)
        lands = (km > 0) & (km < nearby.as_the_crow_flies(places[wet]).km + SLIP_KM)
        lands[_only_path_is_over_narrow_water(nearby, places[wet], landed, reach_km)] = False
        starts[wet[lands]], is_dry[wet[lands]] = landed[lands], True
    return starts, is_dry


def _only_path_is_over_narrow_water(
    nearby: NearbyPaths, places: Floats, landed: Floats, reach_km: float
) -> Indices:
    links = nearby.nearest(places, reach_km)
    share = np.minimum(1, _ROUGH_POSITION_KM / links.km.clip(1e-9))[:, None]
    is_soon_dry = ~nearby.barriers.shores.is_wet(links.start + share * (links.end - links.start))
    return np.setdiff1d(links.origin[is_soon_dry], nearby.nearest(landed, reach_km).origin)


def _crossings(flat_map: FlatMap, nearby: NearbyPaths) -> Links:
    """Return a link of no length to both lines, wherever a drawn line crosses another."""
    paths, drawn = flat_map.paths[flat_map.joinable], flat_map.drawn
    one, other = shapely.STRtree(paths).query(paths[drawn], "intersects")
    one = drawn[one]
    is_new = (one < other) | ~np.isin(other, drawn)
    one, other = one[is_new], other[is_new]
    shared = shapely.intersection(paths[one], paths[other])
    points, pair = shapely.get_coordinates(shared, return_index=True)
    origin = np.tile(np.arange(len(points)), 2)
    links = nearby.links_to(points, origin, np.concatenate([one[pair], other[pair]]))
    return links._replace(end=links.start)


def _off_scraps(
    network: Network, flat_map: FlatMap, places: Floats, is_dry: Mask, reach_km: float
) -> Steps | None:
    """Return a second step for each place on land whose nearest path leads nowhere."""
    of_path, of_place = _networks_over_gaps(network, flat_map, places)
    km = np.bincount(of_path, shapely.length(flat_map.paths), of_place.max() + 1)
    is_lone = np.bincount(of_place, minlength=len(km)) <= 1
    is_scrap = km < np.minimum(np.where(is_lone, _LONE_SCRAP_KM, _SCRAP_KM), km.max() / 2)
    stranded = np.flatnonzero((is_scrap | is_lone)[of_place] & is_dry)
    if not len(stranded):
        return None
    leads_to_others = ~is_scrap & ~is_lone
    is_real = (leads_to_others if leads_to_others.any() else ~is_scrap)[of_path]
    searched = flat_map.joinable[is_real[flat_map.joinable]]
    if not len(searched):
        return None
    nearby = NearbyPaths(flat_map.paths, searched, flat_map.barriers)
    steps = steps_to_paths(flat_map, nearby, places[stranded], reach_km)
    is_taken = is_scrap[of_place[stranded]] | (steps.km <= _STEP_FROM_LONE_PATH_KM)
    step_km = np.full(len(places), np.inf)
    step_km[stranded[is_taken]] = steps.km[is_taken]
    links = steps.links.only(is_taken[steps.links.origin])
    return Steps(links._replace(origin=stranded[links.origin]), steps.bends, step_km)


def _networks_over_gaps(
    network: Network, flat_map: FlatMap, places: Floats
) -> tuple[Indices, Indices]:
    """Return the network of each path and of each place, as if nothing were closed.

    What a broken bridge or a ferry parts from the rest is cut off, and not a scrap to step off.
    """
    networks, paths, gaps = network.edges.networks(), flat_map.paths, flat_map.gaps
    of_path, count = network.networks_of_paths(), networks.max() + 1
    node = np.concatenate([of_path, count + np.arange(len(gaps))])
    gap, met = shapely.STRtree(np.concatenate([paths, gaps])).query(gaps, "dwithin", SLIP_KM)
    joined = Edges(count + gap, node[met], np.ones(len(gap)), count + len(gaps)).networks()
    return joined[of_path], joined[networks[network.nodes_at(places)]]
