"""Made-up maps, each drawn in a way that is easy to misread, with the walk that is right."""

import json
import math
from pathlib import Path

import pytest

import reliefplan
from reliefplan.model.routes import RoutingOptions
from reliefplan.planning.routing import routed
from tests.maps import table

FOLDER = Path(__file__).parents[1] / "fixtures" / "misread-maps"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["roads"])
def test_the_walk_is_right(case):
    options = RoutingOptions(seasonal_streams_block="cross" not in case["options"])
    scenario = routed(
        reliefplan.load(FOLDER / case["villages"]), FOLDER / case["roads"], None, options
    )
    area, (least, most) = scenario.area, case["km"] or (math.inf, math.inf)
    assert (
        least
        <= table(scenario)[area.village_index[case["from"]], area.site_index[case["to"]]]
        <= most
    )
