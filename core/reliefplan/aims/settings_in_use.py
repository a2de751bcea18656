"""Which settings play a part in a scenario's plan."""

from reliefplan import aims
from reliefplan.aims import Aim
from reliefplan.model import Scenario
from reliefplan.model.plain_units import PRICES
from reliefplan.model.settings import FRANK_WOLFE_RULES
from reliefplan.presentation.text import amounts
from reliefplan.presentation.text.sentences import uses_frank_wolfe
from reliefplan.walks import given_walks


def of_other_aims(scenario: Scenario) -> dict[str, Aim]:
    """Return the settings that the aim in force has no use for, each with an aim that has."""
    own = aims.aim_of(scenario).settings
    return {name: aim for aim in reversed(aims.ALL) for name in aim.settings if name not in own}


def lacks_price(scenario: Scenario) -> bool:
    """Whether the plan would rest on a price of the supply that nobody gave."""
    if amounts.has_price(scenario) or "unit_cost" in _beside_own_costs(scenario):
        return False
    weighs_costs = aims.aim_of(scenario).has_front and not scenario.problem.cost_follows_capacity
    return scenario.budget is not None or weighs_costs


def _beside_own_costs(scenario: Scenario) -> set[str]:
    if any(site.cost is None for site in scenario.area.sites):
        return set()
    return {"fixed_cost", *PRICES} if aims.aim_of(scenario).has_front else {"fixed_cost"}


def idle_settings(scenario: Scenario) -> set[str]:
    """Return the settings whose value cannot change this scenario's plan."""
    aim, sites, idle = aims.aim_of(scenario), scenario.area.sites, set(of_other_aims(scenario))
    if given_walks(scenario.area):
        idle.add("detour")
    if scenario.assumptions.behaviour == "nearest" and aim is aims.MOST_NEED_MET:
        idle.add("reach_km")
    if all(site.capacity is not None for site in sites):
        idle.add("capacity_factor")
    if scenario.kg_per_unit is None:
        idle.add("truck_tonnes")
    if scenario.labels.ration_days is not None:
        idle |= {"kg_per_unit", "need"} if scenario.assumptions.need == 1 else {"kg_per_unit"}
    elif scenario.supply.kits_per_household is None:
        idle.add("people_per_household")
    idle |= _beside_own_costs(scenario) | scenario.derived_settings()
    if not uses_frank_wolfe(scenario):
        idle |= set(FRANK_WOLFE_RULES)
    return idle


def unstated_settings(scenario: Scenario) -> set[str]:
    """Return the settings that a report leaves out: the idle ones, and prices that nobody gave."""
    unstated = idle_settings(scenario)
    if not amounts.shows_money(scenario) and not lacks_price(scenario):
        unstated |= {"unit_cost"} | ({"fixed_cost"} - scenario.changed_settings().keys())
    return unstated
