"""Where closures cut a map, and what must hold whatever they are."""

import itertools
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
import shapely

from reliefplan.analysis.closure_effects import cut_off
from reliefplan.model import InputError
from reliefplan.model.closures import Closure, Closures
from reliefplan.optimise.control import Control
from reliefplan.planning.routing import closures_of, routed, with_closures
from reliefplan.presentation.text.closure_text import closure_warnings
from reliefplan.presentation.text.route_text import trust_warnings
from reliefplan.storage.scenario_file import scenario_from_json, scenario_to_json
from reliefplan.walks import flow_lines
from reliefplan.walks.routing import router
from reliefplan.walks.routing.snapping import clicked_spot
from tests.maps import (
    RIVER,
    ROAD,
    along,
    closed,
    degrees,
    km,
    layer,
    osm,
    scenario_at,
    table,
)

ENDS = (0, 0), (4, 0)
DIRECT = ROAD, *ENDS
WAY_ROUND = ROAD, (0, 0), (0, 3), (4, 3), (4, 0)
STREAM = RIVER, (2, -9), (2, 9)
BRIDGE = shapely.Point(2, 0)


def walk(scenario):
    return table(scenario)[0, 1]


def names_cut_off(scenario):
    ids = np.array(list(scenario.area.village_index))
    return tuple("".join(ids[which]) for which in cut_off(scenario.area))


@pytest.mark.parametrize("water", [[STREAM], []], ids=["over a river", "with no river mapped"])
@pytest.mark.parametrize(
    "shape",
    [
        BRIDGE,
        shapely.Point(2.03, 0.06),
        shapely.LineString([(2, -0.02), (2, 0.02)]),
        shapely.LineString([(1.9, -1), (2.1, 1)]),
        shapely.LineString([(1.95, 0), (2.05, 0)]),
        shapely.LineString([(1.5, 0.02), (2.5, 0.025)]),
        shapely.box(1.9, -0.1, 2.1, 0.1),
        shapely.MultiPoint([(2, 0), (2, 7)]),
        shapely.GeometryCollection([shapely.Point(9, 9), shapely.box(1, -1, 3, 1)]),
    ],
    ids=lambda shape: shape.wkt,
)
def test_any_shape_on_a_bridge_sends_people_round(shape, water):
    scenario = closed(along(ENDS, osm(DIRECT, WAY_ROUND, *water)), shape)
    assert walk(scenario) == km(10)
    assert names_cut_off(scenario) == ("", "")


@pytest.mark.parametrize("roads", [osm, layer])
@pytest.mark.parametrize("off_path_km", [0, 0.5, 2])
@pytest.mark.parametrize(
    "spot", [BRIDGE, BRIDGE.buffer(0.01), shapely.LineString([(2, -0.02), (2, 0.02)])]
)
def test_nobody_walks_beside_a_closed_spot(roads, off_path_km, spot):
    near = (1.9, 0.05), (2.1, 0.05)
    scenario = along(near, roads((ROAD, (-5, 0), (4, 0))), off_path_km=off_path_km)
    assert walk(scenario) < 0.4
    assert walk(closed(scenario, spot)) == np.inf


def test_a_point_closes_both_carriageways_but_not_the_roads_along_the_banks():
    twin = ROAD, (1.98, 0), (1.98, 0.012), (2.02, 0.012), (2.02, 0)
    road = ROAD, (0, 0), (1.98, 0), (2.02, 0), (4, 0)
    bank = ROAD, (1.98, -2), (1.98, 0), (1.98, 0.012), (1.98, 2)
    scenario = along([(1.98, -2), (1.98, 2), (4, 0)], osm(road, twin, bank, STREAM))
    for shape in BRIDGE, shapely.LineString([(1.98, 0), (2.02, 0)]):
        assert table(closed(scenario, shape))[0] == km([0, 4, np.inf])


def test_a_rough_point_means_the_bridge_and_not_the_nearer_road_along_the_bank():
    road, bank = (ROAD, (0, 0), (1.95, 0), (4, 0)), (ROAD, (1.95, 0), (1.95, 2))
    scenario = along([(0, 0), (4, 0), (1.95, 2)], osm(road, bank, STREAM))
    assert table(closed(scenario, shapely.Point(1.96, 0.05)))[0] == km([0, np.inf, 3.95])
    assert table(closed(scenario, shapely.Point(1.95, 0.05)))[0] == km([0, 4, np.inf])


def beside_a_bank_road(bridge, *water, **options):
    """A and B are on the road along the west bank, C is west of it and D over the bridge."""
    sides = (ROAD, (0, 0), (1.95, 0)), (ROAD, (2.05, 0), (4, 0))
    bank = ROAD, (1.95, -2), (1.95, 0), (1.95, 2)
    roads = osm(*sides, bank, (ROAD | bridge, (1.95, 0), (2.05, 0)), *water)
    return along([(1.95, -2), (1.95, 2), *ENDS], roads, **options)


@pytest.mark.parametrize(
    ("bridge", "water"),
    [
        ({"bridge": "yes", "layer": "1"}, []),
        ({"ford": "yes"}, []),
        ({}, [(RIVER | {"intermittent": "yes"}, (2, -9), (2, 9))]),
    ],
)
def test_a_rough_point_means_the_bridge_though_no_water_bars_the_way(bridge, water):
    scenario = beside_a_bank_road(bridge, *water, seasonal_streams_block=False)
    assert table(closed(scenario, shapely.Point(1.98, 0.05)))[0] == km([0, 4, 3.95, np.inf])


@pytest.mark.parametrize(
    "shape",
    [
        BRIDGE,
        shapely.Point(2, 0.03),
        shapely.LineString([(1.95, 0), (2.05, 0)]),
        BRIDGE.buffer(0.02),
    ],
)
def test_closing_a_bridge_that_the_map_closes_changes_nothing_else(shape):
    scenario = beside_a_bank_road({"bridge": "collapsed"}, STREAM)
    after = closed(scenario, shape)
    assert table(after) == km(table(scenario))
    assert closure_warnings(after.area) == []


def test_the_way_round_a_closed_point_is_not_blamed_on_a_thin_map():
    winding = ROAD, (0, 0), (2, -0.5), (4, 0)
    assert (
        trust_warnings(closed(along(ENDS, osm(winding, WAY_ROUND)), shapely.Point(2, -0.5))) == []
    )


def test_an_outline_that_cuts_nothing_gets_no_advice_on_points():
    (note,) = closure_warnings(closed(along(ENDS, osm(DIRECT)), shapely.box(5, 5, 6, 6)).area)
    assert note == "No mapped path is cut by: Closure near B (closures.geojson)."


def test_a_point_far_from_any_path_closes_nothing_and_says_so():
    scenario = along(ENDS, osm(DIRECT))
    after = closed(scenario, shapely.Point(2, 0.2))
    assert walk(after) == km(4)
    assert any("No mapped path is cut by" in note for note in trust_warnings(after))
    assert not any("No mapped" in note for note in trust_warnings(closed(scenario, BRIDGE)))


def test_a_flood_also_stops_straight_walks_where_the_map_is_thin():
    scenario = along([(0, 5), (2, 5)], osm((ROAD, (-9, 0), (9, 0))))
    assert walk(scenario) == km(1.3 * 2)
    assert walk(closed(scenario, shapely.box(0.9, 4, 1.1, 6))) == km(1.3 * 5 + 2 + 1.3 * 5)


def test_a_village_whose_step_is_flooded_takes_the_next_road_but_gains_nothing():
    ring = ROAD, (0, 0), (8, 0), (8, 2), (0, 2)
    scenario = along([(1, 0.8), (6, 0), (0, 2), (8, 1)], osm(ring))
    after = closed(scenario, shapely.box(-3, -0.3, 4, 0.4))
    assert table(after)[0, 1] == km(1.3 * 1.2 + 7 + 2 + 2)
    assert table(after)[0, 2] == table(scenario)[0, 2]
    assert names_cut_off(after) == ("", "")


def test_those_cut_off_are_named_and_not_blamed_on_the_map():
    places = (0, 0), (-3, 0), (3, 0), (4, 0), (-6, 0)
    highway = ROAD, (-10, -9), (-10, 0), (-10, 9)
    scenario = along(places, osm((ROAD, (-10, 0), (4, 0)), highway, STREAM))
    # Trucks come by the highway, so it is the many who are cut off, and not the few.
    assert names_cut_off(closed(scenario, shapely.Point(-5, 0))) == ("ABCD", "")
    assert names_cut_off(closed(scenario, shapely.Point(-3, 0).buffer(0.5))) == ("ACD", "B")
    after = closed(scenario, BRIDGE)
    assert names_cut_off(after) == ("CD", "")
    assert trust_warnings(after) == ["Cut off by the closures: 700 people in D and C."]


def test_a_village_is_cut_off_if_it_has_no_site_and_the_way_round_is_beyond_the_range():
    far_round = ROAD, (0, 0), (0, 19), (4, 19), (4, 0)
    scenario = routed(scenario_at(*ENDS, reach_km=15), osm(DIRECT, far_round))
    assert names_cut_off(closed(scenario, BRIDGE)) == ("", "")
    one_site = replace(scenario, area=replace(scenario.area, sites=scenario.area.sites[:1]))
    assert names_cut_off(closed(routed(one_site, osm(DIRECT, far_round)), BRIDGE)) == ("B", "")


def test_a_dry_island_in_a_flood_keeps_its_own_paths():
    flood = shapely.box(1, -3, 9, 3).difference(shapely.box(3, -1, 6, 1))
    scenario = along([(0, 0), (4, 0), (5, 0), (2, 0)], osm((ROAD, (-9, 0), (6, 0))))
    after = closed(scenario, flood)
    assert table(after)[1] == km([np.inf, 0, 1, np.inf])
    assert names_cut_off(after) == ("BC", "D")


def test_flows_are_drawn_round_a_closure():
    scenario = closed(along(ENDS, osm(DIRECT, WAY_ROUND)), BRIDGE)
    (line,) = flow_lines(scenario.area, [0], [1])
    assert np.max(line, axis=0)[0] == pytest.approx(degrees((0, 3))[0], abs=1e-5)


@pytest.mark.parametrize("roads", [osm, layer])
def test_a_way_that_the_map_closes_can_be_reopened(roads):
    broken = ROAD | {"bridge": "collapsed"}, (1.9, 0), (2.1, 0)
    sides = (ROAD, (0, 0), (1.9, 0)), (ROAD, (2.1, 0), (4, 0))
    scenario = along(ENDS, roads(*sides, broken, WAY_ROUND))
    (way,) = scenario.area.routes.source.closed_ways
    reopened = with_closures(scenario, Closures(reopened=(way,)), Control())
    assert (walk(scenario), walk(reopened)) == km((10, 4))
    assert not any("cannot be passed" in note for note in trust_warnings(reopened))
    assert walk(routed(reopened, roads(*sides, broken, WAY_ROUND))) == km(4)
    assert with_closures(reopened, Closures(), Control()).area == scenario.area


def test_closures_work_across_the_date_line():
    roads = osm(DIRECT, WAY_ROUND, east=179.98)
    scenario = routed(scenario_at(*ENDS, east=179.98), roads)
    closure = Closure.at("", *degrees((3, 0), east=179.98))
    assert walk(with_closures(scenario, Closures((closure,)), Control())) == km(10)


def town(seed):
    """Return a grid of streets with some missing, and villages at a few of its corners."""
    random = np.random.default_rng(seed)
    grid = nx.grid_2d_graph(7, 7)
    streets = [each for each in grid.edges if random.random() < 0.85]
    corners = sorted(max(nx.connected_components(nx.Graph(streets)), key=len))
    return streets, [corners[at] for at in random.choice(len(corners), 12, replace=False)], random


@pytest.mark.parametrize("seed", range(6))
def test_walks_are_those_of_networkx_without_the_closed_streets(seed):
    streets, places, random = town(seed)
    points = [shapely.LineString(streets[at]).centroid for at in random.choice(len(streets), 5)]
    flood = shapely.Point(random.uniform(0, 6, 2)).buffer(0.8)
    scenario = along(places, osm(*((ROAD, *each) for each in streets)), off_path_km=0)
    gone = shapely.union_all([*points, flood])
    graph = nx.Graph(each for each in streets if not shapely.LineString(each).intersects(gone))
    graph.add_nodes_from(places)
    lengths = dict(nx.all_pairs_shortest_path_length(graph))
    expected = [lengths[a].get(b, np.inf) for a, b in itertools.product(places, repeat=2)]
    assert table(closed(scenario, *points, flood)).ravel() == km(expected)


@pytest.mark.parametrize("seed", range(6))
def test_closing_never_shortens_a_walk_nor_crosses_a_flood_and_reopening_restores_all(seed):
    streets, _corners, random = town(seed)
    places = [tuple(each) for each in random.uniform(-3, 9, (25, 2))]
    scenario = along(places, osm(*((ROAD, *each) for each in streets[::2]), STREAM))
    flood = shapely.Point(random.uniform(0, 6, 2)).buffer(1.5)
    after = closed(scenario, flood, shapely.LineString(streets[2 * seed]).centroid)
    assert (table(after) >= table(scenario)).all()
    assert (table(after) > table(scenario)).any()
    wet = shapely.transform(flood.buffer(-0.01), lambda xy: np.column_stack(degrees(xy.T)))
    trails = after.area.routes.trails.stretches.lines
    assert not any(shapely.LineString(line).intersects(wet) for line in trails)
    assert with_closures(after, Closures(), Control()).area == scenario.area


def test_a_saved_scenario_keeps_its_closures_and_can_take_more_with_no_file():
    flood = shapely.box(5, 5, 9, 9).difference(shapely.box(6, 6, 7, 7))
    scenario = closed(along(ENDS, osm(DIRECT, WAY_ROUND, STREAM)), BRIDGE, flood)
    opened = scenario_from_json(scenario_to_json(scenario).encode(), "saved.json")
    assert opened == scenario
    assert [each.cuts_a_walk for each in closures_of(opened).closed] == [True, False]
    more = closures_of(opened).plus([Closure.at("North", *degrees((2, 3)))])
    assert walk(with_closures(opened, more, Control())) == np.inf


def test_new_roads_keep_the_closures():
    scenario = closed(along(ENDS, osm(DIRECT)), BRIDGE)
    assert walk(routed(scenario, layer(DIRECT, WAY_ROUND))) == km(10)


def test_a_map_that_is_too_large_to_keep_still_takes_closures_with_its_file(monkeypatch):
    monkeypatch.setattr(router, "MOST_MAP_POINTS", 3)
    closures = Closures((Closure.at("", *degrees((2, 0))),))
    scenario = routed(scenario_at(*ENDS), osm(DIRECT, WAY_ROUND), closures=closures)
    assert walk(scenario) == km(10)
    with pytest.raises(InputError, match=r"too large to keep.*--roads map.osm"):
        with_closures(scenario, Closures(), Control())


@pytest.mark.parametrize(
    ("click", "most_km", "expected"),
    [
        ((1.8, 0.1), 0.3, ((2, 0), True)),
        ((1.8, 0.1), 0.15, ((1.8, 0), False)),
        ((0.5, 0.1), 5, ((0.5, 0), False)),
        ((1.8, 1), 0.3, None),
    ],
)
def test_a_click_means_the_bridge_beside_it_or_else_the_road(click, most_km, expected):
    kept = along(ENDS, osm(DIRECT, STREAM)).area.routes.map
    spot = clicked_spot(kept, *degrees(click), most_km, bridge_km=most_km)
    assert spot == (expected and pytest.approx((*degrees(expected[0]), expected[1]), abs=1e-6))
