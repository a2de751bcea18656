"""People from a population grid."""

import sys
import warnings

import numpy as np
import pyproj
import pytest

import reliefplan
from reliefplan.model.area import DistrictTotal, positions
from reliefplan.readers import Source
from reliefplan.readers.grids import estimates, populated_cells
from reliefplan.readers.source import zipped
from reliefplan.walks.straight_lines import great_circle_km
from tests.readers.files import people, said
from tests.readers.people.files import (
    DISTRICTS,
    PLACES,
    TOTALS,
    cells,
    left_out,
    read,
    refusal,
    tiff,
)


@pytest.mark.parametrize(
    ("empty", "stated"), [(0, None), (np.nan, None), (-99999, None), (-3.4e38, -3.4e38), (9, 9)]
)
def test_cells_go_to_the_nearest_place_and_far_people_are_reported(empty, stated):
    reading = read(PLACES, tiff(cells(empty), nodata=stated))
    assert people(reading) == [100, 200, 300, 400]
    assert left_out(reading) == [("grid.tif", 0, 50)]
    assert "50 people over 5 km" in said(reading)


def test_far_people_can_become_a_place():
    reading = read(PLACES, tiff(cells()), add_far_places=True)
    assert people(reading) == [100, 200, 300, 400, 50]
    assert positions(reading.area.villages)[-1] == pytest.approx([14.8995, -16.9045])
    assert not reading.area.left_out


def test_places_that_were_not_chosen_keep_their_own_people():
    reading = read(PLACES, tiff(cells()), where={"district": "East"}, far_km=50)
    assert people(reading) == [300, 400]


def test_with_only_a_boundary_places_stand_where_the_people_are():
    for files in (tiff(cells()), None, DISTRICTS), (DISTRICTS, zipped({"a.tif": tiff(cells())})):
        area = read(*files, where={"district": "West"}).area
        assert [village.population for village in area.villages] == [200, 100, 50]
        assert positions(area.villages)[0] == pytest.approx([14.85, -16.95], abs=0.002)
        assert area.estimate.districts == (DistrictTotal("West", 350),)


@pytest.mark.parametrize("crs", ["EPSG:32628", "ESRI:54009", "EPSG:3857"])
def test_any_projection(crs):
    x, y = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(-16.85, 14.85)
    values = np.zeros((41, 41), np.uint16)
    values[20, 20] = 400
    grid = tiff(values, (100, 0, x - 2050, 0, -100, y + 2050), crs)
    (village,) = read(grid, None, DISTRICTS).area.villages
    assert (village.population, village.latitude, village.longitude) == pytest.approx(
        (400, 14.85, -16.85)
    )


def test_a_large_grid_keeps_its_people_within_the_limits(monkeypatch):
    monkeypatch.setattr(populated_cells, "_MOST_CELLS_KEPT", 5000)
    monkeypatch.setattr(populated_cells, "_CELLS_AT_ONCE", 7000)
    monkeypatch.setattr(estimates, "MOST_VILLAGES", 60)
    monkeypatch.setattr(estimates, "MOST_SITES", 12)
    values = np.random.default_rng(1).lognormal(0, 1, (200, 200))
    area = read(tiff(values), None, DISTRICTS).area
    assert sum(area.all_people) == round(values.sum())
    assert area.estimate.districts[0].estimated == pytest.approx(values[:, 100:].sum(), rel=0.02)
    assert 20 < len(area.villages) <= 60
    assert len(area.sites) <= 12
    assert great_circle_km(positions(area.villages), positions(area.sites)).min(axis=1).max() < 10
    monkeypatch.setattr(estimates, "MOST_VILLAGES", 3)
    assert "smaller part" in refusal(tiff(values))


def test_people_are_scaled_to_official_totals():
    reading = read(tiff(cells()), None, DISTRICTS, TOTALS)
    assert people(reading) == [3429, 1714, 857, 200, 150]
    assert DistrictTotal("West", 350, 6000) in reading.area.estimate.districts
    assert "over twice the official total in “West”" in said(reading)
    assert people(read(PLACES, tiff(cells()), None, TOTALS)) == [2000, 4000, 150, 200]


def test_a_part_of_a_district_does_not_get_its_whole_total():
    assert "more than the area" in refusal(
        PLACES, tiff(cells()), None, TOTALS, where={"name": "Soma"}
    )


def test_densities_and_heights_are_asked_about():
    coarse = tiff(np.full((2, 2), 50.0), (0.1, 0, -17, 0, -0.1, 15))
    assert "for each km²" in refusal(coarse)
    km2 = (
        abs(
            pyproj.Geod(ellps="WGS84").polygon_area_perimeter(
                [-17, -16.8, -16.8, -17], [15, 15, 14.8, 14.8]
            )[0]
        )
        / 1e6
    )
    assert sum(people(read(coarse, grid_values="density"))) == pytest.approx(50 * km2, rel=0.005)
    assert sum(people(read(coarse, grid_values="people"))) == 200
    assert "for each km²" in refusal(tiff(np.random.default_rng(0).lognormal(5, 1, (50, 50))))
    hills = 300 + 100 * np.sin(np.add.outer(np.arange(60), np.arange(60)) / 20)
    assert "heights" in refusal(tiff(hills.astype(np.int16)))


def test_a_grid_that_cannot_be_used_gets_one_message(monkeypatch):
    grid = tiff(cells())
    assert "damaged" in refusal(grid[: len(grid) // 2])
    assert "3 bands" in refusal(tiff(np.ones((3, 5, 5), np.uint8)))
    assert "no people in this area" in refusal(PLACES.replace("14.", "12."), grid)
    assert "--crs" in refusal(tiff(cells(), (100, 0, 300_000, 0, -100, 1_650_000), None))
    monkeypatch.setitem(sys.modules, "rasterio", None)
    assert "needs the package rasterio" in refusal(grid)


def test_a_grid_never_opens_another_file(tmp_path):
    path, other = tmp_path / "own.tif", tmp_path / "other.tif"
    path.write_bytes(tiff(cells()))
    other.write_bytes(tiff(2 * cells()))
    virtual = (
        '<VRTDataset rasterXSize="200" rasterYSize="200">'
        '<VRTRasterBand dataType="Float32" band="1">'
        f"<SimpleSource><SourceFilename>{other}</SourceFilename></SimpleSource>"
        "</VRTRasterBand></VRTDataset>"
    ).encode()
    for content in virtual, b"II*\0" + virtual:
        assert "not a plain GeoTIFF" in refusal(Source("grid.tif", content))
    linked = tiff(cells(), tags={"OVERVIEWS": {"OVERVIEW_FILE": str(other)}})
    assert "not a plain GeoTIFF" in refusal(linked)
    (tmp_path / "own.tif.aux.xml").write_text(
        '<PAMDataset><PAMRasterBand band="1"><Scale>7</Scale></PAMRasterBand></PAMDataset>', "utf-8"
    )
    assert sum(people(read(Source.from_path(path)))) == 1050


def test_the_next_round_of_a_grid_keeps_the_chosen_district(tmp_path):
    grid, boundary = tmp_path / "people.tif", tmp_path / "districts.geojson"
    grid.write_bytes(tiff(cells()))
    boundary.write_text(DISTRICTS, encoding="utf-8")
    with warnings.catch_warnings(action="ignore"):
        first = reliefplan.load(grid, boundary=boundary, where={"district": "West"})
        first = first.with_settings(aim="sized", registered=True)
        second = reliefplan.update(first, grid, boundary=boundary)
    assert second.area.villages == first.area.villages
