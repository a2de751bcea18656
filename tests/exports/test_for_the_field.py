"""A registered plan in every export. The figures are worked out in `tests/six_clusters.py`."""

import json
import re
from dataclasses import replace
from datetime import date

import openpyxl
import pytest
from click.testing import CliRunner

import reliefplan
from reliefplan import Control
from reliefplan.aims.plans import shown_outcome
from reliefplan.cli import main
from reliefplan.exports import Report, briefing, gis
from reliefplan.presentation.tables.table import Column, Table
from tests.exports.reading_back import Page, csv_rows
from tests.exports.test_for_the_distribution import said, sheet
from tests.exports.test_gis import layers_of
from tests.six_clusters import LIST
from tests.ui.visiting import row, start, text, type_into, view

SIXTY_TONNES = {"ration_days": 30, "stock_tonnes": 60}
pytestmark = pytest.mark.filterwarnings("ignore:File /vsimem")


@pytest.fixture
def file(tmp_path):
    (tmp_path / "clusters.csv").write_text(LIST, encoding="utf-8")
    return tmp_path / "clusters.csv"


@pytest.fixture
def registered(file):
    return (
        reliefplan.load(file)
        .with_settings(aim="sized", registered=True, max_centres=6)
        .with_settings
    )


def report(scenario, **more):
    return Report(*shown_outcome(scenario, None, Control()), **more)


def test_the_command_gives_the_calendar_and_the_loads(file):
    def plan(options):
        words = ["plan", str(file), *f"--aim sized --max-centres 6 {options}".split()]
        return CliRunner().invoke(main, words, catch_exceptions=False).stdout

    found = json.loads(plan("--registered --ration-days 30 --stock-tonnes 60 --json"))
    assert [centre["days"] for centre in found["centres"]] == [1, 1, 2, 2, 3, 4]
    assert [centre["truckloads"] for centre in found["centres"]] == [1, 1, 2, 2, 3, 3]
    assert sum(centre["kg"] for centre in found["centres"]) == 59_895
    assert found["calendar"][0] == {"centre": "A1", "day": 1, "village": "A1", "people": 750}
    assert sum(call["people"] for call in found["calendar"]) == 24_000
    plain = json.loads(plan("--json"))
    assert "calendar" not in plain
    assert list(plain["centres"][0]) == ["id", "capacity", "arrivals", "stock"]
    printed = plan("--registered --ration-days 30 --stock-tonnes 60 --start-date 2027-01-11")
    assert re.search(r"Total +43,200 \(864\) .* 59,895 +12\n", printed)
    assert re.search(r"Fara +4 +Thu 14 Jan", printed)


def test_the_workbook_has_the_register_and_the_days(registered, exported):
    scenario = registered(**SIXTY_TONNES, start_date="2027-01-11")
    path = exported(scenario, ".xlsx")
    last = sheet(path, "Calendar")[-1]
    assert (last["Centre"], last["Day"], last["Date"]) == ("Fara", 4, "2027-01-14")
    entry = next(each for each in sheet(path, "Register") if each["Village"] == "Fara")
    assert (entry["Centre id"], entry["People"], entry["Day"]) == ("F1", 6000, "1–3")
    summary = {each["Measure"]: each["Value"] for each in sheet(path, "Summary")}
    assert summary["Stock to send (t)"] == pytest.approx(59.895)
    assert (summary["Truckloads"], summary["Days of distribution"]) == (12, 4)
    assert csv_rows(exported(scenario, ".csv", table="rations"))[-1][3] == "14400"


@pytest.mark.parametrize("write", [gis.geojson, gis.geopackage])
def test_gis_files_have_the_register_and_no_invented_cost(registered, write):
    scenario = registered(**SIXTY_TONNES, start_date="2027-01-11")
    records = [
        dict(zip(layer, values, strict=True))
        for layer in layers_of(write(report(scenario))).values()
        for values in zip(*layer.values(), strict=True)
    ]
    found = {each["kind"]: each for each in records if each["name"] == "Fara"}
    village, centre = found["village"], found["centre"]
    assert [village[key] for key in ("centre", "day", "last_day")] == ["F1", 1, 3]
    assert str(village["date"]) == "2027-01-11"
    assert (centre["days"], centre["truckloads"]) == (4, 3)
    assert str(centre["cost"]) in ("None", "nan")


def test_no_export_shows_money_that_nobody_gave(registered, exported):
    for scenario in registered(**SIXTY_TONNES), registered(**SIXTY_TONNES, aim="need"):
        book = openpyxl.load_workbook(exported(scenario, ".xlsx"))
        cells = str([list(each.values) for each in book])
        page = said(exported(scenario, ".html", centre_pages=True))
        assert not re.findall("cost|budget|money", cells + page, re.IGNORECASE)


def test_the_first_page_has_the_date_the_badge_the_changes_and_the_totals(registered, tmp_path):
    made = report(registered(**SIXTY_TONNES), changes=["<b>Dara grew."])
    (tmp_path / "page.html").write_bytes(briefing.briefing(made).partition(b"</section>")[0])
    texts = Page(tmp_path / "page.html").texts
    assert f"Made on {date.today().day} " in " ".join(texts)
    assert {"Proven: shortest walks", "<b>Dara grew."} <= set(texts)
    assert texts.count("Stock to send") == 1
    assert texts[texts.index("Total") :][:2] == ["Total", "24,000"]


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"kits_per_household": 1}, "Hand out 1 kit for a household."),
        ({"kits_per_household": 1, "max_total_capacity": 2400}, "1 kit for every 2 households"),
        ({"max_total_capacity": 18_000, "kg_per_unit": 2}, "3 units for every 4 people"),
        ({"max_total_capacity": 18_000, "kg_per_unit": 2}, "1.5 kg for a person and 7.5 kg for"),
        ({"max_total_capacity": 9460.5, "registered": False}, "not a register"),
    ],
)
def test_kits_and_units_are_handed_out_whole(registered, exported, settings, expected):
    page = said(exported(registered(**settings), ".html", centre_pages=True))
    pages = page[page.index("Centre at") :]
    assert expected in pages and not re.search(r"\d\.\d+ (units|kits)", pages)


def test_a_calendar_of_years_is_explained_and_not_drawn_up(registered, exported):
    scenario = registered(**SIXTY_TONNES, people_per_day=2)
    assert "over 1,000 days" in said(exported(scenario, ".html", centre_pages=True))
    with pytest.raises(reliefplan.InputError, match="over 1,000 days"):
        exported(scenario, ".csv", table="calendar")


def test_a_centre_that_nobody_comes_to_has_a_page(registered, exported):
    scenario = registered(**SIXTY_TONNES)
    empty = [
        replace(each, population=0) if each.id < "B" else each for each in scenario.area.villages
    ]
    scenario = replace(scenario, area=replace(scenario.area, villages=empty))
    assert "Nobody is expected" in said(
        exported(scenario, ".html", open=["A1", "B1"], centre_pages=True)
    )


def test_readers_are_spared_columns_that_say_nothing():
    columns = [Column("Id", hidden_if="repeated"), Column("Name"), Column("Note")]
    columns += [Column("Same", hidden_if="constant"), Column("Kept"), Column("Sign", "blank")]
    table = Table(columns, [("a", "a", None, "x", "x", None), ("b", "b", None, "x", "x", None)])
    assert table.for_reading().headings == ["Name", "Kept", "Sign"]


def test_the_app_s_tab_follows_its_controls(registered):
    app = view(start(registered(**SIXTY_TONNES)), "explore", "field")
    assert "takes 4 days. A centre serves up to 2,500 people a day, by default." in text(app.main)
    assert "Rounding leaves 105 kg in the store" in text(app.main)
    assert row(app, "Total (kg)")[-1] == "Truckloads" and row(app, "43,200")[-1] == "12"
    type_into(app, "People a centre serves in a day", 4000)
    type_into(app, "Load of a truck (t)", 25)
    assert "takes 2 days. A centre serves up to 4,000 people a day." in text(app.main)
    assert "It takes 6 truckloads of 25 t." in text(app.main)
