"""The features of a GeoJSON file.

GDAL is not used: it would fetch a linked coordinate system, and reject a whole file for one fault.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import shapely

from reliefplan.readers.formats.gis.esri_json import (
    as_geojson,
    check_complete,
    esri_crs,
    is_esri_feature,
)
from reliefplan.readers.formats.json_text import json_part, parse_json

_MOST_PROPERTIES = 2000
_PARTS = {"MultiPoint": "Point", "MultiLineString": "LineString", "MultiPolygon": "Polygon"}
MALFORMED = (ValueError, TypeError, LookupError, OverflowError, RecursionError)


class Features(NamedTuple):
    geometries: list[Any]
    fields: dict[str, list[Any]]
    crs: str | None


class _Feature(NamedTuple):
    properties: dict[str, Any]
    geometry: Any


def geojson_features(name: str, text: str, convert: Callable[[Any], Any]) -> Features | None:
    """Return None for JSON of another kind. Raises InputError if it is not JSON.

    Each geometry is converted as soon as it is parsed, since as lists it takes far more memory.
    """

    def feature_of(value: Any) -> _Feature:
        if isinstance(value, _Feature):
            return value
        if is_esri_feature(value):
            value = as_geojson(value)
        return _Feature(_properties(value), convert(json_part(value, "geometry")))

    def parsed(value: dict[str, Any]) -> Any:
        is_feature = value.get("type") == "Feature" and value.keys() & {"geometry", "properties"}
        return feature_of(value) if is_feature else value

    document = parse_json(name, text, object_hook=parsed)
    listed = json_part(document, "features")
    if isinstance(document, _Feature):
        listed, document = [document], parse_json(name, text)
    elif json_part(document, "coordinates") or json_part(document, "geometries"):
        listed = [{"geometry": document}]
    if not isinstance(listed, list):
        return None
    check_complete(name, document)
    features = list(map(feature_of, listed))
    records = [feature.properties for feature in features]
    headings = list(dict.fromkeys(key for record in records for key in record))[:_MOST_PROPERTIES]
    crs = json_part(document, "crs", "properties", "name") or json_part(
        document, "crs", "properties", "code"
    )
    return Features(
        [feature.geometry for feature in features],
        {heading: [record.get(heading) for record in records] for heading in headings},
        str(crs) if isinstance(crs, str | int) else esri_crs(document),
    )


def _properties(feature: Any) -> dict[str, Any]:
    properties = json_part(feature, "properties")
    record = properties if isinstance(properties, dict) else {}
    if json_part(feature, "id") is not None:
        record.setdefault("_id", feature["id"])
    return record


def shape_of(geometry: Any) -> shapely.Geometry | None:
    """Return None if there is too little to draw. Raises one of MALFORMED."""
    if geometry is None:
        return None
    kind = geometry["type"]
    if kind == "GeometryCollection":
        return shapely.geometrycollections([*map(shape_of, geometry["geometries"]), None])
    coordinates = geometry["coordinates"]
    if kind in _PARTS:
        parts = [shape_of({"type": _PARTS[kind], "coordinates": part}) for part in coordinates]
        return getattr(shapely, kind)([part for part in parts if part]) or None
    if kind == "Point":
        return shapely.Point(_flat([coordinates])) if coordinates else None
    if kind == "LineString":
        return shapely.LineString(_flat(coordinates)) if len(coordinates) > 1 else None
    rings = [_flat(ring) for ring in coordinates if len(ring) > 2]
    return shapely.Polygon(rings[0], rings[1:]) if rings else None


def _flat(points: Any) -> list[tuple[float, float]]:
    return [(float(point[0]), float(point[1])) for point in points]
