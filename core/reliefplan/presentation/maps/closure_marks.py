"""Closures as marks on a map: the planner's own, and the ways that the map says are closed."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reliefplan.language import _, current_language
from reliefplan.model import Area
from reliefplan.model.geometry import LINE, OUTLINE, POINT, PackedShapes
from reliefplan.model.values import Lines
from reliefplan.presentation.maps.place_positions import lines_beside, positions_on_map
from reliefplan.presentation.text.closure_text import closure_name, way_name

_MOST_WAYS = 200
_MOST_POINTS, _POINTS_FOR_A_PIECE = 10_000, 6
_FIRST_DETAIL_DEGREES = 0.0001


class ClosureMark(NamedTuple):
    name: str
    note: str
    crosses: Sequence[Sequence[float]]
    lines: Lines
    rings: Lines
    """Outlines and their holes."""
    is_open: bool = False
    closure: int | None = None
    way: int | None = None
    """One of the two is its place among the routes' closures, or among their closed ways."""


def closure_marks(area: Area) -> list[ClosureMark]:
    return [] if area.routes is None else _marks(area, current_language())


@functools.lru_cache(maxsize=8)
def _marks(area: Area, _language: str) -> list[ClosureMark]:
    routes, bounds, marks = area.routes, positions_on_map(area).bounds, []
    assert routes is not None
    closed = routes.closures.closed
    for index, shapes in enumerate(_few_enough([each.shapes for each in closed])):
        parts = list(zip(shapes.kinds, lines_beside(shapes.parts, bounds), strict=True))
        lines = [part for kind, part in parts if kind == LINE]
        crosses = [part[0] for kind, part in parts if kind == POINT] + list(map(_middle, lines))
        rings = [part for kind, part in parts if kind >= OUTLINE]
        name = closure_name(area, closed[index])
        marks.append(ClosureMark(name, _("Closed"), crosses, lines, rings, closure=index))
    drawn = lines_beside(routes.map.layers["closed"].parts, bounds) if routes.map else []
    for index, way in enumerate(routes.source.closed_ways[:_MOST_WAYS]):
        is_open = way in routes.closures.reopened
        note = _("Reopened") if is_open else _("Closed, as the map says that it cannot be passed")
        (middle,) = lines_beside([[[way.latitude, way.longitude]]], bounds)
        line = drawn[index : index + 1]
        marks.append(ClosureMark(way_name(way), note, middle, line, [], is_open, way=index))
    return marks


def _middle(line: Sequence[Sequence[float]]) -> Sequence[float]:
    points = np.array(line)
    along = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    return [float(np.interp(along[-1] / 2, along, axis)) for axis in points.T]


def _few_enough(all_shapes: list[PackedShapes]) -> list[PackedShapes]:
    """Coarsen a flood's outline until a browser can draw it with every plan. No piece vanishes."""
    most = _MOST_POINTS + _POINTS_FOR_A_PIECE * sum(len(each.sizes) for each in all_shapes)
    if sum(len(each.points) for each in all_shapes) <= most:
        return all_shapes
    import shapely  # slow to load

    from reliefplan.walks.routing.packing import packed, unpacked

    groups, detail = list(map(unpacked, all_shapes)), _FIRST_DETAIL_DEGREES
    while detail < 1 and sum(shapely.get_num_coordinates(each).sum() for each in groups) > most:
        groups, detail = [shapely.simplify(each, detail) for each in groups], 2 * detail
    return list(map(packed, groups))
