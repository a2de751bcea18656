"""A file of roads, and perhaps one of barriers, as the map that an area is routed on."""

from typing import Any

import numpy as np
import shapely

from reliefplan.language import _, number
from reliefplan.model import InputError
from reliefplan.model.routes import RouteSource, RoutingOptions
from reliefplan.model.values import Floats
from reliefplan.readers.checks.nearest_city import nearest_city
from reliefplan.readers.paths.found_lines import FoundLines
from reliefplan.readers.paths.kinds import apply_kinds
from reliefplan.readers.paths.line_uses import WALKED, Use
from reliefplan.readers.paths.map_file import MapFile, Progress, read_lines
from reliefplan.readers.paths.surroundings import Surroundings
from reliefplan.walks.routing.path_map import PathMap
from reliefplan.walks.straight_lines import straight_km

_WATER = Use.WATER, Use.SEASONAL_WATER, Use.COAST
_SAME_REGION_KM = 200.0
_SPARE_KM = 5.0
"""A way is cut at its last node that was read, so read a little farther than anyone walks."""


def read_path_map(
    roads: MapFile,
    barriers: MapFile | None,
    options: RoutingOptions,
    places: Floats,
    reach_km: float,
    progress: Progress,
) -> tuple[PathMap, RouteSource]:
    """Read what walks of this length between these positions could use. Raises InputError."""
    around = Surroundings(places, reach_km / 2 + _SPARE_KM)
    share = 1 if barriers is None else 0.7
    name, found = read_lines(
        roads, around, options.kind_column, lambda done: progress(share * done)
    )
    left_out = apply_kinds(name, found, options)
    shapes = _near(found, WALKED, around)
    if not shapes:
        message = _(
            "{file} has no roads or paths that people can walk on. Choose an OpenStreetMap "
            "extract or a layer of lines, and check which kinds of line are left out."
        )
        raise _elsewhere(name, found, WALKED, places) or InputError(message.format(file=name))
    shapes += _near(found, _WATER, around)
    is_openstreetmap, barriers_name = found.is_openstreetmap, None
    if barriers is not None:
        barriers_name, found = read_lines(
            barriers,
            around,
            None,
            lambda done: progress(share + (1 - share) * done),
            are_barriers=True,
        )
        if not (water := _near(found, _WATER, around)) and not _is_dry_region(found, places):
            message = _(
                "{file} has no rivers, lakes or coast. Choose a layer of lines or polygons, or "
                "route without barriers.",
                file=barriers_name,
            )
            raise _elsewhere(barriers_name, found, _WATER, places) or InputError(message)
        shapes += water
        is_openstreetmap |= found.is_openstreetmap
    uses = {use for use, _shape in shapes}
    return _path_map(shapes, options), RouteSource(
        roads_file=name,
        barriers_file=barriers_name,
        is_openstreetmap=is_openstreetmap,
        kinds_left_out=left_out,
        has_water=not uses.isdisjoint(_WATER),
        has_seasonal_streams=Use.SEASONAL_WATER in uses,
    )


def _near(found: FoundLines, uses: tuple[Use, ...], around: Surroundings) -> list[tuple[Use, Any]]:
    near = []
    for (use, _kind), listed in found.shapes.items():
        if use in uses:
            shapes = np.array(listed, dtype=object)
            shapes = shapes[(shapely.length(shapes) > 0) & around.touches(shapes)]
            near += [(use, shape) for shape in shapes]
    return near


def _path_map(shapes: list[tuple[Use, Any]], options: RoutingOptions) -> PathMap:
    path_map = PathMap()
    lines_of = {
        Use.MAIN_ROAD: path_map.main_roads,
        Use.PATH: path_map.paths,
        Use.DRAWN_LINE: path_map.drawn_lines,
        Use.WATER: path_map.rivers,
        Use.COAST: path_map.shores,
        Use.SEASONAL_WATER: path_map.rivers
        if options.seasonal_streams_block
        else path_map.dry_streams,
    }
    for use, shape in shapes:
        lines = lines_of[use]
        if isinstance(shape, shapely.Polygon):
            rings = shapely.get_rings(shapely.orient_polygons(shape, exterior_cw=True))
            lines = path_map.shores if lines is path_map.rivers else lines
            lines += [shapely.LineString(ring) for ring in rings if not ring.is_empty]
        else:
            lines.append(shape)
    return path_map


def _nearest_position(found: FoundLines, uses: tuple[Use, ...], places: Floats) -> Floats | None:
    shapes = [
        each for (use, _kind), listed in found.shapes.items() if use in uses for each in listed
    ]
    points = shapely.get_coordinates(np.array(shapes, dtype=object))[:, ::-1]
    return points[straight_km(points, places[0]).argmin()] if len(points) else found.elsewhere


def _is_dry_region(found: FoundLines, places: Floats) -> bool:
    """Whether a file is of the right region, which has no water near the area."""
    position = _nearest_position(found, _WATER, places)
    return position is not None and straight_km(places, position).min() < _SAME_REGION_KM


def _elsewhere(
    name: str, found: FoundLines, uses: tuple[Use, ...], places: Floats
) -> InputError | None:
    """Return the error for a file that has what is wanted, but not around the area."""
    if (position := _nearest_position(found, uses, places)) is None:
        return None
    return InputError(
        _(
            "{file} does not cover this area: it lies about {km} km away, towards {city}. Choose "
            "the file for the area's country, and check the villages' positions.",
            file=name,
            km=number(round(straight_km(places, position).min(), -1)),
            city=nearest_city(position).name,
        )
    )
