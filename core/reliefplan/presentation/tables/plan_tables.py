"""The tables of one plan and of a front."""

from collections.abc import Iterable
from typing import Any

from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model import Area, Front, Scenario
from reliefplan.optimise.sizing import WalkCurve
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import amounts, words
from reliefplan.presentation.text.destinations import destinations, nowhere


def supply_column(heading: str, scenario: Scenario) -> Column:
    return Column(
        words.with_unit(heading, amounts.unit(scenario)), "amount", amounts.supply_scale(scenario)
    )


def cost_column(scenario: Scenario) -> Column:
    """Return the column for a front's costs."""
    return Column(amounts.cost_heading(scenario, _("Cost")), "amount", amounts.cost_scale(scenario))


def centres_table(outcome: Outcome) -> Table:
    """Tabulate the centres, without the columns that would be empty or repeat another."""
    flows, scenario, problem = outcome.flows, outcome.scenario, outcome.flows.problem
    area, sites, kg = problem.area, flows.open_sites, scenario.kg_per_unit
    stock, unused = flows.stock[sites], problem.capacity[sites] - flows.stock[sites]
    people = _("People") if flows.register is not None else _("Arrivals")
    columns: dict[Column, Any] = {
        Column(_("Id")): flows.open,
        Column(_("Centre")): [area.sites[site].name for site in sites],
        Column(people, "count"): flows.arrivals[sites],
        supply_column(_("Stock to send"), scenario): stock,
    }
    if kg and not amounts.is_by_weight(scenario):
        columns[Column(words.with_unit(_("Stock to send"), "t"), "amount", kg / 1000)] = stock
    if problem.stocks is None and (unused >= 0.005).any():
        columns[supply_column(_("Capacity"), scenario)] = problem.capacity[sites]
        columns[supply_column(_("Unused"), scenario)] = unused
    columns[Column(_("Share of a ration"), "share")] = flows.share[sites]
    if amounts.shows_money(scenario):
        columns[cost_column(scenario)] = problem.cost[sites]
    districts = zip(*(_districts_of_site(area, site) for site in sites), strict=True)
    for district, values in zip(area.districts, districts, strict=False):
        if len(set(values)) > 1:
            columns[Column(district.heading)] = values
    return Table(list(columns), list(zip(*columns.values(), strict=True)))


def _districts_of_site(area: Area, site: int) -> list[str | None]:
    village = area.village_index.get(area.sites[site].village or "")
    return [None if village is None else district.values[village] for district in area.districts]


def villages_table(outcome: Outcome, order: Iterable[int] | None = None) -> Table:
    """Tabulate the villages at these places in the area's list, or all of them."""
    flows, measures, villages = outcome.flows, outcome.measures, outcome.scenario.area.villages
    goes_to, districts = destinations(flows), outcome.scenario.area.districts
    columns = [
        Column(_("Id")),
        Column(_("Village")),
        Column(_("People"), "count"),
        Column(_("Need met"), "share"),
        Column(_("Get nothing"), "count"),
        Column(words.with_unit(_("Walk"), "km"), "km"),
        Column(_("Where they go")),
        *(Column(district.heading) for district in districts),
    ]
    rows = [
        (
            villages[k].id,
            villages[k].name,
            villages[k].population,
            measures.village_share[k],
            flows.at_home[k],
            measures.village_walk_km[k],
            goes_to[k],
            *(district.values[k] for district in districts),
        )
        for k in (range(len(villages)) if order is None else order)
    ]
    return Table(columns, rows).without(() if flows.at_home.any() else [_("Get nothing")])


def worst_served_table(outcome: Outcome, count: int) -> Table:
    index = outcome.scenario.area.village_index
    return villages_table(outcome, (index[each] for each in outcome.measures.worst_served[:count]))


def flows_table(outcome: Outcome) -> Table:
    """Tabulate every trip. Those who stay home have a row with no centre."""
    flows, area = outcome.flows, outcome.scenario.area
    columns = [
        Column(_("Village id")),
        Column(_("Village")),
        Column(_("Centre id")),
        Column(_("Centre")),
        Column(_("People"), "amount"),
        Column(words.with_unit(_("Walk"), "km"), "km"),
        Column(_("Share of a ration"), "share"),
        *(Column(district.heading) for district in area.districts),
    ]
    by_village: list[list[tuple]] = [[] for _village in area.villages]
    for k, j, people, km in zip(flows.village, flows.site, flows.people, flows.km, strict=True):
        by_village[k].append((area.sites[j].id, area.sites[j].name, people, km, flows.share[j]))
    for trips, at_home in zip(by_village, flows.at_home, strict=True):
        if at_home:
            trips.append((None, nowhere(flows), at_home, 0.0, 0.0))
    rows = [
        (village.id, village.name, *trip, *(district.values[k] for district in area.districts))
        for k, (village, trips) in enumerate(zip(area.villages, by_village, strict=True))
        for trip in trips
    ]
    return Table(columns, rows)


def front_table(
    scenario: Scenario, front: Front | None, places: Iterable[int] | None = None
) -> Table:
    columns = [
        cost_column(scenario),
        supply_column(_("Uncovered need"), scenario),
        supply_column(_("Lower bound"), scenario),
        Column(_("Centres"), "count"),
        Column(_("Centre ids")),
    ]
    if front is None:
        return Table(columns, [])
    plans = front if places is None else (front[place] for place in places)
    rows = [(p.cost, p.uncovered, p.lower_bound, len(p.open), ", ".join(p.open)) for p in plans]
    return Table(columns, rows)


def walk_curve_table(curve: WalkCurve) -> Table:
    columns = [
        Column(_("Centres"), "count"),
        Column(words.with_unit(_("Mean walk"), "km"), "km"),
        Column(words.with_unit(_("Longest walk"), "km"), "km"),
        Column(_("Status")),
    ]
    statuses = [_("proven best") if proven else _("best found") for proven in curve.is_proven]
    series = curve.centres.tolist(), curve.mean_walk_km.tolist(), curve.longest_walk_km.tolist()
    rows = zip(*series, statuses, curve.people_cut_off.tolist(), strict=True)
    table = Table([*columns, Column(_("People with no route"), "amount")], list(rows))
    return table.without(() if curve.people_cut_off.any() else [_("People with no route")])
