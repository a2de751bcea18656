import csv

import numpy as np
import pytest

import reliefplan
from tests.maps import RIVER, ROAD, along, degrees, osm, table

IDS = "007", "7", "=1+1", 'Kër, "haut"'
PLACES = (0, 0), (4, 0), (8, 1), (80, 0)
EXTRACT = osm((ROAD, (0, 0), (0, 3), (4, 3), (4, 0), (90, 0)), (RIVER, (2, -9), (2, 9)))


@pytest.fixture
def files(tmp_path):
    with (tmp_path / "list.csv").open("w", encoding="utf-8", newline="") as file:
        rows = [[each, "Village", 100, *degrees(at)] for each, at in zip(IDS, PLACES, strict=True)]
        csv.writer(file).writerows([["id", "name", "population", "latitude", "longitude"], *rows])
    (tmp_path / "map.osm").write_bytes(EXTRACT.data)
    return tmp_path / "list.csv", tmp_path / "map.osm", tmp_path / "km.csv"


@pytest.mark.filterwarnings("ignore:Far from the rest")
def test_routed_walks_come_back_unchanged(run, files):
    villages, roads, out = files
    result = run("distances", villages, "--roads", roads, "--off-path-km", 0, "--out", out)
    assert result.exit_code == 0 and "© OpenStreetMap contributors" in result.stderr
    expected = table(along(PLACES, EXTRACT, off_path_km=0))
    assert np.isinf(expected).any()
    assert table(reliefplan.load(villages, distances=out)).tolist() == expected.tolist()
    with out.open(encoding="utf-8-sig", newline="") as file:
        assert not any(cell.startswith("=") for row in csv.reader(file) for cell in row)


@pytest.mark.parametrize("area", ["koul", "mbayene"])
def test_any_area_has_a_table(run, tmp_path, area):
    assert run("distances", area, "--detour", 2, "--out", tmp_path / "km.csv").exit_code == 0
    expected = table(reliefplan.load(area).with_settings(detour=2))
    assert table(reliefplan.load(area, distances=tmp_path / "km.csv")) == pytest.approx(
        expected, abs=1e-4
    )


def test_bad_options_get_a_message_and_write_nothing(run, files):
    villages, roads, out = files
    for options, said in (
        (["--off-path-km", 0], "--off-path-km needs --roads"),
        (["--roads", roads, "--off-path-km", -1], "must be a number from 0 to 50"),
        (["--roads", villages], "list.csv is not a map"),
    ):
        result = run("distances", villages, "--out", out, *options)
        assert result.exit_code == 2 and said in result.stderr and not out.exists()


def test_the_village_list_is_never_overwritten(run, files):
    before = files[0].read_bytes()
    assert "is one of the input files" in run("distances", files[0], "--out", files[0]).stderr
    assert files[0].read_bytes() == before
