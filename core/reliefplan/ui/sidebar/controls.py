"""The control for any setting, drawn from its declaration."""

import functools
import re
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from reliefplan.language import _
from reliefplan.model import Scenario
from reliefplan.model.declaration import MONEY, SHARE, SUPPLY, Choice, Day, Number, SiteIds, Switch
from reliefplan.model.scenario import PART_OF_SETTING, SETTINGS
from reliefplan.presentation.text.amounts import plain_unit, setting_label
from reliefplan.ui import state
from reliefplan.ui.elements import widgets
from reliefplan.ui.elements.widgets import choice, number_field

_CURRENCY = re.compile(r"[A-Za-z]{3}|FCFA|fcfa|F CFA|(US)?[$€£¥₦]")
_NO_CURRENCY = {"MIL", "MIO", "MLN", "TON", "KGS", "KIT"}


def row(name: str) -> DeltaGenerator:
    """Return a place for two controls side by side."""
    return st.container(
        key=f"row-{name}", horizontal=True, vertical_alignment="bottom", gap="xsmall"
    )


def control(name: str, **more: Any) -> None:
    """Draw a setting's control. `more` goes to its widget."""
    declared, scenario = SETTINGS[name], state.current_scenario()
    label = more.pop("label", setting_label(name, scenario))
    more.setdefault("help", _(declared.help))
    match declared.kind:
        case Number() as kind:
            _number(name, label, kind, **more)
        case Choice(labels=labels):
            translated = {key: _(each) for key, each in labels.items()}
            widget = st.radio if name == "behaviour" else st.selectbox
            widgets.setting(choice, label, name, kind=widget, labels=translated, **more)
        case SiteIds():
            chosen = scenario.setting(name)
            widgets.site_picker(
                label, name, chosen, lambda ids: state.change(**{name: ids}), **more
            )
        case Switch():
            widgets.setting(st.toggle, label, name, **more)
        case Day():
            widgets.setting(st.date_input, label, name, **more)
        case _:
            widgets.setting(st.text_input, label, name, placeholder=more.pop("help"), **more)


def _number(name: str, label: str, kind: Number, **more: Any) -> None:
    declared = SETTINGS[name]
    if declared.default is None:
        is_limit = PART_OF_SETTING.get(name) == "limits" or name == "time_limit"
        more = {"optional": True, "placeholder": _("No limit") if is_limit else "–"} | more
    if declared.unit == SHARE:
        widgets.bound(
            number_field,
            label,
            name=name,
            value=round(100 * state.current_scenario().setting(name), 9),
            on_change=lambda percentage: state.change(**{name: round(percentage / 100, 11)}),
            min_value=100.0 * kind.low,
            max_value=100.0 * kind.high,
            step=100.0 * kind.step,
            **more,
        )
    elif declared.unit in (MONEY, SUPPLY) and kind.step == 1:
        more.setdefault("value", state.current_scenario().setting(name))
        change = more.pop("on_change", functools.partial(change_amount, name))
        widgets.amount_field(label, name=name, on_change=change, **more)
    else:
        step = int(kind.step) if kind.whole else float(kind.step)
        more.setdefault("value", state.current_scenario().setting(name))
        more.setdefault("on_change", lambda value: state.change(**{name: value}))
        widgets.bound(number_field, label, name=name, step=step, **more)


def change_amount(name: str, value: float | None, word: str) -> bool:
    """Set an amount, unless the word beside it is not its unit. Money may bring its currency."""
    scenario = state.current_scenario()
    unit = scenario.labels.currency if SETTINGS[name].unit == MONEY else plain_unit(scenario)
    if word.casefold() in ("", unit.casefold(), unit.casefold().removesuffix("s")):
        state.change(**{name: value})
    elif SETTINGS[name].unit != MONEY or not _is_currency(word):
        return False
    elif unit and _has_other_money(scenario, name):
        message = _(
            "Your other amounts are in {currency}, not {typed}. Convert this one, or change "
            "“{setting}” under “More settings”.",
            currency=unit,
            typed=word.upper(),
            setting=_(SETTINGS["currency"].label),
        )
        state.visit().complaints.append(message)
    else:
        state.change(**{name: value}, currency=word.upper())
    return True


def _is_currency(word: str) -> bool:
    return bool(_CURRENCY.fullmatch(word)) and word.upper() not in _NO_CURRENCY


def _has_other_money(scenario: Scenario, name: str) -> bool:
    """Whether another currency for this setting would put its name on other amounts too."""
    others = {each for each in scenario.changed_settings() if SETTINGS[each].unit == MONEY} - {name}
    has_site_costs = any(site.cost for site in scenario.area.sites)
    return bool(others) or scenario.price_given or has_site_costs
