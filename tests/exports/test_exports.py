import json
import re
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pytest

import reliefplan
from reliefplan import Area, InputError, Scenario, Site, Village
from tests.examples import AWKWARD_NAMES, awkward_names, bundled
from tests.exports.reading_back import Page, csv_rows

KML = "{http://www.opengis.net/kml/2.2}"
IDS = ["007", "012", "013", "020", "021", "105"]


def named(*names):
    villages = [Village(f"v{k}", name, 100, 14 + k, -16) for k, name in enumerate(names)]
    area = Area("Names", villages, [Site.in_village(village) for village in villages])
    return Scenario(area, budget=1e6)


def test_the_workbook_adds_up(exported):
    book = openpyxl.load_workbook(exported(bundled("koul", budget=5e5, kg_per_unit=15), ".xlsx"))
    sheets = "Summary, Centres, Villages, Flows, Front, Assumptions, Loading list"
    assert book.sheetnames == sheets.split(", ")

    def column(sheet, heading):
        return next(
            cells[1:] for cells in book[sheet].iter_cols(values_only=True) if cells[0] == heading
        )

    sent = int(25_802 - 1119.487)  # in whole units
    assert sum(column("Centres", "Stock to send (units)")) == pytest.approx(sent, abs=0.01)
    assert sum(column("Centres", "Stock to send (t)")) == pytest.approx(sent * 0.015, abs=0.01)
    assert sum(column("Centres", "Cost")) == 493_860
    assert sum(column("Flows", "People")) == pytest.approx(25_802)
    assert len(column("Front", "Cost")) == 5135
    assert "No plan with these centre sizes meets more need." in column("Summary", "Value")
    assert any("ClimatSen" in str(value) for value in column("Summary", "Value"))


def test_the_workbook_keeps_ids_and_names_as_text(exported):
    book = openpyxl.load_workbook(exported(awkward_names(currency="=A1"), ".xlsx"))
    assert [row[:2] for row in book["Villages"].values][1:] == list(
        zip(IDS, AWKWARD_NAMES, strict=True)
    )
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_names_that_a_spreadsheet_writer_would_interpret_survive(exported):
    names = ["<r>Bad & broken</r>", "{=SUM(A1)}", "https://example.org", "12", "a\x07b"]
    book = openpyxl.load_workbook(exported(named(*names), ".xlsx"))
    assert [row[1] for row in book["Villages"].values][1:5] == names[:4]
    assert len(ElementTree.parse(exported(named(*names), ".kml")).findall(f".//{KML}Point")) == 10


def test_csv_is_marked_as_utf8_and_only_formulas_get_an_apostrophe(exported):
    path = exported(awkward_names(), ".csv")
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    assert [row[1] for row in csv_rows(path)[1:]] == ["'=1+1", *AWKWARD_NAMES[1:]]
    rows = csv_rows(exported(named("+1", "-1", "@A", "\t=1", "a=1"), ".csv"))
    assert [row[1] for row in rows[1:]] == ["'+1", "'-1", "'@A", "'\t=1", "a=1"]


def test_french_csv_suits_a_french_excel(exported):
    path = exported(bundled("mbayene", budget=52_000), ".csv", table="centres", language="fr")
    headings, first, *_rest = csv_rows(path, ";")
    assert dict(zip(headings, first, strict=True))["Part de ration"] == "0,991765"


def test_geojson_is_longitude_first_and_accounts_for_everyone(exported):
    features = json.loads(exported(awkward_names(), ".geojson", open=["013"]).read_bytes())[
        "features"
    ]
    by_kind = {
        kind: [each for each in features if each["properties"]["kind"] == kind]
        for kind in ("centre", "village", "flow")
    }
    assert [each["properties"]["name"] for each in by_kind["village"]] == AWKWARD_NAMES
    (centre,) = by_kind["centre"]
    assert centre["geometry"] == {"type": "Point", "coordinates": [-16.8625, 14.7875]}
    at_home = sum(each["properties"]["at_home"] for each in by_kind["village"])
    assert centre["properties"]["arrivals"] + at_home == pytest.approx(5996)
    assert {tuple(each["geometry"]["coordinates"][1]) for each in by_kind["flow"]} == {
        (-16.8625, 14.7875)
    }


def test_kml_keeps_names_as_text(exported):
    _centres, villages, _flows = ElementTree.parse(exported(awkward_names(), ".kml")).iter(
        f"{KML}Folder"
    )
    marks = villages.findall(f"{KML}Placemark")
    assert [mark.findtext(f"{KML}name") for mark in marks] == AWKWARD_NAMES
    assert marks[0].findtext(f".//{KML}coordinates") == "-16.9125000,14.8125000"


def test_the_briefing_is_self_contained_and_keeps_names_as_text(exported):
    scenario = awkward_names(unit="<script>", currency="{{7*7}}")
    page = Page(exported(replace(scenario, area=replace(scenario.area, name="<i>x")), ".html"))
    assert set(AWKWARD_NAMES) <= set(page.texts)
    assert not {"script", "link", "img", "i"} & {tag for tag, _attributes in page.tags}
    assert not any({"src", "href"} & attributes.keys() for _tag, attributes in page.tags)


@pytest.mark.parametrize(
    ("settings", "open", "expected"),
    [
        ({}, None, "No plan with these centre sizes meets more need"),
        ({"solver": "frank-wolfe"}, None, "not proven best"),
        ({}, ["4", "8", "9", "11"], "picked by hand. The same money could meet 390 units more"),
    ],
)
def test_the_briefing_says_how_sure_the_plan_is(exported, settings, open, expected):
    page = Page(exported(bundled("mbayene", budget=52_000, **settings), ".html", open=open))
    assert re.search(f"{expected}.*Schematic.*Tricoire", " ".join(page.texts), re.DOTALL)


def test_the_scenario_export_opens_again(exported):
    scenario = bundled("mbayene", budget=52_000, max_centres=2, unit="kits")
    assert reliefplan.load(exported(scenario, ".json")) == scenario


@pytest.mark.parametrize(
    ("extension", "message"),
    [(".kml", "need coordinates"), (".geojson", "need coordinates"), (".pdf", "no known format")],
)
def test_an_impossible_export_says_why_and_writes_nothing(exported, tmp_path, extension, message):
    with pytest.raises(InputError, match=message):
        exported(bundled("mbayene", budget=52_000), extension)
    assert not list(tmp_path.iterdir())
