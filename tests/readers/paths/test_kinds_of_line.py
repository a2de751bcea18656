"""Which of a file's lines are walked, which are barriers, and how that is reported."""

import gzip
import re

import numpy as np
import pytest
import shapely
from pyogrio import raw

from reliefplan.presentation.text import route_text
from reliefplan.readers import Source
from reliefplan.readers.paths.kinds import kinds_of_line
from reliefplan.storage.scenario_file import scenario_from_json, scenario_to_json
from tests.maps import RIVER, ROAD, along, degrees, km, layer, osm, table, walk

ENDS = (0, 0), (4, 0)
ROUND = (0, 0), (0, 3), (4, 3), (4, 0)
WEST, EAST = ((1.85, 0), *ROUND[:3]), (*ROUND[2:], (2.15, 0))
COURSE = (2, -2), (2, 2)
DIRECT, ACROSS, TEN = km(4), km(4.09), km(10)


def geopackage(folder, **layers):
    """Each layer is one line: its fields, and then its points."""
    path = folder / "district.gpkg"
    for name, (fields, *points) in layers.items():
        shapes = shapely.to_wkb([shapely.LineString([degrees(p)[::-1] for p in points])])
        values = [np.array([value], object) for value in fields.values()]
        raw.write(
            path,
            shapes,
            values,
            list(fields),
            layer=name,
            geometry_type="LineString",
            crs="EPSG:4326",
        )
    return path


@pytest.mark.parametrize(
    ("name", "fields", "expected"),
    [
        ("PowerLines", {}, TEN),
        ("limites_communes", {"nom": "Route"}, TEN),
        ("layer3", {"voltage": "33000"}, TEN),
        ("grid", {"power": "line"}, TEN),
        ("power_line_route", {}, TEN),
        ("road_reserve_boundary", {}, TEN),
        ("New scratch layer", {}, DIRECT),
        ("district", {"type": "Piste"}, DIRECT),
        ("footpaths", {}, DIRECT),
        ("field_survey", {}, DIRECT),
        ("layer4", {"type": "Piste"}, DIRECT),
    ],
)
def test_beside_roads_only_layers_of_paths_are_walked(tmp_path, name, fields, expected):
    path = geopackage(tmp_path, roads=({}, *ROUND), **{name: (fields, *ENDS)})
    scenario = along(ENDS, path)
    assert table(scenario)[0, 1] == expected
    assert scenario.area.routes.source.layers_unused == ((name,) if expected is TEN else ())
    assert (walk(ENDS, path, walk_on=name), walk(ENDS, path, leave_out=name)) == (DIRECT, TEN)


def test_districts_are_not_walked_even_if_no_layer_says_that_it_holds_roads(tmp_path):
    assert walk(ENDS, geopackage(tmp_path, reseau=({}, *ROUND), districts=({}, *ENDS))) == TEN


@pytest.mark.parametrize("name", ["lagune", "Ponds", "waterbodies", "hidrografia", "trait_de_cote"])
def test_water_goes_by_many_names(tmp_path, name):
    layers = {"roads": ({}, *WEST), "tracks": ({}, *EAST), name: ({}, *COURSE)}
    assert walk(ENDS, geopackage(tmp_path, **layers)) == TEN


def test_a_layer_of_land_polygons_is_a_coast(tmp_path):
    path = geopackage(tmp_path, roads=({}, (0, 0), (1.85, 0)), tracks=({}, (2.15, 0), (4, 0)))
    corners = [(*degrees((x, -1))[::-1], *degrees((x + 2.9, 1))[::-1]) for x in (-1, 2.1)]
    islands = shapely.to_wkb([shapely.box(*each) for each in corners])
    raw.write(
        path, islands, [], [], layer="land_polygons", geometry_type="Polygon", crs="EPSG:4326"
    )
    assert walk(ENDS, path) == np.inf


@pytest.mark.parametrize("short_km", [0.000005, 0.00001, 0.00002, 0.0001])
def test_a_track_that_was_snapped_onto_a_road_meets_it(short_km):
    road, track = ({}, (0, -1), (0.000013, 1)), ({}, (0.0000065 + short_km, 0), (4, 0))
    assert walk([(0, -1), (4, 0)], layer(road, track)) == km(5)


def test_a_layer_of_broken_bridges_closes_the_road_beneath(tmp_path):
    layers = {"roads": (ROAD, *ROUND, (0, 0)), "destroyed_bridges": ({}, (1.9, 0.001), (2.1, 0))}
    assert walk(ENDS, geopackage(tmp_path, **layers)) == TEN


def test_layers_and_kinds_are_listed_and_saved(tmp_path):
    path = geopackage(
        tmp_path,
        roads=(ROAD, *WEST),
        tracks=(ROAD, *EAST),
        bridges=({"status": "Destroyed", "name": "Pont Neuf"}, (1.85, 0), (2.15, 0)),
        rivers=({}, *COURSE),
        districts=({}, *ENDS),
    )
    scenario = along(ENDS, path)
    assert route_text.rule_sentences(scenario.area.routes)[1:-1] == [
        "Layers used: “roads”, “tracks”, “bridges”, and “rivers”.",
        "Layers not used: “districts”.",
        "Lines walked on: “track” (2).",
        "Barriers, which only a path crosses: “rivers” (1).",
        "Lines not used: “districts” (1).",
    ]
    assert "Pont Neuf (“Destroyed”)" in route_text.trust_warnings(scenario)[0]
    assert "districts" in kinds_of_line(path).obvious
    assert scenario_from_json(scenario_to_json(scenario).encode(), "saved.json") == scenario
    assert walk(ENDS, path, path) == TEN


@pytest.mark.parametrize(
    "fields",
    [
        {"NOM_RUE": "Quai de la Rivière"},
        {"STR_NAME": "River View"},
        {"name": "Ferry Road"},
        {"label": "Canal Side"},
        {"LIBELLE": "Avenue du Chemin de Fer"},
        {"LIBELLE": "Cité du Lac"},
        {"type": "Bridge", "crosses": "River"},
        {"class": "track", "status": "not destroyed"},
        {"type": "Boundary road"},
        {"LIBELLE": "Rue du Pont Coupé"},
        {"state": "Broken Hill"},
        {"condition": "broken asphalt"},
        {"status": "Repaired (was destroyed)"},
        {"status": "Closed to trucks"},
    ],
    ids=str,
)
def test_a_street_is_walked_whatever_it_is_named_after(fields):
    assert walk(ENDS, layer((fields, *ENDS), ({}, *ROUND))) == DIRECT


@pytest.mark.parametrize(
    "fields",
    [
        {"class": "standard_gauge", "subtype": "rail"},
        {"class": "unknown", "subtype": "water"},
        {"class": "secondary", "road_type": "Ferry"},
        {"class": "secondary", "status": "Planned"},
        {"class": "secondary", "ETAT": "Impraticable"},
        {"class": "secondary", "passable": False},
        {"class": "secondary", "status": "Closed"},
        {"class": "secondary", "estado": "Destruido"},
        {"class": "secondary", "ferry": "yes"},
        {"class": "secondary", "ouvrage": "Bac"},
        {"class": "Power line"},
        {"name": "Railway"},
    ],
    ids=str,
)
def test_any_column_of_kinds_may_rule_a_line_out(fields):
    road = {"class": "track", "subtype": "road"}
    for first, second in (fields, road), (road, fields):
        lines = [(each, *(ROUND if each is road else ENDS)) for each in (first, second)]
        assert walk(ENDS, layer(*lines)) == TEN


@pytest.mark.parametrize(
    "fields", [{}, {"highway": ""}, {"name": "By the lake"}, {"highway": "Piste"}], ids=str
)
def test_a_track_drawn_among_tagged_roads_is_walked_and_meets_what_it_crosses(fields):
    roads = layer((ROAD | {"osm_id": 7}, (0, -1), *ROUND[1:3], (4, -1)), (fields, (-1, 0), (5, 0)))
    assert walk([(0, 1), (4, 1)], roads, off_path_km=0) == km(6)


def test_a_way_with_no_tags_is_walked_only_if_an_editor_drew_it():
    extract = osm((ROAD, *ROUND), ({}, *ENDS))
    assert walk(ENDS, extract) == TEN
    assert (
        walk(ENDS, Source("a.osm", extract.data.replace(b'way id="2"', b'way id="-2"'))) == DIRECT
    )


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({"man_made": "dyke", "foot": "designated"}, DIRECT),
        ({"waterway": "weir", "foot": "yes"}, DIRECT),
        ({"railway": "rail", "bridge": "yes", "foot": "yes"}, DIRECT),
        ({"man_made": "pier"}, DIRECT),
        ({"highway": "footway", "building": "roof"}, DIRECT),
        ({"highway": "service", "tunnel": "building_passage", "building": "yes"}, DIRECT),
        ({"waterway": "dam"}, TEN),
        ({"leisure": "park", "foot": "yes"}, TEN),
        ({"building": "yes", "foot": "yes"}, TEN),
    ],
    ids=str,
)
def test_what_is_open_to_walkers_is_walked_whatever_else_it_is(tags, expected):
    lines = (ROAD, *ROUND), (tags, *ENDS)
    assert walk(ENDS, osm(*lines)) == walk(ENDS, layer(*lines)) == expected


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b'<way id="2"', b"<way action='delete' id=\"2\""),
        (b'<way id="2"', b'<way id="2" visible="false"'),
        (b'<node id="5"', b'<node action="delete" id="5"'),
    ],
)
def test_what_an_editor_deleted_is_gone(old, new):
    text = osm((ROAD, *ROUND), (ROAD, (0, 0), (2, 0), (4, 0))).data.replace(old, new)
    assert walk(ENDS, Source("a.osm", text)) == walk(ENDS, Source("a", gzip.compress(text))) == TEN


def overpass_points(*points, ref=""):
    return "".join(
        '<nd {} lat="{:.7f}" lon="{:.7f}"/>'.format(ref.format(n), *degrees(point))
        if point
        else f"<nd {ref.format(n)}/>"
        for n, point in enumerate(points, start=101)
    )


POND = overpass_points(*COURSE, (2.1, 0), COURSE[0])


@pytest.mark.parametrize(
    "water",
    [
        '<way id="9">{}<tag k="waterway" v="river"/></way>'.format(
            overpass_points(None, *COURSE, None, ref='ref="{}"')
        ),
        f'<way id="9">{overpass_points(None, *COURSE)}<tag k="waterway" v="river"/></way>',
        f'<relation id="9"><member type="way" ref="8" role="outer">{POND}</member>'
        '<tag k="natural" v="water"/></relation>',
    ],
    ids=["clipped at both ends", "no ids", "within a relation"],
)
def test_overpass_may_write_positions_inside_ways_and_relations(water):
    text = osm((ROAD, *WEST), (ROAD, *EAST)).data.replace(b"</osm>", water.encode() + b"</osm>")
    assert walk(ENDS, Source("a.osm", text)) == TEN


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        (RIVER | {"tunnel": "culvert"}, ACROSS),
        (RIVER | {"seasonal": "wet_season"}, ACROSS),
        ({"waterway": "drain"}, ACROSS),
        (RIVER, TEN),
        ({}, TEN),
    ],
    ids=str,
)
def test_each_part_of_a_river_keeps_its_own_tags(tags, expected):
    text = osm((ROAD, *WEST), (ROAD, *EAST), (tags, *COURSE), lakes=[[3]]).data
    text = re.sub(b'k="natural" v="water"', b'k="waterway" v="river"', text)
    assert walk(ENDS, Source("a.osm", text), seasonal_streams_block=False) == expected


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"WATERWAY": "river", "INTERMITTE": "yes"}, ACROSS),
        ({"waterway": "river", "intermitte": "T"}, ACROSS),
        ({"waterway": "river", "intermitte": "F", "tunnel": "F"}, TEN),
        ({"intermitte": 1}, ACROSS),
        ({"osm_id": "1", "fclass": "drain"}, ACROSS),
        ({"osm_id": "1", "fclass": "wetland"}, ACROSS),
        ({"saisonnier": "O"}, ACROSS),
        ({"osm_id": "1", "fclass": "stream"}, TEN),
    ],
    ids=str,
)
def test_shapefiles_shorten_and_rename_tags(tmp_path, fields, expected):
    water = {key: str(value) for key, value in fields.items()}, *COURSE
    west, east = (({"osm_id": "2", "fclass": "track_grade2"}, *line) for line in (WEST, EAST))
    assert (
        walk(
            ENDS,
            geopackage(tmp_path, a=west, b=east, waterways=water),
            seasonal_streams_block=False,
        )
        == expected
    )
    assert (
        walk(
            ENDS,
            layer(west, east),
            layer(water, (RIVER | {"osm_id": "3"} if "fclass" in fields else {}, (9, 9), (9, 8))),
            seasonal_streams_block=False,
        )
        == expected
    )
