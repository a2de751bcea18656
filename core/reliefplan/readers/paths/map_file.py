"""A file of lines, whatever its format."""

import os
from collections.abc import Callable
from pathlib import Path

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.formats.gis_layers import is_gis
from reliefplan.readers.formats.sheets_of_file import open_sheets
from reliefplan.readers.formats.zip_files import unpacked
from reliefplan.readers.paths.found_lines import FoundLines
from reliefplan.readers.paths.kind_names import use_of_name
from reliefplan.readers.paths.layers import layer_lines
from reliefplan.readers.paths.line_uses import BARRIERS, WALKED
from reliefplan.readers.paths.osm import (
    START_BYTES,
    damaged_extract,
    file_size,
    osm_format,
    osm_lines,
)
from reliefplan.readers.paths.surroundings import Surroundings
from reliefplan.readers.source import MOST_BYTES, MOST_MEGABYTES, MOST_ROWS, Source

MapFile = str | os.PathLike[str] | Source
Progress = Callable[[float], None]
"""Called with the share done. It may raise, to stop the work."""

_EXTRACT_NAMES = ".pbf", ".osm", ".osm.gz", ".osm.bz2"
_SHARE_OF_LINES = 0.9
_BYTES_READ_WHOLE = 1_000_000
"""A small extract is read whole, as one drawn by hand may have its nodes very far apart."""


def open_map(file: MapFile) -> tuple[Path | Source, str | None]:
    """Return the file, and its format if it is an extract. Only an extract stays on disk."""
    if not isinstance(file, Source):
        path = Path(file)
        if file_format := osm_format(start := _start(path)):
            return path, file_format
        if start and path.stat().st_size > MOST_BYTES:
            raise _unreadable(path.name, is_large=True)
        file = Source.from_path(path)
    extracts = list(unpacked(file, _EXTRACT_NAMES).values())
    if len(extracts) == 1:
        file = Source(file.name, extracts[0])
    file_format = osm_format(file.data[:START_BYTES])
    if file_format is None and not is_gis(file):
        raise _unreadable(file.name, is_large=False)
    return file, file_format


def is_map_of_lines(source: Source) -> bool:
    """Whether a file is an extract or a layer of lines, and so cannot be a list of places."""
    if source.name.lower().endswith(_EXTRACT_NAMES) or osm_format(source.data[:START_BYTES]):
        return True
    try:
        sheets = open_sheets(source, None, MOST_ROWS)[0] if is_gis(source) else []
    except InputError:
        return False
    shapes = [row[-1] for sheet in sheets for row in sheet.rows[1:] if row]
    lines = sum(shape in ("LineString", "MultiLineString") for shape in shapes)
    return lines > _SHARE_OF_LINES * len(shapes)


def holds_only_barriers(source: Source) -> bool:
    """Whether a layer of lines is rivers or the like, by its own columns or else by its name."""
    if osm_format(source.data[:START_BYTES]) or not is_gis(source):
        return False
    try:
        found = layer_lines(source, None, lambda _done: None, are_barriers=False)
    except InputError:  # routing says why
        return False
    walked = [each for each in found.shapes if each.use in WALKED]
    if not walked:
        return any(each.use in BARRIERS for each in found.shapes)
    return use_of_name(source.stem) in BARRIERS and not any(use_of_name(e.kind) for e in walked)


def _start(path: Path) -> bytes:
    try:
        if path.is_file():  # a pipe can be read only once
            with path.open("rb") as file:
                return file.read(START_BYTES)
    except OSError:
        pass  # Source says why
    return b""


def _unreadable(name: str, *, is_large: bool) -> InputError:
    if name.lower().endswith(_EXTRACT_NAMES):
        return damaged_extract(name)
    if is_large:
        message = _(
            "{file} is over {most} MB, the limit for a GIS layer. Clip it to your area, or use an "
            ".osm.pbf extract, which may be far larger."
        )
        return InputError(message.format(file=name, most=MOST_MEGABYTES))
    message = _(
        "{file} is not a map that Reliefplan reads. Choose an OpenStreetMap extract (.osm.pbf or "
        ".osm), GeoJSON, a GeoPackage, a zipped shapefile, KML or GPX."
    )
    return InputError(message.format(file=name))


def read_lines(
    file: MapFile,
    around: Surroundings,
    kind_column: str | None,
    progress: Progress,
    *,
    are_barriers: bool = False,
) -> tuple[str, FoundLines]:
    progress(0)
    opened, file_format = open_map(file)
    if file_format is None and isinstance(opened, Source):
        return opened.name, layer_lines(opened, kind_column, progress, are_barriers=are_barriers)
    assert file_format is not None
    is_small = file_size(opened) <= _BYTES_READ_WHOLE
    return opened.name, osm_lines(opened, file_format, None if is_small else around, progress)
