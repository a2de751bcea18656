import json

import pytest

import reliefplan
from tests.examples import EXAMPLES

LIST, MAP = EXAMPLES / "made-up-villages.csv", EXAMPLES / "made-up-paths.osm"
ROUTED = LIST, "--roads", MAP, "--budget", 100_000


def test_a_saved_scenario_gives_the_plan_of_its_roads(run, tmp_path):
    assert run("export", *ROUTED, "--out", tmp_path / "s.json").exit_code == 0
    plans = [
        json.loads(run("plan", *area, "--json").stdout)["open"]
        for area in (ROUTED, [tmp_path / "s.json"], [LIST, "--budget", 100_000])
    ]
    assert plans[0] == plans[1] == ["W2", "E2"] != plans[2]


@pytest.mark.parametrize("command", ["front", "check"])
def test_other_commands_route_too(run, command):
    result = run(command, LIST, "--roads", MAP)
    assert result.exit_code == 0 and "Typical walk over straight line" in result.stderr


@pytest.mark.parametrize("extension", [".html", ".csv", ".geojson", ".kml", ".gpkg"])
def test_every_export_credits_the_map(run, tmp_path, extension):
    run("export", *ROUTED, "--out", out := tmp_path / f"plan{extension}")
    assert "paths of made-up-paths.osm. Map data © OpenStreetMap".encode() in out.read_bytes()


def test_exported_flows_follow_the_paths(run, tmp_path):
    run("export", *ROUTED, "--out", out := tmp_path / "plan.geojson")
    features = json.loads(out.read_bytes())["features"]
    lines = [f["geometry"]["coordinates"] for f in features if f["properties"]["kind"] == "flow"]
    villages = {(v.longitude, v.latitude) for v in reliefplan.load(LIST).area.villages}
    assert max(map(len, lines)) > 3
    assert {tuple(line[end]) for line in lines for end in (0, -1)} <= villages


def test_the_roads_are_never_written_over(run, tmp_path):
    line = {"type": "LineString", "coordinates": [[-20.05, 0], [-19.95, 0]]}
    (roads := tmp_path / "roads.geojson").write_text(json.dumps(line), encoding="utf-8")
    result = run("export", LIST, "--roads", roads, "--budget", 100_000, "--out", roads)
    assert "one of the input files" in result.stderr
    assert json.loads(roads.read_bytes()) == line


def test_new_sites_are_routed_on_the_kept_map_unless_they_lie_beyond_it(run, tmp_path):
    run("export", *ROUTED, "--out", saved := tmp_path / "s.json")
    (sites := tmp_path / "sites.csv").write_text(
        "name,capacity,lat,lon\nA,900,0.01,-20.02\n", "utf-8"
    )
    assert "Walks follow the paths" in run("plan", saved, "--sites", sites).stdout
    sites.write_text(sites.read_text("utf-8") + "B,900,0.3,-20.02\n", "utf-8")
    assert "were not routed" in run("plan", saved, "--sites", sites).stderr
    again = run("plan", saved, "--sites", sites, "--roads", MAP)
    assert again.exit_code == 0 and "Walks follow the paths" in again.stdout
    assert "were not routed" not in again.stderr


def test_a_routed_commune_keeps_the_caveats_of_its_data(run, tmp_path):
    line = {"type": "LineString", "coordinates": [[-16.7, 15.0], [-16.5, 15.1]]}
    (roads := tmp_path / "roads.geojson").write_text(json.dumps(line), encoding="utf-8")
    assert "81% of the commune" in run("plan", "koul", "--roads", roads, "--open", "KO08").stdout


def test_an_experiment_past_the_routed_range_says_so():
    routed = reliefplan.route(reliefplan.load(LIST), MAP)
    with pytest.warns(UserWarning, match="With 0.1, people would walk past the 49 km"):
        reliefplan.sensitivity(routed, "travel_weight")
