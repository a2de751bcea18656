"""Centres, villages and flows as GeoJSON and KML. Field names are the same in every language."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree import ElementTree

from reliefplan.exports.report import Report
from reliefplan.language import _
from reliefplan.model import Site, Village
from reliefplan.presentation.maps import legend
from reliefplan.presentation.maps.map_content import share_colour
from reliefplan.presentation.tables.table import is_empty
from reliefplan.presentation.text import sentences, words
from reliefplan.presentation.text.caveats import caveats

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class _Feature(NamedTuple):
    kind: str
    name: str
    places: list[Village | Site]
    colour: str
    fields: dict[str, Any]

    @property
    def coordinates(self) -> list[list[float | None]]:
        return [[place.longitude, place.latitude] for place in self.places]

    @property
    def properties(self) -> dict[str, Any]:
        values = {"kind": self.kind, "name": self.name, **self.fields}
        return {
            name: None if is_empty(value) else value if isinstance(value, str) else round(value, 6)
            for name, value in values.items()
        }


def _features(report: Report) -> Iterator[_Feature]:
    flows, measures, scenario = (
        report.outcome.flows,
        report.outcome.measures,
        report.outcome.scenario,
    )
    area, problem, kg = scenario.area, flows.problem, scenario.labels.kg_per_unit
    for j in flows.open_sites:
        site = area.sites[j]
        fields = {
            "id": site.id,
            "stock": flows.stock[j],
            **({"stock_kg": flows.stock[j] * kg} if kg else {}),
            "capacity": problem.capacity[j],
            "arrivals": flows.arrivals[j],
            "share": flows.share[j],
            "cost": problem.cost[j],
        }
        yield _Feature("centre", site.name, [site], legend.INK, fields)
    for k, village in enumerate(area.villages):
        fields = {
            "id": village.id,
            "population": village.population,
            "share": measures.village_share[k],
            "at_home": flows.at_home[k],
            "km": measures.village_walk_km[k],
        }
        colour = share_colour(measures.village_share[k])
        yield _Feature("village", village.name, [village], colour, fields)
    for k, j, people, km in zip(flows.village, flows.site, flows.people, flows.km, strict=True):
        village, site = area.villages[k], area.sites[j]
        if (village.latitude, village.longitude) != (site.latitude, site.longitude):
            fields = {"village": village.id, "centre": site.id, "people": people, "km": km}
            name = f"{words.village_names(area)[k]} → {words.site_names(area)[j]}"
            yield _Feature("flow", name, [village, site], legend.TRIP, fields)


def _description(report: Report) -> str:
    notes = caveats(report.outcome.scenario.area)
    return " ".join([sentences.recommendation(report.outcome), report.proof, *notes])


def geojson(report: Report) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": feature.properties,
            "geometry": {"type": "LineString", "coordinates": feature.coordinates}
            if feature.kind == "flow"
            else {"type": "Point", "coordinates": feature.coordinates[0]},
        }
        for feature in _features(report)
    ]
    collection = {
        "type": "FeatureCollection",
        "name": report.outcome.scenario.area.name,
        "description": _description(report),
        "features": features,
    }
    return json.dumps(collection, ensure_ascii=False, allow_nan=False).encode("utf-8")


def _add(parent: ElementTree.Element, tag: str, text: object = None, **more: str) -> Any:
    child = ElementTree.SubElement(parent, tag, more)
    child.text = None if text is None else _NOT_IN_XML.sub(" ", str(text))
    return child


def kml(report: Report) -> bytes:
    root = ElementTree.Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _add(root, "Document")
    _add(document, "name", report.outcome.scenario.area.name)
    # Viewers read a description as HTML, so users' text goes only into names and data.
    _add_data(document, {"summary": _description(report)})
    folders = {kind: _add(document, "Folder") for kind in ("centre", "village", "flow")}
    for folder, title in zip(
        folders.values(), (_("Centres"), _("Villages"), _("Flows")), strict=True
    ):
        _add(folder, "name", title)
    for feature in _features(report):
        mark = _add(folders[feature.kind], "Placemark")
        _add(mark, "name", feature.name or feature.fields["id"])
        style = _add(_add(mark, "Style"), "LineStyle" if feature.kind == "flow" else "IconStyle")
        _add(style, "color", "ff" + bytes.fromhex(feature.colour[1:])[::-1].hex())  # aabbggrr
        if feature.kind == "flow":
            _add(style, "width", 2)
        else:
            _add(style, "scale", 1.4 if feature.kind == "centre" else 0.8)
        _add_data(mark, {name: v for name, v in feature.properties.items() if name != "name"})
        shape = _add(mark, "LineString" if feature.kind == "flow" else "Point")
        _add(shape, "coordinates", " ".join(f"{x:.7f},{y:.7f}" for x, y in feature.coordinates))
    ElementTree.indent(root)
    encoded: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return encoded


def _add_data(parent: ElementTree.Element, values: dict[str, Any]) -> None:
    data = _add(parent, "ExtendedData")
    for name, value in values.items():
        _add(_add(data, "Data", name=name), "value", value)
