"""Which controls the sidebar shows, and in what order."""

from collections.abc import Collection

import streamlit as st

from reliefplan.aims import aim_of
from reliefplan.aims.settings_in_use import idle_settings, lacks_price
from reliefplan.language import LANGUAGES, _
from reliefplan.model import Limits
from reliefplan.model.scenario import PART_OF_SETTING, PARTS, SETTINGS
from reliefplan.optimise.sizing import USUAL_WALK_KM, has_usual_walk
from reliefplan.planning.usual_walk import is_default_walk_limit
from reliefplan.presentation.text import words
from reliefplan.ui import state
from reliefplan.ui.elements import text, ways, widgets
from reliefplan.ui.elements.widgets import choice
from reliefplan.ui.sidebar import supply
from reliefplan.ui.sidebar.area_list import show_areas
from reliefplan.ui.sidebar.controls import control, row


def show(page: str) -> None:
    _language()
    if page == "guide":
        text.note(_("The tour keeps its own settings, so that everyone sees the same figures."))
        return
    show_areas(with_new_list=page == "data")
    if page == "data":  # the list there may not be the area in use, whose figures would mislead
        return
    scenario = state.current_scenario()
    asks_prices = scenario.budget is not None or scenario.price_given or lacks_price(scenario)
    above = {"budget", *aim_of(scenario).main_settings}
    if state.on_own_area():
        supply.show_what_is_given()
        with row("amounts"):
            supply.show_stock()
            control("budget", placeholder=_("Not given"))
        supply.show_slider()
        if asks_prices:
            supply.show_prices()
    else:
        control("budget", optional=False, placeholder=None)
        supply.show_slider()
    ways.show_choice()
    _main_settings()
    drawn = above | supply.WHAT_IS_GIVEN | supply.STOCK | supply.PRICES
    with st.expander(_("More limits"), key="fold-limits"):
        _further_limits(drawn)
    with st.expander(_("More settings"), key="fold-settings"):
        _further_settings(drawn, with_prices=not (state.on_own_area() and asks_prices))


def _language() -> None:
    visit = state.visit()
    widgets.bound(
        choice,
        _("Language"),
        name="language",
        value=visit.language,
        on_change=lambda code: setattr(visit, "language", code),
        kind=st.radio,
        labels=LANGUAGES,
        horizontal=True,
        label_visibility="collapsed",
    )


def _main_settings() -> None:
    scenario = state.current_scenario()
    names = aim_of(scenario).main_settings
    is_usual = "max_walk_km" in names and has_usual_walk(scenario.limits)
    with row("aim"):
        for name in names:
            control(name, **{"value": USUAL_WALK_KM} if is_usual and name == "max_walk_km" else {})
    if "max_walk_km" in names and (is_usual or is_default_walk_limit(scenario)):
        note = _("{distance} is a default, from UNHCR.")
        if (scenario.limits.max_walk_km or 0) > USUAL_WALK_KM:
            note = _("Raised from the default {distance}, as some villages have no site so near.")
        text.note(note.format(distance=words.km(USUAL_WALK_KM)))


def _others(drawn: set[str], place: str, parts: Collection[str]) -> None:
    """Draw every setting of these parts that plays a part and has no control above."""
    skipped = drawn | idle_settings(state.current_scenario())
    for name, part in PART_OF_SETTING.items():
        if part in parts and SETTINGS[name].in_sidebar == place and name not in skipped:
            control(name)


def _further_limits(drawn: set[str]) -> None:
    if not state.on_own_area():
        supply.show_stock()
    _others(drawn, "usual", ["limits"])
    # A planner's own stock is asked for above, and is not one of these limits.
    names = vars(Limits()).keys() - (supply.STOCK if state.on_own_area() else set())
    _reset_button(_("Clear all limits"), names)


def _further_settings(drawn: set[str], *, with_prices: bool) -> None:
    if not state.on_own_area():
        supply.show_what_is_given()
    if with_prices:
        supply.show_prices()
    if state.current_scenario().labels.ration_days is not None:
        drawn = drawn - {"people_per_household"}  # for the ration that a household takes home
    _others(drawn, "usual", PARTS.keys() - {"limits"})
    with st.expander(_("For specialists"), key="fold-specialists"):
        _others(drawn, "expert", PARTS)
        names = [name for name, each in SETTINGS.items() if each.in_sidebar == "expert"]
        _reset_button(_("Reset these"), names)


def _reset_button(label: str, names: Collection[str]) -> None:
    defaults = {name: SETTINGS[name].default for name in names}
    is_changed = defaults.keys() & state.current_scenario().changed_settings()
    st.button(label, on_click=lambda: state.change(**defaults), disabled=not is_changed)
