"""A file of roads, and perhaps one of barriers, as the map that an area is routed on."""

from itertools import compress
from typing import Any

import numpy as np
import shapely

from reliefplan.language import _, listing, number
from reliefplan.model import InputError
from reliefplan.model.routes import RouteSource, RoutingMap, RoutingOptions
from reliefplan.model.values import Floats
from reliefplan.readers.checks.nearest_city import nearest_city
from reliefplan.readers.findings import quoted
from reliefplan.readers.paths.account import NearLines, closed_ways, route_source
from reliefplan.readers.paths.found_lines import FoundLines
from reliefplan.readers.paths.kinds import apply_kinds
from reliefplan.readers.paths.line_uses import BARRIERS, LAKES, RIVERS, SEASONAL, WALKED, Use
from reliefplan.readers.paths.map_file import MapFile, Progress, read_lines
from reliefplan.readers.paths.surroundings import Surroundings
from reliefplan.walks.routed_range import km_to_read
from reliefplan.walks.routing.packing import packed_map
from reliefplan.walks.routing.path_map import PathMap
from reliefplan.walks.straight_lines import straight_km

_LIST_OF_USE = {
    Use.MAIN_ROAD: "main_roads",
    Use.PATH: "paths",
    Use.DRAWN_LINE: "drawn_lines",
    Use.CROSSING: "crossings",
    Use.TUNNEL_OR_VIADUCT: "tunnels_and_viaducts",
    Use.FERRY: "ferries",
    Use.BARRED_TUNNEL: "barred_tunnels",
    Use.COAST: "coasts",
    Use.CLIFF: "cliffs",
    Use.WALL: "walls",
    **dict.fromkeys(RIVERS, "rivers"),
    **dict.fromkeys(LAKES, "lake_edges"),
}
_PATHS_ON_LAND_DEGREES = 0.02  # about 2 km
SAME_REGION_KM = 200.0


def read_path_map(
    roads: MapFile,
    barriers: MapFile | None,
    options: RoutingOptions,
    places: Floats,
    reach_km: float,
    progress: Progress,
) -> tuple[RoutingMap, RouteSource]:
    """Read what walks of this length between these positions could use. Raises InputError."""
    around = Surroundings(places, km_to_read(reach_km))
    share = 1 if barriers is None else 0.7
    name, found = read_lines(
        roads, around, options.kind_column, lambda done: progress(share * done)
    )
    apply_kinds(name, found, options)
    near = _near(found, around)
    if not _has(near, WALKED):
        raise _elsewhere(name, found, WALKED, places) or _no_paths(name, near)
    files, barriers_name = [(found, near)], None
    if barriers is not None:
        barriers_name, found = read_lines(
            barriers,
            around,
            None,
            lambda done: progress(share + (1 - share) * done),
            are_barriers=True,
        )
        # Only the roads file has paths, or closes any.
        near = {
            each: shapes
            for each, shapes in _near(found, around).items()
            if each.use in (*BARRIERS, Use.NONE)
        }
        if not _has(near, BARRIERS) and not _is_dry_region(found, places):
            message = _(
                "{file} has no rivers, lakes or coast. Choose a layer of lines or polygons, or "
                "route without barriers.",
                file=barriers_name,
            )
            raise _elsewhere(barriers_name, found, BARRIERS, places) or InputError(message)
        files.append((found, near))
    path_map = PathMap()
    for found, near in files:
        for line_class, shapes in near.items():
            for shape in shapes:
                _add(path_map, line_class.use, shape, options)
        if not found.is_openstreetmap:
            _tell_land_from_lakes(path_map, near)
    _close_paths_beneath(path_map, files[0][1])
    if not any(path_map.walkable):
        raise _no_paths(name, files[0][1])
    closed = closed_ways(*files[0], places)
    path_map.closed = [line for _way, line in closed]
    source = route_source(name, barriers_name, files, options, tuple(way for way, _line in closed))
    return packed_map(path_map, places), source


def _near(found: FoundLines, around: Surroundings) -> NearLines:
    near = {}
    for line_class, listed in found.shapes.items():
        shapes = np.array(listed, dtype=object)
        shapes = shapes[shapely.length(shapes) > 0]
        if len(shapes := shapes[around.touches(shapes)]):
            near[line_class] = shapes
    return near


def _has(near: NearLines, uses: tuple[Use, ...]) -> bool:
    return any(each.use in uses for each in near)


def _no_paths(name: str, near: NearLines) -> InputError:
    message = _(
        "{file} has no roads or paths that people can walk on. Choose an OpenStreetMap "
        "extract or a layer of lines, and check which kinds of line are left out.",
        file=name,
    )
    if kinds := sorted({each.kind for each in near} - {""}):
        message += " " + _("It has: {kinds}.", kinds=listing(map(quoted, kinds)))
    return InputError(message)


def _add(path_map: PathMap, use: Use, shape: Any, options: RoutingOptions) -> None:
    if use in (Use.NONE, Use.CLOSED):
        return
    is_dry = use in SEASONAL and not options.seasonal_streams_block
    lines = path_map.dry_streams if is_dry else getattr(path_map, _LIST_OF_USE[use])
    if not isinstance(shape, shapely.Polygon):
        lines.append(shape)
    elif use in (*RIVERS, *LAKES) and not is_dry:
        path_map.lakes.append(shape)
    else:
        lines += _rings(shape)


def _rings(polygon: Any) -> list[Any]:
    """Return a polygon's outlines, with its inside on their left."""
    rings = shapely.get_rings(shapely.orient_polygons(polygon))
    return [shapely.LineString(ring) for ring in rings if not ring.is_empty]


def _tell_land_from_lakes(path_map: PathMap, near: NearLines) -> None:
    """Keep only the edge of an untagged outline that holds whole paths: it is an island."""
    own = {id(shape) for shapes in near.values() for shape in shapes}
    if not (outlines := [lake for lake in path_map.lakes if id(lake) in own]):
        return
    paths = np.array([line for lines in path_map.walkable for line in lines], object)
    outline, path = shapely.STRtree(paths).query(outlines, "contains_properly")
    degrees = np.bincount(outline, shapely.length(paths[path]), len(outlines))
    land = {id(each): each for each in compress(outlines, degrees > _PATHS_ON_LAND_DEGREES)}
    path_map.lakes = [lake for lake in path_map.lakes if id(lake) not in land]
    path_map.lake_edges += [ring for each in land.values() for ring in _rings(each)]


def _close_paths_beneath(path_map: PathMap, near: NearLines) -> None:
    """A layer of nothing but broken bridges is drawn over the roads that it closes."""
    with_paths = {each.layer for each in near if each.use in WALKED}
    for each, lines in near.items():
        if each.use is Use.CLOSED and each.layer not in with_paths:
            path_map.remove_paths_along(lines)


def _nearest_position(found: FoundLines, uses: tuple[Use, ...], places: Floats) -> Floats | None:
    shapes = [
        shape for each, listed in found.shapes.items() if each.use in uses for shape in listed
    ]
    points = shapely.get_coordinates(np.array(shapes, dtype=object))[:, ::-1]
    return points[straight_km(points, places[0]).argmin()] if len(points) else found.elsewhere


def _is_dry_region(found: FoundLines, places: Floats) -> bool:
    """Whether a file is of the right region, which has no water near the area."""
    position = _nearest_position(found, BARRIERS, places)
    return position is not None and straight_km(places, position).min() < SAME_REGION_KM


def _elsewhere(
    name: str, found: FoundLines, uses: tuple[Use, ...], places: Floats
) -> InputError | None:
    """Return the error for a file that has what is wanted, but not around the area."""
    if (position := _nearest_position(found, uses, places)) is None:
        return None
    return not_covered(name, position, places)


def not_covered(name: str, position: Floats, places: Floats) -> InputError:
    return InputError(
        _(
            "{file} does not cover this area: it lies about {km} km away, towards {city}. Choose "
            "the file for the area's country, and check the villages' positions.",
            file=name,
            km=number(round(straight_km(places, position).min(), -1)),
            city=nearest_city(position).name,
        )
    )
