import bz2
import gzip
import math

import numpy as np
import osmium
import pytest
import shapely
from pyogrio import raw

from reliefplan.model import InputError
from reliefplan.readers import Source
from reliefplan.readers.formats.zip_files import zipped
from reliefplan.readers.paths import map_file
from reliefplan.readers.paths.kinds import kinds_of_line
from reliefplan.readers.paths.osm import osm_lines
from reliefplan.readers.paths.surroundings import Surroundings
from tests.maps import RIVER, ROAD, along, degrees, layer, osm, walk

ENDS = (0, 0), (4, 0)
ROUND = (0, 0), (0, 3), (4, 3), (4, 0)
EXTRACT = osm((ROAD, *ROUND))
TEN = pytest.approx(10, abs=0.002)
FOUR = pytest.approx(4, abs=0.002)


@pytest.fixture(autouse=True)
def extracts_count_as_large(monkeypatch):
    monkeypatch.setattr(map_file, "_BYTES_READ_WHOLE", 0)


def as_pbf(extract, folder, settings=""):
    path = folder / "été.osm.pbf"
    with osmium.SimpleWriter(osmium.io.File(str(folder / "new"), "pbf" + settings)) as writer:
        objects = osmium.FileProcessor(osmium.io.FileBuffer(extract.data, "osm"))
        for each in objects.with_locations() if "locations" in settings else objects:
            writer.add(each)
    return (folder / "new").replace(path)


@pytest.mark.parametrize(
    "settings", ["", ",pbf_dense_nodes=false", ",pbf_compression=none", ",locations_on_ways=true"]
)
def test_pbf_is_read_from_disk_and_from_bytes(tmp_path, settings):
    path = as_pbf(EXTRACT, tmp_path, settings)
    assert walk(ENDS, path) == walk(ENDS, Source.from_path(path)) == TEN


@pytest.mark.parametrize(
    "pack", [bytes, gzip.compress, bz2.compress, lambda d: zipped({"a.osm": d})]
)
def test_xml_is_known_by_its_content(tmp_path, pack):
    (path := tmp_path / "download").write_bytes(pack(EXTRACT.data))
    assert walk(ENDS, str(path)) == walk(ENDS, Source.from_path(path)) == TEN


def test_ways_may_come_before_their_nodes_and_have_an_editors_ids(tmp_path):
    first, *lines, last = EXTRACT.data.splitlines()
    turned = Source("a.osm", b"\n".join([first, *lines[4:], *lines[:4], last]))
    new = Source("a.osm", EXTRACT.data.replace(b'id="', b'id="-').replace(b'ref="', b'ref="-'))
    for extract in turned, new:
        assert walk(ENDS, extract) == walk(ENDS, as_pbf(extract, tmp_path)) == TEN


def test_a_clipped_way_breaks_where_a_node_is_missing(tmp_path):
    line = (-5, 0), (0, 0), (4, 0), (6, 0), (8, 0), (12, 0)
    extract = osm((ROAD, *line), missing=[(-5, 0), (6, 0)])
    for file in extract, as_pbf(extract, tmp_path):
        assert walk(ENDS, file) == FOUR
        assert walk([(0, 0), (12, 0)], file) == math.inf


@pytest.mark.slow
def test_the_quick_look_at_blocks_finds_what_pyosmium_finds_and_only_what_is_near(tmp_path):
    rng = np.random.default_rng(0)
    kinds = ROAD, RIVER, {"building": "yes"}, {"highway": "primary", "name": "Été " * 40}, {}
    ways = [
        (kinds[n % 5], *map(tuple, rng.uniform(-90, 90, 2) + rng.normal(0, 5, (size, 2))))
        for n, size in enumerate([*rng.integers(0, 4, 9000), 500])
    ]
    extract = osm(*ways, lakes=[range(5, 9000, 50)])
    around = Surroundings(np.array([degrees((0, 0))]), 20)
    files = (extract, "osm"), (as_pbf(extract, tmp_path), "pbf")
    by_object, by_block = (osm_lines(*file, around, lambda _done: None).shapes for file in files)
    assert by_object == by_block and len(by_block) == 4
    points = shapely.get_coordinates([line for lines in by_block.values() for line in lines])
    assert len(points) > 500 and np.abs(points - (30, 0)).max() < 0.31


def refusal(roads, barriers=None, **options):
    with pytest.raises(InputError) as caught:
        along(ENDS, roads, barriers, **options)
    return str(caught.value)


def test_a_damaged_extract_is_called_so(tmp_path):
    whole = as_pbf(EXTRACT, tmp_path).read_bytes()
    for name, data in (
        ("cut.osm.pbf", whole[:-9]),
        ("spoilt.osm.pbf", whole[:-20] + bytes(20)),
        ("page.osm.pbf", b"<html>Not found</html>"),
        ("empty.osm", b""),
        ("cut.osm", EXTRACT.data[:-30]),
        ("cut.osm.gz", gzip.compress(EXTRACT.data)[:-30]),
        ("cut.osm.bz2", bz2.compress(EXTRACT.data)[:-30]),
    ):
        (tmp_path / name).write_bytes(data)
        for file in tmp_path / name, Source(name, data):
            assert refusal(file).startswith(f"{name} is damaged")


def test_no_spoilt_byte_gives_a_traceback(tmp_path):
    whole = as_pbf(EXTRACT, tmp_path, ",pbf_compression=none").read_bytes()
    around, refused = Surroundings(np.array([degrees((0, 0))]), 20), 0
    for at in range(len(whole)):
        for byte in b"\x00", b"\xff":
            spoilt = Source("a.osm.pbf", whole[:at] + byte + whole[at + 1 :])
            try:
                osm_lines(spoilt, "pbf", around, lambda _done: None)
            except InputError:
                refused += 1
    assert refused > len(whole) / 2


def test_a_way_of_no_length_is_passed_over_and_a_ring_of_tunnel_is_walked():
    assert walk(ENDS, osm((ROAD, *ROUND), (ROAD, (1, 1), (1, 1)))) == TEN
    assert walk(ENDS, osm((ROAD | {"tunnel": "yes"}, *ROUND, (0, 0)))) == FOUR


def test_a_file_with_no_roads_is_called_so():
    railway = {"type": "Railway"}, *ENDS
    for file in osm((RIVER, *ENDS)), Source("a.osm", b"<osm version='0.6'></osm>"), layer(railway):
        assert refusal(file).startswith(f"{file.name} has no roads or paths")
    assert refusal(EXTRACT, EXTRACT).startswith("map.osm has no rivers, lakes or coast")


def test_a_file_of_another_country_is_called_so(tmp_path):
    far = osm((ROAD, *ROUND), east=9.5)
    for file in far, as_pbf(far, tmp_path), layer(({}, (-2280, 0), (-2290, 0))):
        assert "does not cover this area: it lies about 2,280 km away, towards Libr" in refusal(
            file
        )


def test_barriers_of_the_right_region_may_have_nothing_near():
    routes = along(ENDS, EXTRACT, layer(({}, (90, 0), (90, 9)))).area.routes
    assert not routes.source.has_water
    assert "does not cover" in refusal(EXTRACT, layer(({}, (900, 0), (900, 9))))


def test_other_files_get_a_message(tmp_path, monkeypatch):
    assert "list.csv is not a map" in refusal(Source("list.csv", b"id,name\n1,A"))
    assert "There is no file" in refusal(tmp_path / "absent.osm.pbf")
    assert "cannot be opened" in refusal(tmp_path)
    (path := tmp_path / "roads.geojson").write_bytes(layer(({}, *ENDS)).data)
    monkeypatch.setattr(map_file, "MOST_BYTES", 10)
    assert "the limit for a GIS layer" in refusal(path)


def kinds(direct):
    return layer(
        ({"CODE": 1.0, "NOM": "Route du lac", "FONCTION": direct}, *ENDS),
        ({"CODE": 2.0, "NOM": None, "FONCTION": "Piste"}, *ROUND[:2]),
        ({"CODE": 2.0, "NOM": None, "FONCTION": "Piste"}, *ROUND[1:]),
    )


def test_railways_are_left_out_of_a_layer_unless_the_planner_says_otherwise():
    roads = kinds("Chemin de fer")
    assert kinds_of_line(roads)[:3] == (
        "FONCTION",
        {"Piste": 2, "Chemin de fer": 1},
        ("Chemin de fer",),
    )
    assert along(ENDS, roads).area.routes.source.kinds_left_out == ("Chemin de fer",)
    assert walk(ENDS, roads) == TEN
    assert walk(ENDS, roads, walk_on=["chemin de fer"]) == FOUR
    assert kinds_of_line(EXTRACT) is None


def test_the_planner_may_leave_out_any_kind():
    roads = kinds("Route minée")
    assert walk(ENDS, roads) == FOUR
    assert walk(ENDS, roads, leave_out=["route minee"]) == TEN
    assert walk(ENDS, roads, leave_out=["1"], kind_column="CODE") == TEN
    assert walk(ENDS, osm(({"highway": "trunk"}, *ENDS), (ROAD, *ROUND)), leave_out="trunk") == TEN
    assert "“Sentier”. It has: “Piste” and “Route minée”." in refusal(roads, leave_out=["Sentier"])
    assert "no column “TYPE”" in refusal(roads, kind_column="TYPE")


@pytest.mark.parametrize(
    "fields",
    [
        {"highway": "motorway"},
        {"highway": "path", "other_tags": '"foot"=>"no"'},
        {"railway": "rail"},
    ],
)
def test_a_layer_with_osm_tags_follows_their_rules(fields):
    roads = layer((fields, *ENDS), (ROAD, *ROUND))
    assert walk(ENDS, roads) == TEN and kinds_of_line(roads) is None
    assert along(ENDS, roads).area.routes.source.is_openstreetmap


def test_a_geopackages_layers_are_told_apart_by_name(tmp_path):
    path = tmp_path / "district.gpkg"
    layers = {
        "roads": [(-0.2, 0), (-0.2, 3), (0.2, 3), (0.2, 0)],
        "railways": [(-0.2, 0), (0.2, 0)],
        "rivers": [(0, -9), (0, 9)],
    }
    for name, points in layers.items():
        shapes = shapely.to_wkb([shapely.LineString([degrees(p)[::-1] for p in points])])
        raw.write(path, shapes, [], [], layer=name, geometry_type="LineString", crs="EPSG:4326")
    assert walk([(-0.2, 0), (0.2, 0)], path) == pytest.approx(6.4, abs=0.002)
