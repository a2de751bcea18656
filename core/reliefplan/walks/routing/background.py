"""Lines thinned until they are few enough to travel with a map."""

import numpy as np
import shapely

from reliefplan.model.values import Floats
from reliefplan.walks.routing.path_map import Shapes, merged

MOST_ROAD_POINTS = 24_000
MOST_WATER_POINTS = 8_000

_LEAST_MARGIN_KM = 5.0
_MARGIN_SHARE = 0.25
_DETAIL_SHARE = 1 / 4000
_COARSEST_KM = 0.2


def thinned(groups: list[Shapes], places: Floats, most_points: int) -> Shapes:
    """Return what lies around the places: the first group first, and long lines before short."""
    low, high = places.min(axis=0), places.max(axis=0)
    margin = max(_LEAST_MARGIN_KM, _MARGIN_SHARE * (high - low).max())
    tolerance = min(_COARSEST_KM, _DETAIL_SHARE * ((high - low).max() + 2 * margin))
    ranked = []
    for group in groups:
        clipped = shapely.get_parts(shapely.clip_by_rect(group, *low - margin, *high + margin))
        lines = shapely.simplify(merged(clipped), tolerance, preserve_topology=False)
        lengths = shapely.length(lines)
        ranked.append(lines[np.argsort(-lengths, kind="stable")[: np.count_nonzero(lengths)]])
    lines = np.concatenate(ranked)
    # One winding river or coast must not crowd out all the rest.
    while (is_large := shapely.get_num_coordinates(lines) > most_points // 4).any():
        tolerance *= 2
        lines[is_large] = shapely.simplify(lines[is_large], tolerance, preserve_topology=False)
    return lines[shapely.get_num_coordinates(lines).cumsum() <= most_points]
