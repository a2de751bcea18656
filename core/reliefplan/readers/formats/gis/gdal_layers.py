"""The layers of a shapefile, GeoPackage, KML or GPX file, in the file's own coordinates."""

import struct
import warnings
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from reliefplan.readers.findings import Finding
from reliefplan.readers.formats.decoding import unknown_format
from reliefplan.readers.formats.gis.datasets import Dataset, datasets
from reliefplan.readers.source import Source, check_rows

_DISPLAY_FIELDS = {"altitudeMode", "tessellate", "extrude", "visibility", "drawOrder", "icon"}
_REPEATED_AS_POINTS = {"route_points", "track_points"}
_SEVERAL_LINES = b"\x01\x05\0\0\0"  # how a MultiLineString starts in well-known binary
_WKB_HEADER = struct.Struct("<5xI")  # the byte order and the type, then a count


class StoredLayer(NamedTuple):
    name: str
    geometries: np.ndarray
    """Shapely geometries, or None."""
    fields: dict[str, np.ndarray]
    crs: str | None
    findings: tuple[Finding, ...] = ()


def gdal_layers(
    source: Source, encoding: str | None = None, *, limit_rows: bool = False
) -> list[StoredLayer]:
    """Return the layers that hold anything. Raises InputError."""
    from pyogrio import errors  # slow to load, and seldom needed

    layers: list[StoredLayer] = []
    for dataset in datasets(source, encoding, limit_rows=limit_rows):
        try:
            with warnings.catch_warnings(action="ignore"):
                layers += _layers(source.name, dataset, limit_rows)
        except (errors.DataSourceError, errors.DataLayerError, UnicodeError, IndexError) as error:
            raise unknown_format(source.name) from error
    return layers


def _layers(file: str, dataset: Dataset, limit_rows: bool) -> Iterator[StoredLayer]:
    import pyogrio

    names = [name for name, _kind in pyogrio.list_layers(dataset.data)]
    for index, name in enumerate(names):
        if name in _REPEATED_AS_POINTS or name not in (dataset.tables or names):
            continue
        if limit_rows and not dataset.data.startswith(b"<"):
            check_rows(file, pyogrio.read_info(dataset.data, layer=index)["features"])
        about, _ids, shapes, columns = pyogrio.raw.read(
            dataset.data,
            layer=index,
            encoding="ISO-8859-1" if dataset.encoding else None,
            force_2d=True,
            datetime_as_string=True,
        )
        if shapes is None:
            continue
        shapes = _shapes(shapes)
        if "icon" in about["fields"] and b"GroundOverlay" in dataset.data:
            # GDAL gives a picture that was laid over Google Earth as a polygon with an icon.
            has_icon = columns[list(about["fields"]).index("icon")].astype(bool)
            kept = ~has_icon | (shapely.get_dimensions(shapes) != 2)
            shapes, columns = shapes[kept], [column[kept] for column in columns]
        if not len(shapes):
            continue
        fields = {
            _recoded(heading, dataset.encoding): _recoded_column(column, dataset.encoding)
            for heading, column in zip(about["fields"], columns, strict=True)
            if heading not in _DISPLAY_FIELDS
        }
        yield StoredLayer(
            name if len(names) > 1 or dataset.tables else dataset.name,
            shapes,
            fields,
            about["crs"],
            dataset.findings,
        )


def _shapes(stored: np.ndarray) -> np.ndarray:
    shapes = shapely.from_wkb(stored, on_invalid="fix")
    for row in np.flatnonzero(shapely.is_missing(shapes)):
        if stored[row] and stored[row].startswith(_SEVERAL_LINES):
            shapes[row] = _without_lone_points(stored[row])
    return shapes


def _without_lone_points(lines: bytes) -> shapely.MultiLineString:
    """A GPS that loses its signal leaves a piece of one point, for which shapely drops a track."""
    parts, start = [], _WKB_HEADER.size
    while start < len(lines):
        (count,) = _WKB_HEADER.unpack_from(lines, start)
        points = np.frombuffer(lines, "<f8", 2 * count, start + _WKB_HEADER.size)
        parts.append(points.reshape(-1, 2))
        start += _WKB_HEADER.size + points.nbytes
    return shapely.MultiLineString([part for part in parts if len(part) > 1])


def _recoded(text: str, encoding: str | None) -> str:
    # A shapefile cuts long text short, even in the middle of a character.
    return text.encode("latin-1", "replace").decode(encoding, "ignore") if encoding else text


def _recoded_column(column: np.ndarray, encoding: str | None) -> np.ndarray:
    if not encoding or column.dtype != object:
        return column
    return np.array([text and _recoded(text, encoding) for text in column], dtype=object)
