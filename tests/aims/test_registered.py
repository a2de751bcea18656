"""The registered plan as the library, the commands and the sentences give it."""

import pytest

import reliefplan
from reliefplan import Area, Control, Registration, Scenario, Site, Village
from reliefplan.aims import judgement
from reliefplan.aims.definition import waiting
from reliefplan.aims.offers import offer_for
from reliefplan.aims.plans import shown_outcome
from reliefplan.analysis.register_check import check_register
from reliefplan.presentation.maps.map_content import map_content_of
from reliefplan.presentation.text import key_figures, sentences, words
from reliefplan.presentation.text.sized_text import gap_badge
from tests.examples import bundled

REGISTERED = {"aim": "sized", "registered": True}
ASK = waiting(Control())


def outcome(scenario):
    return shown_outcome(scenario, None, Control())[0]


def two_sites(**settings):
    """Town is beside site A, Hamlet beside B, and Far is 15 km from A."""
    villages = [Village("t", "Town", 600), Village("h", "Hamlet", 100), Village("f", "Far", 300)]
    area = Area("Two", villages, [Site("a", "A"), Site("b", "B")], [[0, 2], [2, 0], [15, 17]])
    return Scenario(area).with_settings(**REGISTERED, reach_km=20, max_centres=2, **settings)


def test_a_short_stock_gives_everyone_one_share_where_free_choice_leaves_people_out():
    scenario = two_sites(max_total_capacity=200)
    flows = outcome(scenario).flows
    assert flows.village_share.tolist() == pytest.approx([0.2] * 3)
    assert outcome(scenario.with_settings(registered=False)).measures.people_with_nothing == 300
    # At a share of 2 in 7, nobody walks 15 km of a reach of 20.
    assert check_register(flows).people_not_coming == pytest.approx(300)
    assert "300 people may not come" in judgement.remark(outcome(scenario))


def test_a_centre_runs_out_if_those_sent_farther_come_to_it():
    shown = outcome(two_sites(max_centre_people=600))
    assert Registration("f", "b", 300) in shown.plan.register
    # Far gains 2 km, or a tenth of a ration, at A. So A fills until its share is a tenth lower.
    assert check_register(shown.flows).free.arrivals[0] == pytest.approx(600 / 0.9)
    assert judgement.remark(shown) == "If people ignore the register, A would run out."


def test_those_with_no_centre_come_first_and_are_named_with_cause_and_cure():
    shown = outcome(two_sites(max_walk_km=10))
    assert sentences.recommendation(shown).startswith("300 people get nothing.")
    (note,) = judgement.warnings(shown, ASK)
    assert "300 people of Far: too far" in note and "“Farthest from a centre (km)” at 15" in note
    short = outcome(two_sites(max_walk_km=10, max_total_capacity=500))
    assert judgement.warnings(short, ASK)[1] == "Their share, about 150 units, is held back."
    offer = offer_for(shown, ASK)
    assert offer.text == "Walks of up to 15 km would reach 300 people who get nothing."
    assert not outcome(shown.scenario.with_settings(**offer.settings)).measures.people_with_nothing


def test_a_register_is_kept_to_whatever_the_settings_become():
    plan = reliefplan.plan_for_budget(two_sites(max_centre_people=600))
    given = {"stocks": plan.stocks, "register": plan.register}
    later = two_sites().with_settings(registered=False, behaviour="nearest")
    assert reliefplan.evaluate(later, plan.open, **given).arrivals.tolist() == [600, 400]
    stress = reliefplan.stress(later, plan.open, error=0, draws=1, **given)
    assert stress.without == {"a": 600, "b": 400} and stress.draws.tolist() == [0]
    with pytest.raises(reliefplan.InputError, match="does not open"):
        reliefplan.evaluate(later, ["a"], register=plan.register)


def test_the_planner_s_own_sites_get_a_register():
    flows = reliefplan.evaluate(two_sites(max_total_capacity=500), ["b"])
    assert flows.arrivals.tolist() == [0, 1000] and flows.stock.tolist() == [0, 500]


def test_the_map_gives_each_village_the_colour_of_its_centre():
    shown = outcome(bundled("koul", **REGISTERED, max_centres=9))
    content = map_content_of(shown.scenario, shown.flows, shown.measures)
    assert len({site.fill for site in content.sites if site.open}) == 9
    for village, site, _people, _km in shown.flows.trips():
        assert content.villages[village].colour == content.sites[site].fill


def test_under_other_aims_the_advice_is_first_about_those_who_get_nothing():
    for aim in "need", "balanced", "sized":
        shown = outcome(bundled("koul", budget=250_000, aim=aim, max_centres=3))
        nothing = f"{shown.measures.people_with_nothing:,.0f} people get nothing."
        assert sentences.recommendation(shown).startswith(nothing)
        offer = offer_for(shown, ASK)
        offered = outcome(shown.scenario.with_settings(**offer.settings))
        assert "get nothing" in offer.text
        assert offered.measures.people_with_nothing < shown.measures.people_with_nothing


def test_cutting_the_food_does_not_shorten_the_mean_walk():
    def mean_walk(budget):
        shown = outcome(bundled("koul", aim="sized", max_centres=3, budget=budget))
        people, nearest = shown.flows.problem.people, shown.flows.nearest_km
        assert shown.measures.everyone.mean_km == pytest.approx(
            people @ nearest / people.sum(), 1e-3
        )
        return {label: value for label, value, _note in key_figures.key_figures(shown)}["Mean walk"]

    curve = reliefplan.walk_curve(bundled("koul"))
    assert mean_walk(154_000) == mean_walk(600_000) == words.km(curve.mean_walk_km[2])


def test_a_default_limit_that_eats_the_budget_is_named():
    shown = outcome(bundled("koul", aim="sized", budget=154_000, fixed_cost=30_000))
    (note,) = judgement.warnings(shown, ASK)
    assert "default limit of 10 km" in note and "meets 24% of the need" in note


def test_the_limit_on_walks_is_not_claimed_once_closing_empty_centres_has_broken_it():
    villages = [Village("t", "Town", 900), Village("f", "Far", 100)]
    area = Area("Two", villages, [Site("a", "A"), Site("b", "B")], [[0, 30], [12, 9]])
    shown = outcome(Scenario(area).with_settings(aim="sized", max_total_capacity=90))
    assert shown.plan.open == ("a",)
    assert "10 km" not in judgement.claim_of(shown.scenario, shown.plan).explanation


def test_a_bound_that_says_next_to_nothing_is_no_badge():
    assert gap_badge(0.07) == "Walks within 7% of the shortest"
    assert gap_badge(1.0) == "Best found"
