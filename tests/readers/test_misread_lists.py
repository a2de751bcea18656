"""Lists whose wrong figures would look right, through the command line."""

import json
import shlex

import pytest

from tests.readers.files import FIXTURES
from tests.readers.test_agency_lists import check, checked, people

LISTS = FIXTURES / "misread-lists"
EXPECTED = json.loads((LISTS / "expected.json").read_text(encoding="utf-8"))
REFUSED = {"short_dbf.zip": ".dbf (5)", "range_sites.csv": "--site-column capacity="}
WARNINGS = {
    "numbered_status.csv": ["row 3 (Falkoye, 760 people)"],
    "status_words.csv": ["Falkoye", "Selunde"],
    "parent_rows.csv": ["row 2 (Upper Kel, 2,680 people)", "row 6 (Lower Kel, 2,450 people)"],
    "merge_all.csv": ["already count everyone"],
    "informants.csv": ["“Dorumbe” (rows 2, 8, 9)"],
    "people_households.csv": ["Mabriko, 49,000 people, in 163", "Falkoye, 0 people, in 126"],
    "shared_position.csv": ["12 villages, with 10,362 people, stand on only 2 positions"],
    "stacked.csv": ["row 6 holds new headings"],
    "of_which.csv": ["row 9 is counted in other rows too"],
}


@pytest.fixture(autouse=True)
def among_the_lists(monkeypatch):
    monkeypatch.chdir(LISTS)


@pytest.mark.parametrize("name", [name for name in EXPECTED if name not in REFUSED])
def test_gives_the_expected_villages(name):
    expected = EXPECTED[name]
    answer = checked(name, *expected["options"])
    assert len(answer["villages"]) == expected["villages"]
    assert people(answer) == expected["population"]
    first = {key: answer["villages"][0][key] for key in expected["first"]}
    assert first == pytest.approx(expected["first"], abs=1e-4)
    warnings = " ".join(answer["warnings"])
    assert bool(warnings) == (name in WARNINGS)
    assert all(part in warnings for part in WARNINGS.get(name, ())), warnings
    assert expected.get("no_warning", "Traceback") not in warnings


@pytest.mark.parametrize("name", REFUSED)
def test_is_refused_for_its_cause(name):
    expected = EXPECTED[name]
    result = check(expected.get("file", name), *expected["options"])
    assert result.exit_code == 2
    assert REFUSED[name] in result.stderr


def test_a_numbered_district_is_a_district():
    [column] = checked("numbered_district.csv")["districts"]
    assert column["values"] == ["Upper Kel"] * 3 + ["Lower Kel"] * 3


def test_both_hints_for_a_list_by_sex_give_the_right_total():
    hints = check("merge_all.csv").stderr.rpartition("Options: ")[2].split(" or ")
    assert [people(checked("merge_all.csv", *shlex.split(each))) for each in hints] == [2680] * 2


def test_sites_with_ranges_are_read_once_the_hint_is_followed():
    answer = checked("plain.csv", "--sites", "range_sites.csv", "--site-column", "capacity=")
    assert [site["capacity"] for site in answer["sites"]] == [None] * 6
