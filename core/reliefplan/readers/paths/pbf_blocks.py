"""A quick look through an .osm.pbf file for what lies near an area.

To tell where a way is, pyosmium holds the position of every node: 16 bytes each, or 5 GB for a
2 GB extract. Its disk-backed index needs that much free disk instead, and took twice as long
to read 100,000 nodes from 4 million. So this finds the near nodes, and the ways that use them, one
block at a time, and leaves it to pyosmium to read those ways.
The field numbers are those of osmformat.proto.
"""

import zlib
from collections.abc import Iterator
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from reliefplan.model.values import Floats, Indices
from reliefplan.walks.routing.path_map import ranks

_MOST_HEADER_BYTES = 2**16
_MOST_BLOCK_BYTES = 2**25
_PLAIN_NODES, _DENSE_NODES, _WAYS, _RELATIONS = 1, 2, 3, 4
_WAY_ID, _WAY_NODES = 1, 8
_NUMBER, _BYTES = 0, 2


class UnusualLayout(Exception):
    """The file is valid, but only pyosmium can read it."""


class Block(NamedTuple):
    file: bytes
    """The block as a whole .osm.pbf file."""
    nodes: list[tuple[Indices, Floats, Floats]]
    """Ids, latitudes and longitudes."""
    way_groups: list[memoryview]
    has_relations: bool


def blocks(file: BinaryIO) -> Iterator[Block]:
    """Raises ValueError, LookupError, TypeError or zlib.error if the file is damaged."""
    file_header = b""
    for is_header, stored, content in checked_contents(file):
        if content is None or (is_header and b"LocationsOnWays" in content):
            raise UnusualLayout
        if is_header:
            file_header = stored
        else:
            yield _block(content, file_header + stored)


def checked_contents(file: BinaryIO) -> Iterator[tuple[bool, bytes, bytes | None]]:
    """Yield whether each block is the header, its bytes, and its content unless it is not zlib."""
    while size := file.read(4):
        header = _exactly(file, int.from_bytes(size), _MOST_HEADER_BYTES)
        about = dict(_fields(header))
        blob = _exactly(file, about[3], _MOST_BLOCK_BYTES)
        is_header, content = about[1] == b"OSMHeader", _unpacked(blob)
        if content is not None and not is_header:
            _check_strings(content)
        yield is_header, size + header + blob, content


def _check_strings(content: bytes) -> None:
    """A zero byte in a tag makes pyosmium read past the tag's end, which ends the process."""
    for table in (bytes(value) for number, value in _fields(content) if number == 1 and len(value)):
        is_suspect = b"\0" in table.removeprefix(b"\n\0")  # the first string is the empty one
        if is_suspect and any(0 in text for _number, text in _fields(table)):
            raise ValueError("not text")


def _exactly(file: BinaryIO, size: int, most: int) -> bytes:
    if not 0 < size <= most or len(content := file.read(size)) < size:
        raise ValueError("cut short")
    return content


def _unpacked(blob: bytes) -> bytes | None:
    parts = dict(_fields(blob))
    if 1 in parts:
        return bytes(parts[1])
    if 3 not in parts:
        return None
    stream = zlib.decompressobj()
    content = stream.decompress(parts[3], _MOST_BLOCK_BYTES)
    if not stream.eof:
        raise ValueError("cut short")
    return content


def _block(content: bytes, file: bytes) -> Block:
    parts = list(_fields(content))
    settings = dict(parts)
    if settings.get(19) or settings.get(20):  # positions counted from an offset
        raise UnusualLayout
    unit = settings.get(17, 100) / 1e9
    nodes, way_groups, has_relations = [], [], False
    for group in (value for number, value in parts if number == 2 and len(value)):
        kind, first = next(_fields(group))
        if kind == _PLAIN_NODES:
            raise UnusualLayout
        if kind == _DENSE_NODES and len(first):
            columns = dict(_fields(first))
            ids, north, east = (_signed(_numbers(columns[n])[0]).cumsum() for n in (1, 8, 9))
            nodes.append((ids, north * unit, east * unit))
        elif kind == _WAYS:
            way_groups.append(group)
        has_relations |= kind == _RELATIONS
    return Block(file, nodes, way_groups, has_relations)


def ways_using(group: memoryview, sorted_nodes: Indices) -> Indices:
    """Return the ids of the ways in a group that use any of these nodes."""
    # A group of ways holds no text, so it is one row of numbers, and all can be read at once.
    numbers, offsets = _numbers(group)
    number_at = np.zeros(len(group) + 1, np.int64)
    number_at[offsets] = np.arange(len(offsets))
    bounds = [0]
    while (start := bounds[-1]) < len(numbers):
        bounds.append(
            max(start + 2, number_at.item(offsets.item(start + 2) + numbers.item(start + 1)))
        )
    at, end = np.array(bounds[:-1]) + 2, np.array(bounds[1:])
    ids, first, count = np.zeros((3, len(at)), np.int64)
    while len(way := np.flatnonzero(at < end)):
        here = at[way]
        field, value = numbers[here] >> 3, numbers[here + 1]
        size = np.where(numbers[here] & 7 == _BYTES, value, 0)
        at[way] = np.maximum(here + 2, number_at[offsets[here + 2] + size])
        ids[way[field == _WAY_ID]] = value[field == _WAY_ID]
        listed = way[field == _WAY_NODES]
        first[listed] = here[field == _WAY_NODES] + 2
        count[listed] = at[listed] - first[listed]
    totals = np.append(0, _signed(numbers[first.repeat(count) + ranks(count)]).cumsum())
    nodes = totals[1:] - totals[count.cumsum() - count].repeat(count)
    is_used = sorted_nodes.take(np.searchsorted(sorted_nodes, nodes), mode="clip") == nodes
    return np.unique(ids.repeat(count)[is_used])


def _numbers(content: memoryview) -> tuple[Indices, Indices]:
    """Return a row of varints, and the offset of each and of the end."""
    data = np.frombuffer(content, np.uint8)
    offsets = np.append(0, np.flatnonzero(data < 128) + 1)
    at = offsets[:-1]
    numbers = (data[at] & 127).astype(np.int64)
    longer = np.flatnonzero(data[at] > 127)
    for place in range(1, 10):
        byte = data[at[longer] + place]
        numbers[longer] |= (byte & 127).astype(np.int64) << 7 * place
        longer = longer[byte > 127]
    return numbers, offsets


def _signed(numbers: Indices) -> Indices:
    return (numbers >> 1) ^ -(numbers & 1)


def _fields(message: bytes | memoryview) -> Iterator[tuple[int, Any]]:
    """Yield the number and the value of each field of a protocol buffer."""
    view, at = memoryview(message), 0
    while at < len(view):
        key, at = _varint(view, at)
        value, at = _varint(view, at)
        if key & 7 == _NUMBER:
            yield key >> 3, value
        elif key & 7 == _BYTES and at + value <= len(view):
            yield key >> 3, view[at : at + value]
            at += value
        else:
            raise ValueError("not a field")


def _varint(view: memoryview, at: int) -> tuple[int, int]:
    value = 0
    for place in range(10):
        value |= (view[at + place] & 127) << 7 * place
        if view[at + place] < 128:
            return value, at + place + 1
    raise ValueError("not a number")
