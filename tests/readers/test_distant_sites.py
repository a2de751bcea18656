"""A region's list of sites, for the villages of one commune."""

import re

import pytest

import reliefplan
from reliefplan.analysis.evaluation import flows_of
from reliefplan.behaviour.network import HALF_TURNOUT_KM
from reliefplan.model import Scenario
from reliefplan.presentation.maps.place_positions import positions_on_map
from reliefplan.readers.checks.distant_sites import NEAREST_CENTRE_KM
from reliefplan.readers.checks.plausibility import out_of_reach
from tests.readers.files import CLEAN, lines, read, said

NEAR = [["id", "name", "lat", "lon", "capacity"], ["near", "School", 14.82, -16.89, 9000]]
TOWN = [[f"far{n}", f"Town school {n}", 15.5 + n / 100, -16.4, 100] for n in range(6)]


def test_they_are_set_aside_and_counted_until_the_reach_is_raised():
    reading = read(CLEAN, lines([*NEAR, *TOWN]))
    scenario = Scenario(reading.area)
    assert not reading.warnings
    assert len(scenario.area.sites) == 7
    (finding,) = out_of_reach(scenario.problem)
    assert finding.text.startswith("6 candidate sites are set aside")
    assert not out_of_reach(scenario.with_settings(reach_km=200).problem)


def test_a_site_that_the_nearest_centre_model_can_use_is_not_set_aside():
    area = read(CLEAN, lines([*NEAR, ["edge", "Edge", 14.94, -16.94, 100]])).area
    findings = out_of_reach(Scenario(area).with_settings(reach_km=9).problem)
    assert "set aside" not in str(findings)
    assert NEAREST_CENTRE_KM == HALF_TURNOUT_KM


def test_a_lone_distant_site_may_still_be_a_slip():
    reading = read(CLEAN, lines([*NEAR, *TOWN, ["slip", "Clinic", 12.82, -16.89, 100]]))
    assert re.search("check the position: slip Clinic.$", said(reading))


def test_the_map_frames_the_villages_and_any_open_centre():
    scenario = Scenario(read(CLEAN, lines([*NEAR, *TOWN])).area)
    places = positions_on_map(scenario.area)
    assert places.bounds[1] == pytest.approx([14.8625, -16.8375])
    plan = reliefplan.plan_for_budget(scenario.with_settings(budget=1e6, must_open=["far0"]))
    assert places.with_centres_of(flows_of(scenario, plan)).bounds[1] == pytest.approx(
        [15.5, -16.4]
    )
