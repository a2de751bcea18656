"""Areas and lists as tables that can be edited, and then read like any file."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from reliefplan.language import _
from reliefplan.model import Area, Problem, Site
from reliefplan.readers.cells import Cell, Row
from reliefplan.readers.options import TYPED_SHARES
from reliefplan.readers.places.entries import PlaceList
from reliefplan.readers.source import Source, TypedTable
from reliefplan.walks import given_walks

FIELDS = {
    "villages": (
        "id",
        "name",
        "population",
        "latitude",
        "longitude",
        "candidate",
        "capacity",
        "cost",
    ),
    "sites": ("id", "name", "capacity", "cost", "latitude", "longitude"),
}


def cell_of(value: object) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str | float) else ""


def _table(
    name: str, slot: str, records: Iterable[dict[str, Any]], districts: Sequence[str] = ()
) -> TypedTable:
    """The columns of districts come after the fields, from each record's "districts"."""
    records = list(records)
    has_shares = any(record.get(TYPED_SHARES) is not None for record in records)
    fields = (*FIELDS[slot], TYPED_SHARES) if has_shares else FIELDS[slot]
    rows = [
        [*(cell_of(record.get(field)) for field in fields), *record.get("districts", ())]
        if record
        else []
        for record in records
    ]
    headings = [f"{each} " if each in (*fields, TYPED_SHARES) else each for each in districts]
    return TypedTable(name, rows=[[*fields, *headings], *rows])


def table_of_list(slot: str, places: PlaceList) -> TypedTable:
    """Rows keep the numbers that they have in the file, and their cells that could not be read."""
    records = {entry.row: vars(entry) | entry.unread for entry in places.entries}
    numbers = range(1, max(records) + 1)
    rows = (records.get(number, {}) for number in numbers)
    return _table(places.layout.file, slot, rows, places.district_headings)


def _own_share(area: Area, index: int) -> float | None:
    if area.in_need is None or area.in_need.share is not None:
        return None
    return area.villages[index].population / (area.all_people[index] or 1)


def tables_of_area(problem: Problem) -> dict[str, Source]:
    area, tables = problem.area, dict[str, Source]()
    villages = {village.id: village for village in area.villages}
    in_villages = all(
        site.id in villages and site == Site.in_village(villages[site.id], site.capacity, site.cost)
        for site in area.sites
    )
    hosts = {site.id: vars(site) for site in area.sites} if in_villages else {}
    tables["villages"] = _table(
        area.name,
        "villages",
        (
            hosts.get(village.id, {})
            | vars(village)
            | {"population": area.all_people[index], TYPED_SHARES: _own_share(area, index)}
            | {"candidate": village.id in hosts or not hosts}
            | {"districts": [column.values[index] for column in area.districts]}
            for index, village in enumerate(area.villages)
        ),
        [column.heading for column in area.districts],
    )
    if not in_villages:
        sized = zip(area.sites, problem.capacity.tolist(), strict=True)
        lacking = set(area.sites_without_capacity)
        records = (
            vars(site) | {"capacity": None if site.id in lacking else capacity}
            for site, capacity in sized
        )
        tables["sites"] = _table(_("Sites of {area}", area=area.name), "sites", records)
    if given := given_walks(area):
        rows: list[Row] = [["km", *area.site_index]]
        for village, walks in zip(area.villages, given.km.tolist(), strict=True):
            rows.append([village.id, *(km if math.isfinite(km) else "" for km in walks)])
        tables["distances"] = TypedTable(_("Distances of {area}", area=area.name), rows=rows)
    return tables


def with_swapped_coordinates(table: TypedTable) -> TypedTable:
    headings = table.rows[0]
    first, second = headings.index("latitude"), headings.index("longitude")
    order = [{first: second, second: first}.get(index, index) for index in range(len(headings))]
    rows = [row and [row[index] for index in order] for row in table.rows[1:]]
    return TypedTable(table.name, rows=[headings, *rows])
