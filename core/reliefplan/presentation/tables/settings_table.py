"""A scenario's settings as a table."""

from reliefplan.language import _, number
from reliefplan.model import Scenario
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import sentences, words
from reliefplan.presentation.text.setting_names import CHOICES, SETTINGS, setting_label
from reliefplan.walks import given_walks


def settings_table(scenario: Scenario, *, as_text: bool) -> Table:
    """List the settings that bear on the result. Numbers stay numbers unless `as_text`."""
    unused = {"currency", "unit", "method", "time_limit"}
    if given_walks(scenario.area):
        unused.add("detour")
    if scenario.assumptions.behaviour == "nearest" and scenario.goal.aim == "need":
        unused.add("reach_km")
    if scenario.goal.aim != "balanced":
        unused.add("tolerance")
    if not scenario.is_sized:
        unused.add("max_walk_km")
    if scenario.is_sized or all(site.capacity is not None for site in scenario.area.sites):
        unused.add("capacity_factor")
    if all(site.cost is not None for site in scenario.area.sites):
        unused |= {"fixed_cost"} if scenario.is_sized else {"unit_cost", "fixed_cost"}
    if not sentences.uses_frank_wolfe(scenario):
        unused |= {"solver", "steps", "flow_tolerance", "gap_tolerance"}
    rows = []
    for name in SETTINGS:
        value = scenario.kg_per_unit if name == "kg_per_unit" else scenario.setting(name)
        if name in unused or value in (None, ()):
            continue
        if name == "tolerance":
            value *= 100
        if isinstance(value, tuple):
            value = words.site_listing(scenario.area, value, most=12 if as_text else len(value))
        elif isinstance(value, str):
            value = _(CHOICES[name][value])
        elif as_text:
            value = number(value, 2 if value >= 1 else 9)
        rows.append((setting_label(name, scenario.labels), value))
    return Table([Column(_("Setting")), Column(_("Value"), "precise")], rows)
