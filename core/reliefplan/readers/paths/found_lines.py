"""The lines that a file holds, each with its use and its kind."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from reliefplan.model.values import Floats
from reliefplan.readers.paths.line_uses import Use


@dataclass
class FoundLines:
    shapes: dict[tuple[Use, str], list[Any]] = field(default_factory=lambda: defaultdict(list))
    """LineStrings, and Polygons of water, in longitude and latitude, by use and kind."""
    is_openstreetmap: bool = False
    kind_column: str | None = None
    other_columns: tuple[str, ...] = ()
    """Others that could hold the kinds."""
    elsewhere: Floats | None = None
    """A latitude and longitude in the file, if nothing in it was near enough to read."""


def outlined(lines: list[Any]) -> list[Any]:
    """Return the polygons that lines enclose, or the lines themselves if some stay open."""
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(np.array(lines))))
    if not len(merged) or not shapely.is_closed(merged).all():
        return lines
    area = shapely.build_area(shapely.node(shapely.multilinestrings(merged)))
    return lines if area.is_empty else list(shapely.get_parts(area))
