"""What someone who has only the briefing or the workbook must be able to tell from it."""

from dataclasses import replace

import openpyxl
import pytest

import reliefplan
from reliefplan.model.area import Estimate
from reliefplan.optimise.sizing import Change, WithoutCentre
from reliefplan.presentation.text.caveats import cautions
from reliefplan.presentation.text.register_text import unserved_notes
from reliefplan.ui.pages.data.draft import Draft
from reliefplan.ui.pages.data.editor import edited
from tests.exports.reading_back import Page

LIST = """id,name,population,households,latitude,longitude
a,Ana,1500,300,14.0,-16
b,Bel,40,200,14.05,-16
c,Cor,500,110,14.1,-16
d,Dor,600,115,14.12,-16
"""
SCHOOLS = "id,name,latitude,longitude\n771,,14.001,-16\n772,High school,14.1,-16\n"
ODD = "Bel (40 people in 200 households)"


@pytest.fixture
def scenario(tmp_path):
    for name, content in ("list.csv", LIST), ("schools.csv", SCHOOLS):
        (tmp_path / name).write_text(content, encoding="utf-8")
    with pytest.warns(UserWarning):
        loaded = reliefplan.load(tmp_path / "list.csv", sites=tmp_path / "schools.csv")
    return loaded.with_settings(aim="sized", registered=True, ration_days=3, max_centres=2)


def test_the_briefing_names_the_days_the_ration_and_where_each_place_is(scenario, exported):
    from_a_grid = replace(scenario.area, estimate=Estimate("grid.tif", "grid"))
    texts = Page(exported(replace(scenario, area=from_a_grid), ".html", centre_pages=True)).texts
    page = " ".join(texts)
    assert "100% of the need for 3 days." in page and "Cereal 400 g" in page
    assert "Centre at 771 (near Ana)" in texts and "14.050, -16.000" in texts


def test_the_workbook_has_positions_and_numbers_that_sort(scenario, exported):
    book = openpyxl.load_workbook(exported(scenario, ".xlsx"))

    def first_row(sheet):
        return dict(zip(*list(book[sheet].values)[:2], strict=True))

    village, centre = first_row("Villages"), first_row("Centres")
    assert (village["Day"], village["Latitude"], village["Longitude"]) == (1, 14, -16)
    assert (centre["Centre"], centre["Latitude"]) == ("771 (near Ana)", 14.001)
    summary = {name.value: value for name, value in book["Summary"].rows}
    assert summary["Centres"].number_format == "#,##0" and "Lower bound (t)" not in summary


def test_people_who_do_not_fit_their_households_are_named_until_corrected(scenario, exported):
    saved = reliefplan.load(exported(scenario, ".json"))
    assert ODD in " ".join(Page(exported(saved, ".html")).texts)
    for row, is_named in (0, True), (1, False):
        draft = Draft.of(saved.problem)
        changes = {
            "edited_rows": {row: {"population": "900"}},
            "deleted_rows": [],
            "added_rows": [],
        }
        draft.edit("villages", edited(draft.editable("villages"), changes))
        assert (ODD in " ".join(cautions(draft.attempt().reading.area))) == is_named


def test_villages_that_each_need_another_change_share_one_sentence(scenario):
    def too_far(village, km):
        return WithoutCentre(village, 100, "too far", (Change("max_walk_km", km),), True)

    (note,) = unserved_notes(scenario, [too_far("a", 12), too_far("b", 14), too_far("c", 19)])
    assert note.startswith("No centre for 300 people of Ana, Bel, and Cor: too far. The table")
    (note,) = unserved_notes(scenario, [too_far("a", 12), too_far("b", 12)])
    assert note.endswith("“Farthest from a centre (km)” at 12.")
