"""The shortest walks from every site to the villages within range."""

from collections.abc import Callable

import numpy as np
import shapely

from reliefplan.language import _, number
from reliefplan.model import Area, InputError
from reliefplan.model.area import positions
from reliefplan.model.routes import (
    MOST_WALKS,
    NO_PATH,
    PER_DEGREE,
    Integers,
    Routes,
    RouteSource,
    RoutingOptions,
    Trails,
    whole_points,
)
from reliefplan.model.values import Indices, Mask
from reliefplan.walks.routing.background import MOST_ROAD_POINTS, MOST_WATER_POINTS, thinned
from reliefplan.walks.routing.flat_map import FlatMap
from reliefplan.walks.routing.joining import joined_network
from reliefplan.walks.routing.path_map import PathMap, Plane
from reliefplan.walks.routing.path_network import Network
from reliefplan.walks.straight_lines import middle

MOST_PLACES_WITH_TRAILS = 600
_MOST_TRAIL_POINTS = 400_000
_TRAIL_DETAIL_KM = 0.003


def find_routes(
    area: Area,
    path_map: PathMap,
    source: RouteSource,
    options: RoutingOptions,
    *,
    reach_km: float,
    detour: float,
    progress: Callable[[float], None],
) -> Routes:
    """Route an area on a map that has some path. `progress` may raise, to stop the work."""
    village_points, site_points = (
        np.unique(whole_points(positions(group)), axis=0) for group in (area.villages, area.sites)
    )
    points, row = np.unique(np.vstack([village_points, site_points]), axis=0, return_inverse=True)
    villages, sites = np.split(row.ravel(), [len(village_points)])
    plane = Plane(middle(area.villages))
    places = plane.flat(points[:, ::-1] / PER_DEGREE)
    flat_map = FlatMap(path_map, plane, places, options.off_path_km)
    network, step_km = joined_network(
        flat_map,
        places,
        off_path_km=options.off_path_km,
        reach_km=reach_km,
        detour=detour,
        progress=lambda done: progress(0.3 * done),
    )
    nodes = network.nodes_at(places)
    is_used = np.zeros(len(network.km), bool) if len(places) <= MOST_PLACES_WITH_TRAILS else None
    walk_villages: list[Integers] = []
    walk_metres: list[Integers] = []
    village_nodes, total = nodes[villages], 0
    for done, (km, next_node) in enumerate(network.edges.search(nodes[sites], reach_km)):
        progress(0.3 + 0.65 * done / len(sites))
        reached = np.flatnonzero(np.isfinite(km[village_nodes]))
        walk_villages.append(reached.astype(np.int32))
        walk_metres.append(np.rint(1000 * km[village_nodes[reached]]).astype(np.int32))
        if (total := total + len(reached)) > MOST_WALKS:
            raise _too_many_walks(area, reach_km)
        if is_used is not None:
            is_used[_edges_walked(network, next_node, village_nodes[reached])] = True
    roads = thinned([flat_map.main_roads, flat_map.minor_roads], places, MOST_ROAD_POINTS)
    water = thinned([flat_map.water], places, MOST_WATER_POINTS)
    networks = network.edges.networks()[village_nodes]
    progress(1)
    return Routes(
        reach_km=reach_km,
        detour=detour,
        options=options,
        source=source,
        village_points=village_points,
        site_points=site_points,
        walk_counts=np.array([len(each) for each in walk_metres]),
        walk_villages=np.concatenate(walk_villages),
        walk_metres=np.concatenate(walk_metres),
        metres_to_path=np.where(np.isinf(step_km), NO_PATH, np.rint(1000 * step_km))[villages],
        networks=np.unique(networks, return_inverse=True)[1].astype(np.int32),
        roads=plane.packed(roads),
        water=plane.packed(water),
        trails=None if is_used is None else _trails(network, is_used, plane),
    )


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


def _too_many_walks(area: Area, reach_km: float) -> InputError:
    return InputError(
        _(
            "{area} has over {most} walks of up to {km} km, too many to keep. Lower the longest "
            "walk, keep fewer candidate sites, or split the area by district.",
            area=area.name,
            most=number(MOST_WALKS),
            km=number(reach_km),
        )
    )
