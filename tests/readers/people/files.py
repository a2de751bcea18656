"""Tables, boundaries and grids of a made-up area, in memory."""

import numpy as np
import pytest

from reliefplan.model import InputError
from reliefplan.readers import ReadOptions, read_area
from reliefplan.readers.list_reader import PeopleFiles
from tests.readers.files import geojson, source

PLACES = """pcode,name,district,lat,lon
SN0101,Darou,West,14.95,-16.95
SN0102,Kër Amadú,West,14.85,-16.95
SN0201,Darou,East,14.95,-16.85
SN0202,Soma,East,14.85,-16.85
"""
PEOPLE = """Code,Population
SN0202,400
SN0101,100
SN0201,300
SN0102,200
"""
TOTALS = "District,Population\nWest,6000\nEast,350\n"


def _district(name, west, east, need):
    ring = [[west, 14.8], [east, 14.8], [east, 15], [west, 15], [west, 14.8]]
    geometry = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "properties": {"district": name, "need": need}, "geometry": geometry}


DISTRICTS = geojson([_district("West", -17, -16.9, 0.5), _district("East", -16.9, -16.8, 0.1)])


def tiff(values, transform=(0.001, 0, -17, 0, -0.001, 15), crs="EPSG:4326", tags=None, **more):
    rasterio = pytest.importorskip("rasterio")
    bands = np.asarray(values)[None] if np.ndim(values) == 2 else np.asarray(values)
    count, height, width = bands.shape
    with rasterio.MemoryFile() as file:
        grid = rasterio.Affine(*transform)
        with file.open("GTiff", width, height, count, crs, grid, bands.dtype, **more) as raster:
            raster.write(bands)
            for space, entries in (tags or {}).items():
                raster.update_tags(ns=space, **entries)
        return file.read()


def cells(empty=0.0):
    """100, 200, 300 and 400 people around the four places, and 50 who are 7 km from any."""
    values = np.full((200, 200), empty, np.float32)
    for (row, column), people in {
        (50, 50): 100,
        (150, 50): 200,
        (50, 150): 300,
        (150, 150): 400,
    }.items():
        values[row - 1 : row + 1, column : column + 2] = people / 4
    values[100, 95] = 50
    return values


def read(main, people=None, boundary=None, totals=None, sites=None, **options):
    def named(content, stem):
        is_grid = isinstance(content, bytes) and content.startswith(b"II")
        return source(content, "grid.tif" if is_grid else f"{stem}.csv")

    files = PeopleFiles(
        named(people, "people"), source(boundary, "districts.geojson"), named(totals, "totals")
    )
    return read_area(
        named(main, "places"), named(sites, "sites"), None, ReadOptions(**options), files
    )


def refusal(*files, **options):
    with pytest.raises(InputError) as caught:
        read(*files, **options)
    return str(caught.value)


def left_out(reading):
    return [(row.file, row.row, row.people) for row in reading.area.left_out]
