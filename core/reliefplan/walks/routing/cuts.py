"""Where closures cut a map. docs/paths.md states the rules."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.ops import substring

from reliefplan.model.closures import POINT_REACH_KM, Closure
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.walks.routing.flat_map import SLIP_KM, FlatMap
from reliefplan.walks.routing.packing import unpacked
from reliefplan.walks.routing.path_map import (
    TOUCH_KM,
    Plane,
    Shapes,
    ranks,
    segments,
    straight_lines,
)
from reliefplan.walks.routing.path_network import Network
from reliefplan.walks.routing.snapping import spots_on_paths

_BESIDE_KM = 0.03
"""Lines this close that run the same way are one road, drawn twice or with its footway."""
_SAME_WAY_COSINE = 0.85  # about 30 degrees
_SAMPLE_KM = 0.02
_ON_PATH_KM = 0.001


class Cuts:
    def __init__(self, closures: Sequence[Closure], flat_map: FlatMap, plane: Plane) -> None:
        own = [unpacked(each.shapes) for each in closures]
        shapes = plane.flat_lines([shape for each in own for shape in each])
        owner = np.repeat(np.arange(len(own)), [len(each) for each in own])
        is_point, is_line, is_outline = (shapely.get_dimensions(shapes) == n for n in range(3))
        is_mark = ~np.isin(owner, owner[shapely.minimum_bounding_radius(shapes) > POINT_REACH_KM])
        # A closure on a way that the map closes means that way, and not the open road next to it.
        paths = np.concatenate([flat_map.paths, flat_map.gaps])
        pieces = _Pieces(paths[_near(paths, shapes[~is_outline | is_mark], 2 * POINT_REACH_KM)])

        point, gaps = _gaps_at(shapely.get_coordinates(shapes[is_point]), pieces, flat_map)
        lines, is_along = _clear_of_junctions(shapes[is_line], pieces)
        gaps = np.concatenate([gaps, lines[is_along]])
        gap_owner = np.concatenate([owner[is_point][point], owner[is_line][is_along]])
        middles, ways, gap = _samples(gaps)
        sample, spots = pieces.alongside(middles, ways)

        self._count, self._outlines = len(own), shapes[is_outline]
        self._shapes = np.concatenate(
            [shapely.buffer(shapely.points(spots), TOUCH_KM, quad_segs=1), lines, self._outlines]
        )
        self._owner = np.concatenate([gap_owner[gap[sample]], owner[is_line], owner[is_outline]])
        self._closed_already = flat_map.gaps
        marks = np.concatenate([shapes[is_outline & is_mark], lines[~is_along & is_mark[is_line]]])
        under_marks = _stretches_under(marks, pieces.paths, flat_map.water)
        self._beside_gaps = flat_map.barriers_across(np.concatenate([gaps, under_marks]))
        """They stop people from walking round a closed stretch, and do not cut other paths."""
        self.barriers = np.concatenate(
            [self._beside_gaps, lines, shapely.get_rings(self._outlines)]
        )
        """All that a stretch across country must not cross."""

    def of(self, network: Network) -> tuple[Mask, Mask]:
        """Return which edges are cut, and which closures cut any."""
        tree = shapely.STRtree(network.shapes(np.arange(len(network.km))))
        shape, edge = tree.query(self._shapes, "intersects")
        beside = tree.query(self._beside_gaps, "intersects")[1]
        is_cut = np.zeros(len(network.km), bool)
        is_cut[edge] = is_cut[beside[~network.is_path[beside]]] = True
        again = shapely.STRtree(self._closed_already).query(self._shapes, "intersects")[0]
        return is_cut, np.isin(np.arange(self._count), self._owner[np.append(shape, again)])

    def enclose(self, points: Floats) -> Mask:
        inside = shapely.STRtree(shapely.points(points)).query(self._outlines, "intersects")[1]
        return np.isin(np.arange(len(points)), inside)


def _near(lines: Shapes, shapes: Shapes, km: float) -> Indices:
    return np.unique(shapely.STRtree(lines).query(shapes, "dwithin", km)[1])


class _Pieces:
    """The straight pieces of some paths."""

    def __init__(self, paths: Shapes) -> None:
        starts, ends, _line = segments(paths)
        km = np.hypot(*(ends - starts).T)
        self.paths, self._ways = paths, (ends - starts)[km > 0] / km[km > 0, None]
        self._tree = shapely.STRtree(straight_lines(starts[km > 0], ends[km > 0]))

    def ways_at(self, points: Floats) -> Floats:
        """Return the direction of the nearest piece, with a length of 1."""
        return self._ways[self._tree.query_nearest(shapely.points(points), all_matches=False)[1]]

    def alongside(self, points: Floats, ways: Floats) -> tuple[Indices, Floats]:
        """Return the spots level with each point, on the pieces beside it that run its way."""
        sideways = _BESIDE_KM * ways[:, ::-1] * (1, -1)
        across = straight_lines(points - sideways, points + sideways)
        point, piece = self._tree.query(across, "dwithin", TOUCH_KM)
        is_parallel = np.abs((ways[point] * self._ways[piece]).sum(axis=1)) > _SAME_WAY_COSINE
        point, piece = point[is_parallel], piece[is_parallel]
        meetings = shapely.shortest_line(self._tree.geometries[piece], across[point])
        return point, shapely.get_coordinates(meetings)[::2]


def _gaps_at(points: Floats, pieces: _Pieces, flat_map: FlatMap) -> tuple[Indices, Shapes]:
    """Return the points that are near a path, and a few metres of that path for each."""
    # A point that lies on a path was put there on purpose. Any other is rough.
    on_path = shapely.STRtree(pieces.paths).query(shapely.points(points), "dwithin", _ON_PATH_KM)[0]
    bridge_km = np.where(np.isin(np.arange(len(points)), on_path), 0, POINT_REACH_KM)
    water = np.concatenate([flat_map.water, flat_map.dry_streams])
    spots = spots_on_paths(pieces.paths, water, flat_map.spans, points, POINT_REACH_KM, bridge_km)
    half = SLIP_KM * pieces.ways_at(spots.points)
    return spots.origin, straight_lines(spots.points - half, spots.points + half)


def _stretches_under(marks: Shapes, paths: Shapes, water: Shapes) -> Shapes:
    """Return the paths under small shapes on dry land. Like points, these show only the spot."""
    marks = np.delete(marks, shapely.STRtree(marks).query(water, "intersects")[1])
    mark, path = shapely.STRtree(paths).query(marks, "intersects")
    parts = shapely.get_parts(
        shapely.intersection(paths[path], shapely.buffer(marks[mark], SLIP_KM))
    )
    return parts[shapely.length(parts) > 0]


def _samples(lines: Shapes) -> tuple[Floats, Floats, Indices]:
    """Return evenly spread points on the lines, the direction there, and the line of each."""
    km = shapely.length(lines)
    counts = np.ceil(km / _SAMPLE_KM).astype(np.int64)
    line = np.arange(len(lines)).repeat(counts)
    along = (ranks(counts) + 0.5) * km[line] / counts[line]
    before, after = (
        shapely.get_coordinates(shapely.line_interpolate_point(lines[line], at.clip(0)))
        for at in (along - _ON_PATH_KM, along + _ON_PATH_KM)
    )
    ways = (after - before) / np.hypot(*(after - before).T).clip(1e-12)[:, None]
    return (before + after) / 2, ways, line


def _clear_of_junctions(lines: Shapes, pieces: _Pieces) -> tuple[Shapes, Mask]:
    """Return the lines, and which run along a path anywhere.

    An end that runs along a path is shortened. A closed bridge ends on the road along the bank,
    which stays open.
    """
    points, ways, line = _samples(lines)
    is_beside = np.isin(np.arange(len(line)), pieces.alongside(points, ways)[0])
    lines, is_along = lines.copy(), np.bincount(line[is_beside], minlength=len(lines)) > 0
    for at in np.flatnonzero(is_along):
        km, beside = lines[at].length, is_beside[line == at]
        cut_km = min(_BESIDE_KM, km / 4)
        lines[at] = substring(lines[at], cut_km * beside[0], km - cut_km * beside[-1])
    return lines, is_along
