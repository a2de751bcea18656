"""Finding the paths that can be reached from a point without crossing water."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from reliefplan.model.values import Floats, Indices
from reliefplan.walks.routing.path_map import Shapes, ranks
from reliefplan.walks.routing.path_network import Links, spots
from reliefplan.walks.routing.water import Water

# Paths are found by marks set along them, which bounds the work however dense a town is.
_MARK_KM = 0.15
_MARKS_SEEN = 40
_MOST_LINKS = 6
# Where water is in the way, look farther: at one mark to each square of this side, in km.
_WIDER_SEARCHES = (0.1, 64), (0.5, 128), (2.0, 256)


class NearbyPaths:
    """Searches the paths with these indices."""

    def __init__(self, paths: Shapes, searched: Indices, water: Water) -> None:
        self._paths, self._searched, self._water = paths, searched, water
        self._tree = shapely.STRtree(paths[searched])
        lengths = shapely.length(paths[searched])
        counts = np.ceil(lengths / _MARK_KM).astype(np.int64)
        self._mark_line = searched.repeat(counts)
        self._mark_along = (ranks(counts) + 0.5) * (lengths / counts).repeat(counts)
        self._marks = _points_along(paths, self._mark_line, self._mark_along)
        self._mark_tree = KDTree(self._marks, balanced_tree=False)

    def within(self, points: Floats, most_km: float) -> Links:
        """Return links from each point to the nearest few paths that it is not on."""
        origin, mark = _near(self._mark_tree, points, _MARKS_SEEN, most_km + _MARK_KM)
        pairs = np.unique(origin * len(self._paths) + self._mark_line[mark])
        links = self.links_to(points, *np.divmod(pairs, len(self._paths)))
        links = links.only((links.km <= most_km) & (spots(links.start) != spots(links.end)))
        return _shortest(links.only(self._water.allows(links.start, links.end)), _MOST_LINKS)

    def nearest(self, points: Floats, most_km: float) -> Links:
        """Return the link from each point to its nearest path, if it has one."""
        origin, line = self._tree.query_nearest(shapely.points(points), all_matches=False)
        links = self.links_to(points, origin, self._searched[line])
        links = links.only(links.km <= most_km)
        found = self._dry(links)
        for square_km, count in _WIDER_SEARCHES:
            if len(blocked := np.setdiff1d(links.origin, found.origin)):
                around = self._around_water(points, blocked, square_km, count, most_km)
                found = found.plus(around)
        return found

    def _around_water(
        self, points: Floats, blocked: Indices, square_km: float, count: int, most_km: float
    ) -> Links:
        squares = spots(np.floor(self._marks / square_km) / 1000)
        marks = np.unique(squares, return_index=True)[1]
        origin, mark = _near(KDTree(self._marks[marks]), points[blocked], count, most_km)
        origin, mark = blocked[origin], marks[mark]
        line, along = self._mark_line[mark], self._mark_along[mark]
        to_marks = Links(origin, points[origin], self._marks[mark], line, along)
        to_marks = _shortest(self._dry(to_marks), _MOST_LINKS)
        to_lines = self._dry(self.links_to(points, to_marks.origin, to_marks.line))
        return _shortest(to_marks.plus(to_lines, self._dry(self._squared_up(to_marks))), 1)

    def _squared_up(self, links: Links) -> Links:
        """Slide each link's end from its mark to the nearest point of the path around it."""
        paths = self._paths[links.line]
        ahead = shapely.get_coordinates(shapely.line_interpolate_point(paths, links.along + 1e-3))
        slide = ((links.start - links.end) * (ahead - links.end)).sum(axis=1) / 1e-3
        along = np.clip(links.along + slide.clip(-_MARK_KM, _MARK_KM), 0, shapely.length(paths))
        ends = shapely.get_coordinates(shapely.line_interpolate_point(paths, along))
        return links._replace(end=ends, along=along)

    def _dry(self, links: Links) -> Links:
        return links.only(self._water.allows(links.start, links.end, may_land=True))

    def links_to(self, points: Floats, origin: Indices, line: Indices) -> Links:
        """Return the link from each origin to the nearest point of its line, wet or dry."""
        along = shapely.line_locate_point(self._paths[line], shapely.points(points)[origin])
        ends = shapely.get_coordinates(shapely.line_interpolate_point(self._paths[line], along))
        return Links(origin, points[origin], ends, line, along)


def _points_along(paths: Shapes, lines: Indices, along: Floats) -> Floats:
    """Do what shapely's line_interpolate_point does, without walking a line for each point."""
    points, line = shapely.get_coordinates(paths, return_index=True)
    travelled = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    position = travelled[np.searchsorted(line, lines)] + along
    return np.column_stack([np.interp(position, travelled, axis) for axis in points.T])


def _near(tree: KDTree, points: Floats, count: int, most_km: float) -> tuple[Indices, Indices]:
    km, found = tree.query(points, count, distance_upper_bound=most_km)
    origin, rank = np.nonzero(np.isfinite(km))
    return origin, found[origin, rank]


def _shortest(links: Links, count: int) -> Links:
    order = np.lexsort((links.km, links.origin))
    return links.only(order[ranks(np.bincount(links.origin)) < count])
