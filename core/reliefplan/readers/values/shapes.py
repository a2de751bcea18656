"""A shape in one cell: WKT, WKB, GeoJSON, or the geoshape of ODK and KoboToolbox."""

import json
import re

import shapely

from reliefplan.readers.formats.gis.geojson import MALFORMED, shape_of

_NUMBER = r"-?\d+(?:\.\d+)?(?:[eE]-?\d+)?"
# Latitude and longitude, and perhaps altitude and accuracy.
_CORNER = re.compile(rf"({_NUMBER})[ ,]+({_NUMBER})(?:[ ,]+{_NUMBER}){{0,2}}")
_KML_CORNER = re.compile(rf"({_NUMBER}),({_NUMBER})(?:,{_NUMBER})?")
_HEXADECIMAL = re.compile(r"0[01][0-9A-Fa-f]{40,}")


def shape_in(text: str) -> shapely.Geometry | None:
    """Return None for anything else, and for a plain pair of coordinates."""
    try:
        if text[:12].upper().startswith(("POLYGON", "MULTIPOLYGON", "MULTIPOINT")):
            return shapely.from_wkt(text, on_invalid="ignore")
        if text.startswith("{"):
            document = json.loads(text)
            return shape_of(document.get("geometry", document))
        if text.startswith("<"):
            listed = text.partition("<coordinates>")[2].partition("<")[0]
            return _outline([(float(x), float(y)) for x, y in _KML_CORNER.findall(listed)])
        if text.count(";") >= 2:
            corners = [_CORNER.fullmatch(each.strip()) for each in text.strip("; ").split(";")]
            points = [(float(each[2]), float(each[1])) for each in corners if each]
            return _outline(points) if len(points) == len(corners) else None
        if _HEXADECIMAL.fullmatch(text):
            return shapely.from_wkb(text, on_invalid="ignore")
    except (shapely.errors.ShapelyError, *MALFORMED):
        pass
    return None


def _outline(points: list[tuple[float, float]]) -> shapely.Geometry | None:
    if len(set(points)) == 1:
        return shapely.Point(points[0])
    return shapely.Polygon(points) if len(points) > 2 else None
