import math

import networkx as nx
import numpy as np
import pytest

from reliefplan.planning.routing import routed
from tests.maps import RIVER, ROAD, along, km, layer, osm, scenario_at, table, walk

ENDS = (0, 0), (4, 0)
WAY_ROUND = ROAD, (0, 0), (0, 3), (4, 3), (4, 0)


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "trunk"},
        {"highway": "primary", "motorroad": "yes"},
        {"highway": "residential", "oneway": "-1"},
        {"highway": "steps"},
        {"highway": "track", "access": "private", "foot": "yes"},
        {"highway": "motorway", "foot": "designated"},
        {"ford": "yes"},
    ],
    ids=str,
)
def test_people_walk_both_ways_on(tags):
    assert table(along(ENDS, osm((tags, *ENDS), WAY_ROUND))).ravel() == km([0, 4, 4, 0])


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "motorway"},
        {"highway": "construction"},
        {"highway": "proposed"},
        {"highway": "primary", "foot": "no"},
        {"highway": "service", "access": "private"},
        {"route": "ferry", "foot": "yes"},
        {"route": "ferry", "highway": "service"},
        {"railway": "rail"},
    ],
    ids=str,
)
def test_nobody_walks_on(tags):
    assert walk(ENDS, osm((tags, *ENDS), WAY_ROUND)) == km(10)


def test_a_place_joins_the_nearest_point_of_a_path_and_the_step_counts():
    roads = osm((ROAD, (-9, 0), (9, 0)))
    assert walk([(1, 2), (4, -1)], roads, off_path_km=0) == km(1.3 * 2 + 3 + 1.3 * 1)


def test_stretches_across_country_cost_the_scenarios_detour_factor():
    scenario = routed(scenario_at((1, 2), (4, 0), detour=2), osm((ROAD, (-9, 0), (9, 0))))
    assert table(scenario)[0, 1] == km(2 * 2 + 3)


def test_a_way_that_is_mapped_twice_is_no_longer():
    assert walk(ENDS, osm((ROAD, *ENDS), (ROAD, *ENDS), (ROAD, *ENDS[::-1]))) == km(4)


@pytest.mark.parametrize("scrap_km", [0.1, 4])
@pytest.mark.parametrize("off_path_km", [0, 0.5])
def test_a_scrap_strands_nobody(scrap_km, off_path_km):
    roads = osm((ROAD, (-9, 0), (9, 0)), (ROAD, (0, 2.1), (0, 2.1 + scrap_km)))
    assert walk([(0, 2), (4, 0)], roads, off_path_km=off_path_km) == km(1.3 * 2 + 4)


def test_nor_does_a_long_track_that_leads_to_nobody():
    roads = osm((ROAD, (-9, 0), (9, 0)), (ROAD, (0, 0.7), (0, 30)))
    assert walk([(0, 0.6), (4, 0), (8, 0)], roads, off_path_km=0) == km(1.3 * 0.6 + 4)


@pytest.mark.parametrize(
    ("off_path_km", "expected"), [(0, math.inf), (0.25, math.inf), (0.5, 8.09)]
)
def test_a_gap_is_crossed_only_if_it_is_short_enough(off_path_km, expected):
    roads = osm((ROAD, (0, 0), (4, 0)), (ROAD, (4.3, -3), (4.3, 3.7)))
    assert walk([(0, 0), (4.3, 3.7)], roads, off_path_km=off_path_km) == km(expected)


def test_a_finely_traced_track_still_finds_the_gap_at_its_end():
    traced = ROAD, *((x / 500, 0) for x in range(2001))
    assert walk([(0, 0), (8, 0)], osm(traced, (ROAD, (4.4, 0), (8, 0)))) == km(7.6 + 1.3 * 0.4)


def test_neighbours_walk_straight_to_each_other():
    places, roads = [(0, 2), (0.4, 2)], osm((ROAD, (-9, 0), (9, 0)))
    assert walk(places, roads) == km(1.3 * 0.4)
    assert walk(places, roads, off_path_km=0) == km(1.3 * 4 + 0.4)


BANKS = (-0.2, 0), (0.2, 0)
OVER_THE_BRIDGE = ROAD, (-0.2, 0), (-0.2, 3), (0.2, 3), (0.2, 0)
COURSE = (0, -9), (0, 9)
POND = (-0.1, -1), (0.1, -1), (0.1, 1), (-0.1, 1), (-0.1, -1)


@pytest.mark.parametrize(
    "water",
    [
        (RIVER, *COURSE),
        ({"waterway": "stream", "intermittent": "yes"}, *COURSE),
        ({"natural": "coastline"}, *COURSE),
        ({"natural": "water"}, *POND),
    ],
    ids=lambda water: str(water[0]),
)
def test_water_is_crossed_only_by_a_path(water):
    assert walk(BANKS, osm(OVER_THE_BRIDGE)) == km(1.3 * 0.4)
    assert walk(BANKS, osm(OVER_THE_BRIDGE, water)) == km(6.4)


def test_a_lake_may_be_made_of_several_untagged_ways():
    extract = osm(OVER_THE_BRIDGE, ({}, *POND[:3]), ({}, *POND[2:]), lakes=[(2, 3)])
    assert walk(BANKS, extract) == km(6.4)


def test_a_culvert_is_no_barrier():
    culvert = {"waterway": "stream", "tunnel": "culvert"}, *COURSE
    assert walk(BANKS, osm(OVER_THE_BRIDGE, culvert)) == km(1.3 * 0.4)


@pytest.mark.parametrize(
    "barriers",
    [layer(({}, *COURSE)), layer(({}, *POND), polygons=True), osm((RIVER, *COURSE))],
    ids=["line", "polygon", "extract"],
)
def test_barriers_may_come_from_another_file(barriers):
    assert walk(BANKS, osm(OVER_THE_BRIDGE), barriers) == km(6.4)


@pytest.mark.parametrize(
    ("fields", "is_seasonal"),
    [
        ({"waterway": "stream", "intermittent": "yes"}, True),
        ({"LIBELLE": "Cours d'eau temporaire"}, True),
        ({"seasonal": True}, True),
        ({"LIBELLE": "Cours d'eau permanent"}, False),
        (RIVER, False),
    ],
    ids=str,
)
def test_the_planner_may_let_people_cross_seasonal_streams(fields, is_seasonal):
    files = osm(OVER_THE_BRIDGE), layer((fields, *COURSE))
    assert walk(BANKS, *files) == km(6.4)
    assert walk(BANKS, *files, seasonal_streams_block=False) == km(0.52 if is_seasonal else 6.4)


def test_a_place_joins_a_path_on_its_own_bank():
    extract = osm((ROAD, (0.1, 0), (0.1, 3), (-2, 3), (-2, -3)), (RIVER, *COURSE))
    assert walk([(-0.1, 0), (0.1, 0)], extract) == km(1.3 * 1.9 + 3 + 2.1 + 3)


def test_with_no_bridge_the_far_bank_is_cut_off():
    extract = osm((ROAD, (0.1, -3), (0.1, 3)), (RIVER, (0, -99), (0, 99)))
    assert walk([(-0.1, 0), (0.1, 0)], extract) == math.inf


@pytest.mark.parametrize(
    "water",
    [({"natural": "coastline"}, (0, 9), (0, -9)), ({"natural": "water"}, *POND)],
    ids=["sea", "lake"],
)
def test_a_place_whose_rough_position_is_in_the_water_comes_ashore(water):
    extract = osm((ROAD, (0.95, -3), (0.95, 3)), water)
    assert walk([(-0.05, 0), (0.95, 2)], extract) == km(1.3 + 2)


def test_ways_of_an_extract_meet_only_at_shared_nodes_but_drawn_lines_wherever_they_cross():
    lines, places = [((-3, 0), (3, 0)), ((0, -3), (0, 3))], [(-3, 0), (0, 3)]
    assert walk(places, osm(*((ROAD, *each) for each in lines)), off_path_km=0) == math.inf
    assert walk(places, layer(*(({}, *each) for each in lines)), off_path_km=0) == km(6)


def test_a_drawn_line_that_slips_a_metre_short_still_meets_the_next():
    roads = layer(({}, (-3, 0), (3, 0)), ({}, (0, 0.001), (0, 3)))
    assert walk([(-3, 0), (0, 3)], roads, off_path_km=0) == km(6)


def test_walks_cross_the_date_line():
    roads = osm((ROAD, (-2, 0), (2, 0)), east=180)
    assert table(routed(scenario_at((-2, 0), (2, 0), east=180), roads))[0, 1] == km(4)


@pytest.mark.parametrize("seed", range(12))
def test_networkx_finds_the_same_walks(seed):
    """Places stand off the middle of streets, on a bent grid with some streets missing."""
    rng = np.random.default_rng(seed)
    grid = nx.grid_2d_graph(7, 7)
    spot = {node: tuple(5 * np.array(node) + rng.uniform(-1, 1, 2)) for node in grid}
    streets = [edge for edge in grid.edges if rng.random() < 0.8]
    graph = nx.Graph(streets)
    streets = list(graph.subgraph(max(nx.connected_components(graph), key=len)).edges)
    for start, end in streets:
        graph[start][end]["km"] = math.dist(spot[start], spot[end])
    places = []
    for place, street in enumerate(rng.permutation(len(streets))[:10]):
        (start, end), share, step = streets[street], rng.uniform(0.3, 0.7), rng.uniform(0, 0.2)
        run, length = np.subtract(spot[end], spot[start]), graph[start][end]["km"]
        places.append(spot[start] + share * run + step * np.array([-run[1], run[0]]) / length)
        graph.add_edge(start, f"foot {place}", km=share * length)
        graph.add_edge(end, f"foot {place}", km=(1 - share) * length)
        graph.add_edge(place, f"foot {place}", km=1.3 * step)
    extract = osm(*((ROAD, spot[start], spot[end]) for start, end in streets))
    scenario = along(places, extract, off_path_km=0)
    for place, walks in enumerate(table(scenario)):
        expected = nx.single_source_dijkstra_path_length(
            graph, place, scenario.area.routes.reach_km, "km"
        )
        assert walks == km([expected.get(other, math.inf) for other in range(10)])
