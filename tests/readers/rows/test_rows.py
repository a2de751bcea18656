"""Which rows count: those chosen, less totals, rejected rows and repeats."""

import json
from dataclasses import asdict

import pytest

from reliefplan.model.area import DistrictColumn
from reliefplan.readers import ReadOptions, read_areas_by, read_onto
from tests.readers.files import (
    CLEAN,
    HEADINGS,
    ROWS,
    VILLAGES,
    lines,
    people,
    read,
    refusal,
    said,
    source,
    with_column,
)

DTM = """Round,State,LGA,Site ID,Site name,Site status,Individuals,Latitude,Longitude
7,Borno,Bama,B1,Kolomi,Active,1160,11.52,13.69
7,Borno,Dikwa,D1,Gorosani,Active,260,12.03,13.92
8,Borno,Bama,B1,Kolomi,Active,1200,11.521,13.69
8,Borno,BAMA ,B2,Tondira,Active,850,11.55,13.7
8,Borno,Bama,B3,Sabongi,Closed,40,,
8,Borno,Dikwa,D1,Gorosani,Active,300,12.03,13.92
8,Yobe,Gujba,G1,Dallo,Active,500,,
8,Yobe,Gujba,G2,Garumi,Active,90,11.5,11.93
"""
BAMA = {"round": 8, "lga": "bama"}


def test_rounds_are_never_added_up_unasked():
    for options in {}, {"skip_bad_rows": True}, {"merge_rows": True}:
        assert "Choose one round" in refusal(DTM, **options)
    assert "--where Round=8" in refusal(DTM)


def test_values_add_up_and_columns_narrow_before_rows_are_checked():
    reading = read(DTM, where=BAMA)
    assert (people(reading), reading.area.name) == ([1200, 850], "list (8, bama)")
    assert "3 of its 8 rows were chosen" in reading.account[1]
    assert [(row.row, row.people) for row in reading.area.left_out] == [(6, 40)]
    assert reading.area.districts == (
        DistrictColumn("State", ("Borno", "Borno")),
        DistrictColumn("LGA", ("Bama", "Bama")),
    )
    assert people(read(DTM, where=BAMA | {"lga": ["Bama", "Dikwa"]})) == [1200, 850, 300]


def test_a_choice_that_fits_no_row_lists_the_values():
    assert "Bama (4 rows, 3,250 people)" in refusal(DTM, where={"LGA": "Bamma"})
    assert "has no column “Ward”" in refusal(DTM, where={"Ward": "A"})
    assert "Choose fewer" in refusal(DTM, where={"State": "Yobe", "LGA": "Bama"})


def test_rows_with_no_district_are_mentioned():
    text = with_column("Commune", ["Koul", "", "", "Pire", "Pire", "Pire"])
    assert "2 rows, 2,435 people" in said(read(text, where={"Commune": "Koul"}))


@pytest.mark.slow
def test_a_choice_comes_before_the_limit_on_villages():
    rows = [[f"D{n % 50}", n, "", 100, 14 + n / 1e5, -16.5] for n in range(41_000)]
    text = source(lines([["District", *HEADINGS], *rows]))
    assert "D49 (820 rows, 82,000 people)" in refusal(text)
    assert len(read(text, where={"District": "D7"}).area.villages) == 820
    assert "the limit is 250,000" in refusal("id,people\n" + "1,1\n" * 250_001)


def test_visits_are_chosen_by_their_day_or_month():
    rows = [[f"2026-0{m}-1{n}T10:00", *row[1:]] for m in (1, 2) for n, row in enumerate(ROWS)]
    text = lines([["start", *HEADINGS[1:]], *rows])
    assert "the same places repeat" in refusal(text)
    assert sum(people(read(text, where={"start": "2026-02"}))) == 5996
    assert people(read(text, where={"start": "2026-02-11"})) == [385]


def test_rows_of_one_place_are_merged_only_when_told():
    rows = [[kind, *row] for row in ROWS for kind in ("IDP", "Host")]
    text = lines([["Category", *HEADINGS], *rows])
    assert "--merge-rows" in refusal(text)
    reading = read(text, merge_rows=True)
    assert people(reading) == [2 * row[2] for row in ROWS]  # the two Darou Salam stay apart
    assert "“Kër Amadú” (rows 2, 3)" in reading.account[1]
    once = CLEAN + "200,Thiarène,50,14.7876,-16.8625\n"
    assert "--merge-rows" in said(read(once))
    assert people(read(once, merge_rows=True))[2] == 2100
    assert "ids repeat" in refusal(CLEAN.replace("021", "020"), merge_rows=True)


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("_validation_status", "validation_status_approved", "validation_status_not_approved"),
        ("_validation_status", "Approved", "Not Approved"),
        ("Statut du site", "Ouvert", "Fermé"),
        ("Estado", "Activo", "Cerrado"),
        ("حالة الموقع", "مفتوح", "مغلق"),
        ("Is the site open?", "yes", "no"),
    ],
)
def test_a_row_that_the_list_rules_out_is_left_out_aloud(heading, good, bad):
    text = with_column(heading, [good, bad, *[good] * 4])
    reading = read(text)
    assert [(row.row, row.people) for row in reading.area.left_out] == [(3, 385)]
    assert "row 3" in said(reading) and not reading.area.districts
    assert read(text, where={heading: [good, bad]}).area.villages == VILLAGES


def test_the_status_of_something_else_rules_nothing_out():
    assert read(with_column("Market status", ["closed"] * 6)).area.villages == VILLAGES


SCHOOLS = """name,LGA,status,lat,lon
A,Bama,open,11.5,13.7
B,Bama,closed,11.5,13.6
C,Dikwa,open,12,13.9
"""


def test_sites_are_chosen_like_the_villages_and_closed_ones_stay_closed():
    def names(**options):
        return [site.name for site in read(DTM, SCHOOLS, **options).area.sites]

    assert names(where=BAMA) == ["A"]
    assert names(where=BAMA, site_where={"LGA": []}) == ["A", "C"]
    assert names(where=BAMA | {"status": "closed"}) == ["B"]


def test_left_out_rows_and_districts_survive_new_sites_and_a_split():
    options = ReadOptions(where={"Round": "8"}, skip_bad_rows=True)
    parts = read_areas_by("State", source(DTM), None, None, options)
    assert {name: [row.row for row in each.area.left_out] for name, each in parts.items()} == {
        "Borno": [6],
        "Yobe": [8],
    }
    borno = parts["Borno"].area
    assert borno.districts[1].values == ("Bama", "Bama", "Dikwa")
    changed = read_onto(borno, source(SCHOOLS, "schools.csv"), None, ReadOptions()).area
    assert changed.districts == borno.districts
    assert [(row.file, row.row) for row in changed.left_out] == [
        ("list.csv", 6),
        ("schools.csv", 3),
    ]


def test_options_survive_json():
    options = ReadOptions(where={"a": (1, "b")}, columns={"population": ("x", "y"), "id": ""})
    assert ReadOptions(**json.loads(json.dumps(asdict(options)))) == options


@pytest.mark.parametrize(
    "labels",
    [("Total", "Sous-total", "Sous-total"), ("Région de Thiès", "Commune A", "Commune B"), "TKP"],
)
def test_totals_above_their_rows_are_no_lost_people(labels):
    region, first, second = (
        ["", label, size, "", ""] for label, size in zip(labels, (5996, 3675, 2321), strict=True)
    )
    reading = read(lines([HEADINGS, region, first, *ROWS[:3], second, *ROWS[3:]]))
    assert (reading.area.villages, reading.area.left_out) == (VILLAGES, ())
    assert reading.warnings == [
        f"list.csv, row {n} is a total, and was skipped." for n in (2, 3, 7)
    ]


def test_a_village_that_happens_to_equal_the_next_is_no_total():
    text = lines([HEADINGS, *ROWS[:4], ["9", "Darou", 710 + 1515, "", ""], *ROWS[4:]])
    assert "1 row cannot be used, with 2,225 people" in refusal(text)


def test_a_far_village_is_not_accused_of_a_swap_that_would_not_bring_it_home():
    galkayo = "name,people,lat,lon\nA,50,6.77,47.43\nB,60,6.8,47.4\n"
    assert read(galkayo).warnings == []


def test_rounds_may_be_split_and_are_seen_without_names():
    parts = read_areas_by("Round", source(DTM), None, None, ReadOptions(skip_bad_rows=True))
    assert [sum(people(each)) for each in parts.values()] == [1420, 2440]
    nameless = [[wave, *row[2:]] for wave in ("W1", "W2") for row in ROWS]
    assert "Choose one round" in refusal(lines([["Wave", *HEADINGS[2:]], *nameless]))
