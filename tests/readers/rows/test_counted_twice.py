"""Rows that would be counted twice, or counted though they are closed."""

import random

import pytest

from reliefplan.presentation.text.caveats import cautions
from tests.readers.files import people, read, refusal, said, xlsx
from tests.readers.kinds import (
    DISTRICTS,
    NAMES,
    PEOPLE,
    PLACES,
    PLAIN,
    as_csv,
    places,
    read_both,
    rows_of,
)

HEADINGS = list(PLAIN)
TERA, SAY = ["Tera", sum(PEOPLE[:4]), 13.55, 2.2], ["Say", sum(PEOPLE[4:]), 13.7, 2.25]
REGION = ["Tillabéri", sum(PEOPLE), 13.6, 2.21]


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("1.3.c.1Is the site still open?", "Yes", "No"),
        ("Q7. Le site est-il toujours ouvert ?", "Oui", "Non"),
        ("B4_estado_del_sitio", "Abierto", "Cerrado (desalojo)"),
        ("cccm_site_status", "active", "closed_evicted"),
        ("Section A: Site status", "1. Open", "2. Closed"),
        ("2- حالة الموقع", "نشط", "مغلق"),
        ("II.3 Statut du site", "Ouvert", "Fermé"),
        ("dtm_status", "Active", "Closed"),
        ("Current status (2024)", "Active", "Closed"),
        ("Site closed?", "no", "yes"),
        ("s1q4_open_yn", 1, 0),
        ("Statut", "Actif", "Fermé - retour des PDI"),
        ("Status", "Partially functional", "No longer exists"),
    ],
)
def test_a_closed_site_is_left_out(heading, good, bad):
    reading = read_both(PLAIN | {heading: [good, bad, *[good] * 7]})
    assert places(reading) == [PLACES[0], *PLACES[2:]]
    assert [row.people for row in reading.area.left_out] == [95]


@pytest.mark.parametrize(
    ("heading", "good", "odd"),
    [
        ("Site status", "Active", "Washed away"),
        ("État du site", "Ouvert", "Relocalisé"),
        ("Estado", "Activo", "Trasladado"),
        ("Status", "Existing", "Relocated"),
        ("Site open?", "Yes", "Moved"),
        ("Status", "Open", "Closed then reopened"),
    ],
)
def test_an_unknown_status_is_asked_about(heading, good, odd):
    table = PLAIN | {heading: [good, odd, *[good] * 7]}
    message = refusal(as_csv(rows_of(table)))
    assert f"{odd} (1 row, 95 people)" in message and f"={good}" in message
    assert len(places(read_both(table, where={heading: good}))) == 8


@pytest.mark.parametrize(
    "column",
    [
        {"Site status": ["Formal", "Informal", "Spontaneous"] * 3},
        {"Site status": ["Active", "New", ""] * 3},
        {"3.1 School open?": ["Yes", "No", "No"] * 3},
        {"Q9 Borehole status": ["Functional", "Destroyed", "Dry"] * 3},
        {"Type": ["Village", "Quartier", "Town"] * 3},
    ],
    ids=" ".join,
)
def test_other_statuses_and_kinds_raise_nothing(column):
    reading = read_both(PLAIN | column)
    assert (places(reading), reading.warnings) == (PLACES, [])


def test_a_status_that_may_be_the_sites_own_is_mentioned():
    reading = read_both(PLAIN | {"Ops status": ["Open", "Closed", *["Open"] * 7]})
    assert places(reading) == PLACES and "row 3 (Bolo, 95 people)" in said(reading)


@pytest.mark.parametrize(
    "rows",
    [
        [TERA, *PLACES[:4], SAY, *PLACES[4:]],
        [*PLACES[:4], TERA, *PLACES[4:], SAY],
        [REGION, TERA, *PLACES[:4], SAY, *PLACES[4:]],
        [REGION, *PLACES],
        [TERA, *PLACES[:4], SAY, *PLACES[4:], ["Total", sum(PEOPLE), "", ""]],
        [[*REGION[:2], "", ""], TERA, *PLACES[:4], SAY, *PLACES[4:]],
    ],
    ids=["above", "below", "nested", "one", "with a total", "under a region with no position"],
)
def test_a_districts_own_row_is_no_village(rows):
    reading = read_both([HEADINGS, *rows])
    assert (places(reading), reading.area.left_out) == (PLACES, ())
    assert "the total of other rows" in said(reading)


@pytest.mark.parametrize(
    ("heading", "wide", "narrow"),
    [("Niveau", "Commune", "Village"), ("admin_level", 2, 4)],
)
def test_a_column_of_levels_finds_them_in_any_order(heading, wide, narrow):
    rows = [[wide, *TERA], [wide, *SAY], *([narrow, *row] for row in PLACES)]
    rows.sort(key=lambda row: row[1])
    assert places(read_both([[heading, *HEADINGS], *rows])) == PLACES


@pytest.mark.parametrize("name", ["", "{}", "Commune de {}"])
def test_a_column_of_districts_finds_them_in_any_order(name):
    rows = [[district, *row] for district, row in zip(DISTRICTS, PLACES, strict=True)]
    rows[6:6] = [[row[0], name.format(row[0]), *row[1:]] for row in (TERA, SAY)]
    table = [["Commune", *HEADINGS], *rows]
    assert places(read_both(table)) == PLACES
    assert places(read_both(table, where={"Commune": "Say"})) == PLACES[4:]


@pytest.mark.parametrize(
    ("heading", "wide", "narrow"),
    [("type", "region", "village"), ("fcode", "ADM1", "PPL"), ("Nivel", "Municipio", "Localidad")],
)
def test_a_region_with_more_people_than_its_villages_is_asked_about(heading, wide, narrow):
    rows = [[heading, *HEADINGS], [wide, "Kel", 391_742, 13.6, 2.2]]
    rows += [[narrow, *row] for row in PLACES]
    assert f"--where {heading}={narrow}" in refusal(as_csv(rows))
    assert places(read_both(rows, where={heading: narrow})) == PLACES


def test_rows_of_an_unknown_level_that_equal_the_rest_are_asked_about():
    rows = [["Kecamatan", *TERA], ["Kecamatan", *SAY], *(["Desa", *row] for row in PLACES)]
    assert "--where Tingkat=Desa" in refusal(as_csv([["Tingkat", *HEADINGS], *rows]))


def test_a_row_called_a_region_that_outweighs_the_rest_is_named():
    reading = read_both([HEADINGS, ["Région de Kel", 391_742, 13.6, 2.2], *PLACES])
    assert "may be whole districts" in said(reading)


def test_a_row_that_dwarfs_the_rest_is_named_whatever_it_is_called():
    reading = read_both([HEADINGS, *PLACES[:3], ["Kel", 391_742, 13.6, 2.2], *PLACES[3:]])
    assert "Kel has 391,742 people, far more than all the others" in said(reading)
    assert cautions(reading.area) == reading.warnings


def test_p_codes_find_them_in_any_order():
    rows = [[f"NE0{1 + (n > 3)}00{n}", *row] for n, row in enumerate(PLACES)]
    assert (
        places(read_both([["P-code", *HEADINGS], *rows, ["NE01", *TERA], ["NE02", *SAY]])) == PLACES
    )


def test_no_village_of_a_random_list_is_taken_for_a_total():
    for seed in range(60):
        chance = random.Random(seed)
        count = chance.choice([5, 8, 30, 200])
        rows = [
            [
                f"V{'abcdefghij'[n % 10]}{n}",
                chance.randint(1, 40) * 50,
                13 + n / 50,
                2.5,
                "AB"[n % 3 > 0],
            ]
            for n in range(count)
        ]
        assert len(read(as_csv([[*HEADINGS, "Zone type"], *rows])).area.villages) == count, seed


def parts_of(total, labels):
    first = total // 3
    return zip(labels, (total, first, total - first), strict=True)


@pytest.mark.parametrize(
    "labels", [("Ensemble", "H", "F"), ("Ambos sexos", "H", "M"), ("T", "M", "F"), ("", "m", "f")]
)
@pytest.mark.parametrize("order", [None, lambda row: row[0], lambda row: (row[1], row[2])])
def test_merging_does_not_add_a_total_to_its_parts(labels, order):
    rows = [
        [label, name, count, *position]
        for name, total, *position in PLACES
        for label, count in parts_of(total, labels)
    ]
    rows = sorted(rows, key=order) if order else rows
    assert places(read_both([["Sexe", *HEADINGS], *rows], merge_rows=True)) == PLACES


def test_merging_a_list_by_sex_and_age_counts_everyone_once():
    rows = [
        [sex, age, name, count, *position]
        for name, total, *position in PLACES
        for sex, of_sex in parts_of(total, ("all", "f", "m"))
        for age, count in parts_of(of_sex, ("all", "0-17", "18+"))
    ]
    assert places(read_both([["Sex", "Age", *HEADINGS], *rows], merge_rows=True)) == PLACES


def test_merging_two_counts_of_the_same_people_is_said():
    rows = [
        [who, row[0], row[1] + more, *row[2:]]
        for row in PLACES
        for who, more in (("A", 0), ("B", 9))
    ]
    reading = read_both([["Informant", *HEADINGS], *rows], merge_rows=True)
    assert "may count the same people more than once" in said(reading)


@pytest.mark.parametrize(
    "again",
    [["BOLO", 110, 13.549, 2.22], ["Bolo", 95, 13.5415, 2.218], ["bolo ", 95, 13.553, 2.226]],
    ids=["900 m", "50 m", "1.6 km"],
)
def test_a_site_reported_twice_is_named(again):
    rows = [[n, *row] for n, row in enumerate([*PLACES, again], 1)]
    for merge_rows in False, True:
        assert "“Bolo” (rows 3, 11)" in said(
            read_both([["id", *HEADINGS], *rows], merge_rows=merge_rows)
        )


def test_namesakes_with_their_own_codes_or_districts_are_different_places():
    rows = [*PLACES, ["Bolo", 110, 13.549, 2.22]]
    for heading, cells in ("Site ID", [f"NE{n:02}" for n in range(10)]), ("Ward", "aabbbccccc"):
        table = [[heading, *HEADINGS], *([c, *row] for c, row in zip(cells, rows, strict=True))]
        assert read_both(table).warnings == []


@pytest.mark.parametrize(
    "rows",
    [
        [*PLACES, ["Total", sum(PEOPLE), "", ""], ["Nomades", 210, "", ""]],
        [*PLACES, ["Población dispersa", 210, "", ""], ["Total general", sum(PEOPLE), "", ""]],
        [[*REGION[:2], "", ""], *PLACES, ["Fermes isolées", 210, "", ""]],
        [*PLACES[:3], ["dont réfugiés", 210, "", ""], *PLACES[3:]],
        [*PLACES[:3], ["- of which women", 210, *PLACES[2][2:]], *PLACES[3:]],
        [
            ["Total Tera", TERA[1], "", ""],
            *PLACES[:4],
            ["Écarts", 210, "", ""],
            ["Total Say", SAY[1], "", ""],
            *PLACES[4:],
        ],
    ],
)
def test_rows_that_repeat_some_of_the_people_are_no_loss(rows):
    reading = read_both([HEADINGS, *rows])
    assert (places(reading), reading.area.left_out) == (PLACES, ())
    assert said(reading).count("is counted in other rows too") == 1


def test_a_row_that_the_total_needs_is_still_missed():
    rows = [HEADINGS, *PLACES, ["Nomades", 210, "", ""], ["Total", sum(PEOPLE) + 210, "", ""]]
    assert "1 row cannot be used, with 210 people" in refusal(as_csv(rows))


FIRST = [["Site", "Households", "Individuals", "Lat", "Lon"]]
FIRST += [[name, count // 6, count, y, x] for name, count, y, x in PLACES[:4]]


@pytest.mark.parametrize(
    "second",
    [
        [["Lon", "Lat", "Site", "Individuals"], *([x, y, n, c] for n, c, y, x in PLACES[4:])],
        [
            [],
            ["Localité", "Habitants", "Ménages", "Latitude", "Longitude"],
            *([n, c, c // 6, y, x] for n, c, y, x in PLACES[4:]),
        ],
        [HEADINGS, *PLACES[4:7], FIRST[0], *([n, c // 6, c, y, x] for n, c, y, x in PLACES[7:])],
    ],
    ids=["reordered", "in French", "and a third like the first"],
)
def test_a_second_table_is_read_by_its_own_headings(second):
    assert places(read_both([*FIRST, *second])) == PLACES


def test_a_second_table_of_something_else_is_refused_even_when_skipping():
    schools = [["School", "Rooms", "Capacity", "Lat", "Lon"], ["A", 4, 900, 13.6, 2.2]]
    assert "row 6 holds the headings" in refusal(as_csv([*FIRST, *schools]), skip_bad_rows=True)


def test_a_second_table_in_an_unknown_language_is_refused():
    second = [[], ["Kijiji", "Watu", "Kaya", "Upana", "Urefu"], ["Goz", 655, 109, 13.696, 2.272]]
    assert "row 7 holds the headings" in refusal(as_csv([*FIRST, *second]), skip_bad_rows=True)


def test_all_sheets_are_read_together_by_their_own_headings():
    say = [["Commune de Say"], [], ["Lon", "Lat", "Localité", "Habitants"]]
    say += [[x, y, name, count] for name, count, y, x in PLACES[4:]]
    book = xlsx(Notes=[["Source: census"]], Tera=[HEADINGS, *PLACES[:4]], Say=say)
    assert "--sheet NAME|all" in said(read(book))
    reading = read(book, sheet="all")
    assert places(reading) == PLACES and "were not read: “Notes”" in said(reading)
    assert people(read(book, sheet="ALL", where={"sheet": "Say"})) == PEOPLE[4:]


def test_a_fault_on_one_of_all_sheets_names_that_sheet_and_its_row():
    say = [["Commune de Say"], HEADINGS, [NAMES[4], "many", 13.7, 2.2], *PLACES[5:]]
    message = refusal(xlsx(Tera=[HEADINGS, *PLACES[:4]], Say=say), sheet="all")
    assert "sheet “Say”, row 3" in message


def test_a_sheet_of_households_is_not_added_to_sheets_of_people():
    say = [["Village", "Households", "Latitude", "Longitude"], *PLACES[4:]]
    assert "on sheet “Say”" in refusal(xlsx(Tera=[HEADINGS, *PLACES[:4]], Say=say), sheet="all")
