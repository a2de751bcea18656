"""Tables for the people who run the distribution."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from reliefplan.analysis.calendars import Calendar, Call, calendar_of
from reliefplan.analysis.loading import Goods, loading_of, scoopable_kg, shared_in_whole
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, listing, number
from reliefplan.model import Area, Scenario
from reliefplan.presentation.tables.plan_tables import id_column
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import amounts, dates, field_text, words


def has_loading_list(scenario: Scenario) -> bool:
    return scenario.kg_per_unit is not None or scenario.supply.kits_per_household is not None


def loading_table(outcome: Outcome) -> Table:
    """Tabulate the loading list for a spreadsheet, with one number in each cell."""
    scenario, flows, loading = outcome.scenario, outcome.flows, loading_of(outcome)
    food = loading.goods if loading.is_food else ()
    names = [field_text.name_of(goods, scenario) for goods in food]
    columns: list[tuple[Column, Any]] = [
        (id_column(), flows.open),
        (
            Column(_("Centre")),
            [words.name_beside_id(scenario.area, site) for site in flows.open_sites],
        ),
    ]
    if food:
        columns.append(
            (Column(_("Full rations"), "amount"), loading.units / scenario.assumptions.need)
        )
    else:
        heading = words.with_unit(_("Stock to send"), amounts.plain_unit(scenario))
        columns.append((Column(heading, "amount"), loading.units))
    for name, goods in zip(names, food, strict=True):
        columns.append((Column(words.with_unit(name, "kg"), "amount"), goods.loaded))
    if loading.kg is not None:
        columns.append((Column(words.with_unit(_("Total"), "kg"), "amount"), loading.kg))
    for name, goods in zip(names, food, strict=True):
        if goods.pack:
            columns.append((Column(words.with_unit(name, _packs_of(goods)), "count"), goods.packs))
    if loading.truckloads is not None:
        columns.append((Column(_("Truckloads"), "count"), loading.truckloads))
    headings, cells = zip(*columns, strict=True)
    return Table(headings, list(zip(*cells, strict=True)))


def _packs_of(goods: Goods) -> str:
    return _("packs of {weight}", weight=field_text.kilograms(goods.pack or 0))


def loading_table_to_read(outcome: Outcome) -> Table:
    """Tabulate the loading list with its totals, and a commodity's packs beside its weight."""
    scenario, flows, loading = outcome.scenario, outcome.flows, loading_of(outcome)
    name, names = Column(_("Centre")), words.site_names(scenario.area)
    columns: dict[Column, Any] = {name: [names[site] for site in flows.open_sites]}
    total: dict[Column, Any] = {name: _("Total")}
    for goods in loading.goods if loading.is_food else ():
        heading = f"{field_text.name_of(goods, scenario)}, kg"
        column = Column(words.with_unit(heading, _packs_of(goods) if goods.pack else ""), "figure")
        columns[column] = [_kg_and_packs(kg, goods) for kg in goods.loaded]
        total[column] = _kg_and_packs(goods.loaded.sum(), goods)
    sums = {} if loading.is_food else {_units_column(_("Stock to send"), scenario): loading.units}
    if loading.kg is not None:
        sums[Column(words.with_unit(_("Total"), "kg"), "amount")] = loading.kg
    if loading.truckloads is not None:
        sums[Column(_("Truckloads"), "count")] = loading.truckloads
    return Table.of_columns(columns | sums, total | {each: sums[each].sum() for each in sums})


def brief_loading_table(outcome: Outcome) -> Table:
    """Tabulate only the weights and the trucks, for a list of many centres."""
    loading, area, name = loading_of(outcome), outcome.scenario.area, Column(_("Centre"))
    assert loading.kg is not None and loading.truckloads is not None
    places: dict[Column, Any] = {
        id_column(): outcome.flows.open,
        name: [words.name_beside_id(area, site) for site in outcome.flows.open_sites],
    }
    sums = {
        Column("kg", "amount"): loading.kg,
        Column(_("Truckloads"), "count"): loading.truckloads,
    }
    return Table.of_columns(places | sums, {name: _("Total")} | {c: sums[c].sum() for c in sums})


def _units_column(heading: str, scenario: Scenario) -> Column:
    return Column(words.with_unit(heading, amounts.plain_unit(scenario)), "amount")


def _kg_and_packs(kg: float, goods: Goods) -> str:
    return number(kg, 3) + (f" ({number(kg / goods.pack)})" if goods.pack else "")


def calendar_table(outcome: Outcome) -> Table:
    """Tabulate the calendar for a spreadsheet, with a row for each village on each day."""
    scenario, area = outcome.scenario, outcome.scenario.area
    calls = list(calendar_of(scenario, outcome.flows) or ())
    columns: dict[Column, Any] = {
        Column(_("Centre id")): [area.sites[call.site].id for call in calls],
        Column(_("Centre")): [words.name_beside_id(area, call.site) for call in calls],
        Column(_("Day"), "count"): [call.day for call in calls],
    }
    if scenario.delivery.start_date is not None:
        columns[Column(_("Date"))] = [str(dates.date_of(scenario, call.day)) for call in calls]
    return Table.of_columns(
        columns
        | {
            Column(_("Village id")): [area.villages[call.village].id for call in calls],
            Column(_("Village")): [area.villages[call.village].name for call in calls],
            Column(_("People"), "count"): [call.people for call in calls],
            _walk_column(): [call.km for call in calls],
        }
    )


def _walk_column() -> Column:
    return Column(words.with_unit(_("Walk"), "km"), "km")


def _date(scenario: Scenario, day: int) -> str | None:
    date = dates.date_of(scenario, day)
    return None if date is None else dates.with_weekday(date)


def calendar_table_to_read(scenario: Scenario, calendar: Calendar) -> Table:
    """Tabulate the calendar with a row for each day at each centre."""
    sites, villages = words.site_names(scenario.area), words.village_names(scenario.area)
    columns = [
        Column(_("Centre")),
        Column(_("Day"), "count"),
        Column(_("Date"), "figure"),
        Column(_("People"), "count"),
        Column(_("Villages")),
    ]

    def name(call: Call) -> str:
        is_part = call.people < scenario.problem.people[call.village] - 1e-6
        return words.with_unit(villages[call.village], words.people(call.people) * bool(is_part))

    rows = []
    for (site, day), group in itertools.groupby(calendar, lambda call: (call.site, call.day)):
        calls = list(group)
        people, names = sum(call.people for call in calls), listing(map(name, calls), len(calls))
        rows.append((sites[site], day, _date(scenario, day), people, names))
    return Table(columns, rows)


def goods_table(outcome: Outcome, centre: int) -> Table:
    """Tabulate what one centre is sent and what each gets, with room to account for it."""
    scenario, loading = outcome.scenario, loading_of(outcome)
    size, goods = scenario.supply.people_per_household, loading.goods
    columns: dict[Column, Any] = {}
    if loading.is_food:
        each = [scoopable_kg(loading.for_one_person(one, centre)) for one in goods]
        columns = {
            Column(_("Commodity")): [field_text.name_of(one, scenario) for one in goods],
            Column(_("For one person"), "figure"): map(field_text.small_weight, each),
            Column(_("For a household of {count}", count=number(size, 2)), "figure"): [
                field_text.for_household(kg, scenario) for kg in each
            ],
            Column(_("Packs"), "figure"): [
                one.pack and f"{number(one.packs[centre])} × {field_text.kilograms(one.pack)}"
                for one in goods
            ],
            Column(words.with_unit(_("Stock to send"), "kg"), "precise"): [
                one.loaded[centre] for one in goods
            ],
        }
    else:
        columns[_units_column(_("Stock to send"), scenario)] = [loading.units[centre]]
    for heading in _("Received"), _("Handed out"), _("Left over"):
        columns[Column(heading, "blank")] = [None] * len(goods)
    return Table.of_columns(columns)


def calls_at(outcome: Outcome, centre: int) -> list[Call]:
    """Return who comes to one centre. Without a calendar, the day is 0 and the most come first."""
    flows, site = outcome.flows, int(outcome.flows.open_sites[centre])
    if (calendar := calendar_of(outcome.scenario, flows)) is not None:
        return calendar.calls[site]
    trips = np.flatnonzero(flows.site == site)
    return [
        Call(site, 0, int(flows.village[trip]), float(flows.people[trip]), float(flows.km[trip]))
        for trip in trips[np.argsort(-flows.people[trips], kind="stable")]
    ]


def _day_columns(scenario: Scenario, calls: Sequence[Call]) -> dict[Column, Any]:
    """Name each day on its first row. Its people stand under its date, if there is room."""
    numbers, notes = [], []
    for day, group in itertools.groupby(calls, lambda call: call.day):
        people = [call.people for call in group]
        said = [number(sum(people))] if day else []
        if day and (date := _date(scenario, day)):
            said = [date, _("{count} in all", count=said[0])]
        numbers += [number(day) if day else "", *[""] * (len(people) - 1)]
        notes += (said + [""] * len(people))[: len(people)]
    heading = _("People that day") if scenario.delivery.start_date is None else _("Date")
    return {Column(_("Day"), "figure"): numbers, Column(heading, "figure"): notes}


def shows_positions(area: Area) -> bool:
    """Whether a team needs its villages' positions. A grid's places have no name on the ground."""
    return area.estimate is not None and area.estimate.method == "grid"


def arrivals_table(outcome: Outcome, centre: int, calls: Sequence[Call]) -> Table:
    """Tabulate who comes to one centre, with room to record who was served."""
    scenario, loading, area = outcome.scenario, loading_of(outcome), outcome.scenario.area
    people, names = [call.people for call in calls], words.village_names(area)
    shares = [call.people / area.villages[call.village].population for call in calls]
    columns, village = _day_columns(scenario, calls), Column(_("Village"))
    is_marked = outcome.flows.register is not None  # estimates get a column of shares instead
    columns[village] = [
        words.with_unit(names[call.village], _("part") * (is_marked and share < 1 - 1e-9))
        for call, share in zip(calls, shares, strict=True)
    ]
    if shows_positions(area):
        places = (area.villages[call.village] for call in calls)
        columns[Column(_("Position"), "figure")] = [words.position(each, 3) for each in places]
    columns[_walk_column()] = [call.km for call in calls]
    if not is_marked and min(shares, default=1) < 0.995:
        columns[Column(_("Share of the village"), "share")] = shares
    who = _("People to expect") if outcome.flows.register is None else _("People")
    households = math.ceil(sum(people) / scenario.supply.people_per_household - 1e-9)
    sums: dict[Column, Any] = {
        Column(who, "count"): people,
        Column(_("Households, about"), "count"): shared_in_whole(households, people),
    }
    if not loading.is_food and loading.goods[0].pack:
        column = _units_column(_("To hand out"), scenario)
        sums[column] = shared_in_whole(loading.units[centre], people)
    blanks = {
        Column(each, "blank"): [None] * len(calls) for each in (_("People served"), _("Signature"))
    }
    total = {village: _("Total")} | {each: sum(sums[each]) for each in sums}
    return Table.of_columns(columns | sums | blanks, total)
