import json
import math

import numpy as np
import pytest

from reliefplan.readers import ReadOptions, Source, read_areas_by, read_onto
from reliefplan.storage.bundled import DATA_FOLDER, bundled_area
from tests.readers.files import HEADINGS, ROWS, lines, read, refusal, said, source, xlsx

LISTED = lines([[*HEADINGS, "candidate"], [*ROWS[0], "yes"], [*ROWS[1], "yes"], [*ROWS[2], "no"]])
KM = [[0, 5.25], [5.5, 0], [8, math.inf]]
GRID = "id,007,012\n007,0,5.25\n012,5.5,0\n013,8,\n"
PAIRS = "007,007,0\n007,012,5.25\n012,007,5.5\n012,012,0\n013,007,8\n013,012,null\n"
SAME = {
    "grid": GRID,
    "another order": ",012,007\n013,NA,8\n007,5.25,0\n012,0,5.5\n",
    "square": "id,007,012,013\n007,0,5.25,9\n012,5.5,0,9\n013,8,inf,0\n",
    "sites down the side": "site,007,012,013\n007,0,5.5,8\n012,5.25,0,\n",
    "French, with a title": "Distances\n\n" + GRID.replace(",", ";").replace(".", ","),
    "names beside ids": "id,name,007,012\n007,A,0,5.25\n012,B,5.5,0\n013,C,8,\n",
    "zeros lost": xlsx(Walks=[[None, 7, 12], [7, 0, 5.25], [12, 5.5, 0], [13, 8, None]]),
    "by name": GRID.replace("007", "Ker Amadu")
    .replace("012", ROWS[1][1])
    .replace("013", "THIARÈNE"),
    "pairs": "from,to,km\n" + PAIRS,
    "pairs, unknown headings": "k,j,w\n" + PAIRS,
    "pairs, no headings": PAIRS,
    "pairs, site first": "site,village,distance\n012,007,5.25\n007,012,5.5\n007,013,8\n",
    "QGIS": "InputID,TargetID,Distance (m)\n007,012,5250\n012,007,5500\n013,007,8000\n",
    "minutes": "minutes,007,012\n007,0,78.75\n012,82.5,0\n013,120,\n",
}


def walks(distances, **options):
    return read(LISTED, None, distances, **options).area.distances_km.tolist()


@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_same_walks(form):
    assert walks(SAME[form]) == KM


def test_no_positions_are_needed_with_distances():
    files = (
        Source.from_path(DATA_FOLDER / "areas" / f"mbayene{end}.csv")
        for end in ("", "-distances-km")
    )
    reading = read(next(files), None, next(files))
    assert np.array_equal(reading.area.distances_km, bundled_area("mbayene").distances_km)
    assert reading.warnings == []


def test_whole_distances_are_not_taken_for_ids():
    area = read("id,people\n1,5\n2,5\n3,5\n", None, "id,3,2,1\n1,2,1,0\n2,3,0,1\n3,0,3,2\n").area
    assert area.distances_km.tolist() == [[0, 1, 2], [1, 0, 3], [2, 3, 0]]


def test_distances_replace_those_of_an_area():
    area = read_onto(read(LISTED).area, None, source(GRID), ReadOptions()).area
    assert area.distances_km.tolist() == KM


def test_one_table_serves_areas_split_by_a_column():
    files = (
        source(LISTED.replace("candidate", "zone").replace("yes", "A", 1)),
        None,
        source(SAME["square"]),
    )
    areas = read_areas_by("zone", *files, ReadOptions())
    assert [list(each.area.site_index) for each in areas.values()] == [["007"], ["012"], ["013"]]
    assert [each.area.distances_km.tolist() for each in areas.values()] == [[[0]]] * 3
    assert "also names" not in said(areas["A"])


def test_units_and_speed():
    assert walks(GRID, distance_unit="m")[0][1] == 0.00525
    assert walks(GRID, distance_unit="min", walk_kmh=6)[2][0] == 0.8
    assert walks(GRID, distance_unit="s", walk_kmh=3.6)[2][0] == pytest.approx(0.008)
    assert "holds times" in refusal(LISTED, None, "from,to,walking time\n" + PAIRS)
    assert walks("from,to,hours\n" + PAIRS)[2][0] == 32
    assert "says that it is in minutes" in said(
        read(LISTED, None, SAME["minutes"], distance_unit="s")
    )


def test_pairs_with_both_measures_use_the_one_asked_for():
    both = "from,to,minutes,km\n007,012,60,5.25\n012,007,60,5.5\n013,007,60,8\n"
    assert walks(both) == KM
    assert walks(both, distance_unit="min")[0][1] == 4


@pytest.mark.parametrize(
    ("distances", "cause"),
    [
        (GRID.replace("013", "014"), "no distances for 013 Thiarène"),
        (GRID + "012,1,1\n", "lists “012” twice"),
        (GRID.replace("5.5", "-1"), "row 3: “-1” is not a distance"),
        (GRID.replace("5.5", "5,5"), "row 3 does not have one cell for each heading"),
        (GRID.replace("5.5,", ""), "row 3 does not have one cell for each heading"),
        ("id;007;012\n007;0;5.250\n012;5.500;0\n013;8.000;\n", "--decimal"),
        ("from,to,km\n" + PAIRS + "007,012,9\n", "row 3: a later row"),
        ("from,to,km\n" + PAIRS.replace("5.25", "5,25"), "row 3"),
        (
            xlsx(Walks=[["id", "007", "012"], ["007", 0, "#N/A"], ["012", 1, 0], ["013", 1, 1]]),
            "“#N/A”",
        ),
    ],
    ids=range(9),
)
def test_faults_are_refused(distances, cause):
    assert cause in refusal(LISTED, None, distances)


@pytest.mark.parametrize(
    ("distances", "doubt"),
    [
        ("id,007,012\n007,0,0\n012,0,0\n013,0,0\n", "Every distance is zero"),
        (GRID.replace("5.5", "2.5"), "shorter than the straight line, from 012"),
        ("id,007,012\n007,0,5250\n012,5500,0\n013,8000,\n", "times the straight line"),
        (GRID.replace("007,0,", "007,,"), "no route to their own site"),
        (GRID.replace("5.25", ""), "one way only"),
        (GRID + "099,1,1\n", "also names “099”"),
        (SAME["QGIS"], "leaves out 1 pair"),
    ],
)
def test_likely_mistakes_are_flagged(distances, doubt):
    assert doubt in said(read(LISTED, None, distances))


def scaled(factor):
    return [[km * factor if math.isfinite(km) else None for km in row] for row in KM]


def answer(moved="distance", rows=ROWS[:3], **members):
    points = [{"location": [row[4], row[3]], moved: 12.5} for row in rows]
    return json.dumps({"sources": points, "destinations": points[:2], **members})


def openrouteservice(query, **members):
    return answer("snapped_distance", metadata={"service": "matrix", "query": query}, **members)


def test_osrm_prefers_distances_and_doubts_times():
    both = answer(code="Ok", distances=scaled(1000), durations=scaled(450))
    assert walks(both) == walks(both, distance_unit="s", walk_kmh=8) == KM
    assert "for walking" in said(read(LISTED, None, answer(durations=scaled(900))))
    estimated = answer(distances=scaled(1000), fallback_speed_cells=[[0, 1]])
    assert "1 walk is a straight-line estimate" in said(read(LISTED, None, estimated))


def test_osrm_square_table_gives_the_columns_of_the_sites():
    assert walks(json.dumps({"distances": [[*row, 1] for row in scaled(1000)]})) == KM


def test_openrouteservice_states_its_unit_and_profile():
    assert walks(openrouteservice({"units": "km"}, distances=scaled(1))) == KM
    assert walks(openrouteservice({"units": "mi"}, distances=scaled(1)))[2][0] == 8 * 1.609344
    assert walks(openrouteservice({"profile": "foot-walking"}, durations=scaled(900))) == KM
    driven = openrouteservice({"profile": "driving-car"}, durations=scaled(60))
    assert "times for “driving-car”" in refusal(LISTED, None, driven)


@pytest.mark.parametrize(
    ("distances", "cause"),
    [
        (answer(rows=ROWS[2::-1], distances=scaled(1000)), "other positions than those of 007"),
        (answer(distances=scaled(1000)[:2]), "2 rows and 2 columns, for 3 villages and 2 sites"),
        ('{"code": "NoTable"}', "holds no table"),
        ('{"distances": [[1, 2], [3]]}', "holds no table"),
    ],
    ids=range(4),
)
def test_routing_faults_are_refused(distances, cause):
    assert cause in refusal(LISTED, None, distances)
