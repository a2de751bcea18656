"""Walks that were routed along paths. One that is longer than the routed range is no route."""

import functools

import numpy as np

from reliefplan.model import Area
from reliefplan.model.area import positions
from reliefplan.model.routes import Routes
from reliefplan.model.values import Floats, Indices


class RoutedWalks:
    def __init__(self, area: Area, routes: Routes) -> None:
        self.routes = routes
        self.village_rows = routes.village_rows(positions(area.villages))
        self.site_rows = routes.site_rows(positions(area.sites))
        self._first_walk = np.append(0, routes.walk_counts.cumsum(dtype=np.int64))

    def to_sites(self, sites: Indices) -> Floats:
        rows = self.site_rows[sites]
        km = np.empty((len(rows), len(self.village_rows)))
        by_point = np.empty(len(self.routes.village_points))
        for place, row in enumerate(rows):
            villages, walks = self._of_site_point(row)
            by_point.fill(np.inf)
            by_point[villages] = walks
            km[place] = by_point[self.village_rows]
        return km.T

    def to_nearest_site(self, *, elsewhere: bool = False) -> Floats:
        """With `elsewhere`, a site on a village's own spot does not count."""
        nearest = np.full(len(self.routes.village_points), np.inf)
        for row in np.unique(self.site_rows):
            villages, walks = self._of_site_point(row)
            if elsewhere:
                walks[walks == 0] = np.inf
            nearest[villages] = np.minimum(nearest[villages], walks)
        return nearest[self.village_rows]

    def _of_site_point(self, row: int) -> tuple[np.ndarray, Floats]:
        own = slice(self._first_walk[row], self._first_walk[row + 1])
        return self.routes.walk_villages[own], self.routes.walk_metres[own] / 1000


@functools.lru_cache(maxsize=4)
def routed_walks(area: Area) -> RoutedWalks | None:
    return None if area.routes is None else RoutedWalks(area, area.routes)
