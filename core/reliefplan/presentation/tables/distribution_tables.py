"""Tables for the people who run the distribution."""

import numpy as np

from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model.rations import GENERAL_RATION
from reliefplan.presentation.tables.plan_tables import supply_column
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import words


def rations_table(outcome: Outcome) -> Table:
    """Tabulate each centre's stock in kilograms of each commodity of the general ration."""
    scenario, flows = outcome.scenario, outcome.flows
    days = scenario.labels.ration_days or 0
    weights = {each.name: each.grams_per_day / 1000 for each in scenario.supply.ration}
    weights = weights or {_(each.name): each.grams_per_day / 1000 for each in GENERAL_RATION}
    weights[_("Total")] = sum(weights.values())
    columns = [
        Column(_("Id")),
        Column(_("Centre")),
        Column(_("Full rations"), "amount"),
        *(Column(words.with_unit(name, "kg"), "amount") for name in weights),
    ]
    rows = []
    for index in flows.open_sites:
        site, rations = scenario.area.sites[index], flows.stock[index] / scenario.assumptions.need
        rows.append(
            (site.id, site.name, rations, *(rations * days * kg for kg in weights.values()))
        )
    return Table(columns, rows)


def arrivals_table(outcome: Outcome, site: int) -> Table:
    """Tabulate the villages whose people come to one centre, the largest group first."""
    flows, scenario = outcome.flows, outcome.scenario
    trips = np.flatnonzero(flows.site == site)
    columns = [
        Column(_("Id")),
        Column(_("Village")),
        Column(_("People to expect"), "count"),
        Column(_("Share of the village"), "share"),
        Column(words.with_unit(_("Walk"), "km"), "km"),
        supply_column(_("Stock to hand out"), scenario),
    ]
    each = scenario.assumptions.need * flows.share[site]
    rows = []
    for trip in trips[np.argsort(-flows.people[trips], kind="stable")]:
        village, people = scenario.area.villages[flows.village[trip]], flows.people[trip]
        share = people / village.population
        rows.append((village.id, village.name, people, share, flows.km[trip], people * each))
    return Table(columns, rows)
