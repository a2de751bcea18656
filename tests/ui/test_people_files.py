"""Places, people, grids and boundaries in the Data page's one box."""

from reliefplan.model import Scenario
from reliefplan.ui.pages.data.draft import Draft
from tests.readers.people.files import DISTRICTS, PEOPLE, PLACES, TOTALS, cells, read, tiff
from tests.ui.visiting import choose, field, lead, press, row, start, text, type_into, upload, view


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


LIST = b"code,name,population,lat,lon\nA1,Ana,100,14,-16\nB1,Bel,200,14.1,-16\nC1,Cor,300,15,-16\n"
CENSUS = b"code,population\nA1,150\nB1,250\nC1,350\n"
SOUTH = (
    b'{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"name": '
    b'"South"}, "geometry": {"type": "Polygon", "coordinates": '
    b"[[[-17, 13], [-15, 13], [-15, 14.2], [-17, 14.2], [-17, 13]]]}}]}"
)


def test_a_table_and_a_boundary_are_added_to_a_list_in_use_which_keeps_its_settings():
    app = press(upload(view(start(), "data"), ("mine.csv", LIST)), "Use these villages")
    type_into(view(app, "explore"), "Stock on hand (t)", 3)
    upload(view(app, "data"), ("census.csv", CENSUS))
    assert "3 villages with 750 people" in lead(press(app, "Add census.csv to mine"))
    upload(view(press(app, "Use these villages"), "data"), ("south.geojson", SOUTH))
    assert "2 villages with 400 people" in lead(press(app, "Add south.geojson to mine"))
    assert "3 villages with 750" in lead(press(app, "Boundary from south.geojson ✕"))
    view(press(press(app, "Cancel"), "Use these villages"), "explore")
    assert "3 t feeds all 400 people" in text(app.main)
    assert sum("mine" in each for each in field(app, "Area").options) == 1


def test_an_area_with_no_file_behind_it_says_how_to_add_one():
    app = view(start(own=Scenario(read(PLACES, PEOPLE).area)), "data")
    before = lead(app)
    upload(app, ("census.csv", CENSUS))
    assert "drop it together with that area's list" in text(app.main)
    assert lead(press(app, "Cancel")) == before
