"""The account of what was made of a map's layers and lines, which is kept with the walks."""

from collections import Counter
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from reliefplan.model.closures import ClosedWay
from reliefplan.model.routes import KindOfLine, Role, RouteSource, RoutingOptions
from reliefplan.model.values import Floats
from reliefplan.readers.paths.found_lines import FoundLines
from reliefplan.readers.paths.line_uses import LEFT_OUT, SEASONAL, WALKED, WATER, LineClass, Use
from reliefplan.walks.routing.path_map import Shapes

NearLines = dict[LineClass, Shapes]
"""The lines of a file that lie around the area."""


def route_source(
    roads_file: str,
    barriers_file: str | None,
    files: list[tuple[FoundLines, NearLines]],
    options: RoutingOptions,
    closed: tuple[ClosedWay, ...],
) -> RouteSource:
    """`files` has the roads first."""
    counts: Counter[tuple[str, Role]] = Counter()
    layers: dict[str, bool] = {}
    for found, near in files:
        for each, shapes in near.items():
            counts[each.kind, _role(each.use, options)] += len(shapes)
        used = {each.layer for each in near if _role(each.use, options) != "unused"}
        for layer in found.layers if len(found.layers) > 1 else ():
            layers[layer] = layers.get(layer, False) or layer in used
    uses = {each.use for _found, near in files for each in near}
    near = files[0][1]
    left_out, walked = ({e.kind for e in near if e.use in group} for group in (LEFT_OUT, WALKED))
    return RouteSource(
        roads_file=roads_file,
        barriers_file=barriers_file,
        is_openstreetmap=any(each.is_openstreetmap for each, _near in files),
        kinds_left_out=tuple(sorted(left_out - walked - {""})),
        has_water=not uses.isdisjoint(WATER),
        has_seasonal_streams=not uses.isdisjoint(SEASONAL),
        kinds=tuple(
            KindOfLine(*key, counts[key]) for key in sorted(counts, key=lambda k: (-counts[k], k))
        ),
        layers_used=tuple(layer for layer, is_used in layers.items() if is_used),
        layers_unused=tuple(layer for layer, is_used in layers.items() if not is_used),
        closed_ways=closed,
    )


def _role(use: Use, options: RoutingOptions) -> Role:
    if use in LEFT_OUT or (use in SEASONAL and not options.seasonal_streams_block):
        return "unused"
    return "walked" if use in WALKED else "closed" if use is Use.CLOSED else "barrier"


def closed_ways(found: FoundLines, near: NearLines, places: Floats) -> list[tuple[ClosedWay, Any]]:
    """Return each closed way with its line, the nearest to any place first."""
    closed = [(e.kind, line) for e, lines in near.items() if e.use is Use.CLOSED for line in lines]
    if not closed:
        return []
    middles = shapely.line_interpolate_point([line for _kind, line in closed], 0.5, normalized=True)
    points = shapely.get_coordinates(middles)[:, ::-1].round(6)
    ways = [
        (ClosedWay(found.names.get(line, ""), kind, *point), line)
        for (kind, line), point in zip(closed, points.tolist(), strict=True)
    ]
    return [ways[at] for at in np.argsort(KDTree(places).query(points)[0], kind="stable")]
