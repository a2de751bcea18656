"""Valhalla's answers, and the quirks of OSRM's and openrouteservice's."""

import json

import numpy as np
import pytest

from tests.readers.files import FIXTURES, read, refusal, said


def fixture(name):
    return (FIXTURES / "lists" / name).read_text(encoding="utf-8")


THREE, FOUR = fixture("valhalla.csv"), fixture("osrm_negative.csv")


def test_valhalla_long_and_concise():
    answer = json.loads(fixture("valhalla_matrix.json"))
    km = [[cell["distance"] for cell in row] for row in answer["sources_to_targets"]]
    assert read(THREE, None, json.dumps(answer)).area.distances_km == pytest.approx(np.array(km))
    by_time = read(THREE, None, json.dumps(answer), distance_unit="s").area.distances_km
    assert by_time[0, 1] == pytest.approx(7001 / 3600 * 4)
    km[0][2] = None
    concise = {"sources_to_targets": {"distances": km}, "units": "miles"}
    walks = read(THREE, None, json.dumps(concise)).area.distances_km
    assert walks[0].tolist() == pytest.approx([0, 8.751 * 1.609344, np.inf])
    answer["sources"].reverse()
    assert "other positions" in refusal(THREE, None, json.dumps(answer))


def test_a_small_negative_is_named_and_is_not_zero():
    text = fixture("osrm_negative.json")
    reading = read(FOUR, None, text)
    assert "A Keur Ali → B Ndiaye" in said(reading)
    assert reading.area.distances_km[0, 1] == pytest.approx(4.0146)
    both_ways = read(FOUR, None, text.replace("[4014.6, 0.0", "[-0.3, 0.0"))
    assert both_ways.area.distances_km[0, 1] == pytest.approx(3.09, abs=0.01)
    assert "negative walk for A Keur Ali → B" in refusal(FOUR, None, text.replace("-0.3", "-4000"))


def test_the_unit_is_the_planners_unless_the_answer_states_it():
    text = fixture("ors_km_nometa.json")
    assert "--distance-unit" in said(read(FOUR, None, text))
    reading = read(FOUR, None, text, distance_unit="km")
    assert (reading.area.distances_km[0, 1], reading.warnings) == (pytest.approx(4.01), [])
    osrm = read(FOUR, None, fixture("osrm_negative.json"), distance_unit="km")
    assert osrm.area.distances_km[1, 0] == pytest.approx(4.0146) and "own unit" in said(osrm)
