"""Opening a GeoTIFF, and nothing else.

GDAL lets a raster name other files and addresses: as a VRT, in a sidecar, or for its overviews and
masks. So only its GeoTIFF driver is used, it sees no neighbouring file, and nothing here asks for
an overview or a mask.
"""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import numpy as np

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.formats.zip_files import member_names, unpacked
from reliefplan.readers.source import TIFF, GridOnDisk, Source

Raster = Any
"""A dataset of rasterio, which may not be installed."""

_EXTENSIONS = (".tif", ".tiff")
_LARGEST_BLOCK = 256 * 2**20
_ALONE = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_GEOREF_SOURCES": "INTERNAL",
    "GDAL_CACHEMAX": 64 * 2**20,
}


def is_grid(source: Source) -> bool:
    """Whether a file is meant as a raster, zipped or not, even if it is damaged."""
    names = [source.name, *member_names(source)]
    return source.data.startswith(TIFF) or any(n.lower().endswith(_EXTENSIONS) for n in names)


@contextmanager
def open_grid(source: Source) -> Iterator[Raster]:
    """Raises InputError if the file is no grid of one band, or fails while it is read."""
    data = _unzipped(source)
    if not data.startswith(TIFF):
        raise _damaged(source.name)
    try:
        import rasterio  # large, and not on every laptop
    except ImportError as error:
        message = _(
            "{file} is a population grid, and reading one needs the package rasterio, which is "
            "not installed here. Install it with “pip install rasterio”, or read the grid on "
            "another computer and open its scenario file here."
        )
        raise InputError(message.format(file=source.name)) from error
    try:
        with ExitStack() as stack:
            stack.enter_context(warnings.catch_warnings(action="ignore"))
            stack.enter_context(rasterio.Env(**_ALONE))
            if isinstance(source, GridOnDisk):
                raster = rasterio.open(source.path, driver="GTiff")
            else:
                raster = stack.enter_context(rasterio.MemoryFile(data)).open(driver="GTiff")
            _check(source.name, stack.enter_context(raster))
            yield raster
    except (rasterio.errors.RasterioError, rasterio.errors.CRSError, UnicodeError) as error:
        raise _damaged(source.name) from error


def _unzipped(source: Source) -> bytes:
    files = list(unpacked(source, _EXTENSIONS).values()) or [source.data]
    if len(files) > 1:
        message = _("{file} holds several grids. Unzip it, and choose the one of all the people.")
        raise InputError(message.format(file=source.name))
    return files[0]


def _check(file: str, raster: Raster) -> None:
    kind = raster.dtypes[0]
    if raster.tags(ns="OVERVIEWS") or "complex" in kind:  # the first names another file
        raise _damaged(file)
    if raster.count != 1:
        message = _(
            "{file} has {count} bands, so it may be a picture or count several groups. In your "
            "GIS, save the band of all the people as a file of its own."
        )
        raise InputError(message.format(file=file, count=raster.count))
    grid = raster.transform
    if grid.is_identity or grid.is_degenerate or not np.isfinite(grid[:6]).all():
        message = _(
            "{file} does not say where its cells are. Export it from your GIS as a GeoTIFF."
        )
        raise InputError(message.format(file=file))
    rows, columns = raster.block_shapes[0]
    if rows * columns * np.dtype(kind).itemsize > _LARGEST_BLOCK:
        message = _(
            "{file} is stored in one piece that is too large. Clip it to your area in a GIS."
        )
        raise InputError(message.format(file=file))


def _damaged(file: str) -> InputError:
    message = _(
        "{file} is damaged, or is not a plain GeoTIFF. Download it again, or export it from your "
        "GIS as a GeoTIFF."
    )
    return InputError(message.format(file=file))
