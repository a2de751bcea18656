"""GIS files made safe to hand to GDAL.

GDAL picks a driver by a file's first bytes, and some drivers open other files or addresses. So it
only gets bytes whose beginning is ours, or can belong to nothing but a shapefile or a GeoPackage.
"""

import re
import sqlite3
import struct
from collections.abc import Iterator
from contextlib import closing
from typing import NamedTuple
from xml.etree import ElementTree

from reliefplan.language import _, number
from reliefplan.model import InputError
from reliefplan.readers.findings import Finding
from reliefplan.readers.formats.decoding import decode, unicode_encoding, unknown_format
from reliefplan.readers.formats.zip_files import member_names, member_path, unpacked
from reliefplan.readers.source import SHAPEFILE_PARTS, Source, check_rows, zipped

_SHAPES, _SQLITE = b"\x00\x00\x27\x0a", b"SQLite format 3\x00"
_WHOLE_FILES = (".gpkg", ".kml", ".gpx")
_XML_ROOT = re.compile(r"\s*(?:<[?!][^>]*>\s*)*<(?:\w+:)?(kml|gpx)[\s>]")
_NAMESPACES = {"kml": "http://www.opengis.net/kml/2.2", "gpx": "http://www.topografix.com/GPX/1/1"}
_LINKS = {"NetworkLink", "NetworkLinkControl", "styleUrl", "Style", "StyleMap", "Model"}
_BYTES_THAT_GDAL_SNIFFS = 20_000
_UNSTATED_CODE_PAGES = (0, 0x57)


class Dataset(NamedTuple):
    name: str
    data: bytes
    encoding: str | None = None
    """Of a shapefile's text, unless GDAL can tell."""
    findings: tuple[Finding, ...] = ()
    tables: frozenset[str] | None = None
    """The only layers to read: a GeoPackage's views are programs, which may never end."""


def needs_gdal(source: Source) -> bool:
    zipped_gis = (*_WHOLE_FILES, ".shp", ".shx", ".dbf")
    return (
        source.data.startswith((_SHAPES, _SQLITE))
        or source.name.lower().endswith(SHAPEFILE_PARTS)
        or _xml_kind(source.data) is not None
        or any(name.lower().endswith(zipped_gis) for name in member_names(source))
    )


def datasets(source: Source, encoding: str | None, *, limit_rows: bool) -> Iterator[Dataset]:
    files = unpacked(source, _WHOLE_FILES + SHAPEFILE_PARTS) or {source.name: source.data}
    shapefiles: dict[str, dict[str, bytes]] = {}
    for name, data in files.items():
        path = member_path(name)
        if data.startswith(_SQLITE):
            yield _geopackage(source.name, path.stem, data)
        elif kind := _xml_kind(data):
            if limit_rows:
                check_rows(source.name, data.count(b"<Placemark") + data.count(b"<wpt"))
            yield Dataset(path.stem, _rewritten_xml(source.name, data, kind))
        elif path.suffix.lower() in SHAPEFILE_PARTS or data.startswith(_SHAPES):
            part = path.suffix.lower() if path.suffix.lower() in SHAPEFILE_PARTS else ".shp"
            shapefiles.setdefault(str(path.with_suffix("")), {})[part] = data
        else:
            raise unknown_format(source.name)
    whole = {stem: parts for stem, parts in shapefiles.items() if ".shp" in parts}
    for stem, parts in (whole or shapefiles).items():
        yield _shapefile(source.name, member_path(stem).name, parts, encoding)


def _shapefile(file: str, name: str, parts: dict[str, bytes], encoding: str | None) -> Dataset:
    if missing := [part for part in (".shp", ".dbf", ".shx") if part not in parts]:
        raise InputError(
            _(
                "{file} is only part of a shapefile: it lacks {parts}. Give the .shp, .shx, .dbf "
                "and .prj together, or in one zip.",
                file=file,
                parts=", ".join(name + part for part in missing),
            )
        )
    table = parts[".dbf"]
    if not parts[".shp"].startswith(_SHAPES) or len(table) < 32:
        raise unknown_format(file)
    _check_record_count(file, name, parts)
    stated = parts.get(".cpg", b"").strip().upper()
    findings: list[Finding] = []
    if stated in (b"UTF-8", b"UTF8", b"65001"):
        encoding = "utf-8"
    elif not stated and (encoding or table[29] in _UNSTATED_CODE_PAGES):
        records = table[int.from_bytes(table[8:10], "little") :]
        text = b",".join(filter(None, re.split(rb"[\x00-\x1f]| {2,}", records[:5_000_000])))
        _text, encoding, findings = decode(file, text, encoding)
    else:
        encoding = None
    flat = zipped({"layer" + part: data for part, data in parts.items()})
    return Dataset(name, flat, encoding, tuple(findings))


def _check_record_count(file: str, name: str, parts: dict[str, bytes]) -> None:
    """Only their order ties records to shapes, so one missing shifts all those after it."""
    table = parts[".dbf"]
    stated, head_bytes, record_bytes = struct.unpack("<IHH", table[4:12])
    records = min(stated, max(0, len(table) - head_bytes) // max(1, record_bytes))
    shapes = max(0, len(parts[".shx"]) - 100) // 8
    if records != shapes:
        message = _(
            "In {file}, the shapes ({shapes}) and the rows of {table} ({rows}) differ in number, "
            "so places would get each other's positions. Export the layer again from your GIS, "
            "and do not add or delete rows in a spreadsheet.",
            file=file,
            shapes=number(shapes),
            table=name + ".dbf",
            rows=number(records),
        )
        raise InputError(message)


def _geopackage(file: str, name: str, data: bytes) -> Dataset:
    # QGIS leaves the mark of a write-ahead log, which a database in memory cannot have.
    data = data[:18] + b"\x01\x01" + data[20:]
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            database.deserialize(data)
            schema = database.execute("SELECT type, name, rootpage, sql FROM sqlite_master")
            entries = [(kind, str(table), page, str(sql)) for kind, table, page, sql in schema]
    except (sqlite3.Error, ValueError) as error:
        raise unknown_format(file) from error
    tables = frozenset(table for kind, table, page, _sql in entries if kind == "table" and page)
    # A virtual table can stand for another file. A spatial index is the only harmless kind.
    index = re.compile(r'CREATE VIRTUAL TABLE ("[^"]+"|\w+) USING rtree ?\([\w, ]+\)', re.I)
    links_out = any(
        not index.fullmatch(sql)
        for kind, _table, page, sql in entries
        if kind == "table" and not page
    )
    if links_out or "gpkg_contents" not in tables or data[68:70] != b"GP":
        raise unknown_format(file)
    return Dataset(name, data, tables=tables)


def _xml_kind(data: bytes) -> str | None:
    start = data[:4000].decode(unicode_encoding(data), "ignore").lstrip("\ufeff")
    root = _XML_ROOT.match(re.sub(r"(?s)<!--.*?-->", "", start))
    return root[1] if root else None


def _rewritten_xml(file: str, data: bytes, kind: str) -> bytes:
    """Return KML or GPX without its links, under a root element of our own."""
    declared = re.match(rb'<\?xml[^>]*encoding=["\']((?:iso|windows)-[\d-]+)', data, re.I)
    try:
        text = decode(file, data, declared[1].decode() if declared else None).text
        if "<!ENTITY" in text:
            raise unknown_format(file)
        # Without prefixes, as Google Earth uses some that it never declares.
        text = re.sub(r"(</?)(?!gx:)[\w.-]+:", r"\1", text.strip())
        root = ElementTree.fromstring(re.sub(r'\sxsi:\w+="[^"]*"', "", text))
        for element in root.iter():
            space, _brace, tag = element.tag.rpartition("}")
            element.tag = "gx:" + tag if "/kml/ext/" in space else tag
            element.attrib = {
                key: "#" + value.rpartition("#")[2] if key == "schemaUrl" else value
                for key, value in element.items()
                if "}" not in key
            }
            element[:] = [each for each in element if each.tag.rpartition("}")[2] not in _LINKS]
        root.attrib = {"xmlns": _NAMESPACES[kind], "version": "1.1"}
        root.text = " " * _BYTES_THAT_GDAL_SNIFFS
        rewritten = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    except (ElementTree.ParseError, RecursionError, LookupError) as error:
        raise unknown_format(file) from error
    return rewritten
