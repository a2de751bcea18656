"""Places, people, grids and boundaries in the Data page's one box."""

from reliefplan.model import Scenario
from reliefplan.ui.pages.data.draft import Draft
from tests.readers.people.files import DISTRICTS, PEOPLE, PLACES, TOTALS, cells, read, tiff
from tests.ui.visiting import choose, lead, press, row, start, text, type_into, upload, view


def test_a_table_waits_for_its_places_and_a_near_match_for_a_word():
    app = view(start(), "data")
    upload(app, ("census.csv", PEOPLE.replace("SN0102", "SEN0102").encode()))
    assert "drop that too" in text(app.main)
    upload(app, ("places.csv", PLACES.encode()))
    assert "3 villages with 800 people" in lead(app)
    press(app, "Accept them all")
    type_into(app, "Share in need (%)", 40.0)
    assert "4 villages with 400 people in need out of 1,000" in lead(app)


def test_a_grid_a_boundary_and_totals_are_told_apart():
    app = view(start(), "data")
    upload(app, ("b.geojson", DISTRICTS.encode()), ("a.tif", tiff(cells())))
    assert "1,050 people (estimated)" in lead(app)
    upload(app, ("totals.csv", TOTALS.encode()))
    assert row(app, "West") == ["West", "350", "6,000"]
    choose(app, "district", "West (1 row)")
    choose(app, "Or a column of shares", "need")
    assert "3,000 people in need out of 6,000 (estimated)" in lead(app)
    press(app, "Totals from totals.csv ✕")
    assert "175 people in need out of 350" in lead(app)


def test_editing_an_area_keeps_its_estimate_and_its_shares():
    area = read(tiff(cells()), None, DISTRICTS, TOTALS, share_in_need="need").area
    draft = Draft.of(Scenario(area).problem)
    draft.edit("villages", draft.editable("villages"))
    edited = draft.attempt().reading.area
    assert (edited.villages, edited.districts) == (area.villages, area.districts)
    assert (edited.estimate, edited.in_need) == (area.estimate, area.in_need)
