"""The lines that a file holds, each with its use and its kind."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from reliefplan.model.values import Floats
from reliefplan.readers.paths.line_uses import LAKES, LineClass, Use
from reliefplan.walks.routing.path_map import merged


@dataclass
class FoundLines:
    shapes: dict[LineClass, list[Any]] = field(default_factory=lambda: defaultdict(list))
    """LineStrings, and Polygons of barriers, in longitude and latitude."""
    names: dict[Any, str] = field(default_factory=dict)
    """Of the shapes that are closed."""
    layers: tuple[str, ...] = ()
    is_openstreetmap: bool = False
    has_named_kinds: bool = False
    """Whether some layer has no OSM tags, so that its kinds were guessed from their names."""
    kind_column: str | None = None
    other_columns: tuple[str, ...] = ()
    """Others that could hold the kinds."""
    elsewhere: Floats | None = None
    """A latitude and longitude in the file, if nothing in it was near enough to read."""

    def add(self, line_class: LineClass, shape: Any, name: str = "") -> None:
        is_ring = shape.geom_type == "LineString" and shape.is_closed
        if is_ring and line_class.use in LAKES:
            self.shapes[line_class] += outlined([shape])
        elif is_ring and line_class.use is Use.COAST:  # a GIS may turn an island's either way
            self.shapes[line_class].append(shape if shapely.is_ccw(shape) else shape.reverse())
        else:
            self.shapes[line_class].append(shape)
        if line_class.use is Use.CLOSED:
            self.names[shape] = name


def outlined(lines: list[Any]) -> list[Any]:
    """Return the polygons that lines enclose, or the lines themselves if some stay open."""
    whole = merged(np.array(lines))
    if not len(whole) or not shapely.is_closed(whole).all():
        return lines
    area = shapely.build_area(shapely.node(shapely.multilinestrings(whole)))
    return lines if area.is_empty else list(shapely.get_parts(area))
