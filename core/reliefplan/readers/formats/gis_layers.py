"""The layers of any GIS file, as shapes in WGS 84."""

from typing import NamedTuple

import numpy as np
import shapely

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.findings import Question
from reliefplan.readers.formats.decoding import decode, unicode_encoding
from reliefplan.readers.formats.gis.datasets import needs_gdal
from reliefplan.readers.formats.gis.gdal_layers import StoredLayer, gdal_layers
from reliefplan.readers.formats.gis.geojson import MALFORMED, geojson_features, shape_of
from reliefplan.readers.formats.json_text import is_json
from reliefplan.readers.formats.zip_files import member_names, member_path, unpacked
from reliefplan.readers.source import Source
from reliefplan.readers.values.projection import CoordinateSystem

_GEOJSON = (".geojson", ".json")
_STRAIGHT_METRES = 2000
_MOST_NEW_CORNERS = 2000


class GisLayer(NamedTuple):
    name: str
    geometries: np.ndarray
    """Shapely geometries in longitude and latitude. Features without one are left out."""
    fields: dict[str, np.ndarray]
    """Each heading's values, one for each geometry. A missing one is None or NaN."""
    without_shape: int = 0
    """How many features were left out."""


def is_gis(source: Source) -> bool:
    """Whether a file is GeoJSON, a shapefile, GeoPackage, KML, KMZ or GPX, zipped or not."""
    start = source.data[:4000].decode(unicode_encoding(source.data), "ignore").lstrip("\ufeff")
    return (
        needs_gdal(source)
        or is_json(start)
        or any(name.lower().endswith(_GEOJSON) for name in member_names(source))
    )


def gis_layers(source: Source) -> list[GisLayer]:
    """Return a file's layers. Raises InputError."""
    if needs_gdal(source):
        stored = gdal_layers(source)
    else:
        files = unpacked(source, _GEOJSON) or {source.name: source.data}
        stored = [_geojson_layer(source.name, name, data) for name, data in files.items()]
    layers = []
    for layer in stored:
        shapes = _in_degrees(source.name, layer)
        kept = ~(shapely.is_missing(shapes) | shapely.is_empty(shapes))
        fields = {heading: values[kept] for heading, values in layer.fields.items()}
        layers.append(GisLayer(layer.name, shapes[kept], fields, int((~kept).sum())))
    return layers


def _geojson_layer(file: str, name: str, data: bytes) -> StoredLayer:
    invalid = InputError(
        _(
            "{file} is not valid GeoJSON, nor a GeoPackage, shapefile, KML or GPX file. "
            "Export it again from your GIS.",
            file=file,
        )
    )
    try:
        features = geojson_features(file, decode(file, data, None).text, shape_of)
    except (InputError, shapely.errors.ShapelyError, *MALFORMED) as error:
        raise invalid from error
    if features is None:
        raise invalid
    shapes = np.fromiter(features.geometries, object)
    fields = {heading: np.fromiter(values, object) for heading, values in features.fields.items()}
    return StoredLayer(member_path(name).stem, shapes, fields, features.crs)


def with_short_sides(shapes: np.ndarray, length: float) -> np.ndarray:
    """Add corners to polygons, since a straight side bends in another projection."""
    around, divided = shapely.length(shapes), shapes.copy()
    which = (shapely.get_dimensions(shapes) == 2) & np.isfinite(around)
    divided[which] = shapely.segmentize(
        shapes[which], np.maximum(length, around[which] / _MOST_NEW_CORNERS)
    )
    return divided


def _in_degrees(file: str, layer: StoredLayer) -> np.ndarray:
    def fit_the_globe(shapes: np.ndarray) -> bool:
        # Maps of the Pacific count longitudes on past 180.
        return bool((np.abs(shapely.get_coordinates(shapes)) <= (360, 90)).all())

    shapes = layer.geometries
    try:
        system = CoordinateSystem(layer.crs) if layer.crs else None
    except Question:
        system = None
    if system and not (system.is_projected and fit_the_globe(shapes)):
        shapes = with_short_sides(shapes, _STRAIGHT_METRES) if system.is_projected else shapes
        shapes = shapely.transform(shapes, system.to_longitude_and_latitude)
    if not fit_the_globe(shapes):
        message = _("{file} is not in degrees. Export it again in WGS 84 (EPSG:4326).", file=file)
        raise InputError(message)
    return shapes
