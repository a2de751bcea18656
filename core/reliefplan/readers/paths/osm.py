"""The paths and water of an OpenStreetMap extract."""

import bz2
import io
import re
import zlib
from array import array
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import osmium
import shapely

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.model.values import Floats, Indices
from reliefplan.readers.paths.found_lines import FoundLines, outlined
from reliefplan.readers.paths.line_uses import INLAND_WATER, Use, use_of_tags
from reliefplan.readers.paths.pbf_blocks import UnusualLayout, blocks, checked_contents, ways_using
from reliefplan.readers.paths.surroundings import Surroundings
from reliefplan.readers.source import Source
from reliefplan.readers.windows_names import utf8_file_names

START_BYTES = 2**20
"""Enough of a file to tell its format: bzip2 gives nothing before the end of a block."""

# pyosmium does not say how far it has read, so the share done is estimated from these.
_BYTES_PER_OBJECT = {"osm": 150, "osm.gz": 16, "osm.bz2": 12, "pbf": 7}
_OBJECTS_AT_A_TIME = 20_000
_DAMAGE = RuntimeError, ValueError, LookupError, TypeError, zlib.error, osmium.InvalidLocationError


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
    extract, has_ways = _Extract(around), False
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
    extract = _Extract(around)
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
    extract.sift_nodes()
    return extract.lines()


class _Extract:
    """Gathers nodes, ways and lakes in any order, and joins them at the end."""

    def __init__(self, around: Surroundings | None) -> None:
        self._around = around
        self._some_position: Floats | None = None
        self._unsifted: list[tuple[int, float, float]] = []
        self._node_batches = [(np.empty(0, np.int64), np.empty((0, 2), np.int32))]
        self._way_ids, self._way_sizes, self._way_nodes = array("q"), array("q"), array("q")
        self._way_classes = array("q")
        self._classes: dict[tuple[Use, str], int] = {}
        self._lakes: list[tuple[Use, list[int]]] = []

    def add(self, each: Any) -> None:
        if each.is_node():
            self._add_position(each.id, each.location)
        elif each.is_way():
            self._add_way(each)
        elif each.is_relation() and (use := use_of_tags(each.tags)) in INLAND_WATER:
            self._lakes.append((use, [part.ref for part in each.members if part.type == "w"]))

    def _add_position(self, node: int, location: Any) -> None:
        if location.valid():
            self._unsifted.append((node, location.lat, location.lon))

    def _add_way(self, way: Any) -> None:
        tags = way.tags
        # Any other way may turn out to be part of a lake's edge.
        if "building" in tags or not (nodes := [node.ref for node in way.nodes]):
            return
        if way.nodes[0].location.valid():  # as Overpass writes them for `out geom`
            for node in way.nodes:
                self._add_position(node.ref, node.location)
        use_and_kind = use_of_tags(tags), tags.get("highway") or ""
        self._way_classes.append(self._classes.setdefault(use_and_kind, len(self._classes)))
        self._way_ids.append(way.id)
        self._way_sizes.append(len(nodes))
        self._way_nodes.extend(nodes)

    def sift_nodes(self) -> None:
        if self._unsifted:
            self.add_nodes(*map(np.array, zip(*self._unsifted, strict=True)))
            self._unsifted.clear()

    def add_nodes(self, ids: Indices, latitudes: Floats, longitudes: Floats) -> None:
        self._some_position = np.array([latitudes[0], longitudes[0]])
        near = (np.abs(latitudes) <= 90) & (np.abs(longitudes) <= 180)
        if self._around is not None:
            near &= self._around.holds(latitudes, longitudes)
        points = np.rint(1e7 * np.column_stack([longitudes[near], latitudes[near]]))
        self._node_batches.append((ids[near], points.astype(np.int32)))

    def nodes(self) -> tuple[Indices, np.ndarray]:
        """Return the ids in rising order, with positions in ten-millionths of a degree."""
        if len(self._node_batches) > 1:
            ids, points = map(np.concatenate, zip(*self._node_batches, strict=True))
            self._node_batches.clear()
            order = slice(None) if (ids[:-1] <= ids[1:]).all() else np.argsort(ids)
            self._node_batches.append((ids[order], points[order]))
        return self._node_batches[0]

    def lines(self) -> FoundLines:
        found = FoundLines(is_openstreetmap=True, kind_column="highway")
        if not len(self.nodes()[0]):
            found.elsewhere = self._some_position
            return found
        lines, ways = self._known_stretches()
        classes = np.array(self._way_classes, np.int64)[ways]
        for (use, kind), number in self._classes.items():
            if use is not Use.NONE or kind:
                found.shapes[use, kind] = [
                    shape
                    for line in lines[classes == number]
                    for shape in (
                        outlined([line]) if use in INLAND_WATER and line.is_closed else [line]
                    )
                ]
        ids = np.array(self._way_ids, np.int64)[ways]
        order = np.argsort(ids)
        ids, lines = ids[order], lines[order]
        for use, members in self._lakes:
            spans = zip(*(np.searchsorted(ids, members, s) for s in ("left", "right")), strict=True)
            if edge := [line for first, after in spans for line in lines[first:after]]:
                found.shapes[use, ""] += outlined(edge)
        return found

    def _known_stretches(self) -> tuple[np.ndarray, Indices]:
        """Return lines and their ways. A clipped way breaks where a node is missing."""
        ids, points = self.nodes()
        wanted = np.frombuffer(self._way_nodes, np.int64)
        at = np.searchsorted(ids, wanted)
        known = np.flatnonzero(ids.take(at, mode="clip") == wanted)
        way = np.searchsorted(np.cumsum(self._way_sizes), known, "right")
        is_start = (np.diff(known, prepend=-2) > 1) | (np.diff(way, prepend=-1) > 0)
        is_kept = ~(is_start & np.append(is_start[1:], True))
        known, way, is_start = known[is_kept], way[is_kept], is_start[is_kept]
        if not len(known):
            return np.empty(0, object), way
        lines = shapely.linestrings(points[at[known]] / 1e7, indices=is_start.cumsum() - 1)
        return lines, way[is_start]
