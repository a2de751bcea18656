"""Roads or boundaries from a GeoJSON file, as lines to draw behind a map."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from reliefplan.language import _, number
from reliefplan.model import InputError
from reliefplan.model.values import Lines

MOST_POINTS = 200_000
"""The lines travel to the browser with the map, so many more would slow every redraw."""

_DEPTH_OF_LINES = {"LineString": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}


def read_background(content: bytes, file_name: str) -> Lines:
    """Return the lines and outlines of a GeoJSON file. Raises InputError."""
    try:
        lines = [
            np.array([(point[1], point[0]) for point in line], dtype=float).reshape(len(line), 2)
            for line in _lines(json.loads(content))
            if len(line) > 1
        ]
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError, OverflowError):
        message = _("{file} is not valid GeoJSON. Export it again from your GIS as GeoJSON.")
        raise InputError(message.format(file=file_name)) from None
    if not lines:
        message = _("{file} has no lines or polygons. Choose a file of roads or boundaries.")
        raise InputError(message.format(file=file_name))
    if not all((np.abs(line) <= (90, 180)).all() for line in lines):
        message = _("{file} is not in degrees. Export it again in WGS 84 (EPSG:4326).")
        raise InputError(message.format(file=file_name))
    if (count := sum(map(len, lines))) > MOST_POINTS:
        raise InputError(
            _(
                "{file} has {count} points, and the limit is {most}. Clip or simplify it in your "
                "GIS.",
                file=file_name,
                count=number(count),
                most=number(MOST_POINTS),
            )
        )
    return [line.round(5).tolist() for line in lines]


def _lines(node: Any) -> Iterator[list]:
    if node is None:
        return
    for child in *node.get("features", ()), *node.get("geometries", ()), node.get("geometry"):
        yield from _lines(child)
    if node["type"] in _DEPTH_OF_LINES:
        found = [node["coordinates"]]
        for _level in range(_DEPTH_OF_LINES[node["type"]]):
            found = [inner for outer in found for inner in outer]
        yield from found
