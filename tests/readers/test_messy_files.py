"""Village lists as planners save them, through the command line."""

import json

import pytest
from click.testing import CliRunner

from reliefplan.cli import main
from tests.readers.files import FIXTURES, HEADINGS, ROWS

EXPECTED = [dict(zip(HEADINGS, row, strict=True)) for row in ROWS]


def check(name, *flags):
    return CliRunner().invoke(main, ["check", str(FIXTURES / "messy" / name), *flags])


def checked(name, *flags):
    result = check(name, "--json", *flags)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


@pytest.mark.parametrize(
    "name",
    ["clean.csv", "hxl.csv", "kobo.csv", "degrees-minutes-seconds.txt", "longitude-first.csv"],
)
def test_gives_the_reference_without_a_warning(name):
    answer = checked(name)
    assert (answer["villages"], answer["warnings"]) == (EXPECTED, [])


def test_french_excel_notes_its_total_row():
    answer = checked("french-excel.csv")
    assert answer["villages"] == EXPECTED
    assert "french-excel.csv, row 10 is a total, and was skipped." in answer["warnings"]


def test_missing_positions_are_skipped_only_on_request():
    result = check("missing-position.csv", "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    for part in "row 4 (013", "row 5 (020", "2,146 people", "--skip-bad-rows":
        assert part in result.stderr
    answer = checked("missing-position.csv", "--skip-bad-rows")
    assert [village["id"] for village in answer["villages"]] == ["007", "012", "021", "105"]
    assert "2,146 people" in answer["warnings"][0]


@pytest.mark.parametrize("zone", ["28N", "UTM zone 28 n", "32628", "EPSG:32628"])
def test_projected_metres_need_their_zone(zone):
    result = check("projected.csv")
    assert result.exit_code == 2
    assert "projected metres" in result.stderr and "UTM zone or EPSG" in result.stderr
    for found, row in zip(checked("projected.csv", "--crs", zone)["villages"], ROWS, strict=True):
        assert [found["latitude"], found["longitude"]] == pytest.approx(row[3:], abs=0.002)


def test_a_repeated_id_cannot_be_skipped():
    result = check("duplicate-id.csv", "--skip-bad-rows")
    assert result.exit_code == 2
    assert "“020” is on rows 5 and 6" in result.stderr


def test_names_stay_as_typed():
    written = (FIXTURES / "messy" / "names-stay-text.csv").read_text(encoding="utf-8")
    names = [line.split(",")[1] for line in written.splitlines()[1:]]
    assert [village["name"] for village in checked("names-stay-text.csv")["villages"]] == names


def test_the_readable_account_says_what_was_understood():
    result = check("french-excel.csv")
    for part in "Windows", "row 3", "“Habitants”", "6 villages with 5,996 people", "from Dakar":
        assert part in result.stdout
    assert "is a total" in result.stderr and "is a total" not in result.stdout


def test_flags_reach_the_reader():
    flags = "--column", "households=Number of Households", "--household-size", "8"
    answer = checked("longitude-first.csv", *flags, "--site-capacity", "0", "--decimal", "comma")
    assert answer["villages"][0]["population"] == 155 * 8
    assert {site["capacity"] for site in answer["sites"]} == {0}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.csv"], "There is no file"),
        ([""], "cannot be opened"),
        (["clean.csv", "--column", "population"], "ROLE=HEADING"),
        (["clean.csv", "--column", "size=id"], "The choices are"),
        (["clean.csv", "--encoding", "klingon"], "no encoding"),
        (["clean.csv", "--walk-kmh", "nan"], "walking speed"),
    ],
)
def test_bad_arguments_get_one_message(arguments, cause):
    result = check(*arguments)
    assert result.exit_code == 2
    assert cause in result.stderr


def test_a_scenario_file_can_be_checked():
    assert checked("../scenario-v1.json")["villages"][0] == EXPECTED[0]
