"""ArcGIS's own JSON, put in the terms of GeoJSON."""

from typing import Any

import shapely

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.formats.json_text import json_part

_WEB_MERCATOR = (102100, 102113, 900913)
_FIRST_ESRI_CODE = 37000


def is_esri_feature(value: Any) -> bool:
    return isinstance(json_part(value, "attributes"), dict) and "properties" not in value


def as_geojson(feature: dict[str, Any]) -> dict[str, Any]:
    shape, geometry = feature.get("geometry") or feature.get("centroid"), None
    if isinstance(json_part(shape, "x"), int | float):
        geometry = {"type": "Point", "coordinates": [json_part(shape, axis) for axis in "xy"]}
    elif points := json_part(shape, "points"):
        geometry = {"type": "MultiPoint", "coordinates": points}
    elif paths := json_part(shape, "paths"):
        geometry = {"type": "MultiLineString", "coordinates": paths}
    elif isinstance(rings := json_part(shape, "rings"), list):
        geometry = {"type": "MultiPolygon", "coordinates": _polygons(rings)}
    return {"properties": feature["attributes"], "geometry": geometry}


def _polygons(rings: list[Any]) -> list[list[Any]]:
    """A ring that turns the other way from the first is a hole in the outline before it."""
    polygons: list[list[Any]] = []
    try:
        turns = [shapely.LinearRing([point[:2] for point in ring]).is_ccw for ring in rings]
    except (ValueError, TypeError, LookupError, shapely.errors.ShapelyError):
        return []
    for ring, turn in zip(rings, turns, strict=True):
        if turn == turns[0]:
            polygons.append([])
        polygons[-1].append(ring)
    return polygons


def esri_crs(document: Any) -> str | None:
    reference = json_part(document, "spatialReference")
    code = json_part(reference, "latestWkid") or json_part(reference, "wkid")
    if not isinstance(code, int):
        return text if isinstance(text := json_part(reference, "wkt"), str) else None
    if code in _WEB_MERCATOR:
        return "EPSG:3857"
    return f"ESRI:{code}" if code >= _FIRST_ESRI_CODE else f"EPSG:{code}"


def check_complete(name: str, document: Any) -> None:
    """A server sends only its first thousand or so features, and says so in one small key."""
    flags = (json_part(document, *at, "exceededTransferLimit") for at in ((), ("properties",)))
    if any(flags):
        message = _(
            "{file} holds only the first part of a layer, as the ArcGIS server cut its answer "
            "short. Download the whole layer, or ask for a smaller area."
        )
        raise InputError(message.format(file=name))
