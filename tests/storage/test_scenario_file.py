import json
import math
from pathlib import Path

import pytest

from reliefplan.model import Area, InputError, PinnedPlan, Scenario, Site, Village
from reliefplan.readers import Source
from reliefplan.storage.bundled import bundled_area, bundled_key
from reliefplan.storage.scenario_file import (
    VERSION,
    is_scenario,
    scenario_from_json,
    scenario_to_json,
)

# Never regenerate this file: every later release must open it as it is.
VERSION_1 = (Path(__file__).parents[1] / "fixtures" / "scenario-v1.json").read_bytes()


def reopened(scenario):
    return scenario_from_json(scenario_to_json(scenario).encode(), "saved.json")


def changed(path, value):
    document = part = json.loads(VERSION_1)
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
        (changed(["assumptions", "need"], -1), "The need per person must be"),
        (changed(["budget"], "60000"), "“budget”"),
        (changed(["budget"], math.nan), "The budget must be"),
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
