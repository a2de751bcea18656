"""Cells grouped into places of walking size, each set where its people are."""

from typing import NamedTuple

import numpy as np

from reliefplan.model.values import Floats, Indices
from reliefplan.walks.straight_lines import points_in_space

_GROWTH = 1.3
_WIDEST_KM = 6.0
_SQUARES_TO_A_RADIUS = 3
_ANOTHER_WORLD_KM = 1e5


class Groups(NamedTuple):
    middles: Indices
    """The cell at which each place stands, from the fullest."""
    of_cell: Indices
    radius_km: float


def nearest(points: Floats, places: Floats) -> tuple[Floats, Indices]:
    """Return the km from each point in space to the nearest place, and which that is."""
    from scipy.spatial import KDTree  # slow to load

    km, index = KDTree(places).query(points)
    return km, index


def grouped(
    points: Floats,
    people: Floats,
    district: Indices,
    radius_km: float,
    most: int,
    widest_km: float = _WIDEST_KM,
) -> Groups | None:
    """Widen the places until there are few enough. None if they would be too wide to walk across.

    No place reaches across the border of a district, so each district keeps its people.
    """
    in_space = np.column_stack([points_in_space(points), district * _ANOTHER_WORLD_KM])
    while (middles := _middles(in_space, people, radius_km, most)) is None:
        radius_km = round(radius_km * _GROWTH, 1 if radius_km > 1 else 2)
        if radius_km > widest_km:
            return None
    return Groups(middles, nearest(in_space, in_space[middles])[1], radius_km)


def _middles(in_space: Floats, people: Floats, radius_km: float, most: int) -> Indices | None:
    """Take the fullest spot that has no place within the radius yet, until none is left."""
    from scipy.spatial import KDTree

    spots, sizes = _fullest_of_each_square(in_space, people, radius_km / _SQUARES_TO_A_RADIUS)
    tree, is_covered, middles = KDTree(in_space[spots]), np.zeros(len(spots), bool), list[int]()
    for spot in np.argsort(-sizes, kind="stable").tolist():
        if not is_covered[spot]:
            if len(middles) == most:
                return None
            middles.append(spot)
            is_covered[tree.query_ball_point(tree.data[spot], radius_km)] = True
    return spots[middles]


def _fullest_of_each_square(
    in_space: Floats, people: Floats, side_km: float
) -> tuple[Indices, Floats]:
    """Return one cell for each small square, and the square's people, which one cell may belie."""
    squares = np.zeros(len(people), np.int64)
    for axis in in_space.T:  # a hash, which may overflow
        squares = squares * 1_000_003 + np.floor(axis / side_km).astype(np.int64)
    order = np.lexsort([-people, squares])
    starts = np.flatnonzero(np.append(True, np.diff(squares[order]) != 0))
    return order[starts], np.add.reduceat(people[order], starts)
