"""The sidebar's questions, and the figures that follow from them alone."""

import re
import threading

import pytest

from reliefplan.aims.plans import plan_for_aim
from reliefplan.analysis.evaluation import outcome_of
from reliefplan.exports import Report
from reliefplan.optimise.control import Control
from reliefplan.planning import registering, warm_up
from tests.ui.visiting import (
    choose,
    field,
    jobs,
    lead,
    press,
    start,
    text,
    traces,
    type_into,
    upload,
    view,
    warning,
)

# 3,000 people in three villages in a row, 5.6 km apart.
LIST = b"name,population,latitude,longitude\nA,1500,14.0,-16\nB,1000,14.05,-16\nC,500,14.1,-16\n"
MONEY = re.compile(r"Cost|budget of|of your (?!10 t)|USD")


@pytest.fixture
def app():
    app = upload(view(start(), "data"), ("mine.csv", LIST))
    return view(press(app, "Use these villages"), "explore")


def test_tonnes_days_and_sites_give_a_plan_with_no_money_in_it(app):
    assert lead(app).startswith("It takes 49.9 t at 1 centre to meet 100% of the need for 30 days.")
    type_into(app, "Stock on hand (t)", "10 t")
    type_into(app, "Most centres", 2)
    assert lead(app).startswith("With 9.95 t of your 10 t, 2 centres meet 20% of the need for 30")
    assert re.search(r"Stock to send\s+9.95 t\s+2 centres, in whole packs", text(app.main))
    assert "10 t feeds all 3,000 people for 6 days, or 600 for 30." in text(app.main)
    press(app, "Plan for 6 days")
    assert "meet 100% of the need" in lead(app)
    assert field(app, "Stock on hand (t)").value == "10"
    app.button_group[0].set_value("need")
    view(app, "explore")
    # A site holds three rations for each of its people, so C's holds 5 t and B's 10 t.
    assert traces(app, "front")[0]["x"] == pytest.approx([4.995, 9.99])
    for page, section in ("explore", "tables"), ("compare", "budget"), ("sensitivity", "stress"):
        assert not MONEY.search(text(view(app, page, section).main)), page


def test_a_budget_asks_for_its_price_and_buys_the_same_tonnes_for_any_days(app):
    type_into(app, "Budget", "22,500 USD")
    assert "Give the price" in warning(app)
    choose(app, "What the price is for", "A person's month")
    type_into(app, "Cost of a person's month (USD)", 14)
    type_into(app, "Cost of opening a centre (USD)", "1,500")
    type_into(app, "Most centres", 1)
    assert lead(app).startswith("For 22,500 USD of your 22,500 USD, 1 centre meets 50%")
    type_into(app, "Days of ration", 60)
    assert "meets 25%" in lead(app) and "25 t feeds all 3,000 people for 15 days" in text(app.main)
    type_into(app, "Budget (USD)", "30,000 EUR")
    assert "are in USD, not EUR" in text(app.main) and "of your 22,500 USD" in lead(app)


def test_kits_go_to_households_and_tonnes_of_them_need_a_weight(app):
    choose(app, "What is given", "Kits")
    type_into(app, "Stock on hand (kits)", "150 kits")
    assert "150 of about 600 households" in text(app.main)
    type_into(app, "Stock on hand (kits)", "2 t")
    assert "“2 t” needs a weight" in text(app.main)


def test_a_stock_and_a_price_saved_in_units_keep_their_tonnes_when_the_days_change():
    app = view(
        start(area="koul", aim="sized", ration_days="30", max_total_capacity="2000"), "explore"
    )
    assert field(app, "Stock on hand (t)").value == "33.3" and "For 40,000" in lead(app)
    type_into(app, "Days of ration", 10)
    assert field(app, "Stock on hand (t)").value == "33.3" and "For 40,000" in lead(app)
    again = view(start(**app.query_params), "explore")
    assert lead(again) == lead(app)


def test_the_limit_on_walks_is_shown_and_kept():
    app = view(start(area="koul", aim="sized"), "explore")
    assert field(app, "Farthest from a centre (km)").value == 10
    before = lead(app).partition(" Proven")[0]
    press(press(app, "More"), "Fewer")
    assert lead(app).startswith(before) and field(app, "Farthest from a centre (km)").value == 10
    assert re.search(r"Walk over 10 km\s+0 people", text(app.main))


def test_the_slider_reaches_a_budget_that_no_plan_needs():
    app = view(start(area="koul", max_centre_capacity="2000"), "explore")
    assert field(app, "Slide the budget").value == 500_000


def test_a_pinned_plan_keeps_its_register_through_a_link():
    asked = {"aim": "sized", "registered": "1", "max_centres": "3", "max_centre_people": "900"}
    app = press(view(start(area="mbayene", **asked), "explore", "downloads"), "Pin this plan")
    (pinned,) = app.session_state["visit"].workspaces["mbayene"].scenario.pinned
    assert "ignore the register" in lead(view(app, "compare", "budget"))
    type_into(app, "Most people at a centre", 2000)
    press(view(app, "compare", "pinned"), "Show on Explore")
    again = start(**app.query_params)
    assert again.session_state["visit"].workspaces["mbayene"].picked_register == pinned.register


@pytest.fixture
def may_finish(monkeypatch):
    """Hold back every registered plan but the first answers, until this event is set."""
    solve, may_finish = registering.registered_plan, threading.Event()

    def slowly(scenario, control):
        if scenario.solving.time_limit is None:
            may_finish.wait(60)
        return solve(scenario, control)

    monkeypatch.setattr(registering, "registered_plan", slowly)
    return may_finish


def test_a_first_answer_stands_in_while_a_tight_plan_is_improved(may_finish):
    app = start(area="mbayene", aim="sized", registered="1", max_centres="3", budget="41000")
    jobs(app)["first-answer"].future.result()
    assert "of your 41,000, 3 centres" in lead(view(app, "explore", patient=False))
    assert "cancel-registered" in [button.key for button in app.button]
    may_finish.set()
    assert "of your 41,000, 3 centres" in lead(view(app, "explore"))


def test_looking_for_an_offer_never_restarts_the_plan_s_own_job(may_finish, monkeypatch):
    monkeypatch.setattr(warm_up, "is_compiling", lambda: False)
    app = start(area="koul", aim="sized", registered="1", max_centres="2", max_walk_km="3.5")
    jobs(app)["first-answer"].future.result()
    own_job = jobs(app)["registered"]
    assert "get nothing" in lead(view(app, "explore", patient=False))
    assert jobs(app)["registered"] is own_job and not own_job.cancelled
    may_finish.set()
    assert view(app, "explore").button(key="show-offer")


def test_a_currency_may_change_while_no_other_amount_is_in_it(app):
    type_into(app, "Budget", "22,500 USD")
    type_into(app, "Budget (USD)", "9 000 000 FCFA")
    assert field(app, "Budget (FCFA)").value == "9,000,000"


def test_a_limit_on_walks_that_the_app_filled_in_is_never_shown_as_the_planners(app):
    def is_marked():
        scenario = next(reversed(app.session_state["visit"].workspaces.values())).scenario
        report = Report(outcome_of(scenario, plan_for_aim(scenario, None, Control())), None)
        return "Farthest from a centre (km), by default" in dict(report.table("assumptions").rows)

    type_into(app, "Most centres", 2)
    assert "10 km is a default" in text(app.sidebar) and is_marked()
    upload(view(app, "data"), ("school.csv", b"name,lat,lon\nSchool,14.0,-16\n"), box="sites")
    view(press(app, "Use these villages"), "explore")
    type_into(app, "Farthest from a centre (km)", 20)
    assert "default" not in text(app.sidebar) and not is_marked()
    type_into(app, "Most centres", None)
    type_into(app, "Farthest from a centre (km)", None)
    type_into(app, "Most centres", 1)
    assert field(app, "Farthest from a centre (km)").value == 14.5  # C's 11.1 km, times 1.3
    assert "Raised from the default 10 km" in text(app.sidebar) and is_marked()


def test_an_own_list_opens_on_the_stress_test(app):
    assert view(app, "sensitivity").tabs[0].label == "Stress the plan"
