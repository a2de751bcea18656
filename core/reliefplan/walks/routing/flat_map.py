"""A map laid on the plane, as the paths to walk on and the barriers to keep to one side of."""

import copy
import functools

import numpy as np
import shapely

from reliefplan.model.values import Floats, Mask
from reliefplan.walks.routing.barriers import Barriers
from reliefplan.walks.routing.implied_barriers import across_gaps, round_strays
from reliefplan.walks.routing.path_map import PathMap, Plane, Shapes, straight_lines
from reliefplan.walks.routing.path_network import spots
from reliefplan.walks.routing.shores import Shores, facing_the_water

SLIP_KM = 0.005
"""A drawn line that stops this short of another was meant to meet it."""

_LEAST_HALF_GAP_KM = 0.5
_MOUTH_KM = 0.0001


class FlatMap:
    def __init__(self, path_map: PathMap, plane: Plane, places: Floats, off_path_km: float) -> None:
        flat = plane.flat_lines
        main, minor, drawn, crossings, sealed = map(flat, path_map.walkable)
        self.main_roads = np.concatenate([main, crossings, sealed])
        self.minor_roads = np.concatenate([minor, drawn])
        """These two are for the background, which stays the same when a way is reopened."""
        drawn = np.concatenate([drawn, flat(path_map.reopened)])
        ordinary = np.concatenate([drawn, main, minor])
        # Nobody can join a tunnel, so one that leads to no path gets a short one at its mouth.
        if len(mouths := _dead_ends(sealed)):
            others = shapely.get_coordinates(np.concatenate([ordinary, crossings]))
            mouths = mouths[~np.isin(spots(mouths), spots(others))]
        on_the_ground = [ordinary, crossings, straight_lines(mouths, mouths + _MOUTH_KM)]
        self.paths = np.concatenate([*on_the_ground, sealed])
        # A map of nothing but a ring of tunnel has no better way in.
        self.joinable = np.arange(len(self.paths) - len(sealed) or len(sealed))
        """The indices of the paths that can be joined anywhere along them."""
        self.drawn = np.arange(len(drawn))
        """The indices of those that meet whatever they cross."""
        self.gaps = flat(path_map.closed + path_map.ferries)
        self.spans = np.concatenate([crossings, sealed, self.gaps, flat(path_map.reopened)])
        """What the map calls a bridge, a ford, a tunnel or a ferry, and what it closes."""
        self._not_walked = np.concatenate([self.gaps, flat(path_map.barred_tunnels)])

        coasts, unclear = facing_the_water(flat(path_map.lake_edges), self.paths)
        shores = Shores(flat(path_map.lakes), np.concatenate([flat(path_map.coasts), coasts]))
        rivers = np.concatenate([flat(path_map.rivers), unclear])
        self.water = np.concatenate([rivers, shores.lines])
        self.dry_streams = flat(path_map.dry_streams)
        self._half_gap_km = max(off_path_km, _LEAST_HALF_GAP_KM)
        self._walls = flat(path_map.walls)
        self._natural_barriers = np.concatenate([rivers, flat(path_map.cliffs)])
        self._other_barriers = np.concatenate(
            [
                self._natural_barriers,
                self.barriers_across(self.gaps),
                round_strays(ordinary, self._natural_barriers, places),
            ]
        )
        self.barriers = Barriers(np.concatenate([self._other_barriers, self._walls]), shores)

    def barriers_across(self, gaps: Shapes) -> Shapes:
        return across_gaps(gaps, self.water, self._half_gap_km)

    def with_barriers(self, lines: Shapes) -> "FlatMap":
        barred = copy.copy(self)
        vars(barred).pop("barriers_but_walls", None)
        barred._other_barriers = np.concatenate([self._other_barriers, lines])
        all_lines = np.concatenate([barred._other_barriers, self._walls])
        barred.barriers = Barriers(all_lines, self.barriers.shores)
        return barred

    def loose_ends(self) -> Floats:
        """Return where paths just stop. One that ends at a broken bridge or a ferry does not."""
        ends = _dead_ends(self.paths)
        tree = shapely.STRtree(shapely.points(ends))
        return np.delete(ends, tree.query(self._not_walked, "dwithin", SLIP_KM)[1], axis=0)

    def barrier_tips(self) -> Floats:
        """Return where rivers and cliffs end."""
        return _dead_ends(self._natural_barriers)

    def is_walled_in(self, points: Floats) -> Mask:
        yards = shapely.get_parts(shapely.polygonize([shapely.union_all(self._walls)]))
        inside = shapely.STRtree(yards).query(shapely.points(points), "within")[0]
        return np.isin(np.arange(len(points)), inside)

    @functools.cached_property
    def barriers_but_walls(self) -> Barriers:
        return Barriers(self._other_barriers, self.barriers.shores)


def _dead_ends(lines: Shapes) -> Floats:
    points, line = shapely.get_coordinates(lines, return_index=True)
    _spots, spot, visits = np.unique(spots(points), return_inverse=True, return_counts=True)
    is_end = (np.diff(line, prepend=-1) != 0) | (np.diff(line, append=-1) != 0)
    return points[is_end & (visits[spot] == 1)]
