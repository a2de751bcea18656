"""The edges of lakes and the sea, and which side of them is wet."""

import numpy as np
import shapely

from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.walks.routing.path_map import Shapes, merged, segments, straight_lines

_OFFSHORE_KM = 2.0
"""Farther than this from a coast, a nearer one may be missing from the map."""
_INLAND_KM = 0.001
_MOST_VOTES = 5_000


class Shores:
    """`lakes` are polygons. `coasts` are lines with the water on their right."""

    def __init__(self, lakes: Shapes, coasts: Shapes) -> None:
        rings = shapely.get_rings(shapely.orient_polygons(lakes, exterior_cw=True))
        self.lines = np.concatenate([rings, coasts])
        self._lakes, self._coasts = lakes, _Sides(coasts)

    def is_wet(self, points: Floats) -> Mask:
        is_wet = self._coasts.of(points, _OFFSHORE_KM)[1] < 0
        is_wet[shapely.STRtree(shapely.points(points)).query(self._lakes, "contains")[1]] = True
        return is_wet

    def ashore(self, points: Floats) -> Floats:
        """Return the nearest dry spot to each wet point, or the point itself if none is near."""
        spots, landed = shapely.points(points), points.copy()
        point, line = shapely.STRtree(self.lines).query_nearest(
            spots, _OFFSHORE_KM, all_matches=False
        )
        starts, ends, _line = segments(shapely.shortest_line(spots[point], self.lines[line]))
        km = np.hypot(*(ends - starts).T).clip(1e-9)
        landed[point] = ends + (ends - starts) * (_INLAND_KM / km)[:, None]
        return np.where(self.is_wet(landed)[:, None], points, landed)


def facing_the_water(edges: Shapes, paths: Shapes) -> tuple[Shapes, Shapes]:
    """Turn the edges of lakes that the map cuts off, so that the water is on their right.

    The land is the side with the paths. Also return the edges for which that is not clear.
    """
    if not len(edges):
        return edges, edges
    edges = merged(edges)
    near = np.unique(shapely.STRtree(paths).query(edges, "dwithin", _OFFSHORE_KM)[1])
    points = shapely.get_coordinates(shapely.segmentize(paths[near] if len(near) else paths, 0.1))
    edge, side = _Sides(edges).of(points[:: len(points) // _MOST_VOTES + 1], None)
    left, right = (np.bincount(edge[side == each], minlength=len(edges)) for each in (1, -1))
    is_right, is_reversed = left > 2 * right, right > 2 * left
    turned = np.concatenate([edges[is_right], shapely.reverse(edges[is_reversed])])
    return turned, edges[~(is_right | is_reversed)]


class _Sides:
    def __init__(self, lines: Shapes) -> None:
        self._starts, self._ends, self._line = segments(shapely.remove_repeated_points(lines))
        self._tree = shapely.STRtree(straight_lines(self._starts, self._ends))

    def of(self, points: Floats, most_km: float | None) -> tuple[Indices, Floats]:
        """Return each point's nearest line, and its side: 1 for left, -1 for right, 0 for neither.

        A point that is too far away, or past the end of the line, is on neither.
        """
        point, piece = self._tree.query_nearest(shapely.points(points), most_km)
        along, out = self._ends[piece] - self._starts[piece], points[point] - self._starts[piece]
        length = np.hypot(*along.T).clip(1e-9)
        leftwards = (along[:, 0] * out[:, 1] - along[:, 1] * out[:, 0]) / length
        share = (along * out).sum(axis=1) / length**2
        # At a corner two pieces are equally near, and only their sum tells the side.
        is_past_end = (np.bincount(point)[point] == 1) & ((share < 0) | (share > 1))
        line = np.zeros(len(points), np.int64)
        line[point] = self._line[piece]
        return line, np.sign(np.bincount(point, leftwards * ~is_past_end, len(points)))
