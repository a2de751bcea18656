"""The tables of one plan and of a front."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, Literal

from reliefplan.analysis.calendars import calendar_of
from reliefplan.analysis.loading import loading_of
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model import Area, Front, Scenario, Site, Village
from reliefplan.model.values import Floats
from reliefplan.optimise.sizing import WalkCurve
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import amounts, dates, words
from reliefplan.presentation.text.destinations import destinations, nowhere


def supply_column(heading: str, scenario: Scenario) -> Column:
    return Column(
        words.with_unit(heading, amounts.unit(scenario)), "amount", amounts.supply_scale(scenario)
    )


def cost_column(scenario: Scenario) -> Column:
    """Return the column for a front's costs."""
    return Column(amounts.cost_heading(scenario, _("Cost")), "amount", amounts.cost_scale(scenario))


def id_column(heading: str = "") -> Column:
    return Column(heading or _("Id"), hidden_if="repeated")


def _stock_columns(outcome: Outcome) -> dict[Column, Floats]:
    """Return each centre's stock to send, in units, in tonnes or in both."""
    scenario, units, columns = outcome.scenario, loading_of(outcome).units, {}
    if not amounts.is_by_weight(scenario):
        columns[supply_column(_("Stock to send"), scenario)] = units
    if kg := scenario.kg_per_unit:
        columns[Column(words.with_unit(_("Stock to send"), "t"), "tonnes", kg / 1000)] = units
    return columns


def centres_table(outcome: Outcome, *, detail: Literal["stock", "figures", "all"] = "all") -> Table:
    """Tabulate the centres with their totals. Only "all" has their ids and districts."""
    flows, scenario, problem = outcome.flows, outcome.scenario, outcome.flows.problem
    area, sites = problem.area, flows.open_sites
    people = Column(_("People") if flows.register is not None else _("Arrivals"), "count")
    name, stock = Column(_("Centre")), _stock_columns(outcome)
    columns: dict[Column, Any] = {people: flows.arrivals[sites], **stock}
    total = {name: _("Total")} | {column: values.sum() for column, values in columns.items()}
    names = {name: [words.site_names(area)[site] for site in sites]}
    if detail == "stock":
        return Table.of_columns(names | columns, total).only(range(3))

    def add_up(column: Column, values: Floats) -> None:
        columns[column], total[column] = values, values.sum()

    if (calendar := calendar_of(scenario, flows)) is not None:
        columns[Column(_("Days of distribution"), "count")] = [
            calendar.days_at(site) for site in sites
        ]
    unused = problem.capacity[sites] - flows.stock[sites]
    if problem.stocks is None and (unused >= 0.005).any():
        add_up(supply_column(_("Capacity"), scenario), problem.capacity[sites])
        add_up(supply_column(_("Unused"), scenario), unused)
    shares = flows.share[sites]
    if flows.register is None or (shares > shares.min(initial=1) + 0.005).any():
        columns[Column(_("Share of a ration"), "share", hidden_if="constant")] = shares
    if amounts.shows_money(scenario):
        add_up(cost_column(scenario), problem.cost[sites])
    if detail == "figures":
        return Table.of_columns(names | columns, total)
    districts = zip(*(_districts_of_site(area, site) for site in sites), strict=True)
    for district, values in zip(area.districts, districts, strict=False):
        if len(set(values)) > 1:
            columns[Column(district.heading, hidden_if="repeated")] = values
    places = {id_column(): flows.open, name: [words.name_beside_id(area, site) for site in sites]}
    return Table.of_columns(places | columns, total)


def _district_columns(area: Area) -> list[Column]:
    return [Column(district.heading, hidden_if="constant") for district in area.districts]


def _districts_of_site(area: Area, site: int) -> list[str | None]:
    village = area.village_index.get(area.sites[site].village or "")
    return [None if village is None else district.values[village] for district in area.districts]


def with_positions(table: Table, places: Sequence[Village | Site]) -> Table:
    """Add each row's latitude and longitude, for a spreadsheet."""
    columns = [*table.columns, Column(_("Latitude"), "precise"), Column(_("Longitude"), "precise")]
    rows = zip(table.rows, places, strict=True)
    return Table(columns, [(*row, place.latitude, place.longitude) for row, place in rows])


def _day_cell(days: Collection[int]) -> int | str | None:
    """A single day stays a number, so that a spreadsheet sorts day 2 before day 10."""
    return dates.day_numbers(days) if len(days) > 1 else min(days, default=None)


def villages_table(outcome: Outcome, order: Iterable[int] | None = None) -> Table:
    """Tabulate the villages at these places in the area's list, or all of them."""
    flows, measures, villages = outcome.flows, outcome.measures, outcome.scenario.area.villages
    goes_to, districts = destinations(flows), outcome.scenario.area.districts
    calendar = calendar_of(outcome.scenario, flows)
    days = {} if calendar is None else calendar.days_of_villages
    columns = [
        id_column(),
        Column(_("Village")),
        Column(_("People"), "count"),
        Column(_("Need met"), "share", hidden_if="constant" if measures.is_even else "empty"),
        Column(_("Get nothing"), "count"),
        Column(words.with_unit(_("Walk"), "km"), "km"),
        Column(_("Where they go")),
        *[Column(_("Day"), "figure")] * bool(days),
        *_district_columns(outcome.scenario.area),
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
            *[_day_cell(days.get(k, ()))] * bool(days),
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
    calendar = calendar_of(outcome.scenario, flows)
    days = {} if calendar is None else calendar.days_of_trips
    columns = [
        Column(_("Village id")),
        Column(_("Village")),
        Column(_("Centre id")),
        Column(_("Centre")),
        Column(_("People"), "amount"),
        Column(words.with_unit(_("Walk"), "km"), "km"),
        Column(_("Share of a ration"), "share"),
        *[Column(_("Day"), "figure")] * bool(days),
        *_district_columns(area),
    ]
    by_village: list[list[tuple]] = [[] for _village in area.villages]
    for k, j, people, km in zip(flows.village, flows.site, flows.people, flows.km, strict=True):
        day = [_day_cell(days[k, j])] if days else []
        by_village[k].append(
            (area.sites[j].id, words.name_beside_id(area, j), people, km, flows.share[j], *day)
        )
    for trips, at_home in zip(by_village, flows.at_home, strict=True):
        if at_home:
            trips.append((None, nowhere(flows), at_home, 0.0, 0.0, *[None] * bool(days)))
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
        supply_column(_("Lower bound"), scenario)._replace(hidden_if="repeated"),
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
    statuses = [
        _("Proven: shortest walks") if proven else _("Best found") for proven in curve.is_proven
    ]
    series = curve.centres.tolist(), curve.mean_walk_km.tolist(), curve.longest_walk_km.tolist()
    rows = zip(*series, statuses, curve.people_cut_off.tolist(), strict=True)
    table = Table([*columns, Column(_("People with no route"), "amount")], list(rows))
    return table.without(() if curve.people_cut_off.any() else [_("People with no route")])
