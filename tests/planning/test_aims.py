"""The three aims through the library, as a planner asks for them."""

from dataclasses import replace

import pytest

import reliefplan
from reliefplan import Area, InputError, NoPlanError, Scenario, Site
from tests.examples import bundled


def schools(**settings):
    """Koul's sites as a list with no capacities."""
    koul = bundled("koul").area
    sites = [Site(site.id, site.name, site.latitude, site.longitude) for site in koul.sites]
    return Scenario(Area("Schools", koul.villages, sites)).with_settings(**settings)


@pytest.mark.parametrize("area", [lambda **settings: bundled("koul", **settings), schools])
def test_nine_centres_where_and_how_much(area):
    scenario = area(aim="sized", budget=500_000, max_centres=9)
    plan = reliefplan.plan_for_budget(scenario)
    assert (len(plan.open), sum(plan.stocks), plan.uncovered, plan.status) == (
        9,
        25_000,
        802,
        "proven",
    )
    flows = reliefplan.evaluate(scenario, plan.open)
    assert flows.stock[flows.open_sites] == pytest.approx(plan.stocks)
    assert reliefplan.measure(flows).mean_walk_km == pytest.approx(1.902742, abs=1e-4)
    if_nearest = scenario.with_settings(behaviour="nearest")
    held = reliefplan.evaluate(if_nearest, plan.open, stocks=plan.stocks)
    assert held.uncovered == pytest.approx(959, abs=2)


def test_how_many_centres_for_a_walk_and_what_would_work_if_none_do():
    scenario = bundled("koul-all", aim="sized", max_walk_km=5)
    plan, curve = reliefplan.plan_for_budget(scenario), reliefplan.walk_curve(scenario)
    assert plan.uncovered == 0 and len(plan.open) == curve.centres[0]
    assert reliefplan.measure(reliefplan.evaluate(scenario, plan.open)).longest_walk_km <= 5
    with pytest.raises(NoPlanError, match=r"6\.\d+ km"):
        reliefplan.plan_for_budget(bundled("koul", aim="sized", max_walk_km=5))


def test_own_sites_share_the_stock_evenly():
    flows = reliefplan.evaluate(
        bundled("koul", aim="sized", budget=400_000), ["KO08", "KO11", "KO74"]
    )
    assert (flows.cost, flows.uncovered) == (400_000, 5802)
    assert flows.share[flows.open_sites] == pytest.approx(20_000 / 25_802, abs=1e-3)


def test_given_stocks_follow_their_ids_in_any_order():
    flows = reliefplan.evaluate(bundled("mbayene"), ["8", "2"], stocks=[700, 100])
    assert dict(zip(flows.open, flows.stock[flows.open_sites], strict=True)) == {"2": 100, "8": 700}
    with pytest.raises(InputError, match="one stock for each centre"):
        reliefplan.evaluate(bundled("mbayene"), ["8", "2"], stocks=[700])


def test_sites_without_capacities_ask_for_one_or_for_the_sized_aim():
    for ask in (
        reliefplan.solve,
        reliefplan.plan_for_budget,
        lambda s: reliefplan.evaluate(s, ["KO08"]),
    ):
        with pytest.raises(InputError, match=r"no capacity.*“sized”"):
            ask(schools(budget=500_000))


def test_the_stress_test_holds_a_sized_plan_s_stocks():
    scenario = schools(aim="sized", budget=500_000, max_centres=9)
    plan = reliefplan.plan_for_budget(scenario)
    stress = reliefplan.stress(scenario, plan.open, draws=3, error=0)
    assert [stress.as_planned, *stress.draws] == pytest.approx([802] * 4)
    assert list(stress.without.values()) == pytest.approx([802 + stock for stock in plan.stocks])


@pytest.mark.parametrize(("aim", "centres"), [("need", 9), ("balanced", 11), ("sized", 12)])
def test_sensitivity_follows_the_aim(aim, centres):
    scenario = bundled("koul", aim=aim, budget=500_000, max_centres=12 if aim == "sized" else None)
    (variant,) = reliefplan.sensitivity(scenario, "travel_weight", values=[0.58]).variants
    assert (variant.plan.aim, len(variant.plan.open)) == (aim, centres)


@pytest.mark.parametrize("aim", ["balanced", "sized"])
def test_the_front_and_what_rests_on_it_ignore_the_aim(aim):
    usual = bundled("mbayene", budget=52_000)
    aimed = usual.with_settings(aim=aim)
    assert reliefplan.compare(aimed) == reliefplan.compare(usual)
    assert reliefplan.alternatives(aimed) == reliefplan.alternatives(usual)
    assert list(reliefplan.solve(aimed)) == list(reliefplan.solve(usual))


def test_a_site_s_own_cost_opens_it_and_the_stock_is_paid_on_top():
    scenario = schools(aim="sized", budget=100_000)
    priced = replace(
        scenario.area, sites=[replace(site, cost=4000) for site in scenario.area.sites]
    )
    flows = reliefplan.evaluate(replace(scenario, area=priced), ["KO08", "KO11"])
    assert (flows.cost, flows.stock.sum()) == pytest.approx((100_000, 4600))
