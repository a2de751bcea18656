"""Tonnes stay tonnes and money stays money, whatever the days."""

import json

import pytest

import reliefplan
from reliefplan import Commodity, InputError
from reliefplan.analysis.evaluation import picked_outcome
from reliefplan.language import speaking
from reliefplan.language.typed_amounts import typed_amount
from reliefplan.storage.scenario_file import scenario_from_json, scenario_to_json
from tests.examples import bundled

FOOD = bundled("koul", aim="sized", registered=True, max_centres=6, ration_days=30)


def tonnes_sent(scenario):
    return sum(reliefplan.plan_for_budget(scenario).stocks) * scenario.kg_per_unit / 1000


@pytest.mark.parametrize(
    ("amount", "tonnes"),
    [
        ({"stock_tonnes": 60}, 60),
        ({"budget": 45_000, "cost_per_tonne": 750}, 60),
        ({"budget": 56_000, "cost_per_person_month": 14}, 4000 * 30 * 0.555 / 1000),
    ],
)
def test_the_days_change_the_share_and_not_the_tonnes(amount, tonnes):
    for days in 10, 30, 60:
        sent = tonnes_sent(FOOD.with_settings(**amount).with_settings(ration_days=days))
        assert tonnes - 0.05 < sent <= tonnes + 1e-9


def test_settings_in_units_stay_in_units():
    scenario = FOOD.with_settings(max_total_capacity=1000, unit_cost=3).with_settings(
        ration_days=60
    )
    assert (scenario.setting("max_total_capacity"), scenario.setting("unit_cost")) == (1000, 3)


def test_the_latest_way_to_give_a_figure_replaces_the_earlier():
    by_weight = FOOD.with_settings(stock_tonnes=60, cost_per_tonne=700)
    assert by_weight.with_settings(max_total_capacity=5).setting("stock_tonnes") is None
    assert by_weight.with_settings(stock_tonnes=None).setting("max_total_capacity") is None
    assert by_weight.with_settings(cost_per_person_month=14).setting("unit_cost") == 14
    assert by_weight.price_given and not by_weight.with_settings(cost_per_tonne=None).price_given


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"stock_tonnes": 1}, "Tonnes need a weight"),
        ({"cost_per_tonne": 1}, "Tonnes need a weight"),
        ({"cost_per_person_month": 1, "kg_per_unit": 2}, "how many days"),
        ({"ration": [("Rice", 400)]}, "how many days"),
        ({"ration_days": 3, "stock_tonnes": 1, "max_total_capacity": 1}, "the same figure"),
        ({"ration_days": 3, "cost_per_tonne": 1, "unit_cost": 1}, "the same figure"),
        ({"ration_days": 3, "kits_per_household": 1}, "not both"),
    ],
)
def test_a_figure_that_cannot_be_worked_out_is_asked_for(settings, message):
    with pytest.raises(InputError, match=message):
        bundled("koul", **settings)


def test_a_file_that_gives_a_figure_twice_over_is_refused():
    written = json.loads(scenario_to_json(FOOD.with_settings(stock_tonnes=60)))
    written["limits"]["max_total_capacity"] = 9
    with pytest.raises(InputError, match=r"max_total_capacity.*disagrees"):
        scenario_from_json(json.dumps(written).encode(), "edited.json")


def test_kits_go_by_households():
    kits = bundled("koul", kits_per_household=2, people_per_household=8)
    assert kits.problem.total_need == 25_802 / 4


@pytest.mark.parametrize(
    "content",
    [
        "commodity,grams,pack\nRice,450,25\nSalt,5.5,\n",
        "Rice,450,25\nSalt,5.5\n",
        "Ration 2027\n\nDenrée;g/pers./jour;kg par sac\nRice;450;25\nSalt;5,5;-\nTotal;455,5;\n",
        "name,kg a bag,grams a day\nRice,25,450\nSalt,,5.5\n",
    ],
)
def test_a_ration_is_read_as_planners_write_it(content, tmp_path):
    (path := tmp_path / "ration.csv").write_text(content, encoding="utf-8")
    scenario = reliefplan.load("koul", ration=path, ration_days=10)
    assert scenario.setting("ration") == (Commodity("Rice", 450, 25), Commodity("Salt", 5.5))
    assert scenario.kg_per_unit == pytest.approx(4.555)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("commodity,grams\nRice,lots\nSalt,5\n", "ration.csv, row 2: “lots” is not a clear number"),
        ("commodity,grams\nRice,450\n,5\n", "row 3: Each commodity of the ration needs a name"),
        ("commodity,grams\nRice,0.45\nSalt,0.01\n", "grams, not kilograms"),
        ("commodity,grams\n", "holds no ration"),
    ],
)
def test_a_ration_that_is_unclear_is_refused(content, message, tmp_path):
    (path := tmp_path / "ration.csv").write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        reliefplan.load("koul", ration=path, ration_days=10)


def test_an_amount_may_have_its_unit_beside_it():
    typed = ["60 t", "60t", "250,000 USD", "$14", "1.5 tonnes.", "lots", "6 t 5", "$5 USD"]
    expected = [(60, "t"), (60, "t"), (250_000, "USD"), (14, "$"), (1.5, "tonnes"), *[None] * 3]
    assert [typed_amount(each) for each in typed] == expected
    with speaking("fr"):
        assert typed_amount("1 250,5 kg") == (1250.5, "kg")


def test_a_message_gives_the_stock_in_tonnes_if_the_planner_did():
    scenario = bundled("mbayene", ration_days=30, stock_tonnes=2)
    # The smallest site holds 324 rations of 16.65 kg.
    with pytest.raises(
        reliefplan.NoPlanError, match=r"is 2 t, but the smallest centre holds 5\.4 t"
    ):
        reliefplan.plan_for_budget(scenario)
    with pytest.raises(reliefplan.NoPlanError, match=r"is 0\.01 t, .* to 0\.02 t or more"):
        reliefplan.plan_for_budget(FOOD.with_settings(stock_tonnes=0.01))
    picked = picked_outcome(scenario, reliefplan.evaluate(scenario, ["3"]))
    assert picked.breaches == ["This plan is over “Stock on hand”: 5.39 t against 2 t."]
