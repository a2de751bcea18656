"""GIS files written by GDAL, and files that try to reach beyond themselves."""

import io
import json
import sqlite3
import zipfile
from contextlib import closing

import numpy as np
import pyogrio
import pyproj
import pytest
import shapely

from reliefplan.model import InputError
from reliefplan.planning.routing import routed
from reliefplan.readers import Source
from reliefplan.readers.formats.gis_layers import gis_layers, is_gis
from reliefplan.readers.source import zipped
from tests.examples import bundled
from tests.readers.files import (
    CLEAN,
    HEADINGS,
    ROWS,
    VILLAGES,
    feature,
    geojson,
    people,
    read,
    refusal,
    said,
    source,
    xlsx,
)

POINTS = shapely.points([[row[4], row[3]] for row in ROWS])
FIELDS = {name: [row[index] for row in ROWS] for index, name in enumerate(HEADINGS[:3])}


def write(path, shapes=POINTS, fields=FIELDS, crs="EPSG:4326", **more):
    to_crs = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform
    shapes = shapely.transform(shapes, to_crs, interleaved=False)
    columns = [
        np.array(v, dtype=object if isinstance(v[0], str) else None) for v in fields.values()
    ]
    kind = shapes[0].geom_type
    pyogrio.raw.write(
        str(path),
        shapely.to_wkb(shapes),
        columns,
        list(fields),
        geometry_type=kind,
        crs=crs,
        **more,
    )
    return path


def packed(folder, inside="", without=()):
    files = [path for path in folder.iterdir() if path.suffix not in without]
    return zipped({inside + path.name: path.read_bytes() for path in files})


def assert_the_villages(reading):
    for found, village in zip(reading.area.villages, VILLAGES, strict=True):
        assert vars(found) == pytest.approx(vars(village), abs=1e-5)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32628", "EPSG:3857", "ESRI:102022"])
@pytest.mark.parametrize("name", ["v.shp", "v.gpkg"])
def test_a_file_is_read_in_its_own_projection(tmp_path, name, crs):
    path = write(tmp_path / name, crs=crs)
    assert_the_villages(read(Source.from_path(path)))
    assert_the_villages(read(packed(tmp_path, "data/2026/")))


@pytest.mark.parametrize("encoding", ["UTF-8", "CP1252"])
@pytest.mark.parametrize("without", [(), (".cpg",)])
def test_a_shapefile_is_read_in_its_own_encoding(tmp_path, encoding, without):
    write(tmp_path / "v.shp", encoding=encoding)
    assert_the_villages(read(packed(tmp_path, without=without)))


def test_an_arabic_shapefile(tmp_path):
    fields = {"القرية": ["دار السلام"] * 6, "السكان": FIELDS["population"]}
    write(tmp_path / "v.shp", fields=fields, encoding="CP1256")
    for without, options in ((), {}), ((".cpg",), {}), ((".cpg",), {"encoding": "cp1256"}):
        village = read(packed(tmp_path, without=without), **options).area.villages[0]
        assert (village.name, village.population) == ("دار السلام", 1240)


def test_a_shapefile_without_its_projection_takes_the_hint(tmp_path):
    write(tmp_path / "v.shp", crs="EPSG:32628")
    assert "--crs" in refusal(packed(tmp_path, without=[".prj"]))
    assert_the_villages(read(packed(tmp_path, without=[".prj"]), crs="28N"))
    assert "it lacks v.dbf" in refusal(packed(tmp_path, without=[".dbf"]))


@pytest.mark.parametrize("names", [("north.shp", "south.shp"), ("v.gpkg", "v.gpkg")])
def test_several_layers_are_asked_about(tmp_path, names):
    for name, layer, part in zip(names, ("north", "south"), (slice(2), slice(2, 6)), strict=True):
        write(tmp_path / name, POINTS[part], {k: v[part] for k, v in FIELDS.items()}, layer=layer)
    content = packed(tmp_path)
    assert "several layers" in refusal(content)
    assert people(read(content, sheet="north")) == [1240, 385]
    assert sum(people(read(content, sheet="all"))) == 5996
    assert "has no layer “east”" in refusal(content, sheet="east")


def test_a_polygon_stands_at_a_point_inside_it(tmp_path):
    rings = shapely.difference(shapely.buffer(POINTS, 0.002), shapely.buffer(POINTS, 0.001))
    path = write(tmp_path / "v.gpkg", rings)
    as_text = "people;WKT\n" + "".join(f"50;{ring.wkt}\n" for ring in rings)
    for content in path.read_bytes(), as_text:
        found = [(each.longitude, each.latitude) for each in read(content).area.villages]
        assert shapely.contains(rings, shapely.points(found)).all()
    assert len(gis_layers(source(path.read_bytes(), "v.gpkg"))[0].geometries) == 6


def test_columns_of_positions_are_better_than_a_point_inside():
    outline = json.loads(shapely.to_geojson(shapely.box(-17, 14, -16, 15)))
    features = [feature(row, lat=row[3], lon=row[4]) | {"geometry": outline} for row in ROWS]
    assert read(geojson(features)).area.villages == VILLAGES


def kml(body):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'


@pytest.mark.parametrize(
    "description",
    [
        "<table><tr><td>Code</td><td>{0}</td></tr>\n<tr><td><b>Pop</b></td>\n<td>{2}</td></tr></table>",
        "Code: {0}<br>Population: {2}",
    ],
)
def test_a_kmz_may_keep_its_fields_in_descriptions(description):
    marks = "".join(
        f'<Placemark id="ID_{row[0]}"><name>{row[1]}</name>'
        f"<description><![CDATA[{description.format(*row)}]]></description>"
        f"<Point><coordinates>{row[4]},{row[3]},0</coordinates></Point></Placemark>"
        for row in ROWS
    )
    assert read(zipped({"doc.kml": kml(marks).encode(), "icon.png": b""})).area.villages == VILLAGES


def test_zipped_tables():
    book, text = xlsx(Villages=[HEADINGS, *ROWS]), CLEAN.encode()
    for files in (
        {"a/v.csv": text, "__MACOSX/a/._v.csv": b"\0", "readme.txt": b"Hi"},
        {"v.xlsx": book},
    ):
        assert read(zipped(files)).area.villages == VILLAGES
    assert "several layers: “a” and “b”" in refusal(zipped({"a.csv": text, "b.csv": text}))
    assert "holds no list" in refusal(zipped({"report.pdf": b"%PDF"}))


@pytest.mark.parametrize("name", ["v.csv", "v.dbf", "doc.kml"])
def test_the_limit_counts_the_unpacked_size(name):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, bytes(101 * 2**20))
    assert "101 MB of data" in refusal(content.getvalue())


def test_too_many_rows_are_refused_before_they_are_parsed():
    assert "the limit is 250,000" in refusal('{"features": [' + '{"type":"Feature"},' * 250_001)
    rows = b"<row>" + b"<c><v>1</v></c>" * 5 + b"</row>"
    book = zipped({"[Content_Types].xml": b"", "xl/worksheets/sheet1.xml": rows * 250_002})
    assert "the limit is 250,000" in refusal(book)


def test_no_file_makes_another_be_opened(tmp_path):
    secret = write(tmp_path / "secret.geojson")
    linked = write(tmp_path / "secret.kml", driver="KML")
    layer = f'<OGRVRTLayer name="secret"><SrcDataSource>{secret}</SrcDataSource></OGRVRTLayer>'
    vrt = f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>"
    assert len(pyogrio.raw.read(vrt.encode())[2]) == 6  # as GDAL would, left to itself
    for content in (
        vrt.encode(),
        kml(vrt).encode(),
        kml(f"<NetworkLink><Link><href>{linked}</href></Link></NetworkLink>").encode(),
        f'<!DOCTYPE kml [<!ENTITY x SYSTEM "{secret.as_uri()}">]>{kml("&x;")}'.encode(),
        zipped({"v.gpkg": vrt.encode()}),
        zipped({"v.vrt": vrt.encode()}),
        zipped(dict.fromkeys(["v.shp", "v.shx", "v.dbf"], vrt.encode())),
    ):
        with pytest.raises(InputError):
            read(source(content, "v.kml"), columns={"population": "population"})
        with pytest.raises(InputError):
            routed(bundled("koul"), source(content, "v.kml"))


def test_a_geopackage_with_a_virtual_table_is_refused(tmp_path):
    path = write(tmp_path / "v.gpkg")
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA journal_mode=WAL")
    assert_the_villages(read(path.read_bytes()))
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA writable_schema=ON")
        sql = "CREATE VIRTUAL TABLE t USING VirtualOGR('secret.csv')"
        database.execute("INSERT INTO sqlite_master VALUES ('table', 't', 't', 0, ?)", [sql])
    assert "damaged" in refusal(path.read_bytes())


@pytest.mark.parametrize("name", ["v.shp", "v.gpkg", "v.kml"])
def test_a_damaged_gis_file_never_crashes(tmp_path, name):
    write(tmp_path / name, driver="LIBKML" if name == "v.kml" else None)
    chance, files = np.random.default_rng(0), {p.name: p.read_bytes() for p in tmp_path.iterdir()}
    for _attempt in range(25):
        part = chance.choice(sorted(files))
        damaged = np.frombuffer(files[part], np.uint8).copy()
        damaged[chance.integers(len(damaged), size=3)] = chance.integers(256, size=3)
        try:
            assert read(zipped(files | {part: damaged.tobytes()}), skip_bad_rows=True).area.villages
        except InputError as error:
            assert "list.csv" in str(error) or "coordinate system" in str(error)


def test_an_unknown_system_gives_way_to_the_hint():
    crs = {"type": "name", "properties": {"name": "urn:local:grid"}}
    text = geojson(map(feature, ROWS), crs=crs)
    assert "--crs" in refusal(text)
    reading = read(text, crs="4326")
    assert (reading.area.villages, said(reading)) == (VILLAGES, "")


def test_layers_come_in_degrees(tmp_path):
    content = source(write(tmp_path / "v.gpkg", crs="EPSG:32628").read_bytes())
    assert is_gis(content) and not is_gis(source(CLEAN))
    [layer] = gis_layers(content)
    assert layer.fields["id"].tolist() == [village.id for village in VILLAGES]
    assert shapely.equals_exact(layer.geometries, POINTS, 1e-6).all()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"id,name", "not a map"),
        (b"[1]", "not a map"),
        (b'{"type": "LineString", "coordinates": [[1], [2]]}', "not valid GeoJSON"),
        (b'{"type": "Point", "coordinates": [1, 2]}', "no roads"),
        (b'{"type": "LineString", "coordinates": [[3e5, 16e5], [4e5, 16e5]]}', "not in degrees"),
    ],
)
def test_a_bad_layer_of_roads_names_the_file_and_the_cause(content, message):
    with pytest.raises(InputError, match=f"roads.geojson.*{message}"):
        routed(bundled("koul"), source(content, "roads.geojson"))
