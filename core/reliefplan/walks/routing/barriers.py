"""Water, cliffs and walls, which nobody crosses off a path."""

import numpy as np
import shapely

from reliefplan.model.values import Floats, Mask
from reliefplan.walks.routing.path_map import Shapes, segments, straight_lines
from reliefplan.walks.routing.shores import Shores

_SAME_SPOT_KM = 0.0005


class Barriers:
    """`lines` stop a walk from either side. `shores` also have a wet side."""

    def __init__(self, lines: Shapes, shores: Shores) -> None:
        self.shores = shores
        self.lines = np.concatenate([lines, shores.lines])
        self._starts, self._ends, line = segments(self.lines)
        self._is_shore = line >= len(lines)
        self._tree = shapely.STRtree(straight_lines(self._starts, self._ends))

    def allows(self, starts: Floats, ends: Floats, *, may_land: bool = False) -> Mask:
        """Return which straight stretches cross no barrier.

        Positions are rough, so with `may_land` a stretch that starts in the water may leave it.
        """
        stretch, piece = self._tree.query(straight_lines(starts, ends), "intersects")
        if may_land:
            along = self._ends[piece] - self._starts[piece]
            out = starts[stretch] - self._starts[piece]
            leftwards = along[:, 0] * out[:, 1] - along[:, 1] * out[:, 0]
            is_on_it = np.abs(leftwards) < _SAME_SPOT_KM * np.hypot(*along.T)
            stretch = stretch[~(is_on_it | (self._is_shore[piece] & (leftwards < 0)))]
        is_clear = np.bincount(stretch, minlength=len(starts)) == 0
        return is_clear | (np.hypot(*(ends - starts).T) < _SAME_SPOT_KM)

    def pieces_near(self, points: Floats, km: float) -> Shapes:
        """Return the straight pieces of barrier that come within this distance of any point."""
        pieces = self._tree.query(shapely.points(points), "dwithin", km)[1]
        return self._tree.geometries[np.unique(pieces)]
