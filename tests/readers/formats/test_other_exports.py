"""ArcGIS's JSON, web pages named .xls, and shapefiles edited in a spreadsheet."""

import io
import json
import struct
import zipfile

import pyproj
import pytest

from reliefplan.readers.source import zipped
from tests.readers.files import FIXTURES, read, refusal, source
from tests.readers.kinds import PLACES, PLAIN, places, rows_of


def esri(geometry, wkid=4326, **more):
    move = pyproj.Transformer.from_crs(4326, 3857 if wkid == 102100 else wkid, always_xy=True)
    features = [
        {"attributes": {"NOM": name, "POP": count}, "geometry": geometry(*move.transform(x, y))}
        for name, count, y, x in PLACES
    ]
    return json.dumps({"spatialReference": {"wkid": wkid}, "features": features, **more})


def point(x, y):
    return {"x": x, "y": y}


def square(x, y):
    corners = (-1, -1), (-1, 1), (1, 1), (1, -1), (-1, -1)
    return {"rings": [[[x + 0.001 * east, y + 0.001 * north] for east, north in corners]]}


@pytest.mark.parametrize(("geometry", "wkid"), [(point, 102100), (point, 32631), (square, 4326)])
def test_esri_json_is_read_in_its_own_projection(geometry, wkid):
    assert places(read(source(esri(geometry, wkid), "query.json"))) == PLACES


def test_an_answer_that_the_server_cut_short_is_refused():
    assert "only the first part" in refusal(esri(point, exceededTransferLimit=True))


def web_page(row="<tr>{}</tr>", cell="<td>{}</td>"):
    return "".join(row.format("".join(map(cell.format, each))) for each in rows_of(PLAIN))


def excel_xml():
    def cell(value):
        kind = "String" if isinstance(value, str) else "Number"
        return f'<Cell><Data ss:Type="{kind}">{value}</Data></Cell>'

    def row(name, *rest):
        after_a_gap = "".join(map(cell, rest)).replace("<Cell", '<Cell ss:Index="3"', 1)
        return f"<Row>{cell(name)}{after_a_gap}</Row>"

    rows = "".join(row(*each) for each in rows_of(PLAIN))
    return (
        '<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?><Workbook>'
        f'<Worksheet ss:Name="Liste"><Table>{rows}</Table></Worksheet></Workbook>'
    )


@pytest.mark.parametrize(
    "content",
    [
        f"<table><tr><th colspan=4>Recensement</th></tr>{web_page()}</table>".encode("utf-16"),
        f"<!DOCTYPE html><style>td {{}}</style><TABLE>{web_page('<TR>{}', '<TD><b>{}</b>&nbsp;')}",
        f"<div><table><tr><td>Menu</td><td><table>{web_page()}</table></td></tr></table></div>",
        excel_xml(),
    ],
    ids=["title", "unclosed", "nested", "Excel 2003"],
)
def test_a_web_page_or_xml_named_xls_is_read(content):
    reading = read(source(content, "export.xls"))
    assert (places(reading), reading.warnings) == (PLACES, [])


def test_a_cell_that_spans_rows_does_not_shift_them():
    rows = web_page().replace("<tr>", "<tr><th>District</th>", 1)
    rows = rows.replace("<tr><td>", "<tr><td rowspan=9>Tera</td><td>", 1)
    reading = read(f"<table>{rows}</table>")
    assert (places(reading), reading.area.districts[0].values) == (PLACES, ("Tera",) * 9)


@pytest.mark.parametrize(
    "content", ["<html><frameset></frameset></html>", "MIME-Version: 1.0\n\n<table>", "<html><![x"]
)
def test_a_web_page_without_a_table_is_not_called_damaged(content):
    message = refusal(source(content, "export.xls"))
    assert "XLSX" in message and "damaged" not in message


@pytest.mark.parametrize(("stated", "stored"), [(-1, -1), (0, -1), (1, 1)])
def test_a_shapefile_with_rows_deleted_or_added_is_refused(stated, stored):
    with zipfile.ZipFile(io.BytesIO((FIXTURES / "lists/shapefile.zip").read_bytes())) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    [name] = [name for name in parts if name.endswith(".dbf")]
    count, head, width = struct.unpack("<IHH", parts[name][4:12])
    records = (parts[name][head : head + count * width] * 2)[: (count + stored) * width]
    parts[name] = (
        parts[name][:4] + struct.pack("<I", count + stated) + parts[name][8:head] + records
    )
    assert "differ in number" in refusal(source(zipped(parts), "layer.zip"))
