"""Supply and money in the planner's own terms: tonnes of food, kits, or plain units."""

import math

from reliefplan.language import _, amount, number
from reliefplan.model import Scenario
from reliefplan.model.declaration import MONEY, SUPPLY
from reliefplan.model.scenario import SETTINGS
from reliefplan.presentation.text.words import with_unit
from reliefplan.storage.bundled import bundled_key


def is_by_weight(scenario: Scenario) -> bool:
    return scenario.tonnes_per_unit is not None


def plain_unit(scenario: Scenario) -> str:
    """Name the unit that solvers count in, and that capacities are given in."""
    if scenario.labels.unit:
        return scenario.labels.unit
    if scenario.supply.kits_per_household is not None:
        return _("kits")
    is_a_ration = scenario.labels.ration_days is not None and scenario.assumptions.need == 1
    return _("rations") if is_a_ration else _("units")


def unit(scenario: Scenario) -> str:
    """Name the unit that results are shown in."""
    return "t" if is_by_weight(scenario) else plain_unit(scenario)


def supply_scale(scenario: Scenario) -> float:
    """Return what turns plain units into those of `unit`."""
    return scenario.tonnes_per_unit or 1.0


def supply(units: float, scenario: Scenario) -> str:
    if is_by_weight(scenario):
        return weight(units * (scenario.kg_per_unit or 0))
    return counted(units, scenario)


def counted(units: float, scenario: Scenario) -> str:
    """Format an amount in plain units, even where results are shown in tonnes."""
    name = plain_unit(scenario)
    if amount(units) == "1" and not scenario.labels.unit:
        return {_("kits"): _("1 kit"), _("rations"): _("1 ration")}.get(name, _("1 unit"))
    return f"{amount(units)} {name}"


def supply_again(units: float, scenario: Scenario) -> str:
    """Format a sentence's second amount, which needs no unit unless that may differ."""
    return supply(units, scenario) if is_by_weight(scenario) else amount(units)


def weight(kg: float) -> str:
    if 0 < kg < 1000:
        return f"{amount(kg)} kg"
    return f"{number(kg / 1000, 1 if kg >= 10_000 else 2)} t"


def gap(units: float, scenario: Scenario) -> str:
    """Format a gap like any amount, but rounded up so that it still holds."""
    kg = scenario.kg_per_unit if is_by_weight(scenario) else None
    value = units * (kg or 1)
    if kg and value >= 1000:
        step = 100.0 if value >= 10_000 else 10.0
    else:
        step = 1 if value >= 100 else 0.1 if value >= 10 else 0.01
    return supply(math.ceil(round(value / step, 6)) * step / (kg or 1), scenario)


def has_price(scenario: Scenario) -> bool:
    """Whether the supply's price is someone's figure. The bundled areas have the thesis's."""
    return scenario.price_given or bundled_key(scenario.area) is not None


def shows_money(scenario: Scenario) -> bool:
    """Money is shown only once someone has given a price or a budget."""
    return has_price(scenario) or scenario.budget is not None


def money(value: float, scenario: Scenario) -> str:
    return f"{amount(value)} {scenario.labels.currency}".strip()


def trades_stock(scenario: Scenario) -> bool:
    """Whether a front's costs are only its plans' stocks, times a price that nobody gave."""
    return not shows_money(scenario) and scenario.problem.cost_follows_capacity


def cost_scale(scenario: Scenario) -> float:
    """Return what turns a front's costs into the figures under `cost_heading`."""
    return supply_scale(scenario) / scenario.assumptions.unit_cost if trades_stock(scenario) else 1


def cost_heading(scenario: Scenario, title: str) -> str:
    """Head a front's costs with this title, or as stock if that is all they are."""
    if trades_stock(scenario):
        return with_unit(_("Stock"), unit(scenario))
    return with_unit(title, scenario.labels.currency)


def cost(value: float, scenario: Scenario) -> str:
    """Format the cost of a front's plan: as money, or as the stock that it stands for."""
    if trades_stock(scenario):
        return supply(value / scenario.assumptions.unit_cost, scenario)
    return money(value, scenario)


def setting_label(name: str, scenario: Scenario) -> str:
    declared = SETTINGS[name]
    units = {MONEY: scenario.labels.currency, SUPPLY: plain_unit(scenario)}
    return with_unit(_(declared.label), units.get(declared.unit, declared.unit))
