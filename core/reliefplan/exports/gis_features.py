"""A plan as the features that every GIS export holds. Field names are the same in any language."""

import math
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from reliefplan.analysis.calendars import calendar_of
from reliefplan.analysis.measures import Outcome
from reliefplan.exports.report import Report
from reliefplan.exports.results_json import deliveries
from reliefplan.model import Area, Scenario, Site, Village
from reliefplan.presentation.maps import legend
from reliefplan.presentation.maps.map_content import share_colour
from reliefplan.presentation.tables.table import is_empty
from reliefplan.presentation.text import amounts, dates, sentences, words
from reliefplan.presentation.text.caveats import caveats
from reliefplan.walks import flow_lines

_OWN_FIELDS = {
    *("kind", "name", "id", "stock", "stock_kg", "capacity", "arrivals", "share", "cost"),
    *("population", "at_home", "km", "village", "centre", "people"),
    *("kg", "truckloads", "days", "centre_name", "day", "last_day", "date"),
    *("fid", "geom", "geometry", "description"),
}

Line = list[list[float]]


class Feature(NamedTuple):
    kind: str
    name: str
    points: Line
    """Longitude first. One for a place, and more for a flow."""
    colour: str
    fields: dict[str, Any]

    @property
    def geometry(self) -> dict[str, Any]:
        """As in GeoJSON. A line across the 180th meridian is cut there, to take the short way."""
        if self.kind != "flow":
            return {"type": "Point", "coordinates": self.points[0]}
        parts = [self.points[:1]]
        for start, end in pairwise(self.points):
            if abs(end[0] - start[0]) > 180:
                edge = math.copysign(180, start[0])
                before, after = 180 - abs(start[0]), 180 - abs(end[0])
                latitude = start[1] + (end[1] - start[1]) * before / (before + after or 1)
                parts[-1].append([edge, latitude])
                parts.append([[-edge, latitude]])
            parts[-1].append(end)
        if len(parts) == 1:
            return {"type": "LineString", "coordinates": parts[0]}
        return {"type": "MultiLineString", "coordinates": parts}

    @property
    def properties(self) -> dict[str, Any]:
        values = {"kind": self.kind, "name": self.name, **self.fields}
        return {
            name: None if is_empty(value) else value if isinstance(value, str) else round(value, 6)
            for name, value in values.items()
        }


def features_of(report: Report) -> Iterator[Feature]:
    outcome = report.outcome
    flows, measures, scenario = outcome.flows, outcome.measures, outcome.scenario
    area, problem, kg = scenario.area, flows.problem, scenario.kg_per_unit
    districts = _district_fields(area)
    calendar, registered = calendar_of(scenario, flows), _registered(outcome)
    for j, delivery in zip(flows.open_sites, deliveries(outcome), strict=True):
        site = area.sites[j]
        home = area.village_index.get(site.village or "")
        fields = {
            "id": site.id,
            "stock": flows.stock[j],
            **({"stock_kg": flows.stock[j] * kg} if kg else {}),
            "capacity": problem.capacity[j],
            "arrivals": flows.arrivals[j],
            "share": flows.share[j],
            "cost": problem.cost[j] if _has_cost(outcome, site) else None,
            **delivery,
            **{name: None if home is None else each[home] for name, each in districts.items()},
        }
        yield Feature("centre", site.name, _points(site), legend.INK, fields)
    for k, village in enumerate(area.villages):
        fields = {
            "id": village.id,
            "population": village.population,
            "share": measures.village_share[k],
            "at_home": flows.at_home[k],
            "km": measures.village_walk_km[k],
            **registered[k],
            **{name: each[k] for name, each in districts.items()},
        }
        colour = share_colour(measures.village_share[k])
        yield Feature("village", village.name, _points(village), colour, fields)
    lines = flow_lines(area, flows.village, flows.site)
    for (k, j, people, km), line in zip(flows.trips(), lines, strict=True):
        village, site = area.villages[k], area.sites[j]
        if (village.latitude, village.longitude) != (site.latitude, site.longitude):
            fields = {"village": village.id, "centre": site.id, "people": people, "km": km}
            if calendar is not None:
                fields |= _day_fields(scenario, calendar.days_of_trips[k, j])
            name = f"{words.village_names(area)[k]} → {words.site_names(area)[j]}"
            points = [[east, north] for north, east in line] if line else _points(village, site)
            yield Feature("flow", name, points, legend.TRIP, fields)


def _has_cost(outcome: Outcome, site: Site) -> bool:
    """A site's own cost covers its given capacity. Any other cost needs a price of the supply."""
    is_own = site.cost is not None and outcome.flows.problem.stocks is None
    return is_own or amounts.has_price(outcome.scenario)


def _registered(outcome: Outcome) -> list[dict[str, Any]]:
    """Return each village's centre and days. One that is split names the centre of most of it."""
    flows, scenario, area = outcome.flows, outcome.scenario, outcome.scenario.area
    if flows.register is None:
        return [{} for _village in area.villages]
    calendar = calendar_of(scenario, flows)
    main = {flows.village[trip]: flows.site[trip] for trip in flows.people.argsort(kind="stable")}
    records = []
    for k in range(len(area.villages)):
        site = area.sites[main[k]] if k in main else None
        fields = {"centre": site and site.id, "centre_name": site and site.name}
        if calendar is not None:
            fields |= _day_fields(scenario, calendar.days_of_trips.get((k, main.get(k, -1)), ()))
        records.append(fields)
    return records


def _day_fields(scenario: Scenario, days: Collection[int]) -> dict[str, Any]:
    fields: dict[str, Any] = {"day": min(days, default=None), "last_day": max(days, default=None)}
    if scenario.delivery.start_date is not None:
        fields["date"] = str(dates.date_of(scenario, min(days))) if days else None
    return fields


def _points(*places: Village | Site) -> Line:
    return [[place.longitude or 0.0, place.latitude or 0.0] for place in places]


def description_of(report: Report) -> str:
    notes = caveats(report.outcome.scenario.area)
    return " ".join([sentences.recommendation(report.outcome), report.claim.explanation, *notes])


def left_out_records(area: Area) -> list[dict[str, Any]]:
    return [vars(row) for row in area.left_out]


def _district_fields(area: Area) -> dict[str, tuple[str, ...]]:
    """Name each by its heading, unless another field has that name in any case."""
    fields, taken = {}, set(_OWN_FIELDS)
    for column in area.districts:
        name = column.heading
        while name.lower() in taken or not name:
            name += "_"
        taken.add(name.lower())
        fields[name] = column.values
    return fields
