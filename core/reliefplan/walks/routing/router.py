"""The shortest walks from every site to the villages within range."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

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
)
from reliefplan.walks.routing.background import MOST_ROAD_POINTS, MOST_WATER_POINTS, thinned
from reliefplan.walks.routing.closed_network import closed_network
from reliefplan.walks.routing.cuts import Cuts
from reliefplan.walks.routing.flat_map import FlatMap
from reliefplan.walks.routing.joining import joined_network
from reliefplan.walks.routing.packing import unpacked_map
from reliefplan.walks.routing.path_map import Plane
from reliefplan.walks.routing.walk_search import WalkSearch
from reliefplan.walks.straight_lines import middle

MOST_PLACES_WITH_TRAILS = 600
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
        network, is_enclosed, is_cut_off, has_cut = closed_network(joined, cuts, places)
        closed = tuple(
            replace(each, cuts_a_walk=bool(has)) for each, has in zip(closed, has_cut, strict=True)
        )
    search = WalkSearch(
        network, places[villages], keeps_trails=len(places) <= MOST_PLACES_WITH_TRAILS
    )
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
        trails=search.trails(plane),
        map=task.map if has_room and map_points <= MOST_MAP_POINTS else None,
        closures=Closures(closed, tuple(ways[at] for at in reopened)),
        cut_off_points=points[is_cut_off],
        enclosed_points=points[is_enclosed],
    )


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
