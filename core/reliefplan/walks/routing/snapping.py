"""The spot on a path that a rough position means."""

from typing import NamedTuple

import numpy as np
import shapely

from reliefplan.model.geometry import OUTLINE
from reliefplan.model.routes import RoutingMap
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.walks.routing.packing import unpacked
from reliefplan.walks.routing.path_map import Plane, Shapes

_PATHS = "main_roads", "paths", "drawn_lines", "crossings", "tunnels_and_viaducts"
_WATER = "rivers", "lakes", "lake_edges", "coasts", "dry_streams"
_FARTHEST_BRIDGE_KM = 0.5


class Spots(NamedTuple):
    origin: Indices
    """Which of the points that were asked about each belongs to."""
    points: Floats
    is_over_water: Mask


def spots_on_paths(
    paths: Shapes, water: Shapes, spans: Shapes, points: Floats, most_km: float, bridge_km: Floats
) -> Spots:
    """Return for each point the nearest spot on a path, if there is one within `most_km`.

    A bridge or a ford within a point's `bridge_km` is preferred, as that is what floods close.
    It is where a path crosses the water, or else the middle of one of the `spans`.
    """
    tree, shapes = shapely.STRtree(paths), shapely.points(points)
    origin, path = tree.query_nearest(shapes, most_km, all_matches=False)
    spots = shapely.get_coordinates(shapely.shortest_line(paths[path], shapes[origin]))[::2]
    near = paths[np.unique(tree.query(shapes[origin], "dwithin", bridge_km[origin])[1])]
    stream, crossing = shapely.STRtree(near).query(water, "intersects")
    bridges = shapely.get_coordinates(shapely.intersection(near[crossing], water[stream]))
    dry_spans = np.delete(spans, shapely.STRtree(spans).query(water, "intersects")[1])
    middles = shapely.line_interpolate_point(dry_spans, 0.5, normalized=True)
    bridges = np.concatenate([bridges, shapely.get_coordinates(middles)])
    is_over_water = np.zeros(len(origin), bool)
    if len(bridges) and len(origin):
        (_each, nearest), km = shapely.STRtree(shapely.points(bridges)).query_nearest(
            shapes[origin], return_distance=True, all_matches=False
        )
        is_over_water = km <= bridge_km[origin]
        spots[is_over_water] = bridges[nearest[is_over_water]]
    return Spots(origin, spots, is_over_water)


def clicked_spot(
    kept: RoutingMap, latitude: float, longitude: float, most_km: float, *, bridge_km: float
) -> tuple[float, float, bool] | None:
    """Return the latitude and longitude that a click means, and whether it is over water."""
    plane = Plane(np.array([latitude, longitude]))

    def lines(names: tuple[str, ...]) -> Shapes:
        found = []
        for layer in map(kept.layers.__getitem__, names):
            shapes = plane.flat_lines(unpacked(layer))
            found.append(shapely.get_rings(shapes) if (layer.kinds >= OUTLINE).any() else shapes)
        return np.concatenate(found)

    to_bridge = np.full(1, min(bridge_km, _FARTHEST_BRIDGE_KM))
    paths, water, spans = map(lines, (_PATHS, _WATER, ("crossings",)))
    spots = spots_on_paths(paths, water, spans, np.zeros((1, 2)), most_km, to_bridge)
    if not len(spots.origin):
        return None
    longitude, latitude = plane.longitude_latitude(spots.points)[0].tolist()
    return latitude, longitude, bool(spots.is_over_water[0])
