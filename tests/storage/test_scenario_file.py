import base64
import json
import math
import zlib
from pathlib import Path

import numpy as np
import pytest

from reliefplan.analysis.closure_effects import cut_off
from reliefplan.model import Area, Goal, InputError, PinnedPlan, Scenario, Site, Village
from reliefplan.model.area import DistrictColumn, LeftOutRow
from reliefplan.model.closures import Closures
from reliefplan.model.routes import RouteSource, RoutingOptions
from reliefplan.optimise.control import Control
from reliefplan.planning.routing import closures_of, with_closures
from reliefplan.readers import Source
from reliefplan.storage.bundled import bundled_area, bundled_key
from reliefplan.storage.scenario_file import (
    VERSION,
    is_scenario,
    scenario_from_json,
    scenario_to_json,
)
from reliefplan.walks import flow_lines
from tests.maps import degrees, km, table

# Never regenerate these files: every later release must open them as they are.
VERSION_1 = (Path(__file__).parents[1] / "fixtures" / "scenario-v1.json").read_bytes()
VERSION_2 = (Path(__file__).parents[1] / "fixtures" / "scenario-v2.json").read_bytes()
VERSION_3 = (Path(__file__).parents[1] / "fixtures" / "scenario-v3.json").read_bytes()
WITH_CLOSURES = (Path(__file__).parents[1] / "fixtures" / "scenario-v3-closures.json").read_bytes()


def reopened(scenario):
    return scenario_from_json(scenario_to_json(scenario).encode(), "saved.json")


def changed(path, value, content=VERSION_1):
    document = part = json.loads(content)
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    return json.dumps(document).encode()


def test_version_1_opens_with_every_part():
    scenario = scenario_from_json(VERSION_1, "v1.json")
    assert [village.name for village in scenario.area.villages] == [
        "Kër Amadú",
        "=1+1",
        "دار السلام",
    ]
    assert scenario.area.distances_km[2].tolist() == [math.inf, 7.9, 3]
    assert scenario.problem.capacity.tolist() == [3100, 962.5, 500]
    assert scenario.problem.cost.tolist() == [46_600, 9000, 7600]
    assert (scenario.budget, scenario.limits.must_open, scenario.solving.seed) == (
        60_000,
        ("007",),
        7,
    )
    assert (scenario.labels.currency, scenario.area.credit) == ("FCFA", "Made up")
    assert scenario.pinned == (PinnedPlan("Plan A", ("007", "S1")),)
    assert reopened(scenario) == scenario


def test_version_1_migrates_by_taking_the_defaults():
    scenario = scenario_from_json(VERSION_1, "v1.json")
    area = scenario.area
    assert (area.routes, area.left_out, area.districts, scenario.goal) == (None, (), (), Goal())
    assert scenario.limits.max_walk_km is scenario.labels.ration_days is None
    assert json.loads(scenario_to_json(scenario))["version"] == 3


def test_version_2_opens_with_every_part():
    scenario = scenario_from_json(VERSION_2, "v2.json")
    area, routes = scenario.area, scenario.area.routes
    assert scenario.goal == Goal(aim="sized", tolerance=0.02)
    assert (scenario.limits.max_walk_km, scenario.labels.ration_days) == (8, 30)
    assert scenario.pinned == (PinnedPlan("Plan A", ("007", "S1"), (1200, 950.5)),)
    assert area.left_out == (LeftOutRow("list.csv", 5, "Thiarène", 90, "It has no position."),)
    assert area.districts == (DistrictColumn("Commune", ("West", "East", "East")),)
    assert table(scenario).tolist() == [[0, 12], [10, 2], [15.3, 3.3]]
    assert (routes.reach_km, routes.options) == (30, RoutingOptions(off_path_km=0.3))
    assert routes.source == RouteSource(
        roads_file="map.osm",
        barriers_file="rivers.geojson",
        is_openstreetmap=True,
        kinds_left_out=("motorway",),
        has_water=True,
        has_seasonal_streams=True,
    )
    assert routes.metres_to_path.tolist() == [0, 0, 1000]
    assert np.allclose(routes.water.lines, [[degrees((2, -4)), degrees((2, 4))]], 0, 2e-6)
    corners = [degrees(point) for point in [(8, 1), (8, 0), (6, 0)]]
    assert np.allclose(flow_lines(area, [2], [1]), [corners], 0, 2e-6)
    assert reopened(scenario) == scenario


def test_version_3_opens_with_every_part():
    scenario = scenario_from_json(VERSION_3, "v3.json")
    supply, delivery, limits = scenario.supply, scenario.delivery, scenario.limits
    assert scenario.area == scenario_from_json(VERSION_2, "v2.json").area
    assert scenario.goal.registered and scenario.price_given
    assert (limits.max_centre_people, limits.max_days) == (2000, 3)
    assert [tuple(vars(each).values()) for each in supply.ration] == [
        ("Rice", 400, 50),
        ("Oil", 25, 20),
    ]
    assert (supply.stock_tonnes, supply.cost_per_tonne, supply.people_per_household) == (
        25.5,
        800,
        6,
    )
    assert limits.max_total_capacity == pytest.approx(2000)  # rations of 12.75 kg
    assert (delivery.people_per_day, str(delivery.start_date), delivery.truck_tonnes) == (
        800,
        "2027-01-31",
        10,
    )
    assert [entry.centre for entry in scenario.pinned[0].register] == ["007", "S1", "S1"]
    assert scenario.read_with == {
        "sheet": "February",
        "columns": {"population": ["Women", "Men"]},
        "where": {"Commune": ["West", "East"]},
        "household_size": 6,
    }
    earlier = scenario.earlier
    assert (earlier.scenario.area.name, earlier.scenario.limits.max_centres) == ("Last month", 1)
    assert (earlier.way, earlier.people_then, earlier.plan.open) == (
        "keep",
        {"007": 1000},
        ("007",),
    )
    assert [village.name for village in earlier.gone] == ["Ndiaye"]
    assert reopened(scenario) == scenario and reopened(scenario).read_with == scenario.read_with


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (["read_with", "wear"], {}),
        (["read_with", "household_size"], "six"),
        (["earlier", "way"], "other"),
        (["earlier", "plan", "open"], ["9"]),
        (["earlier", "scenario", "earlier"], None),
    ],
)
def test_a_damaged_round_or_choice_of_rows_is_refused(path, value):
    with pytest.raises(InputError, match="damaged scenario file"):
        scenario_from_json(changed(path, value, VERSION_3), "v3.json")


def test_version_3_opens_with_its_map_and_its_closures():
    scenario = scenario_from_json(WITH_CLOSURES, "v3.json")
    closures = closures_of(scenario)
    assert [(each.name, each.file, each.cuts_a_walk) for each in closures.closed] == [
        ("Pont Nord", "", True),
        ("", "flood.geojson", True),
    ]
    assert [way.kind for way in closures.reopened] == ["bridge=collapsed"]
    assert table(scenario)[0] == km([0, 4, np.inf])
    assert cut_off(scenario.area).is_enclosed.tolist() == [False, False, True]
    assert table(with_closures(scenario, Closures(), Control()))[0] == km([0, 10, 14])
    again = with_closures(scenario, Closures(closures.closed), Control())
    assert table(again)[0] == km([0, np.inf, np.inf])


def packed(numbers):
    planes = np.array(numbers, "<i4").view(np.uint8).reshape(-1, 4).T
    return base64.b64encode(zlib.compress(planes.tobytes())).decode()


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (["walk_metres"], "not base 64 é", "cannot be unpacked"),
        (["walk_metres"], packed([1] * 6)[:-4], "cannot be unpacked"),
        (["networks"], packed(np.zeros(2_000_001)), "cannot be unpacked"),
        (["site_points"], packed([1, 2, 3]), "cannot be unpacked"),
        (["walk_metres"], packed([1] * 5), "do not fit"),
        (["walk_metres"], packed([-1] * 6), "do not fit"),
        (["walk_metres"], packed([99_000] * 6), "do not fit"),
        (["walk_villages"], packed([1] * 6), "do not fit"),
        (["walk_counts"], packed([7, -1]), "do not fit"),
        (["roads", "sizes"], packed([2]), "do not fit"),
        (["trails", "centimetres"], packed([]), "do not fit"),
        (["site_points"], packed([1, 1, 1, 1]), "No walks were routed for 007 and S1"),
        (["reach_km"], -1, "must be a number"),
        (["options", "off_path"], 1, "“area.routes.options.off_path”"),
        (["source", "roads_file"], 1, "“area.routes.source.roads_file”"),
    ],
    ids=range(15),
)
def test_damaged_routes_get_a_clear_message(path, value, cause):
    with pytest.raises(InputError, match=r"^plan\.json is a damaged") as caught:
        scenario_from_json(changed(["area", "routes", *path], value, VERSION_2), "plan.json")
    assert cause in str(caught.value)


@pytest.mark.parametrize(("part", "count"), [("villages", 20_001), ("sites", 5_001)])
def test_the_limits_on_places_hold_for_a_scenario_file_too(part, count):
    village = {"name": "", "latitude": 1.0, "longitude": 1.0, "population": 1.0}
    site = {"name": "", "latitude": 1.0, "longitude": 1.0, "capacity": 1.0}
    area = {"name": "", "villages": [village | {"id": "0"}], "sites": [site | {"id": "0"}]}
    area[part] = [area[part][0] | {"id": str(n)} for n in range(count)]
    document = {"format": "reliefplan-scenario", "version": 1, "area": area}
    with pytest.raises(InputError, match=rf"^big\.json has .*{count:,} .* The limit is"):
        scenario_from_json(json.dumps(document).encode(), "big.json")
    area[part].pop()
    assert scenario_from_json(json.dumps(document).encode(), "big.json").area.name == ""


@pytest.mark.parametrize("key", ["koul", "mbayene"])
def test_a_bundled_area_is_still_itself(key):
    assert bundled_key(reopened(Scenario(bundled_area(key))).area) == key


def test_numbers_keep_every_bit():
    village = Village("1", "", 1 / 3, 0.1 + 0.2, -1e-7)
    scenario = Scenario(Area("", [village], [Site.in_village(village)], [[math.pi]]))
    assert reopened(scenario).area.digest == scenario.area.digest


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_it_survives_a_text_editor(encoding):
    resaved = json.dumps(json.loads(VERSION_1), sort_keys=True, indent=4).encode(encoding)
    assert is_scenario(Source("a.txt", resaved))
    assert scenario_from_json(resaved, "a.txt") == scenario_from_json(VERSION_1, "v1.json")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (changed(["version"], VERSION + 1), "newer Reliefplan"),
        (b'{"format": "reliefplan-scenario", "version": 9, "other": []}', "newer Reliefplan"),
        (changed(["version"], 0), "“version”"),
        (VERSION_1[:700], "cut short"),
        (changed(["format"], None), "“format”"),
        (changed(["assumptions", "reach"], 5), "“assumptions.reach”"),
        (changed(["assumptions", "need"], -1), "“Need per person” must be"),
        (changed(["budget"], "60000"), "“budget”"),
        (changed(["budget"], math.nan), "“Budget” must be"),
        (changed(["area", "villages", 0, "id"], 7), "“area.villages.0.id”"),
        (changed(["area", "distances_km"], [[1], [1, 2]]), "a row for each village"),
        (changed(["limits", "exclude"], ["99"]), "no candidate site 99"),
    ],
    ids=range(12),
)
def test_a_damaged_or_newer_file_gets_a_clear_message(content, cause):
    assert is_scenario(Source("plan.json", content))
    with pytest.raises(InputError, match=r"^plan\.json") as caught:
        scenario_from_json(content, "plan.json")
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"id,name\n1,reliefplan-scenario",
        b'{"type": "FeatureCollection", "features": []}',
        b"\x80\x04K\x01.",
    ],
)
def test_other_files_are_no_scenarios(content):
    assert not is_scenario(Source("a.json", content))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (["closures", 0, "shapes", "kinds"], packed([3])),
        (["closures", 0, "shapes", "kinds"], packed([9])),
        (["closures", 0, "shapes", "points"], packed([2_000_000_000, 0])),
        (["closures", 1, "shapes", "points"], packed(np.zeros(1_000_000))),
        (["closures", 1, "shapes", "kinds"], packed([3, 2])),
        (["map", "layers", "paths", "kinds"], packed([2, 2, 2, 2])),
        (["map", "layers", "railways"], {"points": "", "sizes": "", "kinds": ""}),
        (["map", "around"], packed([])),
        (["reopened", 0, "name"], "Another"),
        (["source", "closed_ways"], []),
    ],
    ids=lambda each: str(each)[:40],
)
def test_a_damaged_map_or_closure_is_refused(path, value):
    with pytest.raises(InputError, match="damaged scenario file"):
        scenario_from_json(changed(["area", "routes", *path], value, WITH_CLOSURES), "v3.json")
