"""Between shapely's shapes, in longitude and latitude, and the whole numbers that are stored."""

import numpy as np
import shapely

from reliefplan.model.geometry import (
    FINE_PER_DEGREE,
    HOLE,
    LINE,
    OUTLINE,
    POINT,
    PackedShapes,
    whole_points,
)
from reliefplan.model.routes import MAP_LAYERS, RoutingMap
from reliefplan.model.values import Floats
from reliefplan.walks.routing.path_map import PathMap, Shapes


def packed(shapes: Shapes) -> PackedShapes:
    """Pack Points, LineStrings and Polygons. Polygons go last, and the rest keep their order."""
    dimensions = shapely.get_dimensions(shapes)
    rings, polygon = shapely.get_rings(shapes[dimensions == 2], return_index=True)
    parts = np.concatenate([shapes[dimensions < 2], rings])
    kinds = [
        np.where(dimensions[dimensions < 2] == 0, POINT, LINE),
        np.where(np.diff(polygon, prepend=-1) == 0, HOLE, OUTLINE),
    ]
    degrees = shapely.get_coordinates(parts)[:, ::-1]
    degrees[degrees[:, 1] > 180, 1] -= 360  # maps of the Pacific count longitudes on past 180
    degrees[degrees[:, 1] < -180, 1] += 360
    points = np.rint(degrees * FINE_PER_DEGREE).astype(np.int32)
    return PackedShapes(points, shapely.get_num_coordinates(parts), np.concatenate(kinds))


def unpacked(shapes: PackedShapes) -> Shapes:
    """Return the Points, then the LineStrings, then the Polygons."""
    degrees, kinds = shapes.degrees[:, ::-1], shapes.kinds
    found = [shapely.points(degrees[(kinds == POINT).repeat(shapes.sizes)])]
    for which, make in (
        (kinds == LINE, shapely.linestrings),
        (kinds >= OUTLINE, shapely.linearrings),
    ):
        if which.any():
            part = np.arange(which.sum()).repeat(shapes.sizes[which])
            found.append(make(degrees[which.repeat(shapes.sizes)], indices=part))
    if len(rings := kinds[kinds >= OUTLINE]):
        found[-1] = shapely.polygons(found[-1], indices=(rings == OUTLINE).cumsum() - 1)
    return np.concatenate(found)


def packed_map(path_map: PathMap, places: Floats) -> RoutingMap:
    layers = {name: packed(np.array(getattr(path_map, name), object)) for name in MAP_LAYERS}
    return RoutingMap(layers, np.unique(whole_points(places.round(2)), axis=0))


def unpacked_map(kept: RoutingMap, reopened: list[int]) -> PathMap:
    """`reopened` says which of its closed ways are to be walked on."""
    layers = {name: unpacked(shapes) for name, shapes in kept.layers.items()}
    layers["reopened"] = layers["closed"][reopened]
    layers["closed"] = np.delete(layers["closed"], reopened)
    # Rounding may have shrunk a line to a point.
    return PathMap(**{name: list(each[shapely.length(each) > 0]) for name, each in layers.items()})
