"""Files of closures, as agencies publish them and as planners type them."""

import io
import json

import numpy as np
import openpyxl
import pyogrio
import pytest
import shapely

from reliefplan.model import InputError
from reliefplan.readers import Source
from reliefplan.readers.paths.closure_file import read_closures
from reliefplan.readers.paths.kind_names import sounds_like_a_frame
from tests.maps import ROAD, closure_layer, degrees, osm

PLACES = np.array([degrees((0, 0)), degrees((4, 0))])


def read(source):
    return read_closures(source, PLACES, 20)


def names(source):
    return [each.name for each in read(source)[0]]


def test_a_flood_in_many_pieces_is_one_closure_and_each_bridge_is_its_own():
    pieces = [shapely.box(x, 1, x + 0.5, 2) for x in range(9)]
    bridges = [(shapely.Point(x, 0), {"name": "Bridge"}) for x in (1, 2)]
    closures, notes = read(closure_layer(*pieces, *bridges))
    assert [(each.name, len(each.shapes.sizes)) for each in closures] == [
        ("", 9),
        ("Bridge", 1),
        ("Bridge", 1),
    ]
    assert {each.file for each in closures} == {"closures.geojson"} and not notes


def test_a_flood_that_holds_the_whole_area_is_kept_though_its_edge_is_far_away():
    (closure,), _notes = read(closure_layer(shapely.box(-300, -300, 300, 300)))
    assert np.ptp(closure.shapes.degrees, axis=0) == pytest.approx([40 / 111.2, 44 / 111.2], 0.01)


def test_an_outline_that_crosses_itself_closes_both_of_its_halves():
    (closure,), _notes = read(closure_layer(shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])))
    assert len(closure.shapes.sizes) == 2


@pytest.mark.parametrize(
    ("heading", "is_open", "is_closed"),
    [
        ("status", "Passable", "Not passable"),
        ("status", "Open", "Flooded"),
        ("État", "Praticable", "Non praticable"),
        ("passable", "yes", "no"),
        ("Damage", "No visible damage", "Destroyed"),
        ("status", "Re-opened", "No longer passable"),
        ("status", "Open, not damaged", "Closed - to be repaired"),
        ("status", "Repaired", "Being repaired"),
        ("Situation", "Réouvert", "N'est plus praticable"),
        ("closed", "no", "yes"),
    ],
)
def test_what_the_file_calls_passable_stays_open_and_is_counted(heading, is_open, is_closed):
    states = {"A": is_open, "B": is_closed, "C": ""}
    source = closure_layer(
        *((shapely.Point(2, 0), {"name": n, heading: s}) for n, s in states.items())
    )
    assert names(source) == ["B", "C"]
    assert f"“{heading}={is_open}” (1)" in read(source)[1][0]


@pytest.mark.parametrize("status", ["Closed", "Flooded"])
def test_an_intact_bridge_may_still_be_closed(status):
    fields = {"admin1Name": "North", "Name": "A", "status": status, "condition": "Intact"}
    assert names(closure_layer((shapely.Point(2, 0), fields))) == ["A"]


@pytest.mark.parametrize(
    ("name", "is_frame"),
    [
        ("Flood boundary", False),
        ("Limite de crue", False),
        ("inundation_extent", False),
        ("EMSR1_AOI01_DEL_observedEventA", False),
        ("EMSR1_AOI01_DEL_areaOfInterestA", True),
        ("EMSR1_AOI01_DEL_imageFootprintA", True),
        ("Flood2024_AnalysisExtent", True),
        ("Districts", True),
        ("villages", True),
        ("Flooded villages", False),
    ],
)
def test_a_layers_name_tells_a_flood_from_its_background(name, is_frame):
    assert sounds_like_a_frame(name) == is_frame


def test_a_picture_laid_over_google_earth_closes_nothing():
    kml = """<kml xmlns="http://www.opengis.net/kml/2.2"><Document>
        <GroundOverlay><name>Scan</name><Icon><href>scan.png</href></Icon><LatLonBox>
        <north>1</north><south>-1</south><east>31</east><west>29</west></LatLonBox></GroundOverlay>
        <Placemark><name>Bridge</name><Point><coordinates>30.02,0</coordinates></Point></Placemark>
        </Document></kml>"""
    assert names(Source("a.kml", kml.encode())) == ["Bridge"]


def test_a_gps_track_with_a_piece_of_one_point_is_kept():
    gpx = """<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1"><trk>
        <trkseg><trkpt lat="0.1" lon="30"/></trkseg>
        <trkseg><trkpt lat="0" lon="30.01"/><trkpt lat="0" lon="30.02"/></trkseg></trk></gpx>"""
    (closure,), _notes = read(Source("a.gpx", gpx.encode()))
    assert closure.shapes.parts == [[[0, 30.01], [0, 30.02]]]


def test_a_row_with_no_shape_is_counted():
    layer = json.loads(closure_layer(shapely.Point(2, 0), shapely.Point(3, 0)).data)
    layer["features"][0]["geometry"] = None
    _closures, (note,) = read(Source("a.geojson", json.dumps(layer).encode()))
    assert "1 row has no position or shape" in note


def test_every_sheet_of_a_workbook_is_read():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for name, sheet in ("A", book.active), ("B", book.create_sheet("South")):
        sheet.append(["Name", "Latitude", "Longitude"])
        sheet.append([name, 0.01, 30.02])
    book.save(saved)
    assert names(Source("a.xlsx", saved.getvalue())) == ["A", "B"]


def test_an_outline_in_a_lists_cell_is_not_shrunk_to_its_middle():
    rows = f'WKT,name\n"{shapely.box(30, 0, 30.02, 0.01).wkt}",Flood\n'
    (closure,), _notes = read(Source("a.csv", rows.encode()))
    assert np.ptp(closure.shapes.degrees, axis=0) == pytest.approx([0.01, 0.02])


def test_closures_far_from_the_area_are_counted_and_a_file_of_another_country_is_refused():
    closures, notes = read(closure_layer(shapely.Point(2, 0), shapely.Point(90, 0)))
    assert len(closures) == 1 and "1 closure lies too far" in notes[0]
    assert read(closure_layer(shapely.Point(90, 0)))[1][-1].endswith("closes nothing here.")
    with pytest.raises(InputError, match="does not cover this area"):
        read(closure_layer(shapely.Point(900, 0)))


def test_a_satellite_map_s_frame_and_clouds_close_nothing(tmp_path):
    sizes = {"S1_FloodExtent": 0.01, "S1_AnalysisExtent": 1, "S1_CloudObstruction": 0.5}
    for name, size in sizes.items():
        shapes = shapely.to_wkb(np.array([shapely.box(30, 0, 30 + size, size)]))
        kind = {"geometry_type": "Polygon", "crs": "EPSG:4326"}
        pyogrio.raw.write(tmp_path / "f.gpkg", shapes, [], [], layer=name, **kind)
    (closure,), (note,) = read(Source.from_path(tmp_path / "f.gpkg"))
    assert np.ptp(closure.shapes.degrees) == pytest.approx(30.01, abs=1e-5)
    assert "not used: “S1_AnalysisExtent” and “S1_CloudObstruction”" in note


def test_a_typed_list_of_bridges_is_read_with_its_states():
    rows = "Nom;Latitude;Longitude;État\nPont Nord;0,01;30,02;coupé\nPont Sud;-0,01;30,02;ouvert\n"
    (closure,), (note,) = read(Source("ponts.csv", rows.encode("cp1252")))
    assert (closure.name, closure.position) == ("Pont Nord", (0.01, 30.02))
    assert "ouvert" in note


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (Source("b.csv", b"name,lat,lon\nA,0,30\nB,north,30\n"), r"b\.csv, row 3: .*Correct"),
        (Source("b.csv", b"name,road\nA,N1\n"), r"b\.csv is not a GIS layer, nor a list"),
        (Source("b.png", b"\x89PNG\r\n\x1a\n\0\0"), r"b\.png is not a GIS layer"),
        (Source("b.csv", b""), r"b\.csv is not a GIS layer"),
        (Source("b.geojson", b'{"type": "FeatureCollection", "features": []}'), "has no points"),
        (Source("b.geojson", b'{"type": "Feat'), "not valid GeoJSON"),
        (osm((ROAD, (0, 0), (1, 0))), "give it as the roads"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(source, message):
    with pytest.raises(InputError, match=message):
        read(source)
