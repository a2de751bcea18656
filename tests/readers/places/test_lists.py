import pytest

from reliefplan.model import Assumptions, InputError, Problem, Site
from reliefplan.readers import ReadOptions, Source, read_areas_by, read_onto
from reliefplan.readers.checks.plausibility import out_of_reach
from reliefplan.storage.bundled import DATA_FOLDER, bundled_area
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
    xlsx,
)

PEOPLE = [row[2] for row in ROWS]
SCHOOLS = (
    "École;Capacité;Coût;Lat;Long\nCEM;2 000;1 500,5;14,82;-16,9\nTotal Thiès;800;;14,8;-16,88\n"
)


def test_a_bundled_list_reads_as_its_area():
    area = read(Source.from_path(DATA_FOLDER / "areas" / "koul.csv")).area
    assert (area.name, area.villages, area.sites) == (
        "koul",
        bundled_area("koul").villages,
        bundled_area("koul").sites,
    )


@pytest.mark.parametrize(
    "headings",
    [
        "P-code,Nom du village,Nombre d'habitants,Latitude (°N),Longitude (°E)",
        "ADM4_PCODE,ADM4_EN,Total_Pop,POINT_Y,POINT_X",
        "info/site_id,info/settlement_name,demography/individuals,info/_gps_latitude,info/_gps_longitude",
        "Code localité,Localité,Population totale,Coordonnée Y,Coordonnée X",
        "VillageID,VillageName,Pop2023,gps-Latitude,gps-Longitude",
        "Site SSID,Site Name,Estimated number of IDPs,Lat_DD,Long_DD",
        "رمز,القرية,السكان,عرض,طول",
        "رمز الموقع,اسم القرية,إجمالي عدد الأفراد,خط العرض,خط الطول",
        "Código,Nombre de la comunidad,Número de habitantes,Latitud,Longitud",
        "Cód.,Nome da aldeia,População total,Latitude,Longitude",
        "pcode,featureNam,Total_Popu,POINT_Y,POINT_X",
        "code,Village,How many people live in this village?,chief_s_latitude,chief_s_longitude",
        "hh_info-code,hh_info-name,hh_info-population,hh_info-gps-Latitude,hh_info-gps-Longitude",
        "#loc+code,#loc+name,#population+total,#geo +lat,#geo +lon",
    ],
)
def test_usual_headings(headings):
    assert read(headings + "\n" + lines(ROWS)).area.villages == VILLAGES


@pytest.mark.parametrize(
    "heading",
    [
        "Male population",
        "Population density",
        "Households",
        "People per household",
        "District code",
        "Region name",
        "Water tank capacity",
        "Cost of water",
        "How long",
    ],
)
def test_lookalike_columns_are_left_alone(heading):
    reading = read(lines([[heading, *HEADINGS], *([5, *row] for row in ROWS)]))
    assert (reading.area, reading.warnings) == (read(CLEAN).area, [])


def test_two_counts_of_people_need_a_choice():
    headings = ["id", "name", "Population 2023", "latitude", "longitude", "Population 2013"]
    text = lines([headings, *([*row, 5] for row in ROWS)])
    assert "“Population 2023” and “Population 2013”. Choose one" in refusal(text)
    assert people(read(text, columns={"population": "population 2023"})) == PEOPLE
    assert people(read(text, columns={"population": "F"})) == [5] * 6
    assert "has no column “Pop”" in refusal(text, columns={"population": "Pop"})


def test_a_heading_over_several_columns_does_not_mean_the_first():
    def under_population(*parts):
        upper, lower = [*HEADINGS[:3], "", *HEADINGS[3:]], ["", "", *parts, "", ""]
        return lines([upper, lower, *([*row[:2], 5, *row[2:]] for row in ROWS)])

    assert read(under_population("Women", "Total")).area.villages == VILLAGES
    assert "several columns" in refusal(under_population(2013, 2023), skip_bad_rows=True)
    assert "no known column" in refusal(under_population("Men", "Women"), skip_bad_rows=True)


def test_a_second_likely_count_is_mentioned():
    smaller = read(with_column("People in need", [50] * 6))
    assert (people(smaller), smaller.warnings) == (PEOPLE, [])
    assert "smaller counts not used: “People in need”" in smaller.account[0]
    assert "“People in need” adds up to 30,000" in refusal(
        with_column("People in need", [5000] * 6)
    )


def test_a_list_without_headings_keeps_its_first_row():
    columns = dict(zip(HEADINGS, "ABCDE", strict=True))
    assert read(lines(ROWS), columns=columns).area.villages == VILLAGES


def test_unknown_headings_can_be_named():
    names = ["ኮድ", "መንደር", "ሕዝብ", "ኬክሮስ", "ኬንትሮስ"]
    text = "Survey\n" + lines([names, *ROWS])
    assert "“ሕዝብ”" in refusal(text)
    assert read(text, columns=dict(zip(HEADINGS, names, strict=True))).area.villages == VILLAGES


def test_households_need_a_size():
    text = CLEAN.replace("population", "Ménages")
    assert "--household-size" in refusal(text)
    assert people(read(text, household_size=7.5)) == [7.5 * count for count in PEOPLE]
    mixed = lines([[*HEADINGS, "households"], ["1", "A", "", 14.8, -16.9, 10], [*ROWS[1], 3]])
    assert "people is missing" in refusal(mixed)
    reading = read(mixed, household_size=6)
    assert people(reading) == [60, 385] and "estimated from households" in said(reading)


def test_ids_are_generated_and_na_is_a_name():
    reading = read('village,district code,people,gps\nNA,7,5,14.8 -16.9\nNone,7,6,"14.9, -16.8"\n')
    assert [(v.id, v.name, v.longitude) for v in reading.area.villages] == [
        ("1", "NA", -16.9),
        ("2", "None", -16.8),
    ]
    assert read(CLEAN.replace("012", "")).area.villages[1].id == "row-3"


def test_a_doubtful_number_is_settled_by_its_column_or_asked_about():
    def counts(*cells, **options):
        rows = [[n, cell, "14°48'N", f"16°5{n}'W"] for n, cell in enumerate(cells)]
        return people(read(lines([["id", "people", "lat", "lon"], *rows], ";"), **options))

    assert counts("1,240", "385") == counts("1.240", "385") == [1240, 385]
    assert counts("1,240", "2,050.5") == [1240, 2050.5]
    assert counts("1.240", "2.5", "3.25") == [1.24, 2.5, 3.25]
    for cells in (
        ("1,240", "2,050"),
        ("1,240", "2050"),
        ("1,240", "2,050", "1,24"),
        ("1,240", "2.050"),
    ):
        with pytest.raises(InputError, match="row 2: “1,240” may be 1240 or about 1"):
            counts(*cells)
    assert counts("1,240", "2,050", decimal=".") == [1240, 2050]
    assert counts("1,240", "385", decimal=",") == [1.24, 385]


def test_people_written_like_the_coordinates_are_asked_about():
    text = with_column("population", ["1.240", 385, "2.050", 96, 710, "1.515"])
    assert "--decimal" in refusal(text)
    assert read(text, decimal=",").area.villages == VILLAGES


def test_a_fraction_of_a_person_is_flagged():
    assert "fraction of a person" in said(read(CLEAN.replace("1240", "1.24")))


@pytest.mark.parametrize("cell", ["", "n/a", "-5", "about 300", "1e99", "2023-01-24"])
def test_a_bad_count_is_never_zero(cell):
    text = CLEAN.replace("385", cell)
    assert "list.csv, row 3 (012 N'Dièye Sérère)" in refusal(text)
    reading = read(text, skip_bad_rows=True)
    assert len(reading.area.villages) == 5 and "row 3" in said(reading)


@pytest.mark.parametrize(
    "total", [",Total général,5996,,", "TOTAL,,5996,88.9,-101.4", ",,5996,,", ",Total Thiès,5996,,"]
)
def test_totals_are_skipped_aloud(total):
    reading = read(CLEAN + total)
    assert reading.area.villages == VILLAGES
    assert reading.warnings == ["list.csv, row 8 is a total, and was skipped."]


def test_a_total_that_disagrees_is_pointed_out():
    assert "says 6,500, but the rows above it add up to 5,996" in said(
        read(CLEAN + ",Total,6500,,")
    )


def test_a_total_with_averaged_coordinates_is_no_village():
    assert read(CLEAN + ",Total,6500,14.81,-16.89").area.villages == VILLAGES


@pytest.mark.parametrize("row", [",Darou,,,", "9,Keur Total,55,,", "9,Keur Mor Ndiaye de Koul,,,"])
def test_an_incomplete_village_is_not_taken_for_a_note(row):
    assert "1 row cannot be used" in refusal(CLEAN + row)


def test_candidates_may_be_marked_either_way():
    def hosts(*marks):
        return list(read(with_column("candidate", marks)).area.site_index)

    assert hosts("x", "", "", "", "Oui", "") == ["007", "021"]
    assert hosts("", "no", "0", "FALSE", "", "Non") == ["007", "021"]
    assert "must be yes or no" in refusal(with_column("candidate", ["maybe", *"xxxxx"]))
    assert "no candidate site" in refusal(with_column("candidate", ["no"] * 6))


def test_separate_sites():
    assert read(CLEAN, SCHOOLS).area.sites == (
        Site("S1", "CEM", 14.82, -16.9, 2000, 1500.5),
        Site("S2", "Total Thiès", 14.8, -16.88, 800),
    )
    unsized = "name,lat,lon\nCEM,14.82,-16.9\n"
    assert read(CLEAN, unsized).area.sites_without_capacity == ("S1",)
    assert read(CLEAN, unsized, site_capacity=900).area.sites[0].capacity == 900
    assert "sites.csv, row 3" in refusal(CLEAN, SCHOOLS.replace("800", ""))


def test_one_workbook_holds_both_lists():
    book = xlsx(
        Sites=[["name", "capacity", "lat", "lon"], ["CEM", 900, 14.82, -16.9]],
        Villages=[HEADINGS, *ROWS],
    )
    reading = read(book, book)
    assert (reading.area.villages, reading.area.sites[0].name, reading.warnings) == (
        VILLAGES,
        "CEM",
        [],
    )


def test_the_villages_sheet_is_not_taken_for_the_sites():
    book = xlsx(Villages=[HEADINGS, *ROWS], Schools=[["name", "lat", "lon"], ["CEM", 14.82, -16.9]])
    assert [site.name for site in read(book, book, site_capacity=900).area.sites] == ["CEM"]


def test_sites_can_be_added_to_an_area():
    koul = bundled_area("koul")
    area = read_onto(koul, source(SCHOOLS), None, ReadOptions()).area
    assert (area.villages, area.credit, len(area.sites)) == (koul.villages, koul.credit, 2)
    with pytest.raises(InputError, match="--distances"):
        read_onto(bundled_area("mbayene"), source(SCHOOLS), None, ReadOptions())


def test_splitting_by_a_column_loses_no_row():
    villages = source(with_column("Commune", ["Koul", "KOUL ", "Pire", "", "Pire", "Koul"]))
    with pytest.raises(InputError, match=r"row 5 .*“commune” is empty"):
        read_areas_by("commune", villages, None, None, ReadOptions())
    areas = read_areas_by("commune", villages, None, None, ReadOptions(skip_bad_rows=True))
    assert {name: people(each) for name, each in areas.items()} == {
        "Koul": [1240, 385, 1515],
        "Pire": [2050, 710],
    }
    assert "row 5" in said(areas["Pire"])
    with pytest.raises(InputError, match="no column “district”"):
        read_areas_by("district", villages, None, None, ReadOptions())


def test_swapped_coordinates():
    swapped = CLEAN.replace("latitude,longitude", "longitude,latitude")
    assert "from Dakar. Swap them" in said(read(swapped))
    assert read(swapped, swap_coordinates=True).area.villages == VILLAGES
    assert "beyond 90°" in refusal("name,people,lat,lon\nKutupalong,5,92.16,21.21\n")
    assert read("name,people,lat,lon\nA,5,16.9 W,14.8 N\n").area.villages[0].latitude == 14.8
    assert "--swap-site-coordinates" in said(read(CLEAN, SCHOOLS.replace("Lat;Long", "Long;Lat")))


@pytest.mark.parametrize(
    ("position", "hint"),
    [
        ("-16.8625,14.7875", "probably swapped"),
        ("14.7875,16.8625", "minus sign"),
        ("17.7875,-16.8625", "check the position"),
    ],
)
def test_one_point_far_from_the_rest(position, hint):
    assert f"{hint}: 013 Thiarène." in said(read(CLEAN.replace("14.7875,-16.8625", position)))


def test_a_heading_may_state_the_side():
    reading = read(CLEAN.replace("longitude", "Longitude (°W)").replace("-16", "16"))
    assert reading.area.villages == VILLAGES and "minus sign" in said(reading)
    assert read(CLEAN.replace("longitude", "Longitude Ouest")).area.villages == VILLAGES


def test_minutes_in_columns_of_their_own_do_not_pass_unnoticed():
    text = "name,people,lat deg,lat min,lon deg,lon min\nA,5,14,48,-16,54\n"
    assert "whole degrees" in said(read(text))


def test_a_total_under_another_name_is_flagged():
    reading = read(CLEAN + "900,Commune de Koul,5996,14.8,-16.9")
    assert reading.area.villages == VILLAGES
    assert "row 8 (Commune de Koul, 5,996 people)" in said(reading)
    # Three rows may add up to a fourth by chance.
    few = lines([HEADINGS, *ROWS[:3], ["900", "Koul", 3675, 14.8, -16.9]])
    assert "Is it a total?" in said(read(few))


def test_islands_across_the_date_line_are_not_far_apart():
    rows = [
        [n, 5, -16.8, longitude] for n, longitude in enumerate([179.9, 179.95, -179.9, -179.95])
    ]
    assert read(lines([["id", "people", "lat", "lon"], *rows])).warnings == []


def test_a_row_entered_twice_is_flagged():
    text = lines([HEADINGS[1:], *(row[1:] for row in [*ROWS, ROWS[0]])])
    assert "may count twice: 1 Kër Amadú and 7 Kër Amadú" in said(read(text))


def test_projected_metres_with_separators_and_a_wrong_zone():
    text = "name;people;easting;northing\nA;5;294,215;1,638,559\n"
    assert read(text, crs="28N").area.villages[0].longitude == pytest.approx(-16.912, abs=0.001)
    assert "X and Y are not swapped" in refusal(text, crs="28N", swap_coordinates=True)
    assert "not a known coordinate system" in refusal(text, crs="28")
    assert read(CLEAN, crs="28N").area.villages == VILLAGES


def test_villages_out_of_reach_depend_on_the_assumptions():
    area = read(with_column("candidate", ["x", *[""] * 5])).area
    assert out_of_reach(Problem(area, Assumptions())) == []
    [finding] = out_of_reach(Problem(area, Assumptions(reach_km=10)))
    assert "105 Mbédiène, so no plan reaches 1,515 people" in finding.text
