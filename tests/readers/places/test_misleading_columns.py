"""Columns that are easily taken for the name, the position, the people or the capacity."""

import json

import pytest
import shapely

from tests.readers.files import read, refusal, said, xlsx
from tests.readers.kinds import (
    DISTRICTS,
    LATITUDES,
    LONGITUDES,
    NAMES,
    PEOPLE,
    PLACES,
    PLAIN,
    as_csv,
    places,
    read_both,
    rows_of,
    without,
)

STAFF = ["Awa Diop", "John Okello", "Awa Diop"] * 3
EVERYONE = [f"{first} {last}" for first in ("Awa", "Ali", "Eve") for last in ("Ba", "Sy", "Ka")]
ELSEWHERE = [[value + 0.8 for value in axis] for axis in (LATITUDES, LONGITUDES)]
HOUSEHOLDS = [people // 6 for people in PEOPLE]


def is_read_quietly(table, **options):
    reading = read_both(table, **options)
    assert (places(reading), reading.warnings) == (PLACES, [])
    return reading


@pytest.mark.parametrize(
    ("heading", "asked_for"),
    [
        ("1.2.d.4District", "District"),
        ("Q3_commune", "commune"),
        ("2) Département", "departement"),
        ("II.3 Région", "Région"),
        ("cccm_district", "district"),
        ("districtname", "districtname"),
        ("B.2 Municipio", "Municipio"),
        ("a4_woreda", "woreda"),
        ("location/q12a_lga", "LGA"),
        ("1.1.e.2 Admin 2", "Admin 2"),
        ("3- المحافظة", "المحافظة"),
    ],
)
def test_a_number_does_not_hide_a_district(heading, asked_for):
    table = {heading: DISTRICTS} | PLAIN
    assert is_read_quietly(table).area.districts[0].values == tuple(DISTRICTS)
    assert places(read_both(table, where={asked_for: "Say"})) == PLACES[4:]


@pytest.mark.parametrize("form", ["{n}.1.a {}", "Q{n}_{}", "{n}. {}", "B{n} {}", "dtm_{}"])
def test_every_heading_may_be_numbered(form):
    columns = enumerate((PLAIN | {"District": DISTRICTS}).items(), 1)
    reading = read_both({form.format(heading, n=n): cells for n, (heading, cells) in columns})
    assert (places(reading), len(reading.area.districts)) == (PLACES, 1)


@pytest.mark.parametrize("heading", ["0-17 Population", "U5 population", "60+ people"])
def test_an_age_is_no_question_number(heading):
    is_read_quietly(PLAIN | {heading: HOUSEHOLDS})


@pytest.mark.parametrize(
    "columns",
    [
        {"township": DISTRICTS, "idpsite": NAMES},
        {"Commune": DISTRICTS, "NOMLOCALITE": NAMES},
        {"Municipio": DISTRICTS, "Ranchería": NAMES},
        {"Area name": DISTRICTS, "campname": NAMES},
        {"Town": DISTRICTS, "IDP camp": NAMES},
        {"Location": DISTRICTS, "sitenm": NAMES},
        {"mobiliser_name": EVERYONE, "label": NAMES},
        {"Name": STAFF, "label": NAMES},
        {"createdByName": EVERYONE, "title": NAMES},
        {"Nom de l'agent": EVERYONE, "Intitulé": NAMES},
        {"Surveyor name": EVERYONE, "Comments": EVERYONE[::-1], "Kampung": NAMES},
        {"Nombre del digitador": STAFF, "Etiqueta": NAMES},
        {"Village": range(101, 110), "Village name": NAMES},
        {"Site": [f"NE{n:03}" for n in range(9)], "Nom du site d'accueil": NAMES},
        {"Localidad": range(1, 10), "NOMGEO": NAMES},
    ],
    ids=" ".join,
)
def test_the_name_is_the_places_own(columns):
    is_read_quietly(columns | without("Village"))


def test_codes_passed_over_for_the_name_become_the_ids():
    codes = [f"0{n}" for n in range(9)]
    reading = is_read_quietly({"LOC": codes, "NOM_LOC": NAMES} | without("Village"))
    assert [village.id for village in reading.area.villages] == codes


def test_numbers_and_repeats_stay_names_if_nothing_is_better():
    numbered = read_both(PLAIN | {"Village": range(1, 10), "District": DISTRICTS})
    assert places(numbered)[1][0] == "2"
    households = read_both(PLAIN | {"Village": DISTRICTS, "Mwenye": EVERYONE})
    assert places(households)[0][0] == "Tera"


def test_a_guess_among_columns_of_names_is_said():
    reading = read_both({"Kampung": NAMES, "Ketua": EVERYONE} | without("Village"))
    assert "the names were read from “Kampung”" in said(reading)


@pytest.mark.parametrize(
    "other",
    [
        ("Latitude (lieu de provenance)", "Longitude (lieu de provenance)"),
        ("lat_origen", "lon_origen"),
        ("District latitude", "District longitude"),
        ("nearest_market_lat", "nearest_market_lon"),
        ("origin/latitude", "origin/longitude"),
    ],
)
def test_another_places_position_is_passed_over(other):
    table = dict(zip(other, ELSEWHERE, strict=True)) | without("Latitude", "Longitude")
    is_read_quietly(table | {"Y": LATITUDES, "X": LONGITUDES})
    is_read_quietly(table | {"Site lat": LATITUDES, "Site lon": LONGITUDES})
    is_read_quietly(table | {"GPS": [f"{row[2]} {row[3]}" for row in PLACES]})


def test_two_positions_that_disagree_are_asked_about():
    table = without("Latitude", "Longitude") | {"Y": LATITUDES, "X": LONGITUDES}
    apart = table | {"Hub latitude": ELSEWHERE[0], "Hub longitude": ELSEWHERE[1]}
    assert "“Hub latitude” and “Y”" in refusal(as_csv(rows_of(apart)))
    is_read_quietly(apart, columns={"latitude": "Y"})
    is_read_quietly(table | {"Hub latitude": LATITUDES, "Hub longitude": LONGITUDES})


def test_an_origin_that_is_the_only_position_is_said():
    table = without("Latitude", "Longitude") | {"Origin lat": LATITUDES, "Origin lon": LONGITUDES}
    assert "positions were read from “Origin lat”" in said(read_both(table))


def geoshape(square, tail=" 0 0"):
    return "; ".join(f"{y} {x}{tail}" for x, y in square.exterior.coords)


def kml(square):
    corners = " ".join(f"{x},{y},0" for x, y in square.exterior.coords)
    return f"<Polygon><LinearRing><coordinates>{corners}</coordinates></LinearRing></Polygon>"


@pytest.mark.parametrize(
    ("heading", "written"),
    [
        ("Tracez le contour", geoshape),
        ("geometry", lambda square: geoshape(square, "")),
        (".geo", shapely.to_geojson),
        ("geo_shape", lambda square: json.dumps(square.centroid.__geo_interface__)),
        ("the_geom", lambda square: square.wkb_hex),
        ("Límite", kml),
    ],
)
def test_a_shape_in_one_cell_is_a_position(heading, written):
    squares = [shapely.box(x - 0.002, y - 0.002, x + 0.002, y + 0.002) for *_, y, x in PLACES]
    is_read_quietly(without("Latitude", "Longitude") | {heading: list(map(written, squares))})


@pytest.mark.parametrize(
    "heading", ["Total_Indi", "Nb_Personn", "TotalPopul", "No_Inhabit", "Total_Pess", "Beneficiar"]
)
def test_a_heading_cut_to_ten_letters_still_counts_people(heading):
    is_read_quietly(without("Population") | {"Total_Hous": HOUSEHOLDS, heading: PEOPLE})


def test_a_column_that_would_fill_the_households_is_offered():
    table = without("Population") | {"Ménages": HOUSEHOLDS, "Jiwa": PEOPLE, "Puits": [1, 2, 0] * 3}
    message = refusal(as_csv(rows_of(table)))
    assert "“Jiwa” may count their people" in message
    assert "--column population=Jiwa or --household-size" in message


@pytest.mark.parametrize(
    "codes",
    [
        {"CODZONE": range(70_010, 70_100, 10)},
        {"EA": [52011, 31877, 90412, 18730, 66001, 47219, 25550, 39104, 81126]},
        {"Rec": range(5001, 5010)},
        {"Tel": [770_000_000 + 1_234_567 * n for n in range(9)]},
    ],
    ids=" ".join,
)
def test_codes_are_no_rivals_to_a_total(codes):
    men = [people // 2 for people in PEOPLE]
    women = [people - people // 2 for people in PEOPLE]
    counts = {"Hommes": men, "Femmes": women, "Total": PEOPLE}
    is_read_quietly(without("Population") | codes | counts)


def test_codes_are_never_offered_as_people():
    table = without("Population") | {"cat": range(1, 10), "INSEE": range(45_101, 45_119, 2)}
    message = refusal(as_csv(rows_of(table | {"Jiwa": PEOPLE})))
    assert message.count("adds up to") == 1 and "“Jiwa” adds up to 7,945" in message


@pytest.mark.parametrize("heading", ["Households", "Nombre de ménages", "Familias", "عدد الأسر"])
def test_people_who_cannot_fit_their_households_are_named(heading):
    is_read_quietly(PLAIN | {heading: HOUSEHOLDS})
    odd = [812 // 60, 400, *HOUSEHOLDS[2:-1], 0]
    warning = said(read_both(PLAIN | {heading: odd}))
    assert [name for name in NAMES if name in warning] == ["Aïn Sefra", "Bolo", "Iriba"]


def test_large_households_and_some_of_the_households_are_no_fault():
    is_read_quietly(PLAIN | {"Ménages": [people // 16 for people in PEOPLE]})
    is_read_quietly(PLAIN | {"Households owning a cart": [3, 0, 12, 9, 1, 2, 40, 7, 5]})


@pytest.mark.parametrize(
    "cells",
    [["50 à 100", "plus de 500", ""] * 3, ["20 beds"] * 9, [500, 800, "100-250"] * 3],
    ids=["ranges", "beds", "some"],
)
def test_capacities_that_are_no_numbers_name_the_way_on(cells):
    villages, sites = as_csv(rows_of(PLAIN)), rows_of(without("Population") | {"Capacité": cells})
    for content in as_csv(sites), xlsx(Sites=sites):
        assert "--site-column capacity=" in refusal(villages, content)
        assert len(read(villages, content, site_columns={"capacity": ""}).area.sites) == 9


@pytest.mark.parametrize("heading", ["Capacity (beds)", "Capacité en lits"])
def test_beds_are_not_quietly_taken_for_supply(heading):
    sites = as_csv(rows_of(without("Population") | {heading: HOUSEHOLDS}))
    assert said(read(as_csv(rows_of(PLAIN)), sites)).endswith("--site-column capacity=")
