"""The paths and barriers of an OpenStreetMap extract."""

import bz2
import io
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

import osmium

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.paths.found_lines import FoundLines
from reliefplan.readers.paths.osm_objects import Extract
from reliefplan.readers.paths.osm_xml import XmlExtras, xml_extras
from reliefplan.readers.paths.pbf_blocks import UnusualLayout, blocks, checked_contents, ways_using
from reliefplan.readers.paths.surroundings import Surroundings
from reliefplan.readers.source import Source
from reliefplan.readers.windows_names import utf8_file_names

START_BYTES = 2**20
"""Enough of a file to tell its format: bzip2 gives nothing before the end of a block."""

# pyosmium does not say how far it has read, so the share done is estimated from these.
_BYTES_PER_OBJECT = {"osm": 150, "osm.gz": 16, "osm.bz2": 12, "pbf": 7}
_OBJECTS_AT_A_TIME = 20_000
_DAMAGE = (
    *(RuntimeError, ValueError, LookupError, TypeError, OverflowError, EOFError, OSError),
    *(zlib.error, osmium.InvalidLocationError),
)


def osm_format(start: bytes) -> str | None:
    """Return pyosmium's name for the format of a file that starts so, if it is an extract."""
    if b"OSMHeader" in start[:32]:
        return "pbf"
    try:
        if start.startswith(b"\x1f\x8b"):
            name, text = "osm.gz", zlib.decompressobj(31).decompress(start, 4000)
        elif start.startswith(b"BZh"):
            name, text = "osm.bz2", bz2.BZ2Decompressor().decompress(start, 4000)
        else:
            name, text = "osm", start[:4000]
    except (OSError, zlib.error):
        return None
    return name if re.match(rb"(?s)\W{0,9}(<.*)?<osm[\s>]", text) else None


def file_size(file: Path | Source) -> int:
    return file.stat().st_size if isinstance(file, Path) else len(file.data)


def damaged_extract(name: str) -> InputError:
    message = _("{file} is damaged or was cut short. Download the extract again.", file=name)
    return InputError(message)


def osm_lines(
    file: Path | Source,
    file_format: str,
    around: Surroundings | None,
    progress: Callable[[float], None],
) -> FoundLines:
    """Read the ways around an area, or all of them. Raises InputError."""
    size = file_size(file)
    try:
        if file_format == "pbf":
            try:
                return _read_by_block(file, around, lambda done: progress(done / size))
            except UnusualLayout:
                with _stream(file) as stream:
                    for _block in checked_contents(stream):
                        progress(0)
        objects = size / _BYTES_PER_OBJECT[file_format]
        return _read_by_object(file, file_format, around, lambda done: progress(done / objects))
    except _DAMAGE as error:
        raise damaged_extract(file.name) from error


def _stream(file: Path | Source) -> BinaryIO:
    return file.open("rb") if isinstance(file, Path) else io.BytesIO(file.data)


def _read_by_block(
    file: Path | Source, around: Surroundings | None, progress: Callable[[int], None]
) -> FoundLines:
    extract, has_ways = Extract(around, XmlExtras()), False
    threads = osmium.io.ThreadPool(1)
    with _stream(file) as stream:
        for block in blocks(stream):
            progress(stream.tell())
            if has_ways and block.nodes:
                raise UnusualLayout
            for nodes in block.nodes:
                extract.add_nodes(*nodes)
            has_ways |= bool(block.way_groups)
            if not (block.way_groups or block.has_relations) or not len(extract.nodes()[0]):
                continue
            near = [w for g in block.way_groups for w in ways_using(g, extract.nodes()[0]).tolist()]
            if near or block.has_relations:
                buffer = osmium.io.FileBuffer(block.file, "pbf")
                objects = osmium.FileProcessor(
                    buffer, osmium.osm.WAY | osmium.osm.RELATION, threads
                )
                if min(near, default=0) >= 0:  # an editor's new ways count down from -1
                    only_near = osmium.filter.IdFilter(near)
                    only_near.enable_for(osmium.osm.WAY)
                    objects.with_filter(only_near)
                for each in objects:
                    extract.add(each)
    return extract.lines()


def _read_by_object(
    file: Path | Source,
    file_format: str,
    around: Surroundings | None,
    progress: Callable[[int], None],
) -> FoundLines:
    if file_format == "pbf":
        extras = XmlExtras(has_positions_in_ways=True)
    else:
        extras = xml_extras(lambda: _stream(file), file_format, lambda: progress(0))
    if extras.without_member_ways:
        file, file_format = Source(file.name, extras.without_member_ways), "osm"
    extract = Extract(around, extras)
    opened = (
        osmium.io.File(str(file.resolve()), file_format)
        if isinstance(file, Path)
        else osmium.io.FileBuffer(file.data, file_format)
    )
    threads = osmium.io.ThreadPool()
    with utf8_file_names():
        reader = osmium.io.Reader(opened, thread_pool=threads)
    with reader:
        for count, each in enumerate(osmium.OsmFileIterator(reader)):
            if count % _OBJECTS_AT_A_TIME == 0:
                extract.sift_nodes()
                progress(count)
            extract.add(each)
    return extract.lines()
