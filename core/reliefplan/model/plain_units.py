"""From the planner's tonnes, kits and months to the plain units that solvers work in."""

from typing import Any

from reliefplan.language import _, listing
from reliefplan.model.declaration import declared_in
from reliefplan.model.errors import InputError
from reliefplan.model.rations import GENERAL_RATION
from reliefplan.model.settings import Assumptions, Labels, Limits, Supply

DAYS_IN_A_MONTH = 30

_DECLARED = declared_in(Assumptions) | declared_in(Limits) | declared_in(Supply)
STANDS_FOR = {name: each.stands_for for name, each in _DECLARED.items() if each.stands_for}


def _ways_to_give(plain: str) -> set[str]:
    return {plain, *(name for name, each in STANDS_FOR.items() if each == plain)}


PRICES = _ways_to_give("unit_cost")
"""The settings that each give the price of the supply."""


def daily_ration_kg(supply: Supply) -> float:
    return sum(each.grams_per_day for each in supply.ration or GENERAL_RATION) / 1000


def kg_per_unit(supply: Supply, labels: Labels, need: float) -> float | None:
    """Return the weight of a unit. With a ration, one person's need weighs as much as theirs."""
    if labels.ration_days is None:
        return labels.kg_per_unit
    return daily_ration_kg(supply) * labels.ration_days / need


def in_plain_units(supply: Supply, labels: Labels, need: float) -> dict[str, float]:
    """Return the settings in plain units that follow from others. Raises InputError."""
    _check_one_of_each({name for name in STANDS_FOR if getattr(supply, name) is not None})
    plain = {}
    if supply.kits_per_household is not None:
        if labels.ration_days is not None:
            raise InputError(_("Give either kits for each household or days of ration, not both."))
        plain["need"] = need = supply.kits_per_household / supply.people_per_household
    kg = kg_per_unit(supply, labels, need)
    if supply.stock_tonnes is not None:
        plain["max_total_capacity"] = 1000 * supply.stock_tonnes / _known(kg)
    if supply.cost_per_tonne is not None:
        plain["unit_cost"] = supply.cost_per_tonne * _known(kg) / 1000
    if supply.ration or supply.cost_per_person_month is not None:
        if labels.ration_days is None:
            raise InputError(_("Say how many days the ration is for (--ration-days)."))
        if supply.cost_per_person_month is not None:
            months = labels.ration_days / DAYS_IN_A_MONTH
            plain["unit_cost"] = supply.cost_per_person_month * months / need
    return plain


def _known(kg: float | None) -> float:
    if kg is None:
        raise InputError(
            _(
                "Tonnes need a weight. Give the days of ration (--ration-days) or the weight of a "
                "unit (--kg-per-unit)."
            )
        )
    return kg


def _check_one_of_each(given: set[str]) -> None:
    for plain in STANDS_FOR.values():
        if len(twins := sorted(_ways_to_give(plain) & given)) > 1:
            flags = listing("--" + name.replace("_", "-") for name in twins)
            raise InputError(_("{names} give the same figure. Keep one of them.", names=flags))


def replaced_by(changes: dict[str, Any], supply: Supply) -> dict[str, Any]:
    """Return the defaults of the settings that these changes take the place of.

    A figure is given in one way at a time, and the latest way counts. Raises InputError if the
    changes themselves give it in two.
    """
    given = {name for name, value in changes.items() if value is not None}
    _check_one_of_each(given)
    in_force = {name for name in STANDS_FOR if getattr(supply, name) is not None}
    replaced: set[str] = set()
    for plain in STANDS_FOR.values():
        ways = _ways_to_give(plain)
        if plain in changes or ways & given or ways & in_force & changes.keys():
            replaced |= ways - changes.keys()
    return {name: _DECLARED[name].default for name in replaced}
