"""Small files made in memory, all of the same six villages."""

import io
import json
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import pytest

from reliefplan.model import InputError, Village
from reliefplan.readers import ReadOptions, Source, read_area

FIXTURES = Path(__file__).parents[1] / "fixtures"
HEADINGS = ["id", "name", "population", "latitude", "longitude"]
ROWS = [
    ["007", "Kër Amadú", 1240, 14.8125, -16.9125],
    ["012", "N'Dièye Sérère", 385, 14.8375, -16.8875],
    ["013", "Thiarène", 2050, 14.7875, -16.8625],
    ["020", "Darou Salam", 96, 14.8625, -16.9375],
    ["021", "Darou Salam", 710, 14.7625, -16.925],
    ["105", "Mbédiène", 1515, 14.825, -16.8375],
]
VILLAGES = tuple(Village(*row) for row in ROWS)


def lines(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


CLEAN = lines([HEADINGS, *ROWS])


def with_column(heading, cells):
    """Return the clean list with one column replaced or added."""
    at = HEADINGS.index(heading) if heading in HEADINGS else len(HEADINGS)
    rows = zip([HEADINGS, *ROWS], [heading, *cells], strict=True)
    return lines([[*row[:at], cell, *row[at + 1 :]] for row, cell in rows], ";")


def source(content, name="list.csv"):
    if content is None or isinstance(content, Source):
        return content
    return Source(name, content.encode() if isinstance(content, str) else content)


def read(villages, sites=None, distances=None, **options):
    files = source(villages), source(sites, "sites.csv"), source(distances, "walks.csv")
    return read_area(*files, ReadOptions(**options))


def refusal(*files, **options):
    with pytest.raises(InputError) as caught:
        read(*files, **options)
    return str(caught.value)


def said(reading):
    return "\n".join(reading.warnings)


def people(reading):
    return [village.population for village in reading.area.villages]


def xlsx(adjust=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if adjust:
        adjust(book.worksheets[-1])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def ods(rows):
    def cell(value):
        if isinstance(value, str):
            kind = 'office:value-type="string"'
        else:
            kind = f'office:value-type="float" office:value="{value}"'
        return f"<table:table-cell {kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Villages">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def feature(row, **properties):
    return {
        "type": "Feature",
        "properties": dict(zip(HEADINGS, row[:3], strict=False)) | properties,
        "geometry": {"type": "Point", "coordinates": [row[4], row[3]]},
    }


def geojson(features, **members):
    return json.dumps({"type": "FeatureCollection", "features": list(features), **members})
