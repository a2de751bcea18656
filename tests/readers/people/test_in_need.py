"""Planning for a share of the people, and saying so wherever the plan goes."""

import json

import pytest
from click.testing import CliRunner

import reliefplan
from reliefplan.cli import main
from reliefplan.model import Scenario
from reliefplan.storage.scenario_file import scenario_from_json, scenario_to_json
from tests.readers.files import CLEAN, people, with_column
from tests.readers.people.files import DISTRICTS, PLACES, TOTALS, cells, read, refusal, tiff


@pytest.mark.parametrize("share", [0.4, "40%", "0,4"])
def test_one_share_for_the_whole_area(share):
    area = read(CLEAN, share_in_need=share).area
    assert sum(village.population for village in area.villages) == 2398
    assert sum(area.all_people) == 5996


@pytest.mark.parametrize(
    "shares",
    [[0.5, 0.2, 1, 0, 0.1, 0.2], [50, 20, 100, 0, 10, 20], ["50 %", "0,2", "100%", 0, "10%", 0.2]],
)
def test_a_share_for_each_place(shares):
    reading = read(with_column("need", shares), share_in_need="need")
    assert people(reading) == [620, 77, 2050, 0, 71, 303]


def test_a_share_that_is_none_is_refused():
    assert "such as 0.4 or 40%" in refusal(CLEAN, share_in_need=40)
    assert "no share" in refusal(CLEAN, share_in_need="population")
    assert "No file has a column" in refusal(CLEAN, share_in_need="need")
    text = refusal(with_column("need", [0.5, "", 1.5, 0.2, 0.1, 0.2]), share_in_need="need")
    assert "row 3" in text
    assert "row 4" in text


def test_the_shares_may_be_in_the_table_or_in_the_boundary():
    table = "code,pop,need\nSN0101,100,10\nSN0102,200,20\nSN0201,300,30\nSN0202,400,40\n"
    assert people(read(PLACES, table, share_in_need="need")) == [10, 40, 90, 160]
    assert people(read(tiff(cells()), None, DISTRICTS, share_in_need="need")) == [
        40,
        30,
        100,
        50,
        25,
    ]


def test_a_share_replaces_the_one_of_a_saved_scenario(tmp_path):
    path = tmp_path / "half.json"
    path.write_text(scenario_to_json(Scenario(read(CLEAN, share_in_need=0.5).area)), "utf-8")
    assert reliefplan.load(path, share_in_need=0.25).problem.people.sum() == 1499


@pytest.mark.parametrize("suffix", ["html", "csv", "geojson", "kml"])
def test_estimates_and_both_counts_survive_saving_and_reach_the_exports(suffix, tmp_path):
    area = read(tiff(cells()), None, DISTRICTS, TOTALS, share_in_need=0.5).area
    saved = scenario_from_json(scenario_to_json(Scenario(area)).encode(), "saved.json")
    assert (saved.area.estimate, saved.area.in_need) == (area.estimate, area.in_need)
    path = tmp_path / f"plan.{suffix}"
    reliefplan.export(saved.with_settings(aim="sized"), path)
    assert "are estimates" in path.read_text("utf-8")
    assert "3,175 of 6,350 people" in path.read_text("utf-8")


def test_the_commands_take_the_files(tmp_path):
    arguments = ["check", "--json", "--share-in-need", "need", "--where", "district=West"]
    for flag, content in (
        ("people", tiff(cells())),
        ("boundary", DISTRICTS.encode()),
        ("totals", TOTALS.encode()),
    ):
        (tmp_path / flag).write_bytes(content)
        arguments += [f"--{flag}", str(tmp_path / flag)]
    answer = json.loads(CliRunner().invoke(main, arguments).stdout)
    assert (answer["all_people"], answer["people_in_need"]) == (6000, 3000)
    assert answer["estimate"]["districts"] == [{"name": "West", "estimated": 350, "official": 6000}]
