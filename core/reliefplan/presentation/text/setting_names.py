"""What each setting and each of its choices is called."""

from reliefplan.language import N_, _
from reliefplan.model import Labels
from reliefplan.presentation.text import words

SOLVERS = {"exact": N_("Exact"), "frank-wolfe": N_("Frank-Wolfe")}


METHODS = {
    "auto": N_("Automatic"),
    "enumerate": N_("Try every plan"),
    "branch-and-bound": N_("Branch and bound"),
    "search": N_("Search"),
    "nsga2": N_("NSGA-II"),
}


CHOICES = {"aim": words.AIMS, "behaviour": words.BEHAVIOURS, "solver": SOLVERS, "method": METHODS}


_MONEY, _SUPPLY = "money", "supply"
SETTINGS = {
    "budget": (N_("Budget"), _MONEY),
    "aim": (N_("Aim"), ""),
    "tolerance": (N_("Need that may be given up"), "%"),
    "behaviour": (N_("How people choose"), ""),
    "reach_km": (N_("Longest walk for a full ration"), "km"),
    "need": (N_("Need per person"), _SUPPLY),
    "capacity_factor": (N_("Capacity per resident"), _SUPPLY),
    "unit_cost": (N_("Cost per unit of supply"), _MONEY),
    "fixed_cost": (N_("Cost of opening a centre"), _MONEY),
    "detour": (N_("Detour factor"), ""),
    "max_centre_capacity": (N_("Largest centre"), _SUPPLY),
    "max_centres": (N_("Most centres"), ""),
    "max_walk_km": (N_("Farthest from a centre"), "km"),
    "max_total_capacity": (N_("Stock on hand"), _SUPPLY),
    "max_uncovered": (N_("Most uncovered need"), _SUPPLY),
    "must_open": (N_("Must open"), ""),
    "exclude": (N_("Exclude"), ""),
    "kg_per_unit": (N_("Weight of a unit"), "kg"),
    "ration_days": (N_("Days of WFP's general ration"), ""),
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
    label, unit = SETTINGS[name]
    units = {_MONEY: labels.currency, _SUPPLY: words.unit(labels)}
    return words.with_unit(_(label), units.get(unit, unit))
