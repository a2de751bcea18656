"""The construction and the search at one budget, on an area beyond any proof."""

import numpy as np
import pytest

from benchmarks.synthetic import synthetic_area
from reliefplan.model import Assumptions, Limits, Problem, Solving
from reliefplan.optimise import find_front, front_methods
from reliefplan.optimise.control import Control
from tests.optimise.brute_force import assert_plans_are_real

AREA = synthetic_area(260)
NEED = sum(village.population for village in AREA.villages)
BUDGET = 19 * NEED


def at_budget(problem, limits, budget=BUDGET, threads=2, known=None, **solving):
    solving, control = Solving(**solving), Control(threads=threads)
    return find_front(problem, limits, solving, control, budget=budget, known=known)


@pytest.mark.parametrize("method", ["auto", "branch-and-bound", "nsga2"])
@pytest.mark.parametrize(("behaviour", "share"), [("equilibrium", 0.85), ("nearest", 0.75)])
def test_a_solve_stopped_at_once_spends_every_budget_well(method, behaviour, share):
    problem, control = Problem(AREA, Assumptions(behaviour=behaviour)), Control()
    control.stop.set()
    front = find_front(problem, Limits(), Solving(method=method), control)
    for supply in np.array([0.02, 0.1, 0.3, 0.6, 0.9]) * NEED:
        assert NEED - front.for_budget(20 * supply).uncovered >= share * supply
    assert_plans_are_real(front, problem, most=3)


@pytest.mark.slow
@pytest.mark.parametrize("behaviour", ["equilibrium", "nearest"])
def test_effort_at_one_budget_beats_the_same_effort_on_the_whole_front(behaviour):
    problem, solving = Problem(AREA, Assumptions(behaviour=behaviour)), {"max_evaluations": 12_000}
    whole = find_front(problem, Limits(), Solving(**solving), Control())
    front = at_budget(problem, Limits(), **solving)
    assert front.for_budget(BUDGET).uncovered < whole.for_budget(BUDGET).uncovered
    assert all(front.lower_bound(plan.cost) <= plan.uncovered + 1e-6 for plan in whole)
    assert_plans_are_real(front, problem, most=3)


@pytest.mark.slow
@pytest.mark.parametrize(
    "limits",
    [
        Limits(max_centres=12, must_open=("7", "8"), exclude=("1",)),
        Limits(max_total_capacity=0.9 * NEED, max_centre_capacity=6_000),
    ],
)
def test_zones_keep_to_the_limits_together_and_repeat_on_any_number_of_threads(limits, monkeypatch):
    monkeypatch.setattr(front_methods, "_SITES_FOR_ZONES", 200)
    problem = Problem(AREA, Assumptions(fixed_cost=2_000))
    one, three = (at_budget(problem, limits, threads=n, max_evaluations=6_000) for n in (1, 3))
    assert np.array_equal(one.packed_sites, three.packed_sites)
    assert one.evaluations <= 6_000
    assert_plans_are_real(one, problem, limits, most=12)


def test_the_search_ends_as_soon_as_it_meets_its_bound():
    budget = 8 * NEED + 7
    front = at_budget(Problem(AREA, Assumptions()), Limits(), budget, max_evaluations=200_000)
    assert front.for_budget(budget).status == "proven"
    assert front.evaluations < 20_000


@pytest.mark.parametrize("fixed_cost", [0, 0.001])
def test_the_bound_between_few_plans_is_what_the_money_cannot_buy(fixed_cost):
    area = synthetic_area(700)
    problem = Problem(area, Assumptions(fixed_cost=fixed_cost))
    need = problem.total_need
    front = at_budget(problem, Limits(), 19 * need + 7, max_evaluations=300)
    assert front.lower_bound(19 * need + 7) == pytest.approx(0.05 * need, abs=4)
    for share in 0.5, 0.9, 0.97:
        assert front.lower_bound(20 * share * need) == pytest.approx(
            (1 - share) * need, abs=0.01 * need
        )
