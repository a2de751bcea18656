"""The layers of a shapefile, GeoPackage, KML or GPX file, in the file's own coordinates."""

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
        if shapes is None or not len(shapes):
            continue
        fields = {
            _recoded(heading, dataset.encoding): _recoded_column(column, dataset.encoding)
            for heading, column in zip(about["fields"], columns, strict=True)
            if heading not in _DISPLAY_FIELDS
        }
        yield StoredLayer(
            name if len(names) > 1 or dataset.tables else dataset.name,
            shapely.from_wkb(shapes, on_invalid="fix"),
            fields,
            about["crs"],
            dataset.findings,
        )


def _recoded(text: str, encoding: str | None) -> str:
    # A shapefile cuts long text short, even in the middle of a character.
    return text.encode("latin-1", "replace").decode(encoding, "ignore") if encoding else text


def _recoded_column(column: np.ndarray, encoding: str | None) -> np.ndarray:
    if not encoding or column.dtype != object:
        return column
    return np.array([text and _recoded(text, encoding) for text in column], dtype=object)
