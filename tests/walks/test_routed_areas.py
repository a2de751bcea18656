import math
import subprocess
import sys
import threading
from dataclasses import replace

import numpy as np
import pytest

import reliefplan
from reliefplan.model import Area, InputError, Scenario, Site, Village
from reliefplan.model.area import with_routes_kept
from reliefplan.optimise.control import Control
from reliefplan.planning.routing import RoutingStopped, routed, unrouted
from reliefplan.presentation.text import route_text
from reliefplan.presentation.text.route_text import source_sentence
from reliefplan.storage.bundled import DATA_FOLDER, bundled_area
from reliefplan.walks import are_estimated, flow_lines, given_walks, outdated_routes, walks_of
from reliefplan.walks.routing import background, router
from reliefplan.walks.straight_lines import straight_km
from tests.maps import RIVER, ROAD, along, degrees, layer, osm, scenario_at, table

BEND = osm((ROAD, (0, 0), (0, 3), (4, 3), (4, 0), (90, 0)), (RIVER, (2, -9), (2, 9)))
PLACES = (0, 0), (4, 0), (8, 1), (80, 0)
EXAMPLES = DATA_FOLDER / "examples"


@pytest.fixture(scope="module")
def scenario():
    return along(PLACES, BEND)


def test_only_walks_within_range_are_kept(scenario):
    assert table(scenario)[0] == pytest.approx([0, 10, 15.3, math.inf], abs=0.002)
    assert len(scenario.area.routes.walk_metres) == 3 * 3 + 1
    assert not are_estimated(scenario.area) and given_walks(scenario.area) is None
    assert unrouted(scenario) == scenario_at(*PLACES) != scenario


def test_the_range_covers_the_reach_the_limit_on_walks_and_the_nearest_centre_model():
    for settings, least in ({"reach_km": 2}, 15), ({"reach_km": 60}, 60), ({"max_walk_km": 70}, 70):
        scenario = routed(scenario_at(*PLACES, **settings), BEND)
        assert scenario.area.routes.reach_km > least and not outdated_routes(scenario)


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"reach_km": 50}, "up to 49 km, but the settings allow 50 km"),
        ({"max_walk_km": 60}, "allow 60 km"),
        ({"detour": 2}, "detour factor of 1.3, not 2"),
    ],
)
def test_settings_that_outgrow_the_routes_are_named(scenario, settings, said):
    assert not outdated_routes(scenario.with_settings(reach_km=49))
    warning = route_text.trust_warnings(scenario.with_settings(**settings))[0]
    assert said in warning and "map.osm" in warning


def test_routes_outlast_edits_that_move_nothing(scenario):
    a, b, c, _d = scenario.area.villages
    villages = [replace(c, population=7), replace(a, id="new", name="Renamed"), b]
    edited = Area("Edited", villages, [Site("S", "", b.latitude, b.longitude, capacity=5)])
    kept = Scenario(with_routes_kept(scenario.area, edited))
    assert table(kept).ravel() == pytest.approx([5.3, 10, 0], abs=0.002)
    assert walks_of(kept.problem).to_nearest_site().tolist() == table(kept).ravel().tolist()


def test_routes_do_not_outlast_a_new_or_moved_place(scenario):
    area = unrouted(scenario).area
    new = Village("N", "New", 1, *degrees((1, 1)))
    for edit in (
        {"villages": [*area.villages, new]},
        {"villages": [replace(area.villages[0], latitude=0.001), *area.villages[1:]]},
        {"sites": [Site("N", "", new.latitude, new.longitude)]},
    ):
        assert with_routes_kept(scenario.area, replace(area, **edit)) is None
        with pytest.raises(InputError, match=r"No walks were routed for [NA]\."):
            replace(scenario.area, **edit)


def test_routing_needs_positions_and_no_table(scenario):
    with pytest.raises(InputError, match="needs a position"):
        routed(Scenario(bundled_area("mbayene")), BEND)
    with pytest.raises(InputError, match="Keep one"):
        replace(scenario.area, distances_km=np.zeros((4, 4)))


def test_flows_follow_the_paths(scenario):
    there, back, nowhere, too_far = flow_lines(scenario.area, [0, 2, 1, 0], [2, 0, 1, 3])
    corners = (0, 0), (0, 3), (4, 3), (4, 0), (8, 0), (8, 1)
    assert np.array(there) == pytest.approx(np.array([*map(degrees, corners)]), abs=2e-6)
    assert (back, nowhere, too_far) == (there[::-1], None, None)
    assert flow_lines(unrouted(scenario).area, [0], [1]) == [None]


def test_each_line_is_as_long_as_its_walk():
    rng = np.random.default_rng(0)
    roads = layer(*(({}, *map(tuple, rng.uniform(0, 9, (4, 2)))) for _ in range(12)))
    scenario = routed(scenario_at(*rng.uniform(0, 9, (15, 2)), detour=1), roads)
    villages, sites = np.nonzero(table(scenario))
    lines = map(np.array, flow_lines(scenario.area, villages, sites))
    lengths = [straight_km(line[:-1], line[1:]).sum() for line in lines]
    assert lengths == pytest.approx(table(scenario)[villages, sites], abs=0.005)


def test_a_region_keeps_no_trails_and_too_many_walks_are_refused(monkeypatch):
    monkeypatch.setattr(router, "MOST_PLACES_WITH_TRAILS", 3)
    assert flow_lines(along(PLACES, BEND).area, [0], [1]) == [None]
    monkeypatch.setattr(router, "MOST_WALKS", 9)
    with pytest.raises(InputError, match="over 9 walks of up to 49 km"):
        along(PLACES, BEND)


def test_the_background_is_thinned_and_keeps_main_roads_first():
    rng = np.random.default_rng(0)
    zigzags = np.cumsum(rng.normal(0, 0.1, (800, 50, 2)), axis=1) + rng.uniform(0, 9, (800, 1, 2))
    main_road = {"highway": "primary"}, (0, 0), (0.1, 0)
    extract = osm(*((ROAD, *map(tuple, z)) for z in zigzags), main_road, (RIVER, (1, 1), (2, 2)))
    routes = along([(0, 0), (9, 9)], extract).area.routes
    assert 0.9 < sum(map(len, routes.roads.lines)) / background.MOST_ROAD_POINTS <= 1
    assert np.allclose(routes.roads.lines[0], [degrees((0, 0)), degrees((0.1, 0))], 0, 2e-6)
    assert np.allclose(routes.water.lines, [[degrees((1, 1)), degrees((2, 2))]], 0, 2e-6)


def test_progress_rises_and_cancelling_at_any_point_gives_no_walks():
    shares = []
    routed(scenario_at(*PLACES), BEND, control=Control(progress=shares.append))
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1)
    for last in sorted(set(shares))[:-1]:
        stop = threading.Event()
        control = Control(progress=lambda done, at=last, s=stop: done >= at and s.set(), stop=stop)
        with pytest.raises(RoutingStopped, match="cancelled"):
            routed(scenario_at(*PLACES), BEND, control=control)


def test_the_source_is_named_with_the_credit_that_is_due(scenario):
    assert route_text.source_sentence(scenario.area) == (
        "Walks follow the paths of map.osm. Map data © OpenStreetMap contributors, ODbL."
    )
    drawn = along(PLACES, layer(({}, (0, 0), (9, 0)))).area
    assert route_text.source_sentence(drawn) == "Walks follow the paths of roads.geojson."
    assert "no rivers" in " ".join(route_text.rule_sentences(drawn.routes))
    assert "estimates" in route_text.source_sentence(bundled_area("koul"))
    assert "table" in route_text.source_sentence(bundled_area("mbayene"))


def test_a_good_map_gets_figures_and_no_warning():
    scenario = along([(0, 0), (3, 0), (7, 0)], osm((ROAD, (0, 0), (9, 0))))
    values = [value for _label, value, _note in route_text.trust_figures(scenario.area)]
    assert values == ["×\N{NO-BREAK SPACE}1", "100%", "0 people", "0 people"]
    assert route_text.trust_warnings(scenario) == []


def test_warnings_name_who_is_far_cut_off_or_apart():
    rivers = [(RIVER, (x, -99), (x, 99)) for x in (-1, 10)]
    extract = osm((ROAD, (0, 0), (9, 0)), (ROAD, (11, 0), (19, 0)), *rivers)
    scenario = along([(11, 0), (15, 0), (-2, 0), (0, 0), (5, 2)], extract)
    thin, cut_off, apart, far = route_text.trust_warnings(scenario)
    assert "too thin" in thin and "53% of people live far" in thin
    assert "elsewhere: C (300). That is 300 people." in cut_off
    assert "area: B (200) and A (100). That is 300 people." in apart
    assert "E (500) and C (300). That is 800 people." in far


def test_a_long_way_round_looks_thin_unless_a_river_explains_it():
    assert route_text.trust_warnings(along(PLACES[:2], BEND)) == []
    roads = osm((ROAD, (0, 0), (0, 3), (4, 3), (4, 0)))
    (thin,) = route_text.trust_warnings(along(PLACES[:2], roads))
    assert "the typical walk is 2.5 times the straight line." in thin


@pytest.mark.slow
def test_the_examples_river_changes_the_plan():
    straight = reliefplan.load(EXAMPLES / "made-up-villages.csv")
    on_paths = routed(straight, EXAMPLES / "made-up-paths.osm")
    before, after = (
        reliefplan.plan_for_budget(s.with_settings(budget=100_000)) for s in (straight, on_paths)
    )
    flows = reliefplan.evaluate(straight, before.open), reliefplan.evaluate(on_paths, after.open)
    centres, figures = route_text.change_sentences(*flows)
    opened, closed = centres.split(" in place of ")
    assert "opens West Market and East Fields" in opened and "East Landing" in closed
    assert route_text.trust_warnings(on_paths) == []
    assert "Straight lines gave" in figures


@pytest.mark.slow
def test_starting_loads_no_library_that_only_routing_needs():
    code = "import sys, reliefplan.cli; print({'osmium', 'scipy.sparse'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_walks_far_from_every_road_are_called_estimates():
    roads = osm((ROAD, (-9, 0), (9, 0)))
    assert "estimates" not in source_sentence(along([(0, 5), (0, 0), (2, 0)], roads).area)
    assert "most walks are estimates" in source_sentence(
        along([(0, 0), (0, 5), (2, 5)], roads).area
    )
