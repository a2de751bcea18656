"""GIS layers as sheets, with a row for each feature and its position in the last column."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import shapely

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.cells import Cell, Row, Sheet, trimmed
from reliefplan.readers.formats.gis.geojson import MALFORMED, geojson_features, shape_of
from reliefplan.readers.formats.json_text import json_part

GEOMETRY_HEADING = "geometry"


def geojson_sheet(name: str, text: str) -> Sheet:
    features = geojson_features(name, text)
    if features is None:
        raise InputError(
            _(
                "{file} is JSON, but not a list of places. Export the places as GeoJSON points.",
                file=name,
            )
        )
    rows = _rows(features.fields, map(_geojson_position, features.geometries))
    return Sheet(rows, first_row=0, crs=features.crs)


def _rows(fields: Mapping[str, Iterable[Any]], positions: Iterable[str]) -> list[Row]:
    columns = {**fields, GEOMETRY_HEADING: positions}
    cells = [map(_cell, values) for values in columns.values()]
    return [list(map(_cell, columns)), *map(list, zip(*cells, strict=True))]


def _geojson_position(geometry: Any) -> str:
    kind, point = json_part(geometry, "type"), json_part(geometry, "coordinates")
    if kind == "Point" and isinstance(point, list) and len(point) >= 2:
        return f"POINT ({point[0]} {point[1]})"
    try:
        shape = shape_of(geometry)
    except (shapely.errors.ShapelyError, *MALFORMED):
        shape = None
    return position_of(shape) if shape else str(kind or "null")


def position_of(shape: shapely.Geometry | None) -> str:
    """Return a point, or one inside a polygon. Never blank, so that every feature is reported."""
    if not shape:
        return "null"
    if shapely.get_dimensions(shape) == 2:
        largest = max(shapely.get_parts(shape), key=shapely.area)
        shape = shapely.point_on_surface(largest)
    points = shapely.get_coordinates(shape).tolist()
    return "POINT ({} {})".format(*points[0]) if len(points) == 1 else shape.geom_type


def _cell(value: Any) -> Cell:
    if value is None or isinstance(value, float):
        return "" if value is None or math.isnan(value) else value
    # Whole numbers stay text, since a long id would lose digits as a float. JSON can spell half a
    # character, which no file or page could then hold.
    return trimmed(str(value).encode("utf-8", "replace").decode("utf-8"))
