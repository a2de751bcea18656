"""Closures on the command line and in the library, on the made-up river with its one bridge."""

import csv
import json
from dataclasses import replace

import pytest

import reliefplan
from reliefplan.analysis.evaluation import outcome_of
from reliefplan.presentation.text.closure_text import change_sentences
from tests.examples import EXAMPLES

LIST, MAP = EXAMPLES / "made-up-villages.csv", EXAMPLES / "made-up-paths.osm"
BRIDGE, NEXT = EXAMPLES / "made-up-closures.csv", EXAMPLES / "made-up-next-round.csv"
ONE_CENTRE = "--aim", "sized", "--registered", "--max-centres", 1, "--max-walk-km", 25
EAST = ["E1", "E2", "E3", "E4"]


@pytest.fixture
def saved(run, tmp_path):
    run("export", LIST, "--roads", MAP, *ONE_CENTRE, "--out", path := tmp_path / "open.json")
    return path


@pytest.fixture
def closed(run, saved):
    run("export", saved, "--closures", BRIDGE, "--out", path := saved.with_name("closed.json"))
    return path


def test_a_closure_needs_no_roads_file_once_the_scenario_is_routed(as_json, saved, closed):
    before, after = as_json("plan", saved), as_json("plan", closed)
    assert after == as_json("plan", LIST, "--roads", MAP, "--closures", BRIDGE, *ONE_CENTRE)
    assert (before["cut_off"], before["people_with_nothing"]) == ([], 0)
    assert (after["cut_off"], after["people_with_nothing"]) == (EAST, 950 + 640 + 380 + 290)
    assert after["closures"] == [{"name": "The bridge", "file": BRIDGE.name, "cuts_a_walk": True}]


def test_the_plan_says_who_is_cut_off_and_what_changed(run, closed):
    result = run("plan", closed)
    assert "Cut off by the closures: 2,260 people in East Landing, East Fields" in result.stderr
    assert "blocked for 2,260 people" in result.stdout
    assert "People who get nothing go from 0 to 2,260." in result.stdout
    assert "The mean walk of those who have a route goes from" in result.stdout
    assert "as they are cut off: East" in run("plan", closed, "--max-centres", 2).stderr


@pytest.mark.parametrize("name", ["The bridge", BRIDGE.name, "all"])
def test_reopening_brings_back_the_plan(as_json, saved, closed, name):
    assert as_json("plan", closed, "--reopen", name) == as_json("plan", saved)


def test_a_file_replaces_its_own_earlier_closures_and_no_others(as_json, closed, tmp_path):
    for name, expected in (BRIDGE.name, ["Other"]), ("more.csv", ["The bridge", "Other"]):
        (tmp_path / name).write_text("name,lat,lon\nOther,0.03,-20.1\n", encoding="utf-8")
        found = as_json("plan", closed, "--closures", tmp_path / name)["closures"]
        assert [each["name"] for each in found] == expected


def test_new_sites_keep_the_closures(as_json, closed, tmp_path):
    (sites := tmp_path / "sites.csv").write_text("name,lat,lon\nSchool,0.01,-20.02\n", "utf-8")
    for roads in (), ("--roads", MAP):
        assert as_json("plan", closed, "--sites", sites, *roads)["cut_off"] == EAST
    assert reliefplan.load(closed, sites=sites).area.routes.closures.closed


def test_mistakes_get_one_message(run, closed):
    assert "Give the roads too" in run("plan", LIST, "--closures", BRIDGE, *ONE_CENTRE).stderr
    assert "You can reopen: all" in run("plan", closed, "--reopen", "The ford").stderr
    assert "missing.kml" in run("plan", closed, "--closures", "missing.kml").stderr
    with pytest.raises(reliefplan.InputError, match="Give the roads"):
        reliefplan.route(reliefplan.load(closed), closures=BRIDGE, off_path_km=2)


@pytest.mark.parametrize("roads", [(), ("--roads", MAP)], ids=["kept map", "roads again"])
def test_the_next_round_keeps_the_closures_and_routes_its_new_places(run, as_json, closed, roads):
    out = closed.with_name("next.json")
    result = run("update", closed, NEXT, *roads, "--doubtful", "same", "--out", out)
    assert "straight lines" not in result.stderr
    with NEXT.open(encoding="utf-8") as rows:
        east = [row["id"] for row in csv.DictReader(rows) if float(row["longitude"]) > -20]
    assert set(east) - set(EAST) and as_json("plan", out)["cut_off"] == east


@pytest.mark.parametrize("extension", [".html", ".csv", ".geojson", ".kml"])
def test_every_export_names_the_closures(run, closed, extension):
    run("export", closed, "--out", out := closed.with_suffix(extension))
    assert "Closed: The bridge" in out.read_text(encoding="utf-8")


def test_the_briefing_draws_a_closure_and_keeps_its_name_as_text(run, saved, tmp_path):
    ring = [[-20.01, 0.07], [-19.99, 0.07], [-19.99, 0.09], [-20.01, 0.07]]
    flood = {"type": "Polygon", "coordinates": [ring]}
    feature = {"type": "Feature", "properties": {"name": "<b>{{7*7}}"}, "geometry": flood}
    (file := tmp_path / "flood.geojson").write_text(json.dumps(feature), encoding="utf-8")
    run("export", saved, "--closures", file, "--out", out := tmp_path / "briefing.html")
    page = out.read_text(encoding="utf-8")
    assert 'fill-rule="evenodd"' in page and "Closed area" in page
    assert "&lt;b&gt;{{7*7}}" in page and "<b>{{" not in page


def test_changes_in_an_unproven_plan_are_not_all_put_down_to_the_closure(saved, closed):
    scenario = reliefplan.load(closed)
    plan, before = (
        reliefplan.plan_for_budget(scenario),
        reliefplan.evaluate(reliefplan.load(saved), ["E2"]),
    )
    for status, is_said in ("proven", False), ("approximate", True):
        said = change_sentences(before, outcome_of(scenario, replace(plan, status=status)))
        assert ("come from the search" in said[-1]) == is_said


def test_a_table_lists_all_who_are_cut_off(run, closed):
    run("export", closed, "--table", "cut-off", "--out", out := closed.with_suffix(".csv"))
    rows = list(csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines()))
    assert [(row["Id"], row["People"]) for row in rows] == list(
        zip(EAST, ["950", "640", "380", "290"], strict=True)
    )


def test_the_library_closes_and_reopens(saved):
    scenario = reliefplan.load(saved)
    with pytest.warns(UserWarning, match="Cut off by the closures"):
        after = reliefplan.route(scenario, closures=BRIDGE)
    assert reliefplan.plan_for_budget(after).uncovered > 0
    assert reliefplan.route(after, reopen=["The bridge"]) == scenario
