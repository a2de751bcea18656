"""The lines that routing works on, and the flat map on which it does its geometry."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import Proj

from reliefplan.model.geometry import Integers, PackedLines, whole_points
from reliefplan.model.values import Floats, Indices
from reliefplan.walks.straight_lines import EARTH_RADIUS_KM

Shapes = NDArray[Any]
"""An array of shapely geometries."""

TOUCH_KM = 0.00005
"""Shapes this close touch, since a map's points are rounded."""

_RETRACED_DEGREES = 0.00004  # about 4 m


@dataclass
class PathMap:
    """Lists of shapely LineStrings, in longitude and latitude."""

    main_roads: list[Any] = field(default_factory=list)
    paths: list[Any] = field(default_factory=list)
    """Like main roads, they meet only where they share a point, as in OpenStreetMap."""
    drawn_lines: list[Any] = field(default_factory=list)
    """Paths from any other source. They meet wherever they cross."""
    crossings: list[Any] = field(default_factory=list)
    """Fords and low bridges."""
    tunnels_and_viaducts: list[Any] = field(default_factory=list)
    """They are entered only at their ends."""

    closed: list[Any] = field(default_factory=list)
    """Stretches of path that nobody can pass, or walk beside. They are in no list above."""
    reopened: list[Any] = field(default_factory=list)
    """Closed ways that the planner says can be passed. They are walked as drawn lines are."""
    ferries: list[Any] = field(default_factory=list)
    barred_tunnels: list[Any] = field(default_factory=list)
    """Tunnels and viaducts that are not for walkers."""

    rivers: list[Any] = field(default_factory=list)
    lakes: list[Any] = field(default_factory=list)
    """These alone are Polygons."""
    lake_edges: list[Any] = field(default_factory=list)
    """Of lakes that the map cuts off. The water may be on either side."""
    coasts: list[Any] = field(default_factory=list)
    """With the water on their right."""
    cliffs: list[Any] = field(default_factory=list)
    walls: list[Any] = field(default_factory=list)
    dry_streams: list[Any] = field(default_factory=list)
    """Drawn, but no barrier."""

    @property
    def walkable(self) -> tuple[list[Any], ...]:
        on_the_ground = self.main_roads, self.paths, self.drawn_lines, self.crossings
        return *on_the_ground, self.tunnels_and_viaducts

    def remove_paths_along(self, lines: Shapes) -> None:
        """Take out the stretches that these lines retrace. A path that only crosses one stays."""
        strips = shapely.buffer(lines, _RETRACED_DEGREES, cap_style="flat")
        for paths in self.walkable:
            for line, at in shapely.STRtree(paths).query(strips, "intersects").T:
                shared = shapely.intersection(paths[at], strips[line]).length
                if shared > min(lines[line].length, paths[at].length) / 2:
                    paths[at] = shapely.difference(paths[at], strips[line])
            paths[:] = [part for part in shapely.get_parts(np.array(paths, object)) if part.length]


class Plane:
    """A stereographic map in km. It keeps angles, and has no seam at the date line."""

    def __init__(self, centre: Floats) -> None:
        self._projection = Proj(proj="stere", lat_0=centre[0], lon_0=centre[1], R=EARTH_RADIUS_KM)

    def flat(self, longitude_latitude: Floats) -> Floats:
        return np.column_stack(self._projection(*longitude_latitude.T))

    def flat_lines(self, lines: list[Any] | Shapes) -> Shapes:
        return shapely.transform(np.array(lines, dtype=object), self.flat)

    def longitude_latitude(self, flat: Floats) -> Floats:
        return np.column_stack(self._projection(flat[:, 0], flat[:, 1], inverse=True))

    def points(self, flat: Floats) -> Integers:
        return whole_points(self.longitude_latitude(flat)[:, ::-1])

    def packed(self, lines: Shapes) -> PackedLines:
        points = self.points(shapely.get_coordinates(lines))
        return PackedLines(points, shapely.get_num_coordinates(lines))


def ground_km(starts: Floats, ends: Floats) -> Floats:
    """Return the true lengths of short lines on the plane, which stretches towards its edge."""
    stretch = 1 + ((starts + ends) ** 2).sum(axis=1) / (4 * EARTH_RADIUS_KM) ** 2
    return np.hypot(*(ends - starts).T) / stretch


def straight_lines(starts: Floats, ends: Floats) -> Shapes:
    return shapely.linestrings(np.stack([starts, ends], axis=1))


def merged(lines: Shapes) -> Shapes:
    """Join the lines that continue each other."""
    return shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines)))


def segments(lines: Shapes) -> tuple[Floats, Floats, Indices]:
    """Return the start, the end and the line of each straight piece."""
    points, line = shapely.get_coordinates(lines, return_index=True)
    first = np.flatnonzero(line[:-1] == line[1:])
    return points[first], points[first + 1], line[first]


def ranks(sizes: Indices) -> Indices:
    """Count from 0 within each of a row of groups: sizes 2 and 3 give 0, 1, 0, 1, 2."""
    return np.arange(sizes.sum()) - np.repeat(sizes.cumsum() - sizes, sizes)
