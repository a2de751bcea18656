"""GeoJSON points, as a sheet with a row for each feature."""

import json
from typing import Any

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.cells import Cell, Row, Sheet, trimmed

GEOMETRY_HEADING = "geometry"
_MOST_PROPERTIES = 2000


def is_json(text: str) -> bool:
    start = "".join(text[:200].split())
    return start.startswith(('{"', "{}", "{'", "{/", "[{", "[[", "[]"))


def parse_json(name: str, text: str, **parsers: Any) -> Any:
    try:
        return json.loads(text, **parsers)
    except (ValueError, RecursionError) as error:
        raise InputError(
            _(
                "{file} is not valid JSON at line {line}. It may be cut short: export it again.",
                file=name,
                line=getattr(error, "lineno", 1),
            )
        ) from error


def geojson_sheet(name: str, text: str) -> Sheet:
    # Whole numbers stay text, since a long id would lose digits as a float.
    document = parse_json(name, text, parse_int=str)
    features = (
        [document] if json_part(document, "type") == "Feature" else json_part(document, "features")
    )
    if not isinstance(features, list):
        raise InputError(
            _(
                "{file} is JSON, but not a list of places. Export the places as GeoJSON points.",
                file=name,
            )
        )
    records = [_record(feature) for feature in features]
    headings = list(dict.fromkeys(key for record in records for key in record))[:_MOST_PROPERTIES]
    rows: list[Row] = [[_cell(heading) for heading in headings]]
    rows += [[_cell(record.get(heading)) for heading in headings] for record in records]
    crs = json_part(document, "crs", "properties", "name")
    return Sheet(rows, first_row=0, crs=crs if isinstance(crs, str) else None)


def json_part(value: Any, *keys: str) -> Any:
    """Return what these keys lead to, or None if the document has another form."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _record(feature: Any) -> dict[str, Any]:
    properties = json_part(feature, "properties")
    record = dict(properties) if isinstance(properties, dict) else {}
    if json_part(feature, "id") is not None:
        record.setdefault("_id", feature["id"])
    geometry = json_part(feature, "geometry")
    kind, point = json_part(geometry, "type"), json_part(geometry, "coordinates")
    if kind == "MultiPoint" and isinstance(point, list) and len(point) == 1:
        kind, point = "Point", point[0]
    if kind == "Point" and isinstance(point, list) and len(point) >= 2:
        kind = f"POINT ({point[0]} {point[1]})"
    # Never blank, so that a feature with nothing in it is still reported.
    return {**record, GEOMETRY_HEADING: kind or "null"}


def _cell(value: Any) -> Cell:
    if value is None or isinstance(value, float):
        return "" if value is None else value
    # JSON can spell half a character, which no file or page could then hold.
    return trimmed(str(value).encode("utf-8", "replace").decode("utf-8"))
