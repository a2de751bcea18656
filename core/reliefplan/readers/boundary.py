"""The polygons that an area is cut down to."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from reliefplan.language import _, listing, number
from reliefplan.model import InputError
from reliefplan.model.values import Floats, Indices
from reliefplan.readers.cells import Sheet
from reliefplan.readers.findings import Question, as_argument, quoted
from reliefplan.readers.formats.gis.layer_sheets import feature_rows
from reliefplan.readers.formats.gis_layers import GisLayer, gis_layers, is_gis
from reliefplan.readers.formats.sheets_of_file import sheets_to_try
from reliefplan.readers.joining.keys import key_columns
from reliefplan.readers.options import SITES, Choices, ReadOptions
from reliefplan.readers.places.headings import find_headings
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.places.list_finder import conditions_on
from reliefplan.readers.places.positions import points_of
from reliefplan.readers.rows.chosen_rows import narrowed, unmet_condition
from reliefplan.readers.source import Source
from reliefplan.readers.vocabulary import mentions

BOUNDARY = replace(SITES, roles=(), sheet_option="boundary_layer", where_option="boundary_where")
_KM2_IN_A_SQUARE_DEGREE = 111.2**2
_LARGER_THAN_A_VILLAGE_KM2 = 10


@dataclass(frozen=True, eq=False)
class Boundary:
    layout: Layout
    """The polygons' fields. Row 1 is the first polygon."""
    all_shapes: np.ndarray

    @cached_property
    def rows(self) -> list[int]:
        """The rows of the chosen polygons."""
        return list(self.layout.table.body)

    @cached_property
    def shapes(self) -> np.ndarray:
        return self.all_shapes[np.array(self.rows) - 1]

    @cached_property
    def name_columns(self) -> list[int]:
        """The columns that name the polygons, from the widest level to the narrowest."""
        table, levels = self.layout.whole, dict[int, int]()
        is_alone = len(table.body) == 1
        for column in sorted(key_columns(table), key=lambda each: each.holds_codes):
            is_a_name = mentions("<name>", column.heading) if is_alone else len(column.distinct) > 1
            if is_a_name and column.index < len(table.titles) - 1:
                levels.setdefault(len(column.distinct), column.index)
        return [levels[count] for count in sorted(levels)]

    def polygon_of(self, points: Floats) -> Indices:
        """Return the chosen polygon that each latitude and longitude is in, or -1."""
        found = np.full(len(points), -1)
        tree = shapely.STRtree(shapely.points(points[:, ::-1]))
        for turn in 0, -360:  # maps of the Pacific count longitudes on past 180
            shapes = shapely.transform(self.shapes, lambda xy, turn=turn: np.add(xy, (turn, 0)))
            polygons, inside = tree.query(shapes, "intersects")
            found[inside] = polygons
        return found

    def cut(self, layout: Layout, options: ReadOptions) -> tuple[Layout, str]:
        """Return a list without its rows outside, and the account. One with no position stays."""
        if layout.questions or layout.undecided.keys() & {"latitude", "longitude", "position"}:
            return layout, ""  # reading it asks the question
        if not layout.has_positions:
            message = _("{file} has no positions, so it cannot be cut to a boundary.")
            raise Question(
                message.format(file=layout.file), layout.kind.columns_option, "latitude=HEADING"
            )
        points = points_of(layout, options)
        located = np.isfinite(points[:, 0])
        kept = ~located
        kept[located] = self.polygon_of(points[located]) >= 0
        if not (inside := int((kept & located).sum())):
            message = _(
                "No place of {file} lies inside {boundary}. Check that they are of the same area, "
                "and that latitude and longitude are not swapped."
            )
            text = message.format(file=layout.file, boundary=self.layout.file)
            raise Question(text, layout.kind.swap_option)
        rows = zip(layout.table.body.items(), kept, strict=True)
        table = replace(layout.table, chosen=dict(row for row, is_kept in rows if is_kept))
        account = _(
            "{file}: only the places inside {boundary} are used, which are {count} of {all}.",
            file=layout.file,
            count=number(inside),
            all=number(int(located.sum())),
            boundary=self.layout.file,
        )
        return replace(layout, table=table), account


def polygon_layers(source: Source) -> list[GisLayer]:
    """Return the layers that are mostly polygons, without their other features."""
    layers = []
    for name, shapes, fields, _without_shape in gis_layers(source) if is_gis(source) else ():
        kept = shapely.get_dimensions(shapes) == 2
        if kept.sum() >= max(1, len(shapes) / 2):
            fields = {heading: values[kept] for heading, values in fields.items()}
            layers.append(GisLayer(name, shapes[kept], fields))
    return layers


def are_districts(layers: list[GisLayer]) -> bool:
    """Whether polygons are too large to be the outlines of villages or camps."""
    sizes = [np.median(shapely.area(layer.geometries)) for layer in layers]
    return bool(max(sizes, default=0) * _KM2_IN_A_SQUARE_DEGREE > _LARGER_THAN_A_VILLAGE_KM2)


def read_boundary(source: Source, options: ReadOptions) -> Boundary:
    """Return all the polygons of one layer. Raises InputError if the file has none."""
    layers = polygon_layers(source)
    if not layers:
        message = _(
            "{file} holds no polygons, so it cannot be a boundary. Give the outline of the area "
            "as GeoJSON, a GeoPackage, a zipped shapefile or KML."
        )
        raise InputError(message.format(file=source.name))
    shapes = {_sheet_of(layer): layer.geometries for layer in layers}
    names = [layer.name for layer in layers]
    sheets = sheets_to_try(source.name, list(shapes), options.boundary_layer, "boundary_layer")
    tables = [find_headings(sheet) for sheet in sheets]
    wanted = [*options.boundary_where, *options.where]
    fits = {
        table: sum(table.find(h, by_letter=False) is not None for h in wanted) for table in tables
    }
    # Of several levels of districts, the narrowest covers the same ground and says the most.
    table = max(tables, key=lambda each: (fits[each], len(each.body)))
    layout = Layout(source.name, BOUNDARY, names, table, table, {})
    if not _cover_the_same_ground(
        [shapes[each.sheet] for each in tables if fits[each] == fits[table]]
    ):
        message = _("{file} has several layers: {layers}. Choose one.")
        text = message.format(file=source.name, layers=listing(map(quoted, names), most=30))
        layout.questions.append(Question(text, "boundary_layer", as_argument(table.sheet.name)))
    return Boundary(layout, shapes[table.sheet])


def _sheet_of(layer: GisLayer) -> Sheet:
    fields = {heading: values.tolist() for heading, values in layer.fields.items()}
    numbers = map(str, range(1, len(layer.geometries) + 1))  # so that no row is blank
    return Sheet(feature_rows(fields, numbers), layer.name, first_row=0, is_layer=True)


def _cover_the_same_ground(layers: list[np.ndarray]) -> bool:
    boxes = np.array([shapely.total_bounds(shapes) for shapes in layers])
    sizes = np.array([shapely.area(shapes).sum() for shapes in layers])
    return bool(np.ptp(boxes, axis=0).max() < 0.01 and np.ptp(sizes) <= 0.02 * sizes.max())


def with_polygons_chosen(boundary: Boundary, where: Choices) -> Boundary:
    whole = boundary.layout.whole
    conditions = conditions_on(whole, where)
    table = narrowed(whole, conditions)
    layout = replace(boundary.layout, table=table if table.body else whole, where=conditions)
    if question := unmet_condition(layout, where):
        layout = replace(layout, questions=[*layout.questions, question])
    return replace(boundary, layout=layout)
