"""A value other than the default for every setting, so that tests cover new ones by themselves."""

from datetime import date

from reliefplan.model.declaration import Choice, Day, Number, SiteIds, Switch
from reliefplan.model.rations import Commodities, Commodity
from reliefplan.model.scenario import SETTINGS

# Values that bind on Mbayene, where a made-up one would be refused or change nothing.
_BINDING = {
    "budget": 40_000,
    "reach_km": 6,
    "fixed_cost": 3000,
    "max_centres": 2,
    "max_walk_km": 8,
    "max_centre_people": 500,
    "max_centre_capacity": 1000,
    "max_total_capacity": 1500,
    "max_uncovered": 100,
    "max_days": 1,
    "people_per_day": 400,
    "stock_tonnes": 20,
    "tolerance": 0.2,
    "time_limit": 60,
    "max_evaluations": 100_000,
}


def other_value(name):
    declared = SETTINGS[name]
    match declared.kind:
        case _ if name in _BINDING:
            return _BINDING[name]
        case Number(high=high):
            return min(high, 2 * (declared.default or 1))
        case Choice(labels=labels):
            return next(key for key in labels if key != declared.default)
        case Switch():
            return not declared.default
        case SiteIds():
            return ("4", "8")
        case Day():
            return date(2027, 1, 31)
        case Commodities():
            return Commodity("Riz, brisé", 450, 25), Commodity("Sel", 5)
    return "sacs d’é"


def change_of(name):
    """Return the settings that give one its other value, with any that it cannot do without."""
    needs_days = name in ("ration", "stock_tonnes", "cost_per_tonne", "cost_per_person_month")
    return {name: other_value(name)} | ({"ration_days": 30} if needs_days else {})
