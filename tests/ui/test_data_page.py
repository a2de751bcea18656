"""Files are dropped on the Data page, and its questions are answered."""

import zipfile

import pytest

from tests.readers.files import CLEAN, FIXTURES
from tests.readers.rows.test_rows import DTM
from tests.ui.visiting import (
    choose,
    lead,
    press,
    start,
    text,
    text_and_labels,
    type_into,
    upload,
    view,
)

LISTS = FIXTURES / "lists"


@pytest.fixture
def app():
    app = view(start(), "data")
    assert "Koul" in lead(app)
    return app


def test_questions_are_answered_with_controls(app):
    upload(app, FIXTURES / "messy" / "projected.csv")
    assert "projected metres" in text(app.main)
    assert "--crs" not in text_and_labels(app.main)
    type_into(app, "UTM zone or EPSG code", "28N")
    assert "km from Dakar" in text(app.main)

    heading = "*[x](y)* <b>"
    odd = CLEAN.replace("population,latitude,longitude", f"{heading},longitude,latitude")
    upload(app, ("odd.csv", odd.encode()))
    assert f"“{heading}”" in text(app.main)
    choose(app, "People", heading)
    assert "With latitude and longitude swapped" in text(app.main)
    press(app, "Swap latitude and longitude")
    assert "km from Dakar" in lead(app)

    upload(app, ("schools.csv", b"name,capacity,lat,lon\nCEM,900,14.82,-16.9\n"), box="sites")
    assert "1 candidate site" in lead(app)


def test_a_national_list_is_narrowed_to_a_round_and_a_district(app):
    upload(app, ("dtm.csv", DTM.encode()))
    assert "once for each round" in text(app.main)
    choose(app, "Round", "8 (6 rows, 2,980 people)")
    assert "1 row cannot be used, with 500 people" in text(app.main)
    choose(app, "LGA", "Bama (3 rows, 2,090 people)")
    assert "dtm (8, Bama): 2 villages with 2,050 people" in lead(app)
    assert "row 6 (Sabongi, 40 people)" in text(app.main)

    upload(app, LISTS / "two_counts.csv")
    assert "“Host individuals” adds up to 300" in text(app.main)
    choose(app, "People", "IDP individuals")
    assert "2,050 people, and 3" in lead(app)
    choose(app, "People", "Host individuals")
    assert "2,350 people" in lead(app)


def test_loose_shapefile_parts_and_sites_without_capacities(app):
    with zipfile.ZipFile(LISTS / "shapefile.zip") as archive:
        names = [name for name in archive.namelist() if "." in name]
        upload(app, *[(name.rpartition("/")[2], archive.read(name)) for name in names])
    assert "places: 3 villages with 2,350 people" in lead(app)
    assert "Choose villages by" not in text_and_labels(app.main)

    upload(app, LISTS / "places.gpx")
    assert "no known column of people" in text(app.main)
    press(app, "These are candidate sites")
    assert "3 sites have no capacity" in text(app.main)
    type_into(app, "Capacity of sites that give none", 500)
    assert "have no capacity" not in text_and_labels(app.main)
