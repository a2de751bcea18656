"""Straight walks from place to place. The less the map knows there, the longer they may be."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from reliefplan.model.routes import FAR_FROM_PATH_KM
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.walks.routing.flat_map import FlatMap
from reliefplan.walks.routing.nearby_paths import neighbours
from reliefplan.walks.routing.path_map import ground_km, ranks
from reliefplan.walks.routing.steps import ROUND_KM

_NEAREST = 16
# Beyond those, the nearest place in each direction leads on to the rest almost in a straight line.
_DIRECTIONS = 36
_SEEN = 256
_MOST_DIRECT_HOPS = 40_000
"""A commune's places are few enough to be joined each to each."""
_PLACES_AT_A_TIME = 2_000

# The map is thin round a place if over a quarter of its neighbours are far from any path.
_NEIGHBOURHOOD = 32
_THIN_SHARE = 0.25
_CLEAR_OF_TIP_KM = 0.02
_TIP_ALONE_KM = 0.1


def hops_between(
    flat_map: FlatMap, places: Floats, step_km: Floats, off_path_km: float, reach_km: float
) -> Floats:
    """Return the hops as pairs of points. `step_km` is each place's step to a real network."""
    if not off_path_km or not len(places):
        return np.empty((0, 2, 2))
    is_far, far_around = step_km > FAR_FROM_PATH_KM, far_places_around(places, step_km)
    tips = _round_tips(flat_map, places[is_far & (far_around > 0)])
    points, more = np.concatenate([places, tips]), (0, len(tips))
    is_thin = np.pad(far_around > 1, more, constant_values=True)
    is_unmapped = np.pad(is_far & (far_around > 0), more)
    step_km, is_far = np.pad(step_km, more), np.pad(is_far, more)

    def short_enough(one: Indices, other: Indices) -> Mask:
        # Nobody goes farther across country to use a road than to go straight.
        is_doubled = is_unmapped[one] | is_unmapped[other] | (is_far[one] & is_far[other])
        steps = (step_km[one] + step_km[other]) * np.where(is_doubled, 2, 1)
        most_km = np.where(is_thin[one] & is_thin[other], np.inf, np.maximum(steps, off_path_km))
        return (one != other) & (ground_km(points[one], points[other]) <= most_km)

    tree = KDTree(points)
    found = [np.stack(neighbours(tree, points, _NEAREST + 1, reach_km))]
    found[0] = found[0][:, short_enough(*found[0])]
    remote = np.flatnonzero(is_thin | (step_km > off_path_km))
    for first in range(0, len(remote), _PLACES_AT_A_TIME):
        some = remote[first : first + _PLACES_AT_A_TIME]
        origin, other = neighbours(tree, points[some], _SEEN, reach_km)
        pairs = np.stack([some[origin], other])
        pairs = pairs[:, short_enough(*pairs)]
        found.append(pairs[:, ranks(np.bincount(pairs[0])) < _MOST_DIRECT_HOPS // len(remote)])
        east, north = (points[pairs[1]] - points[pairs[0]]).T
        direction = (np.arctan2(north, east) / (2 * np.pi) * _DIRECTIONS % _DIRECTIONS).astype(int)
        found.append(pairs[:, np.unique(pairs[0] * 2 * _DIRECTIONS + direction, True)[1]])
    low, high = np.sort(np.hstack(found), axis=0)
    hops = points[np.column_stack(np.divmod(np.unique(low * len(points) + high), len(points)))]
    return hops[flat_map.barriers.allows(hops[:, 0], hops[:, 1])]


def far_places_around(places: Floats, step_km: Floats) -> Indices:
    """Count the far places in each place's neighbourhood, itself included, where the map is thin.

    Elsewhere the count is 0: one far hamlet among well-mapped valleys gets no way over the hills.
    """
    if not (is_far := step_km > FAR_FROM_PATH_KM).any():
        return np.zeros(len(places), np.int64)
    place, neighbour = neighbours(KDTree(places), places, _NEIGHBOURHOOD, np.inf)
    count = np.bincount(place[is_far[neighbour]], minlength=len(places))
    return count * (count > _THIN_SHARE * np.bincount(place))


def _round_tips(flat_map: FlatMap, places: Floats) -> Floats:
    """Return points by which to go round the heads of streams, and ends of cliffs, near places."""
    if not len(places):
        return places
    tips = flat_map.barrier_tips()
    tips = tips[KDTree(places).query(tips)[0] <= ROUND_KM]
    # A stream that stops just short of a river flows into it.
    lines = shapely.STRtree(flat_map.barriers.lines)
    tip, line = lines.query(shapely.points(tips), "dwithin", _TIP_ALONE_KM)
    is_alone = np.bincount(tip)[tip] == 1
    tips, own = tips[tip[is_alone]], lines.geometries[line[is_alone]]
    is_start = shapely.line_locate_point(own, shapely.points(tips), normalized=True) < 0.5
    inwards = np.where(is_start, _CLEAR_OF_TIP_KM, -_CLEAR_OF_TIP_KM)
    beyond = 2 * tips - shapely.get_coordinates(shapely.line_interpolate_point(own, inwards))
    return beyond[~flat_map.barriers.shores.is_wet(beyond)]
