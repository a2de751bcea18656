"""The paths and water of a GIS file's layers."""

import functools
import math
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import shapely

from reliefplan.language import _, listing
from reliefplan.model import InputError
from reliefplan.readers.cells import plain_words, text_of
from reliefplan.readers.findings import quoted
from reliefplan.readers.formats.gis_layers import GisLayer, gis_layers
from reliefplan.readers.paths.found_lines import FoundLines
from reliefplan.readers.paths.line_uses import (
    INLAND_WATER,
    TAG_KEYS,
    TELLING_VALUES,
    Use,
    names_a_kind,
    sounds_seasonal,
    use_of_name,
    use_of_tags,
)
from reliefplan.readers.source import Source

Columns = dict[str, list[str]]
Classes = list[tuple[Use, str]]

_MOST_KINDS = 40
_KIND_HEADING = re.compile(r"class|type|kind|categ|fonction|function|nature|libelle|tipo")
_NAME_HEADING = re.compile(r"\b(name|nom|nombre|nome|description|ref|id)\b")
_OTHER_TAG = re.compile(r'"([^"]+)"=>"([^"]*)"')
_OSM_IDS = {"osm_id", "osm_way_id", "osmid", "@id"}


def layer_lines(
    source: Source,
    kind_column: str | None,
    progress: Callable[[float], None],
    *,
    are_barriers: bool,
) -> FoundLines:
    """Raises InputError. Of barriers, all lines and outlines count that have no OSM tags."""
    found = FoundLines()
    layers = [layer for layer in gis_layers(source) if _has_lines(layer)]
    headings = [heading for layer in layers for heading in layer.fields]
    if kind_column and kind_column not in headings:
        raise _no_such_column(source.name, kind_column, headings)
    for done, layer in enumerate(layers):
        progress(0.7 + 0.3 * done / len(layers))
        columns = {h: [_text(v) for v in values.tolist()] for h, values in layer.fields.items()}
        has_osm_ids = not _OSM_IDS.isdisjoint(map(str.lower, columns))
        if (classes := _by_tags(columns)) is not None:
            found.is_openstreetmap = True
            found.kind_column = found.kind_column or "highway"
        elif are_barriers:
            classes = _as_barriers(layer, columns)
        else:
            likely = _kind_columns(columns)
            heading = kind_column if kind_column in columns else next(iter(likely), None)
            kinds = columns[heading] if heading else [""] * len(layer.geometries)
            classes = _by_names(layer.name if len(layers) > 1 else "", kinds)
            found.kind_column = found.kind_column or heading
            found.other_columns += tuple(each for each in likely if each != heading)
        found.is_openstreetmap |= has_osm_ids
        for shape, feature in _simple_shapes(layer.geometries):
            if shape.geom_type != "Polygon" or classes[feature][0] in INLAND_WATER:
                found.shapes[classes[feature]].append(shape)
    return found


def _has_lines(layer: GisLayer) -> bool:
    return bool((shapely.get_dimensions(layer.geometries) > 0).any())


def _text(value: Any) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    return text_of(value if isinstance(value, float) else str(value)).strip()


def _by_tags(columns: Columns) -> Classes | None:
    tagged = {key.lower(): values for key, values in columns.items()}
    if not any(known.intersection(tagged.get(key, ())) for key, known in TELLING_VALUES.items()):
        return None
    keys = [key for key in tagged if key in TAG_KEYS or key == "other_tags"]

    @functools.cache
    def classed(values: tuple[str, ...]) -> tuple[Use, str]:
        tags = {key: value for key, value in zip(keys, values, strict=True) if value}
        tags |= _OTHER_TAG.findall(tags.get("other_tags", ""))  # as GDAL writes them
        return use_of_tags(tags), tags.get("highway", "")

    return [classed(values) for values in zip(*(tagged[key] for key in keys), strict=True)]


def _as_barriers(layer: GisLayer, columns: Columns) -> Classes:
    is_seasonal = np.zeros(len(layer.geometries), bool)
    for heading, values in columns.items():
        says_so = {value for value in set(values) if sounds_seasonal(value)}
        if sounds_seasonal(heading):
            says_so |= {"yes", "oui", "True", "true", "1"}
        is_seasonal |= [value in says_so for value in values]
    return [(Use.SEASONAL_WATER if each else Use.WATER, "") for each in is_seasonal]


def _by_names(layer_name: str, kinds: list[str]) -> Classes:
    if (of_layer := use_of_name(layer_name)) is Use.NONE:
        return [(Use.NONE, layer_name)] * len(kinds)
    uses = {kind: use_of_name(kind) for kind in set(kinds)}
    if of_layer is not Use.DRAWN_LINE:
        uses = {kind: Use.SEASONAL_WATER if sounds_seasonal(kind) else of_layer for kind in uses}
    return [(uses[kind], kind or layer_name) for kind in kinds]


def _kind_columns(columns: Columns) -> list[str]:
    """Return the columns that could say what kind each line is, the likeliest first."""
    ranks = {}
    for heading, values in columns.items():
        distinct, words = set(values) - {""}, plain_words(heading)
        if not 0 < len(distinct) <= _MOST_KINDS:
            continue
        by_values, by_heading = any(map(names_a_kind, distinct)), bool(_KIND_HEADING.search(words))
        is_text = any(re.search(r"[^\W\d]", value) for value in distinct)
        if by_values or by_heading or (is_text and not _NAME_HEADING.search(words)):
            ranks[heading] = by_values and not _NAME_HEADING.search(words), by_heading, by_values
    return sorted(ranks, key=ranks.__getitem__, reverse=True)


def _simple_shapes(shapes: np.ndarray) -> Iterator[tuple[Any, int]]:
    """Yield each LineString and Polygon, with the feature that it is part of."""
    features = np.arange(len(shapes))
    while (shapely.get_type_id(shapes) >= shapely.GeometryType.MULTIPOINT).any():
        shapes, whole = shapely.get_parts(shapes, return_index=True)
        features = features[whole]
    has_length = shapely.length(shapes) > 0
    return zip(shapes[has_length], features[has_length].tolist(), strict=True)


def _no_such_column(file: str, heading: str, headings: list[str]) -> InputError:
    return InputError(
        _(
            "{file} has no column {column} for the kinds of line. It has: {columns}.",
            file=file,
            column=quoted(heading),
            columns=listing(map(quoted, dict.fromkeys(headings))) or _("none"),
        )
    )
