"""Which settings play a part in a scenario's plan."""

from reliefplan import aims
from reliefplan.aims import Aim
from reliefplan.model import Scenario
from reliefplan.presentation.text.sentences import uses_frank_wolfe
from reliefplan.walks import given_walks


def of_other_aims(scenario: Scenario) -> dict[str, Aim]:
    """Return the settings that the aim in force has no use for, each with an aim that has."""
    own = aims.aim_of(scenario).settings
    return {name: aim for aim in reversed(aims.ALL) for name in aim.settings if name not in own}


def idle_settings(scenario: Scenario) -> set[str]:
    """Return the settings whose value cannot change this scenario's plan."""
    aim, sites, idle = aims.aim_of(scenario), scenario.area.sites, set(of_other_aims(scenario))
    if given_walks(scenario.area):
        idle.add("detour")
    if scenario.assumptions.behaviour == "nearest" and aim is aims.MOST_NEED_MET:
        idle.add("reach_km")
    if all(site.capacity is not None for site in sites):
        idle.add("capacity_factor")
    if all(site.cost is not None for site in sites):
        idle |= {"unit_cost", "fixed_cost"} if aim.has_front else {"fixed_cost"}
    if not uses_frank_wolfe(scenario):
        idle |= {"steps", "flow_tolerance", "gap_tolerance"}
    return idle
