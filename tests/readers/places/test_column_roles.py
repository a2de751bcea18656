"""Columns that only look like the people, the name or the side of the globe."""

import pytest

from tests.readers.files import HEADINGS, ROWS, VILLAGES, lines, people, read, refusal, said

PEOPLE = [row[2] for row in ROWS]
TENTH = [count // 10 for count in PEOPLE]
REST = [count - count // 10 for count in PEOPLE]
CLASSES = [5, 4, 5, 2, 1, 3]


def counts(columns):
    """Return the villages with these columns in place of their population."""
    rows = zip(ROWS, *columns.values(), strict=True)
    headings = ["id", "name", "latitude", "longitude", *columns]
    return lines([headings, *([*row[:2], *row[3:], *cells] for row, *cells in rows)], ";")


@pytest.mark.parametrize(
    "columns",
    [
        {"Total IDP individuals": PEOPLE, "IDPs in schools": TENTH, "Total IDP households": TENTH},
        {"Pop_class": CLASSES, "POP2023": PEOPLE},
        {"Hommes": TENTH, "Femmes": REST, "Total": PEOPLE},
        {"F_TL": TENTH, "M_TL": REST, "T_TL": PEOPLE},
        {"POBFEM": TENTH, "POBTOT": PEOPLE},
        {"عدد الأسر": TENTH, "عدد الإناث": REST, "عدد النازحين": PEOPLE},
        {"Household information/Number of people": PEOPLE, "_uuid": "abcdef"},
        {"Children under 5/Number of people": TENTH, "All/People": PEOPLE, "_uuid": "abcdef"},
        {"hh-households": TENTH, "hh-individuals": PEOPLE},
        {"Pop-Male": TENTH, "Pop-Total": PEOPLE},
        {"Population": PEOPLE, "People / household": CLASSES, "Population/km2": TENTH},
    ],
    ids=lambda columns: next(iter(columns)),
)
def test_a_plain_count_is_read_without_a_word(columns):
    reading = read(counts(columns))
    assert (people(reading), reading.warnings) == (PEOPLE, [])


@pytest.mark.parametrize(
    "columns",
    [
        {"IDPs in schools": TENTH},
        {"pop_sick": TENTH, "Everyone": PEOPLE},
        {"Pop": CLASSES},
        {"PopLevel": CLASSES},
        {"Population": TENTH, "Households": PEOPLE},
        {"Individuals": TENTH, "Host population": PEOPLE},
        {"Refugees": TENTH, "Returnees": REST},
        {"Number of people in the households": PEOPLE},
        {"Personnes vaccinées": TENTH},
        {"Men": TENTH, "Women": REST},
    ],
    ids=lambda columns: " ".join(columns),
)
def test_a_doubtful_count_is_asked_about_with_its_sum(columns):
    heading, cells = next(iter(columns.items()))
    message = refusal(counts(columns), household_size=6)
    assert f"“{heading}” adds up to {sum(cells):,}, and begins with “{cells[0]}”" in message
    assert people(read(counts(columns), columns={"population": heading})) == cells


def test_an_unknown_word_in_the_only_count_gets_a_warning():
    assert "“pop_worldpop”, which adds up to 5,996" in said(read(counts({"pop_worldpop": PEOPLE})))
    assert people(read(counts({"hh_population": PEOPLE}), household_size=6)) == PEOPLE


@pytest.mark.parametrize("tag", ["#reached", "#beneficiary+num"])
def test_a_count_of_aid_is_not_the_population(tag):
    tags = ["#loc+code", "#loc+name", tag, "#geo+lat", "#geo+lon"]
    assert "may not be the number of people" in refusal(lines([HEADINGS, tags, *ROWS]))


def test_columns_are_added_and_a_blank_is_zero_only_when_told():
    text, both = counts({"Men": ["", *TENTH[1:]], "Women": REST}), {"population": ("Men", "Women")}
    message = refusal(text, columns=both)
    assert "“Men” is empty" in message and "--blank-as-zero" in message
    assert people(read(text, columns=both, blank_as_zero=True)) == [REST[0], *PEOPLE[1:]]
    assert "must be a number" in refusal(
        text.replace(";;", ";x;"), columns=both, blank_as_zero=True
    )
    assert "Only counts can be added" in refusal(text, columns={"name": ["id", "name"]})


@pytest.mark.parametrize(
    "question",
    [
        "Record the village's location",
        "village_s_gps",
        "Location(s)",
        "West Darfur GPS",
        "GPS o mapa",
    ],
)
def test_a_stray_letter_is_no_side_of_the_globe(question):
    headings = [*HEADINGS[:3], f"_{question}_latitude", f"_{question}_longitude"]
    rows = [[*row[:4], -row[4]] for row in ROWS]
    village = read(lines([headings, *rows])).area.villages[0]
    assert (village.latitude, village.longitude) == (14.8125, 16.9125)


@pytest.mark.parametrize(
    "district", ["admin3Name", "ADM2_EN", "Nom de la commune du site", "Location", "district-name"]
)
def test_a_district_is_not_the_name(district):
    rows = [["Koul", "SN0101", *row] for row in ROWS]
    headings = [district, "admin3Pcod", "id", "featureNam", *HEADINGS[2:]]
    assert read(lines([headings, *rows])).area.villages == VILLAGES


def test_a_list_with_no_names_does_not_borrow_its_districts():
    rows = [["Koul", "SN0101", *row[2:]] for row in ROWS]
    area = read(lines([["Commune", "ADM3_PCODE", *HEADINGS[2:]], *rows])).area
    assert [(village.id, village.name) for village in area.villages[:2]] == [("1", ""), ("2", "")]
    assert {column.heading for column in area.districts} == {"Commune", "ADM3_PCODE"}


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (["Şanlıurfa", "Ağrı", "Gölbaşı"], "cp1254"),
        (["Łódź", "Świętochłowice", "Kraków"], "cp1250"),
        (["Příbram", "Děčín", "Žďár"], "cp1250"),
        (["Győr", "Hódmezővásárhely", "Pécs"], "cp1250"),
        (["Iaşi", "Piteşti", "Bacău"], "cp1250"),
        (["Camões", "São João", "Nº 2 Açores"], "cp1252"),
        (["Tromsø", "Bodø", "Ålesund"], "cp1252"),
        (["THIÈS", "Ñaxar", "Amadú"], "cp1252"),
        (["Thiès", "Mbédiène", "Kër"], "mac_roman"),
        (["Thiès", "Mbédiène", "Kër"], "cp850"),
    ],
)
def test_latin_code_pages_are_told_apart(names, encoding):
    rows = [[row[0], name, *row[2:]] for row, name in zip(ROWS, names, strict=False)]
    area = read(lines([HEADINGS, *rows]).encode(encoding)).area
    assert [village.name for village in area.villages] == names


def test_a_code_that_all_places_share_is_not_their_id():
    schools = lines(
        [["osm_id", "code", "Nom", "lat", "lon"], *([r[0], 2082, r[1], *r[3:]] for r in ROWS)]
    )
    area = read(lines([HEADINGS, *ROWS]), schools).area
    assert area.sites_without_capacity == tuple(row[0] for row in ROWS)
