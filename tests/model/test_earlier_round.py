from dataclasses import replace

import pytest

from reliefplan.model import Area, InputError, PinnedPlan, Scenario, Site, Village
from reliefplan.model.earlier_round import EarlierRound
from reliefplan.model.register import Registration
from reliefplan.storage.scenario_file import scenario_from_json, scenario_to_json


def area_of(*villages):
    return Area("Area", villages, [Site.in_village(village) for village in villages])


THEN = Scenario(
    area_of(
        Village("1", "Ndiaye", 100, 14.0, -16.0),
        Village("2", "Fall", 200, 14.01, -16.0),
        Village("3", "Sarr", 300, 14.02, -16.0),
    ),
    budget=9000,
)
REGISTER = Registration("1", "2", 100), Registration("2", "2", 200), Registration("3", "1", 300)
IDS = {"2": "1", "3": "2"}
EARLIER = EarlierRound(THEN, PinnedPlan("", ("1", "2"), (300, 250), REGISTER), IDS, IDS)
NOW = Scenario(
    area_of(Village("1", "Fall", 260, 14.01, -16.0), Village("2", "Sarr", 300, 14.02, -16.0)),
    earlier=EARLIER,
)


def test_the_earlier_round_is_told_in_the_new_ids():
    assert EARLIER.people_then == {"1": 200, "2": 300}
    assert [village.name for village in EARLIER.gone] == ["Ndiaye"]
    assert EARLIER.plan == PinnedPlan("", ("1",), (250,), (Registration("1", "1", 200),))


def test_it_comes_back_from_a_scenario_file():
    opened = scenario_from_json(scenario_to_json(NOW).encode(), "now.json")
    assert opened == NOW
    assert opened.earlier.scenario.budget == 9000
    assert opened.earlier.digest == EARLIER.digest
    assert replace(EARLIER, village_ids={"2": "1"}).digest != EARLIER.digest


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"village_ids": {"9": "1"}}, "no place 9"),
        ({"site_ids": {"1": "1", "2": "1"}}, "cannot be the same"),
        ({"scenario": NOW}, "Only one earlier round"),
    ],
)
def test_parts_that_do_not_fit_are_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        replace(EARLIER, **change)
