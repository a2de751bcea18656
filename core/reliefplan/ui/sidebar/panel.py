"""The settings that every page shares."""

from typing import Any

import streamlit as st

from reliefplan.language import LANGUAGES, _, current_language, number
from reliefplan.model import Assumptions, InputError, Limits
from reliefplan.planning.fronts import front_at_hand
from reliefplan.planning.round_budgets import slider_range
from reliefplan.presentation.text import words
from reliefplan.presentation.text.caveats import caveats
from reliefplan.presentation.text.setting_names import METHODS, SOLVERS, setting_label
from reliefplan.ui import state
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.elements.widgets import choice, number_field
from reliefplan.ui.sidebar.area_list import show_areas
from reliefplan.walks import given_walks

_USUAL_DAYS = 30


def show(*, with_settings: bool) -> None:
    _language()
    if not with_settings:
        text.note(_("The tour keeps its own settings, so that everyone sees the same figures."))
        return
    show_areas()
    _budget()
    _limits_of_the_aim()
    for name, title, content in (
        ("limits", _("More limits"), _further_limits),
        ("assumptions", _("Assumptions"), _assumptions),
        ("labels", _("Currency and units"), _labels),
        ("solving", _("Solver"), _solving),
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


def _field(name: str, help: str, **more: object) -> None:
    label = setting_label(name, state.current_scenario().labels)
    widgets.setting(number_field, label, name, help=help, **more)


def _amount(name: str, help: str, **more: Any) -> None:
    label = setting_label(name, state.current_scenario().labels)
    widgets.amount_setting(label, name, help=help, **more)


def _limit(name: str, help: str, step: float) -> None:
    _field(name, help, step=step, optional=True, placeholder=_("No limit"))


def _cap(name: str, help: str) -> None:
    _amount(name, help, optional=True, placeholder=_("No limit"))


def _budget() -> None:
    scenario = state.current_scenario()
    try:
        front = None if scenario.is_sized else front_at_hand(scenario)
    except InputError:  # the page says which limits clash
        front = None
    top, step = slider_range(scenario, front)
    _amount("budget", _("The most that you can spend on centres."))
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


def _limits_of_the_aim() -> None:
    goal = state.current_scenario().goal
    if goal.aim == "sized":
        _most_centres()
        explanation = _("With neither this nor a number of centres, it is 10 km, as UNHCR advises.")
        _limit("max_walk_km", explanation, step=1.0)
        return
    _cap("max_centre_capacity", _("Sites that would hold more are left out."))
    if goal.aim == "balanced":
        widgets.bound(
            number_field,
            setting_label("tolerance", state.current_scenario().labels),
            name="tolerance",
            value=round(100 * goal.tolerance, 9),
            on_change=lambda percentage: state.change(tolerance=round(percentage / 100, 11)),
            min_value=0.0,
            max_value=100.0,
            step=0.5,
            help=_("Of the whole need, against the plan that meets the most."),
        )


def _most_centres() -> None:
    _limit("max_centres", _("For example, the number of teams that you have."), step=1)


def _further_limits() -> None:
    scenario = state.current_scenario()
    if scenario.is_sized:
        _cap("max_centre_capacity", _("No centre is sent more than this."))
    else:
        _most_centres()
    _cap("max_total_capacity", _("The most that all centres together may hold."))
    _cap("max_uncovered", _("Plans that leave more need unmet do not fit."))
    for name, help in (
        ("must_open", _("These sites are in every plan.")),
        ("exclude", _("These sites are in no plan.")),
    ):
        widgets.site_picker(
            setting_label(name, scenario.labels),
            name,
            scenario.setting(name),
            lambda sites, name=name: state.change(**{name: sites}),  # type: ignore[misc]
            help=help,
        )
    st.button(
        _("Clear all limits"),
        on_click=lambda: state.change(**vars(Limits())),
        disabled=scenario.limits == Limits(),
    )


def _assumptions() -> None:
    scenario = state.current_scenario()
    widgets.setting(
        choice,
        setting_label("behaviour", scenario.labels),
        "behaviour",
        kind=st.radio,
        labels={key: _(label) for key, label in words.BEHAVIOURS.items()},
        help=_("With the nearest centre, everyone walks up to 6 km, and half up to 15 km."),
    )
    _field(
        "reach_km",
        _("Nobody walks farther for a full ration. For half a ration, they walk half as far."),
        format="%.2f",
        disabled=scenario.assumptions.behaviour == "nearest" and scenario.goal.aim == "need",
    )
    _field("need", _("What one person should get in one distribution."), step=0.5)
    if not scenario.is_sized:
        _field(
            "capacity_factor", _("A site holds this much for each person of its village."), step=0.5
        )
    _amount("unit_cost", _("A centre costs this for each unit that it can hold."))
    _amount("fixed_cost", _("Added to the cost of each centre, whatever its size."))
    _field(
        "detour",
        _(
            "A walk across country is this many times the straight line. Unused with "
            "a distance table."
        ),
        step=0.1,
        disabled=given_walks(scenario.area) is not None,
    )
    st.button(
        _("Reset the assumptions"),
        on_click=lambda: state.change(**vars(Assumptions())),
        disabled=scenario.assumptions == Assumptions(),
    )


def _labels() -> None:
    labels = state.current_scenario().labels
    for name, example in ("currency", _("For example FCFA")), ("unit", _("For example kits")):
        widgets.setting(st.text_input, setting_label(name, labels), name, placeholder=example)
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
    _field(
        "kg_per_unit", _("Gives the stock in kilograms and tonnes."), optional=True, placeholder="–"
    )
    text.note(_("Or work the weight out from a daily ration:"))
    daily = widgets.remembered(number_field, _("Ration per day (kg)"), "daily", 0.5, step=0.05)
    days = widgets.remembered(number_field, _("Days"), "days", _USUAL_DAYS, step=1)
    need = state.current_scenario().assumptions.need
    st.button(
        _("Use {weight} kg a person", weight=number(daily * days, 2)),
        on_click=lambda: state.change(kg_per_unit=round(daily * days / need, 9)),
    )


def _solving() -> None:
    scenario = state.current_scenario()
    choices = [
        ("solver", SOLVERS, _("Frank-Wolfe is the thesis's method. Its figures are estimates.")),
        ("method", METHODS, _("Automatic proves the best plans when it can, and else searches.")),
    ]
    for name, options, help in choices[: 1 if scenario.is_sized else 2]:
        labels = {key: _(label) for key, label in options.items()}
        widgets.setting(
            choice, setting_label(name, scenario.labels), name, labels=labels, help=help
        )
    if scenario.solving.solver != "exact":
        _field("steps", _("More steps come closer."), step=10, optional=True, placeholder="100")
    _limit("time_limit", _("Solving then stops, and gives the best plans so far."), step=10.0)
