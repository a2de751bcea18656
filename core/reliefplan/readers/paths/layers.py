"""The paths and barriers of a GIS file's layers."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import shapely

from reliefplan.language import _, listing
from reliefplan.model import InputError
from reliefplan.readers.cells import text_of
from reliefplan.readers.findings import quoted
from reliefplan.readers.formats.gis_layers import GisLayer, gis_layers
from reliefplan.readers.paths import layer_columns
from reliefplan.readers.paths.found_lines import FoundLines
from reliefplan.readers.paths.kind_names import (
    sounds_like_divisions,
    sounds_like_land,
    sounds_surveyed,
    use_of_name,
)
from reliefplan.readers.paths.layer_tags import classes_by_tags, osm_ids
from reliefplan.readers.paths.line_uses import BARRIERS, RIVERS, WALKED, WATER, LineClass, Use
from reliefplan.readers.source import Source


def layer_lines(
    source: Source,
    kind_column: str | None,
    progress: Callable[[float], None],
    *,
    are_barriers: bool,
) -> FoundLines:
    """Raises InputError. Of barriers, all lines and outlines count that have no OSM tags."""
    stored = gis_layers(source)
    with_lines = [each for each in stored if (shapely.get_dimensions(each.geometries) > 0).any()]
    headings = [heading for layer in with_lines for heading in layer.fields]
    if kind_column and kind_column not in headings:
        raise _no_such_column(source.name, kind_column, headings)
    layers = []
    for done, each in enumerate(with_lines):
        progress(0.7 + 0.3 * done / len(with_lines))
        layers.append(_Layer(each, kind_column, is_alone=len(with_lines) == 1))
    found = FoundLines(layers=tuple(each.name for each in stored if len(each.geometries)))
    has_roads = any(layer.holds_roads for layer in layers)
    for layer in layers:
        found.is_openstreetmap |= layer.by_tags is not None or layer.osm_ids is not None
        if layer.by_tags is None and not are_barriers:
            found.kind_column = found.kind_column or layer.kind_column
            found.other_columns += tuple(layer.other_columns)
            found.has_named_kinds = True
        classes = layer.barrier_classes() if are_barriers else layer.classes(has_roads)
        names = layer_columns.name_column(layer.columns)
        shapes, rows = simple_shapes(layer.geometries)
        has_length = shapely.length(shapes) > 0
        for shape, row in zip(shapes[has_length], rows[has_length].tolist(), strict=True):
            use, kind, _layer = classes[row]
            is_polygon = shape.geom_type == "Polygon"
            if is_polygon and layer.by_tags is None and sounds_like_land(kind or layer.own_name):
                use = Use.COAST if use in WATER or sounds_like_land(layer.own_name) else use
            if not is_polygon or use in BARRIERS:
                found.add(LineClass(use, kind, layer.own_name), shape, names[row] if names else "")
    return found


class _Layer:
    def __init__(self, layer: GisLayer, chosen_column: str | None, *, is_alone: bool) -> None:
        self.geometries, self._rows = layer.geometries, len(layer.geometries)
        self.columns = text_columns(layer)
        self.own_name = layer.name
        # The only layer of a file is what the planner gave it as, whatever its name.
        self._name = "" if is_alone else layer.name
        self._use_of_name = use_of_name(self._name)
        self.by_tags, self.osm_ids = classes_by_tags(self.columns), osm_ids(self.columns)
        likely = layer_columns.kind_columns(self.columns)
        is_chosen = chosen_column in self.columns
        self.kind_column = chosen_column if is_chosen else next(iter(likely), None)
        self.other_columns = [each for each in likely if each != self.kind_column]
        self._tagged_uses = {each.use for each in self.by_tags or () if each}
        self._readings = layer_columns.readings(
            self.columns, self._rows, self.kind_column, is_chosen=is_chosen
        )
        if sounds_like_divisions(self._name) and not self.holds_roads:
            self._use_of_name = Use.NONE

    @property
    def holds_roads(self) -> bool:
        """Whether its tags, its name or its kinds say that it has lines to walk on."""
        if not (shapely.get_dimensions(self.geometries) == 1).any():
            return False
        if self.by_tags is not None:
            return not self._tagged_uses.isdisjoint(WALKED)
        if self._use_of_name:
            return self._use_of_name in WALKED
        return any(use in WALKED for use, _kind in self._readings)

    def classes(self, file_has_roads: bool) -> list[LineClass]:
        """Return each row's class, as part of a file of roads."""
        classes = self._by_names(file_has_roads)
        if self.by_tags is not None:
            classes = [
                tagged or self._untagged(row, named)
                for row, (tagged, named) in enumerate(zip(self.by_tags, classes, strict=True))
            ]
        for row, (use, kind) in enumerate(layer_columns.states(self.columns, self._rows)):
            is_tagged = self.by_tags is not None and self.by_tags[row] is not None
            is_structure = use in (Use.TUNNEL_OR_VIADUCT, Use.FERRY)
            is_settled = is_tagged and (is_structure or kind.startswith("smooth"))
            if use and classes[row].use in WALKED and not is_settled:
                classes[row] = LineClass(use, kind)
        return classes

    def _by_names(self, file_has_roads: bool) -> list[LineClass]:
        of_layer = self._use_of_name
        if of_layer and of_layer not in (*WALKED, *WATER):
            return [LineClass(of_layer, self._name)] * self._rows
        # Beside a layer of roads, one that does not say what it holds may be anything.
        is_walked = self.holds_roads or not file_has_roads or sounds_surveyed(self._name)
        usual = of_layer or (Use.DRAWN_LINE if is_walked else Use.NONE)
        classes = []
        for use, kind in self._readings:
            if usual is Use.NONE and use is None:
                classes.append(LineClass(usual, self._name))
            elif use is None or (
                use is Use.DRAWN_LINE and usual in (*WATER, Use.TUNNEL_OR_VIADUCT)
            ):
                classes.append(LineClass(usual, kind or self._name))
            else:
                classes.append(LineClass(use, kind))
        return self._with_seasons(classes)

    def _untagged(self, row: int, named: LineClass) -> LineClass:
        """Return the class of a row with no tags among rows that have them: one added by hand."""
        uses = self._tagged_uses
        if self._readings[row][0] and named.use not in WALKED:
            return named
        if uses.isdisjoint(WALKED):
            is_water = not uses.isdisjoint(RIVERS) and not (self.osm_ids and self.osm_ids[row])
            return LineClass(Use.RIVER if is_water else Use.NONE)
        # Among all of OpenStreetMap's lines, such a row is something that the columns leave out.
        if self.osm_ids and self.osm_ids[row] and not uses.isdisjoint(BARRIERS):
            return LineClass(Use.NONE)
        return LineClass(Use.DRAWN_LINE, named.kind if self._readings[row][0] else "")

    def barrier_classes(self) -> list[LineClass]:
        """Return each row's class, as part of a file of barriers."""
        if self.by_tags is None and self._use_of_name in (*WALKED, Use.NONE, Use.FERRY):
            return [LineClass(Use.NONE, self._name)] * self._rows
        if self.by_tags is not None:
            added = LineClass(Use.RIVER if self._tagged_uses.isdisjoint(WALKED) else Use.NONE)
            ids = self.osm_ids or [""] * self._rows
            return [
                each or (LineClass(Use.NONE) if osm_id else added)
                for each, osm_id in zip(self.by_tags, ids, strict=True)
            ]
        usual = self._use_of_name if self._use_of_name in BARRIERS else None
        return self._with_seasons(
            [
                LineClass(use if use and use in BARRIERS else usual or Use.RIVER, kind)
                for use, kind in self._readings
            ]
        )

    def _with_seasons(self, classes: list[LineClass]) -> list[LineClass]:
        if all(each.use is not Use.RIVER for each in classes):
            return classes
        is_seasonal = layer_columns.seasonal_rows(self.columns, self._rows)
        return [
            each._replace(use=Use.SEASONAL_RIVER) if dries and each.use is Use.RIVER else each
            for each, dries in zip(classes, is_seasonal, strict=True)
        ]


def text_columns(layer: GisLayer) -> dict[str, list[str]]:
    return {heading: list(map(_text, values.tolist())) for heading, values in layer.fields.items()}


def _text(value: Any) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    return text_of(value if isinstance(value, float) else str(value)).strip()


def simple_shapes(shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each Point, LineString and Polygon, and the feature that it is part of."""
    features = np.arange(len(shapes))
    while (shapely.get_type_id(shapes) >= shapely.GeometryType.MULTIPOINT).any():
        shapes, whole = shapely.get_parts(shapes, return_index=True)
        features = features[whole]
    return shapes, features


def _no_such_column(file: str, heading: str, headings: list[str]) -> InputError:
    return InputError(
        _(
            "{file} has no column {column} for the kinds of line. It has: {columns}.",
            file=file,
            column=quoted(heading),
            columns=listing(map(quoted, dict.fromkeys(headings))) or _("none"),
        )
    )
