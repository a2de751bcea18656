"""GIS layers as sheets, with a row for each feature and its position in the last column."""

import html
import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.cells import Cell, Row, Sheet, trimmed
from reliefplan.readers.formats.gis.gdal_layers import StoredLayer
from reliefplan.readers.formats.gis.geojson import MALFORMED, geojson_features, shape_of
from reliefplan.readers.formats.json_text import json_part

GEOMETRY_HEADING = "geometry"
ALL_LAYERS = "all"
_TABLE_ROW = re.compile(r"<t[dh][^<>]*>([^<]{1,80})</t[dh]>\s*<td[^<>]*>([^<]*)</td>\s*</tr>", re.I)
_LABELLED_LINE = re.compile(r"^([^:=\n]{1,40})[:=](?!//)(.+)$", re.MULTILINE)


def geojson_sheet(name: str, text: str) -> Sheet:
    features = geojson_features(name, text, _geojson_position)
    if features is None:
        raise InputError(
            _(
                "{file} is JSON, but not a list of places. Export the places as GeoJSON points.",
                file=name,
            )
        )
    rows = feature_rows(features.fields, features.geometries)
    return Sheet(rows, first_row=0, crs=features.crs)


def layer_sheets(layers: list[StoredLayer]) -> list[Sheet]:
    """Layers that are alike, such as a folder for each district, are also offered together."""
    sheets: list[Sheet] = []
    for layer in layers:
        fields = {heading: values.tolist() for heading, values in layer.fields.items()}
        fields = _described_fields(fields.get("description", fields.get("desc", []))) | fields
        filled = {key: cells for key, cells in fields.items() if any(_cell(c) != "" for c in cells)}
        taken = {sheet.name for sheet in sheets}
        name = f"{layer.name} {len(sheets) + 1}" if layer.name in taken else layer.name
        rows = feature_rows(filled, _positions(layer.geometries))
        sheets.append(Sheet(rows, name, first_row=0, crs=layer.crs, is_layer=True))
    if len(sheets) > 1 and len({(*sheet.rows[0], sheet.crs) for sheet in sheets}) == 1:
        rows = [[sheet.name, *row] for sheet in sheets for row in sheet.rows[1:]]
        sheets.append(
            replace(sheets[0], rows=[["layer", *sheets[0].rows[0]], *rows], name=ALL_LAYERS)
        )
    return sheets


def _described_fields(descriptions: list[Any]) -> dict[str, list[Any]]:
    """ArcGIS puts a KML's fields in a table in each description, and people type them as lines."""
    records = []
    for text in descriptions:
        text = re.sub(r"(?i)</?(?:b|i|strong|span|font)\b[^<>]*>", "", str(text or ""))
        pairs = _TABLE_ROW.findall(text) or _LABELLED_LINE.findall(re.sub("<[^<>]*>", "\n", text))
        records.append({html.unescape(key).strip(): html.unescape(value) for key, value in pairs})
    counts = Counter(key for record in records for key in record)
    usual = [key for key, count in counts.items() if count > len(records) / 2]
    return {key: [record.get(key) for record in records] for key in usual}


def _positions(shapes: np.ndarray) -> list[str]:
    are_points = (shapely.get_type_id(shapes) == 0) & ~shapely.is_empty(shapes)
    points = iter(shapely.get_coordinates(shapes[are_points]).tolist())
    return [
        "POINT ({} {})".format(*next(points)) if is_point else position_of(shape)
        for shape, is_point in zip(shapes, are_points.tolist(), strict=True)
    ]


def feature_rows(fields: Mapping[str, Iterable[Any]], positions: Iterable[str]) -> list[Row]:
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
    parts, kind = shapely.get_parts(shapely.get_parts(shape)), "POINT"
    # Google Earth pairs an outline with a point for its label.
    points = [part for part in parts if isinstance(part, shapely.Point) and part]
    outlines = [part for part in parts if isinstance(part, shapely.Polygon) and part]
    if len(points) != 1 and outlines and np.isfinite(shapely.get_coordinates(shape)).all():
        # Not "POINT", since columns of latitude and longitude are better than this guess.
        points, kind = [shapely.point_on_surface(max(outlines, key=shapely.area))], "INSIDE"
    return (
        f"{kind} ({points[0].x} {points[0].y})"
        if len(points) == 1 and points[0]
        else shape.geom_type
    )


def _cell(value: Any) -> Cell:
    if value is None or isinstance(value, float):
        return "" if value is None or math.isnan(value) else value
    # Whole numbers stay text, since a long id would lose digits as a float. JSON can spell half a
    # character, which no file or page could then hold.
    text = str(value)
    return trimmed(text if text.isascii() else text.encode("utf-8", "replace").decode("utf-8"))
