"""The names of the settings, and a scenario's settings as a table."""

from reliefplan.language import N_, _, number
from reliefplan.model import Labels, Scenario
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import sentences, words

SOLVERS = {"exact": N_("Exact"), "frank-wolfe": N_("Frank-Wolfe")}
METHODS = {
    "auto": N_("Automatic"),
    "enumerate": N_("Try every plan"),
    "branch-and-bound": N_("Branch and bound"),
    "search": N_("Search"),
    "nsga2": N_("NSGA-II"),
}
_CHOICES = {"behaviour": words.BEHAVIOURS, "solver": SOLVERS, "method": METHODS}

_MONEY, _SUPPLY = "money", "supply"
_SETTINGS = {
    "budget": (N_("Budget"), _MONEY),
    "behaviour": (N_("How people choose"), ""),
    "reach_km": (N_("Longest walk for a full ration"), "km"),
    "need": (N_("Need per person"), _SUPPLY),
    "capacity_factor": (N_("Capacity per resident"), _SUPPLY),
    "unit_cost": (N_("Cost per unit of capacity"), _MONEY),
    "fixed_cost": (N_("Cost of opening a centre"), _MONEY),
    "detour": (N_("Detour factor"), ""),
    "max_centre_capacity": (N_("Largest centre"), _SUPPLY),
    "max_centres": (N_("Most centres"), ""),
    "max_total_capacity": (N_("Stock on hand"), _SUPPLY),
    "max_uncovered": (N_("Most uncovered need"), _SUPPLY),
    "must_open": (N_("Must open"), ""),
    "exclude": (N_("Exclude"), ""),
    "kg_per_unit": (N_("Weight of a unit"), "kg"),
    "solver": (N_("How flows are found"), ""),
    "steps": (N_("Frank-Wolfe steps"), ""),
    "flow_tolerance": (N_("Frank-Wolfe flow tolerance"), ""),
    "gap_tolerance": (N_("Frank-Wolfe gap tolerance"), ""),
    "method": (N_("How plans are found"), ""),
    "time_limit": (N_("Time limit"), "s"),
    "currency": (N_("Currency"), ""),
    "unit": (N_("Name of the supply unit"), ""),
}


def setting_label(name: str, labels: Labels) -> str:
    label, unit = _SETTINGS[name]
    units = {_MONEY: labels.currency, _SUPPLY: words.unit(labels)}
    return words.with_unit(_(label), units.get(unit, unit))


def settings_table(scenario: Scenario, *, as_text: bool) -> Table:
    """List the settings that bear on the result. Numbers stay numbers unless `as_text`."""
    unused = {"currency", "unit", "method", "time_limit"}
    if scenario.area.distances_km is not None:
        unused.add("detour")
    if scenario.assumptions.behaviour == "nearest":
        unused.add("reach_km")
    if all(site.capacity is not None for site in scenario.area.sites):
        unused.add("capacity_factor")
    if all(site.cost is not None for site in scenario.area.sites):
        unused |= {"unit_cost", "fixed_cost"}
    if not sentences.uses_frank_wolfe(scenario):
        unused |= {"solver", "steps", "flow_tolerance", "gap_tolerance"}
    rows = []
    for name in _SETTINGS:
        value = scenario.setting(name)
        if name in unused or value in (None, ()):
            continue
        if isinstance(value, tuple):
            value = words.site_listing(scenario.area, value, most=12 if as_text else len(value))
        elif isinstance(value, str):
            value = _(_CHOICES[name][value])
        elif as_text:
            value = number(value, 2 if value >= 1 else 9)
        rows.append((setting_label(name, scenario.labels), value))
    return Table([Column(_("Setting")), Column(_("Value"), "precise")], rows)
