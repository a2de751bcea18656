"""The unit in which need is counted must not change a plan."""

from dataclasses import replace

import numpy as np
import pytest

import reliefplan
from reliefplan.model import TOLERANCE, Area, Scenario, Site, Village
from reliefplan.optimise.archive import front_of, plans_of
from tests.areas import random_problem


@pytest.mark.parametrize("need", [1e-6, 0.001, 450.3, 555.7, 999_999.9])
def test_a_camp_with_exactly_enough_leaves_nothing(need):
    for people in 200_000, 123_457, 7_654_321:
        stocks = [need * people * share for share in (0.1, 0.2, 0.7)]
        sites = [Site(f"S{j}", "Store", capacity=each, cost=1) for j, each in enumerate(stocks)]
        area = Area("Camp", [Village("C", "Camp", people)], sites, np.zeros((1, 3)))
        plan = reliefplan.plan_for_budget(Scenario(area, budget=3).with_settings(need=need))
        assert (len(plan.open), plan.uncovered, plan.status) == (3, 0, "proven")


def test_the_camp_in_grams_is_not_oversupplied_by_rounding():
    villages = [Village("C", "Camp", 200_000)]
    for stock in 450.3 * 200_000, 90_060_000:
        area = Area(
            "Camp", villages, [Site("S", "Store", capacity=stock, cost=1)], np.zeros((1, 1))
        )
        assert (
            reliefplan.plan_for_budget(Scenario(area, budget=1).with_settings(need=450.3)).gap == 0
        )


@pytest.mark.parametrize("behaviour", ["equilibrium", "nearest"])
@pytest.mark.parametrize("need", [1e-6, 1e-4, 450.3, 3e5])
def test_plans_are_the_same_in_any_unit(need, behaviour):
    plain = Scenario(random_problem(3, villages=14, sites=11).area).with_settings(
        behaviour=behaviour
    )
    scaled = plain.with_settings(need=need, capacity_factor=3 * need, unit_cost=20 / need)
    expected = reliefplan.solve(plain)
    assert reliefplan.solve(scaled).uncovered / need == pytest.approx(expected.uncovered, abs=1e-4)
    for budget in expected.costs[:: len(expected) // 12] + 1:
        plan = reliefplan.plan_for_budget(replace(scaled, budget=budget))
        assert (plan.open, plan.status) == (expected.for_budget(budget).open, "proven")


def test_gains_under_the_tolerance_add_up():
    uncovered = 1 - 0.4 * TOLERANCE * np.arange(10)
    front = front_of([plans_of(np.eye(10, dtype=bool), np.arange(10.0), uncovered)])
    assert front.cost.tolist() == [0, 3, 6, 9]
