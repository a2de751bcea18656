"""Finding the paths that can be reached from a point without crossing a barrier."""

import copy

import numpy as np
import shapely
from scipy.spatial import KDTree

from reliefplan.model.values import Floats, Indices
from reliefplan.walks.routing.barriers import Barriers
from reliefplan.walks.routing.path_map import TOUCH_KM, Shapes, ranks
from reliefplan.walks.routing.path_network import Links, spots

# Paths are found by marks set along them, which bounds the work however dense a town is.
_MARK_KM = 0.15
_MARKS_SEEN = 40
_MOST_LINKS = 6
# Where a barrier is in the way, look farther: at one mark to each square of this side, in km.
_WIDER_SEARCHES = (0.1, 64), (0.5, 128), (2.0, 256)


class NearbyPaths:
    """Searches the paths with these indices."""

    def __init__(self, paths: Shapes, searched: Indices, barriers: Barriers) -> None:
        self._paths, self._searched, self.barriers = paths, searched, barriers
        self._tree = shapely.STRtree(paths[searched])
        lengths = shapely.length(paths[searched])
        counts = np.ceil(lengths / _MARK_KM).astype(np.int64)
        self._mark_line = searched.repeat(counts)
        self._mark_along = (ranks(counts) + 0.5) * (lengths / counts).repeat(counts)
        self._marks = _points_along(paths, self._mark_line, self._mark_along)
        self._mark_tree = KDTree(self._marks, balanced_tree=False)

    def behind(self, barriers: Barriers) -> "NearbyPaths":
        """Return the same paths, with other barriers on the way to them."""
        other = copy.copy(self)
        other.barriers = barriers
        return other

    def within(self, points: Floats, most_km: float) -> Links:
        """Return links from each point to the nearest few paths that it is not on."""
        origin, mark = neighbours(self._mark_tree, points, _MARKS_SEEN, most_km + _MARK_KM)
        pairs = np.unique(origin * len(self._paths) + self._mark_line[mark])
        links = self.links_to(points, *np.divmod(pairs, len(self._paths)))
        links = links.only((links.km <= most_km) & (spots(links.start) != spots(links.end)))
        return _shortest(links.only(self.barriers.allows(links.start, links.end)), _MOST_LINKS)

    def touched_by(self, ends: Floats) -> Links:
        """Return links of no length from the loose ends that a GIS snapped onto another path."""
        origin, line = self._tree.query(shapely.points(ends), "dwithin", TOUCH_KM)
        has_other = np.bincount(origin)[origin] > 1
        links = self.links_to(ends, origin[has_other], self._searched[line[has_other]])
        return links._replace(end=links.start)

    def far_around(self, points: Floats, most_km: Floats) -> Links:
        """Do as `within` does, for points far from any path, each with its own limit."""
        origin, mark = self._sparse_marks_near(points, *_WIDER_SEARCHES[1], np.inf)
        pairs = np.unique(origin * len(self._paths) + self._mark_line[mark])
        links = self.links_to(points, *np.divmod(pairs, len(self._paths)))
        links = _shortest(links.only(links.km <= most_km[links.origin]), 2 * _MOST_LINKS)
        return _shortest(links.only(self.barriers.allows(links.start, links.end)), _MOST_LINKS)

    def as_the_crow_flies(self, points: Floats) -> Links:
        """Return the link from each point to its nearest path, whatever is in the way."""
        origin, line = self._tree.query_nearest(shapely.points(points), all_matches=False)
        return self.links_to(points, origin, self._searched[line])

    def nearest(self, points: Floats, most_km: float) -> Links:
        """Return the link from each point to the nearest path that it can reach, if any."""
        links = self.as_the_crow_flies(points)
        links = links.only(links.km <= most_km)
        found = self._clear(links)
        for square_km, count in _WIDER_SEARCHES:
            if len(blocked := np.setdiff1d(links.origin, found.origin)):
                around = self._past_barriers(points, blocked, square_km, count, most_km)
                found = found.plus(around)
        return found

    def _past_barriers(
        self, points: Floats, blocked: Indices, square_km: float, count: int, most_km: float
    ) -> Links:
        origin, mark = self._sparse_marks_near(points[blocked], square_km, count, most_km)
        origin = blocked[origin]
        line, along = self._mark_line[mark], self._mark_along[mark]
        to_marks = Links(origin, points[origin], self._marks[mark], line, along)
        to_marks = _shortest(self._clear(to_marks), _MOST_LINKS)
        to_lines = self._clear(self.links_to(points, to_marks.origin, to_marks.line))
        return _shortest(to_marks.plus(to_lines, self._clear(self._squared_up(to_marks))), 1)

    def _sparse_marks_near(
        self, points: Floats, square_km: float, count: int, most_km: float
    ) -> tuple[Indices, Indices]:
        squares = spots(np.floor(self._marks / square_km) / 1000)
        marks = np.unique(squares, return_index=True)[1]
        origin, mark = neighbours(KDTree(self._marks[marks]), points, count, most_km)
        return origin, marks[mark]

    def _squared_up(self, links: Links) -> Links:
        """Slide each link's end from its mark to the nearest point of the path around it."""
        paths = self._paths[links.line]
        ahead = shapely.get_coordinates(shapely.line_interpolate_point(paths, links.along + 1e-3))
        slide = ((links.start - links.end) * (ahead - links.end)).sum(axis=1) / 1e-3
        along = np.clip(links.along + slide.clip(-_MARK_KM, _MARK_KM), 0, shapely.length(paths))
        ends = shapely.get_coordinates(shapely.line_interpolate_point(paths, along))
        return links._replace(end=ends, along=along)

    def _clear(self, links: Links) -> Links:
        return links.only(self.barriers.allows(links.start, links.end, may_land=True))

    def links_to(self, points: Floats, origin: Indices, line: Indices) -> Links:
        """Return the link from each origin to the nearest point of its line, barred or not."""
        along = shapely.line_locate_point(self._paths[line], shapely.points(points)[origin])
        ends = shapely.get_coordinates(shapely.line_interpolate_point(self._paths[line], along))
        return Links(origin, points[origin], ends, line, along)


def _points_along(paths: Shapes, lines: Indices, along: Floats) -> Floats:
    """Do what shapely's line_interpolate_point does, without walking a line for each point."""
    points, line = shapely.get_coordinates(paths, return_index=True)
    travelled = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    position = travelled[np.searchsorted(line, lines)] + along
    return np.column_stack([np.interp(position, travelled, axis) for axis in points.T])


def neighbours(tree: KDTree, points: Floats, count: int, most_km: float) -> tuple[Indices, Indices]:
    """Return pairs of a point and one of its nearest in the tree, each point's nearest first."""
    km, found = tree.query(points, count, distance_upper_bound=most_km)
    origin, rank = np.nonzero(np.isfinite(km))
    return origin, found[origin, rank]


def _shortest(links: Links, count: int) -> Links:
    order = np.lexsort((links.km, links.origin))
    return links.only(order[ranks(np.bincount(links.origin)) < count])
