"""GIS exports, read back by GDAL and by Reliefplan itself."""

import json
from dataclasses import replace

import numpy as np
import pyogrio
import pytest
import shapely

from reliefplan import Scenario, evaluate
from reliefplan.analysis.evaluation import picked_outcome
from reliefplan.exports import Report, gis
from reliefplan.model.area import DistrictColumn
from reliefplan.presentation.maps.place_positions import lines_beside, positions_on_map
from tests.readers.files import read

FIJI = """id,name,Province,population,latitude,longitude
01,Waiyevo,Cakaudrove,900,-16.79,179.99
02,Somosomo,Cakaudrove,1200,-16.77,-179.99
03,Wairiki,Lau,500,-16.8,179.98
04,Naqara,Lau,2345,,
"""
AREA = read(FIJI, skip_bad_rows=True).area
WRITERS = [gis.geojson, gis.kml, gis.geopackage]

pytestmark = pytest.mark.filterwarnings("ignore:File /vsimem")


def report(area=AREA):
    scenario = Scenario(area)
    return Report(picked_outcome(scenario, evaluate(scenario, ["01"])), None)


def layers_of(content):
    layers = {}
    for name, _kind in pyogrio.list_layers(content):
        about, _ids, shapes, columns = pyogrio.raw.read(content, layer=name)
        fields = dict(zip(about["fields"], map(list, columns), strict=True))
        layers[name] = fields | {"shapes": [] if shapes is None else list(shapely.from_wkb(shapes))}
    return layers


@pytest.mark.parametrize("write", WRITERS)
def test_lines_take_the_short_way(write):
    shapes = [
        each for layer in layers_of(write(report())).values() for each in layer["shapes"] if each
    ]
    lengths = shapely.length(shapes)
    assert sorted(lengths[lengths > 0]) == pytest.approx([0.01 * 2**0.5, 0.02 * 2**0.5], abs=1e-6)


def test_a_geopackage_has_districts_and_left_out_rows():
    layers = layers_of(gis.geopackage(report()))
    assert list(layers) == ["villages", "centres", "flows", "left_out"]
    assert layers["villages"]["id"] == ["01", "02", "03"]
    assert layers["villages"]["Province"] == ["Cakaudrove", "Cakaudrove", "Lau"]
    assert layers["centres"]["Province"] == ["Cakaudrove"]
    assert (layers["left_out"]["row"], layers["left_out"]["people"]) == ([5], [2345])


def test_geojson_and_kml_carry_the_left_out_rows():
    [row] = json.loads(gis.geojson(report()))["left_out"]
    assert (row["place"], row["people"]) == ("04 Naqara", 2345)
    assert float(layers_of(gis.kml(report()))["Rows left out"]["people"][0]) == 2345


def test_a_district_never_overwrites_another_field():
    area = replace(AREA, districts=[DistrictColumn("Centre", ("a", "b", "c"))])
    assert layers_of(gis.geopackage(report(area)))["villages"]["Centre_"] == ["a", "b", "c"]


@pytest.mark.parametrize("write", [gis.kml, gis.geopackage])
def test_an_export_can_be_read_again(write):
    area = read(write(report())).area
    assert (area.villages, area.districts) == (AREA.villages, AREA.districts)


def test_the_map_keeps_neighbours_side_by_side():
    places = positions_on_map(AREA)
    assert np.ptp(places.bounds, axis=0) == pytest.approx([0.03, 0.03])
    assert lines_beside([[[-16, 179], [-16, -179]]], places.bounds) == [[[-16, 179], [-16, 181]]]
    greenwich = read(FIJI.replace("179.", "0."), skip_bad_rows=True).area
    assert positions_on_map(greenwich).villages[1, 1] == -0.99
