"""What a file holds, and so what part it plays among several."""

from contextlib import suppress
from typing import Literal

from reliefplan.model import InputError
from reliefplan.readers.boundary import are_districts, polygon_layers
from reliefplan.readers.grids.geotiff import is_grid
from reliefplan.readers.joining.people_table import counts_people, parts_to_join
from reliefplan.readers.options import VILLAGES, ReadOptions
from reliefplan.readers.places.list_finder import lay_out
from reliefplan.readers.source import Source

Kind = Literal["list", "places", "outlines", "table", "grid"]
"""People with positions, positions alone, polygons, a table with no positions, or a raster."""


def kind_of(source: Source, *, beside_a_grid: bool = False) -> Kind | None:
    """Return None for a file that cannot be read as any of them."""
    if is_grid(source):
        return "grid"
    with suppress(InputError):
        layout = lay_out(source, VILLAGES, ReadOptions())
        is_whole = layout.has_positions and counts_people(layout)
        if is_whole and not beside_a_grid:
            return "list"
        if not is_whole and parts_to_join(source, ReadOptions()):
            return "list"
        if not layout.has_positions:
            return "table"
        if (layers := polygon_layers(source)) and (not beside_a_grid or are_districts(layers)):
            return "outlines"
        return "list" if is_whole else "places"
    return None


def arranged(files: dict[Kind, Source]) -> dict[str, Source] | None:
    """Return the files by the part that each plays, or None if one has no part."""
    left = dict(files)
    order: list[Kind] = ["list", "places", "grid", "outlines", "table"]
    main = next(kind for kind in order if kind in left)
    slots = {"villages": left.pop(main)}
    if "grid" in left:
        slots["people"] = left.pop("grid")
    if "outlines" in left:
        slots["boundary"] = left.pop("outlines")
    if "table" in left and ("grid" in files or main != "list"):
        slots["totals" if "grid" in files else "people"] = left.pop("table")
    return None if left else slots
