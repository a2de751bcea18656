"""Centres, villages and flows as GeoJSON, KML and GeoPackage."""

import json
import re
import tempfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import shapely

from reliefplan.exports.gis_features import description_of, features_of, left_out_records
from reliefplan.exports.report import Report
from reliefplan.language import _

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_LAYERS = {"village": "villages", "centre": "centres", "flow": "flows"}


def geojson(report: Report) -> bytes:
    area = report.outcome.scenario.area
    collection = {
        "type": "FeatureCollection",
        "name": area.name,
        "description": description_of(report),
        # Not features, since they may have no position.
        **({"left_out": left_out_records(area)} if area.left_out else {}),
        "features": [
            {"type": "Feature", "properties": feature.properties, "geometry": feature.geometry}
            for feature in features_of(report)
        ],
    }
    return json.dumps(collection, ensure_ascii=False, allow_nan=False).encode("utf-8")


def geopackage(report: Report) -> bytes:
    """Return a layer each of villages, centres and flows, and a table of any left-out rows."""
    features, description = list(features_of(report)), description_of(report)
    with tempfile.TemporaryDirectory() as folder:  # GDAL cannot add a layer to a file in memory
        path = Path(folder) / "plan.gpkg"
        for kind, layer in _LAYERS.items():
            if members := [feature for feature in features if feature.kind == kind]:
                shapes = [shapely.geometry.shape(feature.geometry) for feature in members]
                records = [feature.properties for feature in members]
                _write_layer(path, layer, records, shapes, description)
        if records := left_out_records(report.outcome.scenario.area):
            _write_layer(path, "left_out", records, [], description)
        return path.read_bytes()


def _write_layer(
    path: Path, layer: str, records: list[dict[str, Any]], shapes: list[Any], description: str
) -> None:
    import pyogrio  # slow to load, and seldom needed

    def column(name: str) -> np.ndarray:
        values = [record[name] for record in records]
        if any(isinstance(value, str) for value in values):
            return np.array(values, dtype=object)
        return np.array(values, dtype=np.int64 if name == "row" else np.float64)

    kinds = {shape.geom_type for shape in shapes}
    pyogrio.raw.write(
        str(path),
        shapely.to_wkb(shapes) if shapes else None,
        [column(name) for name in records[0]],
        list(records[0]),
        layer=layer,
        driver="GPKG",
        geometry_type=max(kinds, key=len, default=None),
        promote_to_multi=len(kinds) > 1,
        crs="EPSG:4326" if shapes else None,
        layer_options={"DESCRIPTION": description},
        dataset_options={"VERSION": "1.2"},  # an older QGIS warns of any later version
    )


def _add(parent: ElementTree.Element, tag: str, text: object = None, **more: str) -> Any:
    child = ElementTree.SubElement(parent, tag, more)
    child.text = None if text is None else _NOT_IN_XML.sub(" ", str(text))
    return child


def kml(report: Report) -> bytes:
    root = ElementTree.Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _add(root, "Document")
    _add(document, "name", report.outcome.scenario.area.name)
    # Viewers read a description as HTML, so users' text goes only into names and data.
    _add_data(document, {"summary": description_of(report)})
    folders = {kind: _add(document, "Folder") for kind in ("centre", "village", "flow")}
    for folder, title in zip(
        folders.values(), (_("Centres"), _("Villages"), _("Flows")), strict=True
    ):
        _add(folder, "name", title)
    for feature in features_of(report):
        mark = _add(folders[feature.kind], "Placemark")
        _add(mark, "name", feature.name or feature.fields["id"])
        style = _add(_add(mark, "Style"), "LineStyle" if feature.kind == "flow" else "IconStyle")
        _add(style, "color", "ff" + bytes.fromhex(feature.colour[1:])[::-1].hex())  # aabbggrr
        if feature.kind == "flow":
            _add(style, "width", 2)
        else:
            _add(style, "scale", 1.4 if feature.kind == "centre" else 0.8)
        _add_data(mark, {name: v for name, v in feature.properties.items() if name != "name"})
        _add_geometry(mark, feature.geometry)
    if records := left_out_records(report.outcome.scenario.area):
        folder = _add(document, "Folder")
        _add(folder, "name", _("Rows left out"))
        for record in records:
            mark = _add(folder, "Placemark")
            _add(mark, "name", record["place"])
            _add_data(mark, record)
    ElementTree.indent(root)
    encoded: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return encoded


def _add_geometry(parent: ElementTree.Element, geometry: dict[str, Any]) -> None:
    kind, points = geometry["type"], geometry["coordinates"]
    if kind == "MultiLineString":
        group = _add(parent, "MultiGeometry")
        for line in points:
            _add_geometry(group, {"type": "LineString", "coordinates": line})
        return
    text = " ".join(f"{x:.7f},{y:.7f}" for x, y in ([points] if kind == "Point" else points))
    _add(_add(parent, kind), "coordinates", text)


def _add_data(parent: ElementTree.Element, values: dict[str, Any]) -> None:
    data = _add(parent, "ExtendedData")
    for name, value in values.items():
        _add(_add(data, "Data", name=name), "value", value)
