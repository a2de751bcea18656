"""Roads or boundaries from a GIS file, as lines to draw behind a map."""

from collections.abc import Iterator

import shapely

from reliefplan.language import _, number
from reliefplan.model import InputError
from reliefplan.model.values import Lines
from reliefplan.readers.formats.gis_layers import gis_layers
from reliefplan.readers.source import Source

MOST_POINTS = 200_000
"""The lines travel to the browser with the map, so many more would slow every redraw."""


def read_background(content: bytes, file_name: str) -> Lines:
    """Return the lines and outlines of all of a file's layers. Raises InputError."""
    layers = gis_layers(Source(file_name, content))
    lines = [
        shapely.get_coordinates(line)[:, ::-1]
        for layer in layers
        for shape in layer.geometries
        for line in _lines(shape)
    ]
    if not lines:
        message = _("{file} has no lines or polygons. Choose a file of roads or boundaries.")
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


def _lines(shape: shapely.Geometry) -> Iterator[shapely.LineString]:
    if isinstance(shape, shapely.LineString):
        yield shape
    elif isinstance(shape, shapely.Polygon):
        yield from shapely.get_rings(shape)
    elif not isinstance(shape, shapely.Point):
        for part in shape.geoms:
            yield from _lines(part)
