"""The sidebar's questions on the supply: what is given, how much there is, and its price."""

from dataclasses import replace
from typing import Any

import streamlit as st

from reliefplan.aims import aim_of
from reliefplan.language import _
from reliefplan.model import ReliefplanError, Scenario, plain_units
from reliefplan.model.plain_units import DAYS_IN_A_MONTH
from reliefplan.model.rations import USUAL_DAYS
from reliefplan.model.scenario import SETTINGS
from reliefplan.planning.fronts import front_at_hand
from reliefplan.planning.round_budgets import slider_range, stock_range
from reliefplan.presentation.text import amounts, words
from reliefplan.ui import state
from reliefplan.ui.elements import widgets
from reliefplan.ui.sidebar import ration_editor
from reliefplan.ui.sidebar.controls import change_amount, control, row

WHAT_IS_GIVEN = {"ration", "ration_days", "kits_per_household", "people_per_household", "need"}
STOCK = {"max_total_capacity", "stock_tonnes"}
PRICES = {*plain_units.PRICES, "fixed_cost"}

_TONNES_IN = dict.fromkeys(("t", "mt", "tm", "ton", "tons", "tonne", "tonnes"), 1.0)
_TONNES_IN |= dict.fromkeys(("kg", "kgs", "kilo", "kilos"), 0.001)


def _kind(scenario: Scenario) -> str:
    if scenario.labels.ration_days is not None:
        return "food"
    return "units" if scenario.supply.kits_per_household is None else "kits"


def show_what_is_given() -> None:
    kind = _kind(state.current_scenario())
    with row("given"):
        widgets.bound(
            widgets.choice,
            _("What is given"),
            name="supply-kind",
            value=kind,
            on_change=_change_kind,
            labels={"food": _("Food"), "kits": _("Kits"), "units": _("Units")},
            help=_("A food ration for some days, kits for each household, or plain units."),
        )
        name = {"food": "ration_days", "kits": "kits_per_household", "units": "need"}[kind]
        control(name, optional=False, placeholder=None)
    if kind == "food":
        ration_editor.show_button()
    elif kind == "kits":
        control("people_per_household")


def _change_kind(kind: str) -> None:
    """A stock or a price of one thing says nothing of another, so both are asked for anew."""
    work = state.workspace()
    start: dict[str, dict[str, Any]] = {
        "food": {"ration_days": USUAL_DAYS},
        "kits": {"kits_per_household": 1},
        "units": {},
    }
    cleared = work.scenario.with_defaults(
        "ration", "ration_days", "need", "unit", "kg_per_unit", "max_total_capacity", "unit_cost"
    )
    work.scenario = replace(cleared, price_given=not state.on_own_area())
    state.change(**start[kind])


def _shown_stock(scenario: Scenario) -> float | None:
    units = scenario.limits.max_total_capacity
    return None if units is None else round(units * amounts.supply_scale(scenario), 9)


def set_stock(value: float | None) -> None:
    """Set the stock on hand, in the unit that results are shown in."""
    is_by_weight = amounts.is_by_weight(state.current_scenario())
    state.change(
        **{"stock_tonnes" if is_by_weight and value is not None else "max_total_capacity": value}
    )


def _typed_stock(value: float | None, word: str) -> bool:
    scenario = state.current_scenario()
    if not word or value is None:
        set_stock(value)
    elif word.casefold() not in _TONNES_IN:
        return change_amount("max_total_capacity", value, word)
    elif scenario.kg_per_unit is None:
        message = _(
            "“{amount}” needs a weight. Under “What is given”, choose food, or give the weight of "
            "a unit under “More settings”."
        )
        state.visit().complaints.append(message.format(amount=f"{value:g} {word}"))
    else:
        state.change(stock_tonnes=value * _TONNES_IN[word.casefold()])
    return True


def show_stock() -> None:
    scenario, declared = state.current_scenario(), SETTINGS["max_total_capacity"]
    control(
        "max_total_capacity",
        label=words.with_unit(_(declared.label), amounts.unit(scenario)),
        value=_shown_stock(scenario),
        on_change=_typed_stock,
        placeholder=_("Not given"),
    )


def show_slider() -> None:
    """Let the planner slide the budget, or without one the stock."""
    scenario = state.current_scenario()
    if scenario.budget is not None:
        has_front = aim_of(scenario).has_front
        try:
            front = front_at_hand(scenario) if has_front else None
        except ReliefplanError:  # the page says which limits clash
            front = None
        limits = slider_range(scenario, front, has_front=has_front)
        _slider(
            _("Slide the budget"),
            "budget",
            scenario.budget,
            limits,
            lambda to: state.change(budget=to),
        )
    elif (stock := _shown_stock(scenario)) is not None:
        need = scenario.problem.total_need * amounts.supply_scale(scenario)
        _slider(_("Slide the stock"), "stock", stock, stock_range(need, stock), set_stock)


def _slider(label: str, name: str, value: float, limits: tuple[float, float], change: Any) -> None:
    widgets.bound(
        st.slider,
        label,
        name=f"{name}-slider",
        value=float(value),
        on_change=change,
        min_value=0.0,
        max_value=float(limits[0]),
        step=float(limits[1]),
        format="localized" if widgets.browser_speaks_our_language() else "compact",
        label_visibility="collapsed",
    )


def show_prices() -> None:
    scenario, name = state.current_scenario(), "unit_cost"
    price: float | None = scenario.assumptions.unit_cost
    if _kind(scenario) == "food":
        name = _price_basis(scenario)
        in_tonnes = scenario.assumptions.unit_cost * 1000 / (scenario.kg_per_unit or 1)
        price = in_tonnes if name == "cost_per_tonne" else scenario.setting(name)
    with row("prices"):
        control(
            name,
            value=price if amounts.has_price(scenario) else None,
            on_change=lambda value, word: _typed_price(name, value, word),
            optional=state.on_own_area(),
            placeholder=_("Not given"),
            **{"label": words.with_unit(_("Cost of a kit"), scenario.labels.currency)}
            if _kind(scenario) == "kits"
            else {},
        )
        control("fixed_cost")


def _price_basis(scenario: Scenario) -> str:
    """Ask what a price of food is for. A price that is already typed stays the same number."""
    by_month, by_tonne = scenario.supply.cost_per_person_month, scenario.supply.cost_per_tonne
    basis = st.session_state.get("price-basis", "cost_per_tonne")
    if scenario.price_given:
        basis = "cost_per_tonne" if by_month is None else "cost_per_person_month"

    def change(name: str) -> None:
        st.session_state["price-basis"] = name
        if (typed := by_tonne if by_month is None else by_month) is not None:
            state.change(**{name: typed})
        elif scenario.price_given:  # the thesis's price, for a unit: a person's ration
            months = (scenario.labels.ration_days or 0) / DAYS_IN_A_MONTH
            cost = scenario.assumptions.unit_cost * scenario.assumptions.need / months
            state.change(cost_per_person_month=cost)

    widgets.bound(
        widgets.choice,
        _("What the price is for"),
        name="price-basis",
        value=basis,
        on_change=change,
        kind=st.radio,
        labels={
            "cost_per_tonne": _("A tonne"),
            "cost_per_person_month": _("A person's month"),
        },
        horizontal=True,
        label_visibility="collapsed",
    )
    return str(basis)


def _typed_price(name: str, value: float | None, word: str) -> bool:
    if value is not None:
        return change_amount(name, value, word)
    work = state.workspace()
    work.scenario = work.scenario.with_defaults("unit_cost")
    return True
