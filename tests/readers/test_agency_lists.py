"""Small lists with the faults of agencies' real ones, through the command line."""

import json
import shlex

import pytest
from click.testing import CliRunner

from reliefplan.cli import main
from tests.readers.files import FIXTURES

LISTS = FIXTURES / "lists"
EXPECTED = json.loads((LISTS / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def among_the_lists(monkeypatch):
    monkeypatch.chdir(LISTS)


def check(*arguments):
    return CliRunner().invoke(main, ["check", *arguments])


def checked(*arguments):
    result = check(*arguments, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def people(answer):
    return sum(village["population"] for village in answer["villages"])


def hint(message):
    return shlex.split(message.rpartition("Option: ")[2])


@pytest.mark.parametrize("name", [name for name in EXPECTED if "villages" in EXPECTED[name]])
def test_gives_the_expected_villages(name):
    expected = EXPECTED[name]
    options = expected["options"]
    if name == "subgroup.csv":
        assert "“Total” adds up to 2,350" in check(name).stderr
        options = ["--column", "population=Total"]
    answer = checked(name, *options)
    assert (len(answer["villages"]), people(answer)) == (
        expected["villages"],
        expected["population"],
    )
    first = {key: answer["villages"][0][key] for key in expected["first"]}
    assert first == pytest.approx(expected["first"], abs=1e-4)
    assert expected.get("no_warning", "Traceback") not in " ".join(answer["warnings"])


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("class_code.csv", ["no known column of people"]),
        ("places.gpx", ["no known column of people", "check --sites"]),
        ("lone.shp", ["shapefile", "lone.dbf"]),
        ("rounds.csv", ["once for each round", "8 (3 rows, 2,350 people)"]),
        ("no_headings.csv", ["No row of headings", "“(B)” begins with “Tondira”"]),
        ("two_counts.csv", ["“IDP individuals” adds up to 2,050", "“1100”, “750”"]),
    ],
)
def test_is_refused_for_its_cause(name, parts):
    result = check(name)
    assert result.exit_code == 2
    assert all(part in result.stderr for part in parts), result.stderr


def test_the_hint_for_rounds_works():
    assert people(checked("rounds.csv", *hint(check("rounds.csv").stderr))) == 2350


def test_a_rejected_row_travels_with_the_area_and_can_be_kept():
    answer = checked("rejected.csv")
    [warning] = answer["warnings"]
    assert "row 5 (Birna Téssa, 8,500 people)" in warning
    assert [(row["row"], row["people"]) for row in answer["left_out"]] == [(5, 8500)]
    assert people(checked("rejected.csv", *hint(warning))) == 10_850


def test_a_village_whose_only_row_is_rejected_before_any_approval_is_kept_aloud():
    [warning] = checked("odk_group.csv")["warnings"]
    assert "row 5 (Sam, 300 people)" in warning
    assert people(checked("odk_group.csv", *hint(warning))) == 2400


def test_a_list_of_sites_is_shown_on_its_own():
    result = check("--sites", "places.gpx")
    assert result.exit_code == 0
    for part in "3 candidate sites", "3 sites have no capacity", "--site-capacity", "Gorosani":
        assert part in result.stdout
    sites = checked("--sites", "villages.csv", "--site-capacity", "9", "--where", "id=V2")["sites"]
    assert [(site["name"], site["capacity"]) for site in sites] == [("Birna Téssa", 9)]
