"""The part of the Earth that is near some place of an area."""

import numpy as np
import shapely

from reliefplan.model.values import Floats, Mask
from reliefplan.walks.routing.path_map import Shapes

_CELLS_PER_DEGREE = 10
_ROWS, _COLUMNS = 180 * _CELLS_PER_DEGREE + 1, 360 * _CELLS_PER_DEGREE
_KM_PER_CELL = 111.0 / _CELLS_PER_DEGREE


class Surroundings:
    """Cells, not one box, so that a misplaced village does not bring in a whole country."""

    def __init__(self, places: Floats, km: float) -> None:
        self._is_near = np.zeros((_ROWS, _COLUMNS), bool)
        up = int(np.ceil(km / _KM_PER_CELL))
        for row, column in np.unique(np.column_stack(_cells(*places.T)), axis=0):
            poleward = min(89.9, abs(row / _CELLS_PER_DEGREE - 90) + (up + 1) / _CELLS_PER_DEGREE)
            across = min(_COLUMNS, int(np.ceil(km / _KM_PER_CELL / np.cos(np.radians(poleward)))))
            columns = np.arange(column - across, column + across + 1) % _COLUMNS
            self._is_near[max(0, row - up) : row + up + 1, columns] = True

    def holds(self, latitudes: Floats, longitudes: Floats) -> Mask:
        return self._is_near[_cells(latitudes, longitudes)]

    def touches(self, lines: Shapes) -> Mask:
        finer = shapely.segmentize(lines, 1 / _CELLS_PER_DEGREE)
        points, line = shapely.get_coordinates(finer, return_index=True)
        return np.bincount(line[self.holds(points[:, 1], points[:, 0])], minlength=len(lines)) > 0


def _cells(latitudes: Floats, longitudes: Floats) -> tuple[np.ndarray, np.ndarray]:
    rows = ((np.clip(latitudes, -90, 90) + 90) * _CELLS_PER_DEGREE).astype(np.int64)
    return rows, ((longitudes + 180) * _CELLS_PER_DEGREE).astype(np.int64) % _COLUMNS
