"""Rivers, lakes and the sea, which nobody crosses off a path."""

import numpy as np
import shapely

from reliefplan.model.values import Floats, Mask
from reliefplan.walks.routing.path_map import Shapes, segments, straight_lines

_SAME_SPOT_KM = 0.0005


class Water:
    def __init__(self, rivers: Shapes, shores: Shapes) -> None:
        self._starts, self._ends, line = segments(np.concatenate([rivers, shores]))
        self._is_shore = line >= len(rivers)
        self._tree = shapely.STRtree(straight_lines(self._starts, self._ends))

    def allows(self, starts: Floats, ends: Floats, *, may_land: bool = False) -> Mask:
        """Return which straight stretches stay dry.

        Positions are rough, so with `may_land` a stretch that starts in the water may leave it.
        """
        stretch, piece = self._tree.query(straight_lines(starts, ends), "intersects")
        if may_land:
            along = self._ends[piece] - self._starts[piece]
            out = starts[stretch] - self._starts[piece]
            leftwards = along[:, 0] * out[:, 1] - along[:, 1] * out[:, 0]
            is_on_it = np.abs(leftwards) < _SAME_SPOT_KM * np.hypot(*along.T)
            stretch = stretch[~(is_on_it | (self._is_shore[piece] & (leftwards < 0)))]
        is_dry = np.bincount(stretch, minlength=len(starts)) == 0
        return is_dry | (np.hypot(*(ends - starts).T) < _SAME_SPOT_KM)
