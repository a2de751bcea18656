import pytest

import reliefplan
from tests.examples import bundled


def scores(plan):
    return plan.cost, plan.uncovered_if_equilibrium, plan.uncovered_if_nearest


def test_mbayene_matches_the_thesis():
    comparison = reliefplan.compare(bundled("mbayene", budget=52_000))
    ours, theirs = comparison.equilibrium_plan, comparison.nearest_plan
    assert (ours.open, ours.uncovered_if_equilibrium) == (("2", "3", "8"), 154)
    assert (theirs.open, theirs.uncovered_if_equilibrium) == (("4", "8", "9", "11"), 544)


@pytest.mark.parametrize("behaviour", ["equilibrium", "nearest"])
def test_koul_matches_the_independent_figures(behaviour):
    comparison = reliefplan.compare(bundled("koul", budget=500_000, behaviour=behaviour))
    assert scores(comparison.equilibrium_plan) == pytest.approx((493_860, 1119.487, 7022), abs=0.01)
    assert scores(comparison.nearest_plan) == pytest.approx((479_160, 2213, 4149), abs=0.01)
    assert scores(comparison.cautious_plan) == pytest.approx((499_800, 1513.314, 4661), abs=0.01)
    assert {(plan.status, plan.gap) for plan in vars(comparison).values()} == {("proven", 0)}


def test_all_three_plans_respect_the_limits():
    scenario = bundled("mbayene", budget=52_000, must_open="5", exclude="8", max_centres=3)
    for plan in vars(reliefplan.compare(scenario)).values():
        assert "5" in plan.open and "8" not in plan.open and len(plan.open) <= 3


def test_frank_wolfe_plans_are_never_called_proven():
    comparison = reliefplan.compare(bundled("mbayene", budget=52_000, solver="frank-wolfe"))
    assert [plan.status for plan in vars(comparison).values()] == [
        "approximate",
        "proven",
        "approximate",
    ]


def test_the_gain_curve_holds_the_thesis_s_gain_and_is_never_negative():
    curve = reliefplan.gain_curve(bundled("mbayene"))
    at_budget = (curve.budgets <= 52_000).sum() - 1
    assert curve.gain[at_budget] == pytest.approx(544 - 154)
    assert curve.gain.min() >= -1e-6


@pytest.mark.parametrize("most_uncovered", [None, 1200])
def test_alternatives_stay_within_the_tolerance_and_are_no_worse_at_their_aim(most_uncovered):
    koul = bundled("koul", budget=500_000, max_uncovered=most_uncovered)
    found = reliefplan.alternatives(koul)
    best = reliefplan.evaluate(koul, reliefplan.plan_for_budget(koul).open)
    fewest, shortest, fairest = (
        reliefplan.evaluate(koul, sites)
        for sites in (found.fewest_centres, found.shortest_walk, found.best_worst_served)
    )
    for flows in fewest, shortest, fairest:
        assert flows.cost <= 500_000
        assert flows.uncovered <= (most_uncovered or best.uncovered + 258.02)
    assert len(fewest.open) <= len(best.open)
    assert reliefplan.measure(shortest).mean_walk_km <= reliefplan.measure(best).mean_walk_km
    assert reliefplan.measure(fairest).worst_share >= reliefplan.measure(best).worst_share
