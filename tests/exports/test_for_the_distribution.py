"""Exports of each aim, and of what a planner's own list brings with it."""

import json
from dataclasses import replace

import openpyxl
import pytest

import reliefplan
from reliefplan import InputError
from reliefplan.model.area import DistrictColumn, LeftOutRow
from tests.examples import AWKWARD_NAMES, awkward_names, bundled
from tests.exports.reading_back import Page, csv_rows

SIZED = {"aim": "sized", "budget": 500_000, "max_centres": 9}


def sheet(path, name):
    headings, *rows = openpyxl.load_workbook(path)[name].values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def said(path):
    return " ".join(Page(path).texts)


def with_own_list(scenario):
    names = [f"=District {k % 2}" for k in range(len(scenario.area.villages))]
    area = replace(
        scenario.area,
        left_out=[LeftOutRow("list.csv", 4, "<b>Lost</b>", 2146, "No position.")],
        districts=[
            DistrictColumn("Région", ("One",) * len(names)),
            DistrictColumn("Commune", tuple(names)),
        ],
    )
    return replace(scenario, area=area)


def test_the_workbook_gives_each_centre_s_kilograms_by_commodity(exported):
    path = exported(
        bundled("koul", **SIZED, ration_days=30, need=2).with_settings(budget=1e6), ".xlsx"
    )
    rations, centres = sheet(path, "Loading list"), sheet(path, "Centres")
    # Of all the commodities, only the 18,750 kg of oil are not whole packs: 6 kg stay behind.
    sent = 25_000 * 30 * 0.555 - 6
    assert sum(row["Full rations"] for row in rations) == pytest.approx(sent / (30 * 0.555))
    assert sum(row["Cereal (kg)"] for row in rations) == pytest.approx(25_000 * 30 * 0.4)
    assert sum(row["Cereal (packs of 50 kg)"] for row in rations) == 6000
    assert sum(row["Salt (kg)"] for row in rations) == pytest.approx(25_000 * 30 * 0.005)
    assert [row["Total (kg)"] for row in rations] == pytest.approx(
        [1000 * row["Stock to send (t)"] for row in centres]
    )
    assert sum(row["Total (kg)"] for row in rations) == pytest.approx(sent)
    assert sheet(path, "Walks by centres")[8]["Mean walk (km)"] == pytest.approx(1.902742, abs=1e-4)


def test_a_table_that_the_scenario_lacks_says_what_it_needs(exported):
    cures = {"rations": "--ration-days", "districts": "no column of", "calendar": "--registered"}
    for table, cure in cures.items():
        with pytest.raises(InputError, match=cure):
            exported(bundled("koul", **SIZED), ".csv", table=table)


def test_gis_files_carry_the_chosen_stocks(exported):
    features = json.loads(
        exported(bundled("koul", **SIZED, ration_days=10), ".geojson").read_bytes()
    )["features"]
    centres = [each["properties"] for each in features if each["properties"]["kind"] == "centre"]
    assert [sum(centre[key] for centre in centres) for key in ("capacity", "cost", "stock_kg")] == (
        pytest.approx([25_000, 500_000, 25_000 * 5.55])
    )


def test_the_briefing_says_what_the_balanced_plan_would_spare(exported):
    offer = "11 centres spare 2,725 people a walk of over 10 km"
    assert offer in said(exported(bundled("koul", budget=500_000), ".html"))
    balanced = said(exported(bundled("koul", budget=500_000, aim="balanced"), ".html"))
    assert "11 centres meet 95.2%" in balanced and offer not in balanced


@pytest.mark.parametrize("aim", ["need", "balanced", "sized"])
def test_the_briefing_can_add_a_page_for_each_centre(exported, aim):
    scenario = awkward_names(aim=aim, ration_days=30)
    plan = reliefplan.plan_for_budget(scenario)
    assert "Who to expect" not in said(exported(scenario, ".html"))
    page = Page(exported(scenario, ".html", centre_pages=True))
    headings = [at for at, each in enumerate(page.texts) if each.startswith("Who to expect")]
    assert len(headings) == page.texts.count("For one person") == len(plan.open)
    after = page.texts[headings[0] :]
    assert all(name in after for name in AWKWARD_NAMES)
    assert "script" not in {tag for tag, _attributes in page.tags}


@pytest.mark.parametrize("extension", [".html", ".geojson", ".kml"])
def test_rows_that_were_left_out_show_in_documents(exported, extension):
    content = exported(with_own_list(bundled("koul", **SIZED)), extension).read_text(
        encoding="utf-8"
    )
    assert "does not count its 2,146 people" in content
    assert extension == ".geojson" or "<b>Lost" not in content


@pytest.mark.parametrize(
    "table", ["summary", "centres", "villages", "flows", "front", "assumptions"]
)
def test_rows_that_were_left_out_show_in_every_table(exported, table):
    rows = csv_rows(exported(with_own_list(bundled("koul", **SIZED)), ".csv", table=table))
    assert "does not count its 2,146 people" in str(rows)
    assert len({len(row) for row in rows}) == 1


def test_districts_go_with_the_villages_and_add_up(exported):
    path = exported(with_own_list(bundled("koul", budget=500_000)), ".xlsx")
    villages, districts = sheet(path, "Villages"), sheet(path, "Districts")
    assert [row["Commune"] for row in districts] == ["=District 0", "=District 1"]
    for district in districts:
        inside = [row for row in villages if row["Commune"] == district["Commune"]]
        met = sum(row["People"] * row["Need met"] for row in inside)
        assert district["People"] == sum(row["People"] for row in inside)
        assert district["Need met"] == pytest.approx(met / district["People"])
    assert sum(row["Walk over 10 km"] for row in districts) == pytest.approx(2725, abs=0.5)
    assert sheet(path, "Left out")[0]["People"] == 2146
