"""The sized plans that an independent solver found for the bundled areas."""

import json
from pathlib import Path

import pytest

from reliefplan.behaviour import place_people
from reliefplan.model import Assumptions, Limits, Problem, Solving
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import sized_plan, stocks_for, walk_curve
from reliefplan.storage.bundled import bundled_area

FIXTURE = Path(__file__).parents[2] / "fixtures" / "reference-sized-plans.json"
REFERENCE = json.loads(FIXTURE.read_text(encoding="utf-8"))


@pytest.mark.parametrize("expected", REFERENCE, ids=lambda each: each["area"])
def test_reference_plans_are_reproduced_and_proven(expected):
    problem = Problem(bundled_area(expected["area"]), Assumptions())
    limits = Limits(max_centres=expected["max_centres"], max_walk_km=expected["max_walk_km"])
    plan = sized_plan(problem, limits, expected["budget"], Solving(), Control())

    assert list(plan.open) == expected["open"]
    assert (plan.aim, plan.status, plan.walk_gap, plan.gap) == ("sized", "proven", 0, 0)
    assert plan.uncovered == pytest.approx(expected["uncovered"], abs=1e-6)
    sites = problem.area.site_indices(plan.open)
    stocks = stocks_for(problem, limits, expected["budget"], sites)
    assert tuple(stocks.values()) == plan.stocks
    flows = place_people(problem.with_stocks(stocks), sites)
    assert flows.hardship == pytest.approx(expected["hardship"], abs=1e-4)
    assert flows.at_home.sum() == pytest.approx(expected["home"], abs=5)

    curve = walk_curve(problem, limits, Solving(), Control())
    point = curve.centres.tolist().index(expected["max_centres"])
    assert curve.is_proven.all()
    assert curve.mean_walk_km[point] == pytest.approx(expected["km_to_nearest"], abs=1e-6)
