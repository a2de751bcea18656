"""The settings that every page shares."""

import streamlit as st

from reliefplan.aims import aim_of
from reliefplan.aims.settings_in_use import idle_settings
from reliefplan.language import LANGUAGES, _, current_language, number
from reliefplan.model import Assumptions, InputError, Limits
from reliefplan.model.declaration import declared_in
from reliefplan.model.scenario import PARTS
from reliefplan.planning.fronts import front_at_hand
from reliefplan.planning.round_budgets import slider_range
from reliefplan.presentation.text.caveats import caveats
from reliefplan.ui import state
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.elements.widgets import choice, number_field
from reliefplan.ui.sidebar.area_list import show_areas
from reliefplan.ui.sidebar.controls import control

_USUAL_DAYS = 30


def show(*, with_settings: bool) -> None:
    _language()
    if not with_settings:
        text.note(_("The tour keeps its own settings, so that everyone sees the same figures."))
        return
    show_areas()
    _budget()
    for name in aim_of(state.current_scenario()).main_settings:
        control(name)
    for name, title, content in (
        ("limits", _("More limits"), _further_limits),
        ("assumptions", _("Assumptions"), _assumptions),
        ("labels", _("Currency and units"), _labels),
        ("solving", _("Solver"), lambda: _rest_of("solving")),
    ):
        with st.expander(title, key=f"fold-{name}"):
            content()
    text.note(" ".join(caveats(state.current_scenario().area)))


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


def _budget() -> None:
    scenario = state.current_scenario()
    has_front = aim_of(scenario).has_front
    try:
        front = front_at_hand(scenario) if has_front else None
    except InputError:  # the page says which limits clash
        front = None
    top, step = slider_range(scenario, front, has_front=has_front)
    control("budget", optional=False, placeholder=None)
    browser_agrees = (st.context.locale or "").startswith(current_language())
    widgets.bound(
        st.slider,
        _("Slide the budget"),
        name="budget-slider",
        value=min(scenario.budget or 0.0, top),
        on_change=lambda budget: state.change(budget=budget),
        min_value=0.0,
        max_value=top,
        step=step,
        format="localized" if browser_agrees else "compact",
        label_visibility="collapsed",
    )


def _rest_of(part: str) -> None:
    """Draw those of a part's settings that play a part, and are not already above."""
    scenario = state.current_scenario()
    shown_elsewhere = {*aim_of(scenario).main_settings, *idle_settings(scenario)}
    for name, declared in declared_in(PARTS[part]).items():
        if declared.in_app and name not in shown_elsewhere:
            control(name)


def _further_limits() -> None:
    _rest_of("limits")
    st.button(
        _("Clear all limits"),
        on_click=lambda: state.change(**vars(Limits())),
        disabled=state.current_scenario().limits == Limits(),
    )


def _assumptions() -> None:
    _rest_of("assumptions")
    st.button(
        _("Reset the assumptions"),
        on_click=lambda: state.change(**vars(Assumptions())),
        disabled=state.current_scenario().assumptions == Assumptions(),
    )


def _labels() -> None:
    labels = state.current_scenario().labels
    control("currency")
    control("unit")
    widgets.bound(
        st.checkbox,
        _("WFP's general ration"),
        name="general-ration",
        value=labels.ration_days is not None,
        on_change=lambda wanted: state.change(ration_days=_USUAL_DAYS if wanted else None),
        help=_("0.555 kg a person a day. Gives each centre's kilograms of each commodity."),
    )
    if labels.ration_days is not None:
        widgets.setting(number_field, _("Days"), "ration_days", step=1)
        return
    control("kg_per_unit")
    text.note(_("Or work the weight out from a daily ration:"))
    daily = widgets.remembered(number_field, _("Ration per day (kg)"), "daily", 0.5, step=0.05)
    days = widgets.remembered(number_field, _("Days"), "days", _USUAL_DAYS, step=1)
    need = state.current_scenario().assumptions.need
    st.button(
        _("Use {weight} kg a person", weight=number(daily * days, 2)),
        on_click=lambda: state.change(kg_per_unit=round(daily * days / need, 9)),
    )
