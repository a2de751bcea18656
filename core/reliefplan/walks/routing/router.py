"""The shortest walks from every site to the villages within range."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from reliefplan.language import _, number
from reliefplan.model import InputError
from reliefplan.model.closures import Closures
from reliefplan.model.geometry import PER_DEGREE, Integers
from reliefplan.model.routes import (
    MOST_MAP_POINTS,
    MOST_WALKS,
    NO_PATH,
    Routes,
    RouteSource,
    RoutingMap,
    RoutingOptions,
    Trails,
)
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.walks.routing.background import MOST_ROAD_POINTS, MOST_WATER_POINTS, thinned
from reliefplan.walks.routing.cuts import Cuts
from reliefplan.walks.routing.flat_map import FlatMap
from reliefplan.walks.routing.joining import Joined, joined_network
from reliefplan.walks.routing.packing import unpacked_map
from reliefplan.walks.routing.path_map import Plane
from reliefplan.walks.routing.path_network import Network
from reliefplan.walks.straight_lines import middle

MOST_PLACES_WITH_TRAILS = 600
_MOST_TRAIL_POINTS = 400_000
_TRAIL_DETAIL_KM = 0.003
_WALKS_PER_MAP_POINT = 3
"""In a scenario file, a point of the map takes as much room as this many walks."""


@dataclass(frozen=True, kw_only=True)
class RoutingTask:
    """All that the routes depend on. The fields are those of `Routes`."""

    village_points: Integers
    site_points: Integers
    map: RoutingMap
    source: RouteSource
    options: RoutingOptions
    closures: Closures
    reach_km: float
    detour: float


def find_routes(task: RoutingTask, area_name: str, progress: Callable[[float], None]) -> Routes:
    """Route on a map that has some path. `progress` may raise, to stop the work."""
    points, row = np.unique(
        np.vstack([task.village_points, task.site_points]), axis=0, return_inverse=True
    )
    villages, sites = np.split(row.ravel(), [len(task.village_points)])
    plane = Plane(middle(task.village_points / PER_DEGREE))
    places = plane.flat(points[:, ::-1] / PER_DEGREE)
    ways = task.source.closed_ways
    reopened = [at for at, way in enumerate(ways) if way in task.closures.reopened]
    flat_map = FlatMap(unpacked_map(task.map, reopened), plane, places, task.options.off_path_km)
    closed = task.closures.closed
    cuts = Cuts(closed, flat_map, plane) if closed else None
    joined = joined_network(
        flat_map,
        places,
        cuts.barriers if cuts else flat_map.paths[:0],
        off_path_km=task.options.off_path_km,
        reach_km=task.reach_km,
        detour=task.detour,
        progress=lambda done: progress(0.3 * done),
    )
    network = joined.network
    is_enclosed = is_cut_off = np.zeros(len(places), bool)
    if cuts:
        whole = _with_steps_round_closures(joined, places)
        is_cut, has_cut = cuts.of(whole)
        network, is_enclosed = whole.without(is_cut), cuts.enclose(places)
        is_cut_off = is_enclosed | _parted(whole, network, places)
        closed = tuple(
            replace(each, cuts_a_walk=bool(has)) for each, has in zip(closed, has_cut, strict=True)
        )
    search = _Search(network, places[villages], keeps_trails=len(places) <= MOST_PLACES_WITH_TRAILS)
    for done in search.run(places[sites], task.reach_km, joined.network):
        progress(0.3 + 0.65 * done / len(sites))
        if search.walk_count > MOST_WALKS:
            raise _too_many_walks(area_name, task.reach_km)
    is_cut_off = is_cut_off | np.isin(np.arange(len(places)), villages[search.has_lost_every_walk])

    roads = thinned([flat_map.main_roads, flat_map.minor_roads], places, MOST_ROAD_POINTS)
    water = np.concatenate([flat_map.water, flat_map.dry_streams])
    networks = network.edges.networks()[network.nodes_at(places[villages])]
    step_km, map_points = joined.step_km[villages], task.map.point_count
    has_room = search.walk_count + _WALKS_PER_MAP_POINT * map_points <= MOST_WALKS
    progress(1)
    return Routes(
        reach_km=task.reach_km,
        detour=task.detour,
        options=task.options,
        source=task.source,
        village_points=task.village_points,
        site_points=task.site_points,
        walk_counts=np.array([len(each) for each in search.metres]),
        walk_villages=np.concatenate(search.villages),
        walk_metres=np.concatenate(search.metres),
        metres_to_path=np.where(np.isinf(step_km), NO_PATH, np.rint(1000 * step_km)),
        networks=np.unique(networks, return_inverse=True)[1].astype(np.int32),
        roads=plane.packed(roads),
        water=plane.packed(thinned([water], places, MOST_WATER_POINTS)),
        trails=None if search.is_used is None else _trails(network, search.is_used, plane),
        map=task.map if has_room and map_points <= MOST_MAP_POINTS else None,
        closures=Closures(closed, tuple(ways[at] for at in reopened)),
        cut_off_points=points[is_cut_off],
        enclosed_points=points[is_enclosed],
    )


def _with_steps_round_closures(joined: Joined, places: Floats) -> Network:
    """Add the steps that stand in for blocked ones, unless they lead to another network."""
    network = joined.network
    if not (steps := joined.steps_round_closures):
        return network
    links = steps[0].links.plus(*(each.links for each in steps[1:]))
    of_place = network.edges.networks()[network.nodes_at(places)]
    links = links.only(network.networks_of_paths()[links.line] == of_place[links.origin])
    return network.plus(links, np.concatenate([each.bends for each in steps]))


def _parted(whole: Network, cut: Network, places: Floats) -> Mask:
    """Say which places are not in the main part of their network, which has the most path."""
    before, after = whole.edges.networks(), cut.edges.networks()
    nodes = whole.nodes_at(places)
    size = np.bincount(after, cut.path_km_by_node())
    np.add.at(size, after[nodes], 1e-6)  # where there is no path, the places decide
    main = np.zeros(before.max() + 1, np.int64)
    largest_last = np.argsort(size[after], kind="stable")
    main[before[largest_last]] = after[largest_last]
    return after[nodes] != main[before[nodes]]


class _Search:
    """Collects, site by site, the villages within range and their walks."""

    def __init__(self, network: Network, villages: Floats, *, keeps_trails: bool) -> None:
        self._network, self._village_places = network, villages
        self.villages: list[Integers] = []
        self.metres: list[Integers] = []
        self.walk_count = 0
        self.is_used = np.zeros(len(network.km), bool) if keeps_trails else None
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
            if self.is_used is not None:
                self.is_used[_edges_walked(network, next_node, nodes[reached])] = True
            yield done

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


def _trails(network: Network, is_used: Mask, plane: Plane) -> Trails | None:
    edges = np.flatnonzero(is_used)
    lines = shapely.simplify(network.shapes(edges), _TRAIL_DETAIL_KM, preserve_topology=False)
    if shapely.get_num_coordinates(lines).sum() > _MOST_TRAIL_POINTS:
        return None
    return Trails(plane.packed(lines), np.clip(np.rint(1e5 * network.km[edges]), 1, 2**31 - 1))


def _too_many_walks(area_name: str, reach_km: float) -> InputError:
    return InputError(
        _(
            "{area} has over {most} walks of up to {km} km, too many to keep. Lower the longest "
            "walk, keep fewer candidate sites, or split the area by district.",
            area=area_name,
            most=number(MOST_WALKS),
            km=number(reach_km),
        )
    )
