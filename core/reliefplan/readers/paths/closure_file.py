"""A file of closures: a GIS layer of points, lines or outlines, or a list of positions."""

from collections import Counter, defaultdict
from typing import Any

import numpy as np
import shapely

from reliefplan.language import _, listing, ngettext, number
from reliefplan.model import InputError
from reliefplan.model.closures import Closure
from reliefplan.model.values import Floats
from reliefplan.readers.cells import text_of
from reliefplan.readers.findings import quoted
from reliefplan.readers.formats.gis.layer_sheets import ALL_LAYERS
from reliefplan.readers.formats.gis_layers import GisLayer, gis_layers, is_gis
from reliefplan.readers.options import SITES, ReadOptions
from reliefplan.readers.paths import layer_columns
from reliefplan.readers.paths.area_map import SAME_REGION_KM, not_covered
from reliefplan.readers.paths.kind_names import sounds_like_a_frame
from reliefplan.readers.paths.layers import simple_shapes, text_columns
from reliefplan.readers.paths.osm import START_BYTES, osm_format
from reliefplan.readers.places.list_finder import lay_out
from reliefplan.readers.places.positions import points_of
from reliefplan.readers.source import Source
from reliefplan.readers.values.shapes import shape_in
from reliefplan.walks.routing.packing import packed
from reliefplan.walks.routing.path_map import Plane, Shapes
from reliefplan.walks.straight_lines import middle, straight_km

_LONGEST_SIDE_DEGREES = 0.05
"""A longer side that is straight in degrees would bend on the flat map."""
_MANY_POINTS = 20_000
_DETAIL_KM = 0.005
_SAMPLED_POINTS = 10_000


def read_closures(source: Source, places: Floats, km: float) -> tuple[list[Closure], list[str]]:
    """Return the closures within this distance of the places' box, and what was not used.

    Raises InputError.
    """
    found, notes = _layers(source)
    layers, of_frames = _without_frames(source.name, found)
    notes += of_frames
    plane = Plane(middle(places))
    flat = plane.flat(places[:, ::-1])
    box = shapely.box(*flat.min(axis=0) - km, *flat.max(axis=0) + km)
    closures, said_open, outside = [], Counter[str](), 0
    for layer in layers:
        columns = text_columns(layer)
        names = layer_columns.name_column(columns) or [""] * len(layer.geometries)
        states = layer_columns.said_to_be_open(columns, len(layer.geometries))
        # A flood comes in thousands of pieces, so outlines without a name are one closure.
        groups: dict[tuple[str, int], list[Any]] = defaultdict(list)
        for row, shape in enumerate(_inside(layer.geometries, box, plane)):
            if shape.is_empty:
                outside += 1
            elif states[row]:
                said_open[states[row]] += 1
            else:
                groups[names[row], -1 if shapely.get_dimensions(shape) == 2 else row].append(shape)
        for (name, _row), shapes in groups.items():
            parts = _simplified(np.array(shapes, object))
            in_degrees = shapely.transform(parts, plane.longitude_latitude)
            closures.append(Closure(name, packed(in_degrees), source.name))
    if not closures and not said_open:
        _check_region(source.name, layers, places)
    return closures, notes + _notes(source.name, said_open, outside, has_closures=bool(closures))


def _layers(source: Source) -> tuple[list[GisLayer], list[str]]:
    """Return the layers that hold anything, and what to say of the rest of the file."""
    if osm_format(source.data[:START_BYTES]):
        message = _(
            "{file} is an OpenStreetMap extract, so give it as the roads. Closures come from a "
            "GIS layer, or from a list of positions."
        )
        raise InputError(message.format(file=source.name))
    if not is_gis(source):
        return _listed(source)
    stored = gis_layers(source)
    if layers := [layer for layer in stored if len(layer.geometries)]:
        count = sum(layer.without_shape for layer in stored)
        note = ngettext(
            "{file}: {count} row has no position or shape, so it closes nothing.",
            "{file}: {count} rows have no position or shape, so they close nothing.",
            count,
            file=source.name,
        )
        return layers, [note] if count else []
    message = _("{file} has no points, lines or outlines. Export the closures again.")
    raise InputError(message.format(file=source.name))


def _listed(source: Source) -> tuple[list[GisLayer], list[str]]:
    """Read it as a table alone: in a list of sites, a row marked as closed would be left out."""
    no_positions = InputError(
        _(
            "{file} is not a GIS layer, nor a list with columns for a name, a latitude and a "
            "longitude in degrees. Add those headings, or export the closures from your GIS.",
            file=source.name,
        )
    )
    try:
        layout = lay_out(source, SITES, ReadOptions())
        if any(finding.option == SITES.sheet_option for finding in layout.findings):
            layout = lay_out(source, SITES, ReadOptions(site_sheet=ALL_LAYERS))
        points = points_of(layout, ReadOptions()) if layout.has_positions else np.empty((0, 2))
    except InputError as error:  # its own message offers the options of a list of sites
        raise no_positions from error
    if not len(points):
        raise no_positions
    table = layout.table
    for row, point in zip(table.body, points, strict=True):
        if np.isnan(point).any():
            message = _(
                "{file}, row {row}: this closure has no latitude and longitude that can be read. "
                "Correct the row, or delete it."
            )
            raise InputError(message.format(file=source.name, row=row))
    columns = {"name": layout.columns["name"]} if "name" in layout.columns else {}
    columns |= {table.headings[index]: index for index in layout.spare_columns}
    fields = {heading: np.array(table.column(index), object) for heading, index in columns.items()}
    shapes = shapely.points(points[:, ::-1])
    if "position" in layout.columns:  # a cell may hold a whole outline, of which this is the middle
        for row, cell in enumerate(table.column(layout.columns["position"])):
            shapes[row] = shape_in(text_of(cell)) or shapes[row]
    # Closures have no reading options, so a finding that offers one would only puzzle.
    notes = [finding.text for finding in layout.findings if finding.option is None]
    return [GisLayer(source.stem, shapes, fields)], notes


def _without_frames(file: str, layers: list[GisLayer]) -> tuple[list[GisLayer], list[str]]:
    """A flood map from satellites also has layers for the pictures' extent and their clouds."""
    if len(layers) == 1:
        return layers, []
    used = [layer for layer in layers if not sounds_like_a_frame(layer.name)] or layers
    names = [layer.name for layer in used]
    note = _(
        "{file}: these layers are closed: {names}.", file=file, names=listing(map(quoted, names))
    )
    if unused := [quoted(layer.name) for layer in layers if layer.name not in names]:
        note += " " + _("Layers not used: {names}.", names=listing(unused))
    return used, [note]


def _inside(shapes: Shapes, box: Any, plane: Plane) -> Shapes:
    """Return the part of each shape that lies in a box on the plane."""
    whole = shapely.make_valid(shapes, method="structure")
    flat = plane.flat_lines(shapely.segmentize(whole, _LONGEST_SIDE_DEGREES))
    # The far side of the Earth has no place on the plane.
    flat[~np.isfinite(shapely.length(flat))] = shapely.Point()
    return shapely.intersection(shapely.make_valid(flat, method="structure"), box)


def _simplified(shapes: Shapes) -> Shapes:
    whole = shapely.union_all(shapes) if len(shapes) > 1 else shapes[0]
    if shapely.get_num_coordinates(whole) > _MANY_POINTS:
        whole = shapely.simplify(whole, _DETAIL_KM)
    return simple_shapes(np.array([whole], object))[0]


def _check_region(file: str, layers: list[GisLayer], places: Floats) -> None:
    """A country's flood map may miss one district. A file from farther away is a mistake."""
    points = shapely.get_coordinates(np.concatenate([each.geometries for each in layers]))[:, ::-1]
    points = points[:: len(points) // _SAMPLED_POINTS + 1]
    km = straight_km(points, middle(places))
    if len(km) and straight_km(places, points[km.argmin()]).min() > SAME_REGION_KM:
        raise not_covered(file, points[km.argmin()], places)


def _notes(file: str, said_open: Counter[str], outside: int, *, has_closures: bool) -> list[str]:
    notes = []
    if said_open:
        states = (f"{quoted(state)} ({number(count)})" for state, count in said_open.items())
        message = _("{file}: what it says can be passed is left open: {states}.")
        notes.append(message.format(file=file, states=listing(states)))
    if outside:
        notes.append(
            ngettext(
                "{file}: {count} closure lies too far from this area to matter, and is not kept.",
                "{file}: {count} closures lie too far from this area to matter, and are not kept.",
                outside,
                file=file,
            )
        )
    return notes if has_closures else [*notes, _("{file} closes nothing here.", file=file)]
