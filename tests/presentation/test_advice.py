from dataclasses import replace

import pytest

import reliefplan
from reliefplan import Control
from reliefplan.aims.definition import waiting
from reliefplan.aims.judgement import claim_of
from reliefplan.aims.offers import offer_for
from reliefplan.analysis.evaluation import outcome_of
from reliefplan.language import speaking
from reliefplan.presentation.text import advice
from tests.examples import bundled


def outcome(area, **settings):
    scenario = bundled(area, **settings)
    return outcome_of(scenario, reliefplan.plan_for_budget(scenario))


def offer(area, budget):
    best = outcome(area, budget=budget)
    return offer_for(best, waiting(Control())).text


def test_the_offer_is_in_people_s_terms():
    assert offer("koul", 500_000) == (
        "For 0.5% less need met, 11 centres spare 2,725 people a walk of over 10 km."
    )
    with speaking("fr"):
        assert "11 centres évitent à 2\xa0725 personnes" in offer("koul", 500_000)


@pytest.mark.slow
def test_an_offer_that_costs_nothing_says_so():
    assert offer("thienaba", 400_000) == (
        "With no less need met, 13 centres spare 193 people a walk of over 10 km."
    )


def test_nothing_is_offered_if_the_front_s_plan_is_as_kind():
    best = outcome("koul", budget=500_000)
    assert advice.kinder_plan(best, best) == advice.kinder_plan(best, None) == ""
    assert advice.kinder_plan(outcome("koul", budget=500_000, aim="balanced"), best) == ""


def test_many_small_centres_point_to_the_settings_that_give_fewer():
    many = outcome("koul-all", budget=500_000, aim="balanced")
    assert "“Most centres” or a “Cost of opening a centre”" in advice.small_centres(many)
    assert advice.small_centres(outcome("koul", budget=500_000)) == ""


@pytest.mark.parametrize(
    ("aim", "changes", "claim"),
    [
        ("need", {}, "No plan with these centre sizes meets more need."),
        (
            "balanced",
            {},
            "No plan within 1% of the most need met balances walks and shares better.",
        ),
        ("balanced", {"status": "approximate"}, "though not proven"),
        ("sized", {}, "No other choice of as many sites has a shorter mean walk to the nearest"),
        ("sized", {"status": "approximate", "walk_gap": 0.00121}, "by 0.13% at most"),
        ("sized", {"status": "approximate", "walk_gap": None}, "though not proven"),
    ],
)
def test_each_aim_claims_only_what_is_proven(aim, changes, claim):
    shown = outcome("koul", budget=500_000, aim=aim, max_centres=9 if aim == "sized" else None)
    assert claim in claim_of(shown.scenario, replace(shown.plan, **changes)).explanation


def test_a_claim_names_the_usual_limit_on_walks_where_that_holds():
    held = outcome("koul", budget=500_000, aim="sized")
    free = outcome("koul", budget=500_000, aim="sized", max_centres=len(held.plan.open))
    assert free.measures.mean_walk_km < held.measures.mean_walk_km
    for gap in 0.0, 0.01:
        claim = claim_of(held.scenario, replace(held.plan, walk_gap=gap)).explanation
        assert "with walks held to 10 km" in claim
