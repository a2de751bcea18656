"""A scenario's settings as a table."""

from collections.abc import Collection
from typing import Any

from reliefplan.language import _, listing, number
from reliefplan.model import Scenario
from reliefplan.model.declaration import SHARE, Choice, Day, Number, SiteIds, Switch
from reliefplan.model.rations import Commodities
from reliefplan.model.scenario import PART_OF_SETTING, SETTINGS
from reliefplan.model.settings import FRANK_WOLFE_RULES
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import amounts, sentences, words
from reliefplan.presentation.text.field_text import general_ration

_SHOWN_WITH_FIGURES = "currency", "unit"
_FRANK_WOLFE = "solver", *FRANK_WOLFE_RULES


def _is_default(scenario: Scenario, name: str) -> bool:
    """Whether a figure is one that nobody gave."""
    if name == "unit_cost":
        return not scenario.price_given
    declared = SETTINGS[name]
    return isinstance(declared.kind, Number) and scenario.setting(name) == declared.default


def settings_table(
    scenario: Scenario, idle: Collection[str], defaults: Collection[str], *, as_text: bool
) -> Table:
    """List the settings that bear on the result. Numbers stay numbers unless `as_text`.

    `defaults` names those that the app filled in, which are marked like any other default.
    """
    rows = []
    for name, declared in SETTINGS.items():
        value: Any = scenario.setting(name)
        is_default = name in defaults or _is_default(scenario, name)
        if name == "ration" and not value and scenario.labels.ration_days is not None:
            value, is_default = general_ration(), True
        if name in idle or name in _SHOWN_WITH_FIGURES or value is False or value in (None, ()):
            continue
        is_estimating = name in _FRANK_WOLFE and sentences.uses_frank_wolfe(scenario)
        if PART_OF_SETTING.get(name) == "solving" and not is_estimating:
            continue
        if declared.unit == SHARE:
            value *= 100
        if isinstance(declared.kind, SiteIds):
            value = words.site_listing(scenario.area, value, most=12 if as_text else len(value))
        elif isinstance(declared.kind, Choice):
            value = _(declared.kind.labels[value])
        elif isinstance(declared.kind, Switch):
            value = _("yes")
        elif isinstance(declared.kind, Commodities):
            grams = (f"{each.name} {number(each.grams_per_day, 3)} g" for each in value)
            value = _("{ration} for a person a day", ration=listing(grams, 30))
        elif isinstance(declared.kind, Day):
            value = value.isoformat()
        elif as_text:
            value = number(value, 2 if value >= 1 else 9)
        label = amounts.setting_label(name, scenario)
        rows.append((_("{label}, by default", label=label) if is_default else label, value))
    return Table([Column(_("Setting")), Column(_("Value"), "precise")], rows)
