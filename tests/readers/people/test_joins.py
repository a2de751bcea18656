"""A table of people beside a list of places."""

import csv
import random

import pytest

from reliefplan.readers.source import zipped
from tests.readers.files import FIXTURES, lines, people, said, xlsx
from tests.readers.people.files import DISTRICTS, PEOPLE, PLACES, left_out, read, refusal

BY_NAME = """Localité,Commune,Habitants
DAROU,east,300
Ker Amadu,West,200
Darou,West,100
Soma,East,400
"""
ALL = [100, 200, 300, 400]


def rows(text):
    return list(csv.reader(text.splitlines()))


@pytest.mark.parametrize(
    "files",
    [
        (PLACES, PEOPLE),
        (PEOPLE, PLACES),
        (PLACES, BY_NAME),
        (PLACES, PEOPLE.replace("Code", "xyz") + "Total,1000\n"),
        (xlsx(Counts=rows(PEOPLE), Notes=[["Made up"]], Places=rows(PLACES)),),
        (zipped({"a.csv": PEOPLE.encode(), "b.csv": PLACES.encode()}),),
    ],
    ids=["codes", "other way round", "names", "unknown heading", "sheets", "zip"],
)
def test_the_columns_are_found_by_their_values(files):
    reading = read(*files)
    assert people(reading) == ALL
    assert not reading.area.left_out
    assert reading.area.estimate is None


def test_a_zip_of_a_layer_and_a_table():
    layer = (FIXTURES / "lists" / "places.gpx").read_bytes()
    names = [site.name for site in read(PLACES, PEOPLE, sites=layer).area.sites]
    table = lines([["village", "people"], *zip(names, (5, 60, 700), strict=True)])
    assert people(read(zipped({"a.gpx": layer, "b.csv": table.encode()}))) == [5, 60, 700]


def test_rows_with_no_partner_are_named_on_both_sides():
    reading = read(PLACES, PEOPLE.replace("SN0102,200", "XX0977,999753"))
    assert people(reading) == [100, 300, 400]
    assert left_out(reading) == [("people.csv", 5, 999_753), ("places.csv", 3, None)]
    assert all(text in said(reading) for text in ("XX0977", "999,753 people", "Kër Amadú"))


@pytest.mark.parametrize(
    ("table", "value", "suggestion"),
    [
        (PEOPLE.replace("SN0102", "SEN0102"), "SEN0102", "“SN0102” for “SEN0102”"),
        (BY_NAME.replace("Amadu", "Amadou"), "Ker Amadou", "“Kër Amadú” for “Ker Amadou”"),
    ],
)
def test_a_near_match_is_only_suggested(table, value, suggestion):
    reading = read(PLACES, table)
    assert people(reading) == [100, 300, 400]
    assert suggestion in said(reading)
    assert people(read(PLACES, table, accept_match=value)) == ALL


def test_codes_of_another_system_are_suggested_by_their_names():
    table = "code,name,pop\nSEN0102,Soma,400\nSEN0202,Kër Amadú,200\nSEN0101,Darou,100\n"
    assert "--accept-match" in refusal(PLACES, table, join={"pcode": "code"})
    assert people(read(PLACES, table, join={"pcode": "code"}, accept_match="all")) == [
        100,
        200,
        400,
    ]


def test_a_row_with_no_code_is_joined_by_its_name():
    table = "code,name,pop\nSN0101,Darou,100\nSN0102,Kër Amadú,200\nSN0201,Darou,300\n,Soma,400\n"
    assert people(read(PLACES, table)) == ALL


def test_two_files_that_each_number_their_rows_are_joined_by_name():
    places = "id,name,lat,lon\n1,Aba,14.9,-16.9\n2,Bel,14.8,-16.9\n3,Cor,14.7,-16.9\n"
    assert people(read(places, "id,name,pop\n1,Cor,30\n2,Aba,10\n3,Bel,20\n")) == [10, 20, 30]


def test_a_repeated_key_multiplies_nobody():
    assert people(read(PLACES, PEOPLE + "SN0101,100\n")) == ALL
    assert people(read(PLACES + "SN0101,Darou,West,14.95,-16.95\n", PEOPLE)) == ALL
    twice = read(PLACES, PEOPLE + "SN0101,70\n")
    assert left_out(twice) == [
        ("people.csv", 3, 100),
        ("people.csv", 6, 70),
        ("places.csv", 2, None),
    ]
    assert people(read(PLACES, PEOPLE + "SN0101,70\n", merge_rows=True))[0] == 170
    namesakes = read(PLACES, "name,pop\nDarou,100\nSoma,400\nKër Amadú,200\n")
    assert people(namesakes) == [200, 400]


def test_a_districts_people_are_spread_only_when_asked_and_are_then_estimates():
    table = "district,pop\nWest,301\nEast,700\n"
    assert "--spread-evenly" in refusal(PLACES, table)
    reading = read(PLACES, table, spread_evenly=True)
    assert people(reading) == [151, 150, 350, 350]
    assert reading.area.estimate.method == "spread"
    assert people(read(PLACES, table, spread_evenly=True, where={"name": "Soma"})) == [350]


def test_rows_are_chosen_in_whichever_file_has_the_column():
    reading = read(PLACES, PEOPLE, where={"district": "East"})
    assert (people(reading), left_out(reading)) == ([300, 400], [])
    rounds = [["code", "round", "pop"]]
    rounds += [[code, n, n * int(count)] for code, count in rows(PEOPLE)[1:] for n in (1, 2)]
    assert "Choose one round" in refusal(PLACES, lines(rounds), merge_rows=True)
    assert people(read(PLACES, lines(rounds), where={"round": "2"})) == [200, 400, 600, 800]


def test_tables_that_share_nothing_or_little_are_asked_about():
    assert "--join" in refusal(PLACES, "name,pop\nLima,5\nQuito,60\n")
    assert "--skip-bad-rows" in refusal(PLACES, "name,pop\nLima,5\nQuito,60\nSoma,400\n")
    assert "no column “x”" in refusal(PLACES, PEOPLE, join={"pcode": "x"})


@pytest.mark.parametrize("seed", range(8))
def test_every_person_of_the_table_is_placed_or_left_out(seed):
    draw = random.Random(seed)
    codes = [f"AB{n:03}" for n in range(40)]
    listed = [*draw.sample(codes, 34), *draw.sample(codes, 3)]
    places = [["pcode", "lat", "lon"], *([c, 14 + n / 50, -16.5] for n, c in enumerate(listed))]
    counts = [
        [c, draw.randint(50, 9000)] for c in (*draw.sample(codes, 34), *draw.sample(codes, 3))
    ]
    reading = read(lines(places), lines([["pcode", "people"], *counts]), merge_rows=seed % 2)
    lost = sum(row.people or 0 for row in reading.area.left_out)
    assert sum(people(reading)) + lost == sum(count for _code, count in counts)


def test_a_boundary_cuts_places_and_sites():
    sites = "name,lat,lon\nIn,14.9,-16.82\nOut,14.9,-16.98\n"
    reading = read(
        PLACES.replace("district", "x"), PEOPLE, DISTRICTS, sites=sites, where={"district": "East"}
    )
    assert (people(reading), left_out(reading)) == ([300, 400], [])
    assert [site.name for site in reading.area.sites] == ["In"]
    assert "No place" in refusal(PLACES.replace("14.", "12."), PEOPLE, DISTRICTS)
    assert "no polygons" in refusal(PLACES, PEOPLE, PLACES)
    assert "“North”" in refusal(PLACES, PEOPLE, DISTRICTS, boundary_where={"district": "North"})


def test_households_are_added_up_by_village():
    homes = [("Darou", 14.9), ("Soma", 14.8), ("Darou", 14.5)]
    table = [["id", "village", "people", "lat", "lon"]]
    table += [
        [f"H{lat}-{n}", name, 3 + n, round(lat + n / 200, 3), -16.9]
        for name, lat in homes
        for n in range(5)
    ]
    size = {"population": "people"}
    table += [["H9", "Soma", 7, "", ""]]
    assert "a row for each household" in said(read(lines(table), skip_bad_rows=True, columns=size))
    villages = read(lines(table), merge_rows=True, columns=size).area.villages
    assert [(v.name, v.population, v.latitude) for v in villages] == [
        ("Darou", 25, 14.91),
        ("Soma", 32, 14.81),
        ("Darou", 25, 14.51),
    ]
    register = [["code", "people"], *([code, 5] for code, _n in rows(PEOPLE)[1:] for _ in range(3))]
    assert "--merge-rows" in refusal(PLACES, lines(register))
    assert people(read(PLACES, lines(register), merge_rows=True)) == [15] * 4
