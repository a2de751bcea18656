"""A plan as the features that every GIS export holds. Field names are the same in any language."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from reliefplan.exports.report import Report
from reliefplan.model import Area, Site, Village
from reliefplan.presentation.maps import legend
from reliefplan.presentation.maps.map_content import share_colour
from reliefplan.presentation.tables.table import is_empty
from reliefplan.presentation.text import sentences, words
from reliefplan.presentation.text.caveats import caveats
from reliefplan.walks import flow_lines

_OWN_FIELDS = {
    *("kind", "name", "id", "stock", "stock_kg", "capacity", "arrivals", "share", "cost"),
    *("population", "at_home", "km", "village", "centre", "people"),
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
    flows, measures, scenario = (
        report.outcome.flows,
        report.outcome.measures,
        report.outcome.scenario,
    )
    area, problem, kg = scenario.area, flows.problem, scenario.kg_per_unit
    districts = _district_fields(area)
    for j in flows.open_sites:
        site = area.sites[j]
        home = area.village_index.get(site.village or "")
        fields = {
            "id": site.id,
            "stock": flows.stock[j],
            **({"stock_kg": flows.stock[j] * kg} if kg else {}),
            "capacity": problem.capacity[j],
            "arrivals": flows.arrivals[j],
            "share": flows.share[j],
            "cost": problem.cost[j],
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
            **{name: each[k] for name, each in districts.items()},
        }
        colour = share_colour(measures.village_share[k])
        yield Feature("village", village.name, _points(village), colour, fields)
    lines = flow_lines(area, flows.village, flows.site)
    for (k, j, people, km), line in zip(flows.trips(), lines, strict=True):
        village, site = area.villages[k], area.sites[j]
        if (village.latitude, village.longitude) != (site.latitude, site.longitude):
            fields = {"village": village.id, "centre": site.id, "people": people, "km": km}
            name = f"{words.village_names(area)[k]} → {words.site_names(area)[j]}"
            points = [[east, north] for north, east in line] if line else _points(village, site)
            yield Feature("flow", name, points, legend.TRIP, fields)


def _points(*places: Village | Site) -> Line:
    return [[place.longitude or 0.0, place.latitude or 0.0] for place in places]


def description_of(report: Report) -> str:
    notes = caveats(report.outcome.scenario.area)
    return " ".join([sentences.recommendation(report.outcome), report.proof, *notes])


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
