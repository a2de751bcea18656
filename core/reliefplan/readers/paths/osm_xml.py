"""What editors and Overpass put in an .osm file, and pyosmium passes over."""

import bz2
import gzip
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import BinaryIO
from xml.parsers import expat

_CHUNK = 2**20
_OVERLAP = 500
_MOST_CHUNKS_SEARCHED = 200
"""Editors and Overpass write small files, and reading a country twice would be slow."""
_POSITION_IN_WAY = re.compile(rb"<nd [^>]*lat=")
_DELETED_OR_IN_MEMBER = re.compile(rb"""action\s*=\s*["']delete|</member>""")
_FILLED_MEMBER = re.compile(rb"(<member [^<>]*[^/<>])>(?:\s*<nd[^<>]*>)*\s*</member>")

Position = tuple[float, float]


@dataclass
class XmlExtras:
    has_positions_in_ways: bool = False
    deleted: set[tuple[str, int]] = field(default_factory=set)
    """The objects marked for deletion in an editor, such as ("w", 12) for a way."""
    member_ways: dict[int, list[Position | None]] = field(default_factory=dict)
    """The ways that are written out inside a relation. None is a point outside the export."""
    without_member_ways: bytes | None = None
    """The file's text, if it has such ways: pyosmium refuses them."""


def xml_extras(
    opened: Callable[[], BinaryIO], file_format: str, keep_going: Callable[[], None]
) -> XmlExtras:
    """Raises OSError, EOFError or ValueError if the file is damaged."""

    def chunks() -> Iterator[bytes]:
        with opened() as stream:
            unpack = {"osm.gz": gzip.open, "osm.bz2": bz2.open}.get(file_format)
            text = unpack(stream) if unpack else stream  # type: ignore[operator]
            while chunk := text.read(_CHUNK):
                keep_going()
                yield chunk

    extras, needs_parsing, before = XmlExtras(), False, b""
    for chunk in islice(chunks(), _MOST_CHUNKS_SEARCHED):
        text, before = before + chunk, chunk[-_OVERLAP:]
        extras.has_positions_in_ways |= bool(_POSITION_IN_WAY.search(text))
        if b"delete" in text or b"</member>" in text:
            needs_parsing |= bool(_DELETED_OR_IN_MEMBER.search(text))
    if needs_parsing:
        _parse(chunks(), extras)
    if extras.member_ways:
        text = b"".join(islice(chunks(), _MOST_CHUNKS_SEARCHED))
        extras.without_member_ways = _FILLED_MEMBER.sub(rb"\1/>", text)
    return extras


def _parse(chunks: Iterator[bytes], extras: XmlExtras) -> None:
    member: int | None = None

    def start(name: str, values: dict[str, str]) -> None:
        nonlocal member
        if name != "nd":
            is_way = name == "member" and values.get("type") == "way"
            member = int(values["ref"]) if is_way else None
            if member is not None:
                extras.member_ways.pop(member, None)  # two relations may share it
            if values.get("action") == "delete" and "id" in values:
                extras.deleted.add((name[0], int(values["id"])))
        elif member is not None:
            position = (float(values["lat"]), float(values["lon"])) if "lat" in values else None
            extras.member_ways.setdefault(member, []).append(position)

    def refuse(*_details: object) -> None:
        raise ValueError("an extract declares no entities")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EntityDeclHandler = start, refuse
    try:
        for chunk in chunks:
            parser.Parse(chunk)
    except expat.ExpatError as error:
        raise ValueError from error
