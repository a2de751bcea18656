"""The cells of a grid that hold people, inside some polygons."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.model.values import Floats, Indices
from reliefplan.readers.findings import Question
from reliefplan.readers.formats.gis_layers import with_short_sides
from reliefplan.readers.grids.geotiff import Raster, open_grid
from reliefplan.readers.grids.meaning import GridSample, check_meaning
from reliefplan.readers.options import ReadOptions
from reliefplan.readers.source import Source
from reliefplan.readers.values.projection import CoordinateSystem
from reliefplan.walks.straight_lines import points_in_space

_MOST_CELLS_READ = 1_000_000_000
_MOST_CELLS_ACROSS = 100_000
_MOST_CELLS_KEPT = 2_500_000
"""In a larger window, squares of cells are added up, each at its fullest cell."""
_CELLS_AT_ONCE = 2_000_000
_POINTS_AT_ONCE = 100_000
_SAMPLED_CELLS = 200_000
_NO_COUNT = 1e8  # so large that it stands for no data
_STRAIGHT_DEGREES = 0.05


class PopulatedCells(NamedTuple):
    points: Floats
    """Latitude and longitude."""
    people: Floats
    polygon: Indices
    side_km: float
    polygons_off_the_grid: list[int]
    """Those of which the grid covers less than nine tenths."""


@dataclass(frozen=True)
class _Window:
    left: int
    top: int
    width: int
    height: int

    @property
    def step(self) -> int:
        return math.ceil(math.sqrt(self.width * self.height / _MOST_CELLS_KEPT))

    def strips(self) -> Iterator["_Window"]:
        rows = self.step * max(1, _CELLS_AT_ONCE // (self.width * self.step))
        for top in range(0, self.height, rows):
            yield _Window(self.left, self.top + top, self.width, min(rows, self.height - top))


def populated_cells(
    source: Source, shapes: np.ndarray | None, options: ReadOptions
) -> PopulatedCells:
    """Read the cells whose middles are in these polygons, or else all. Raises InputError."""
    with open_grid(source) as raster:
        grid = _Grid(source.name, raster, options)
        outlines = None if shapes is None else grid.in_cells(shapes)
        window = grid.window(outlines)
        strips = [grid.read(strip, window, outlines) for strip in window.strips()]
        columns, rows, values, polygon = map(np.concatenate, zip(*strips, strict=True))
        del strips
        points = grid.degrees(columns + 0.5, rows + 0.5)
        known = np.isfinite(points).all(axis=1)
        if not known.any():
            raise _nobody(source.name)
        columns, rows, values = columns[known], rows[known], values[known]
        middle = slice(len(rows) // 2, len(rows) // 2 + 1)
        cell_km2 = float(grid.km2(columns[middle], rows[middle])[0])
        if options.grid_values == "density":
            values = np.nan_to_num(values * grid.km2(columns, rows))
        elif options.grid_values is None:
            check_meaning(source.name, grid.labels, grid.sample(float(values.sum()), cell_km2))
        off = [] if outlines is None else grid.not_covered(outlines)
        return PopulatedCells(points[known], values, polygon[known], math.sqrt(cell_km2), off)


def _nobody(file: str) -> InputError:
    message = _("{file} has no people in this area. Check that it is the grid of the same country.")
    return InputError(message.format(file=file))


class _Grid:
    """Positions in it are columns and rows, counted from its top left corner."""

    def __init__(self, file: str, raster: Raster, options: ReadOptions) -> None:
        self._file, self._raster = file, raster
        self._samples: list[Floats] = []
        self._cells_inside = self._cells_with_people = 0
        self._fullest = 0.0
        if raster.crs:
            self._system = CoordinateSystem(raster.crs.to_wkt())
        elif options.crs or (np.abs(raster.bounds) <= (360, 90, 360, 90)).all():
            self._system = CoordinateSystem(options.crs or "WGS84")
        else:
            message = _("{file} does not name its projection. Give its UTM zone or EPSG code.")
            raise Question(message.format(file=file), "crs", "28N")

    @property
    def labels(self) -> str:
        """What the file says of itself."""
        raster = self._raster
        return " ".join(filter(None, [self._file, *raster.descriptions, *raster.units]))

    def degrees(self, columns: Floats, rows: Floats) -> Floats:
        xy = np.column_stack(_apply(self._raster.transform, columns, rows))
        parts = np.array_split(xy, 1 + len(xy) // _POINTS_AT_ONCE)
        points = np.vstack(list(map(self._system.to_longitude_and_latitude, parts)))[:, ::-1]
        points[~(np.abs(points[:, 0]) <= 90)] = np.nan
        points[:, 1] -= 360 * np.round(points[:, 1] / 360)
        return points

    def km2(self, columns: Floats, rows: Floats) -> Floats:
        corner, right, below = (
            points_in_space(self.degrees(columns + across, rows + down))
            for across, down in ((0, 0.5), (1, 0.5), (0, 1))
        )
        km2: Floats = 2 * np.linalg.norm(np.cross(right - corner, below - corner), axis=1)
        return km2

    def in_cells(self, shapes: np.ndarray) -> np.ndarray:
        """Return polygons in degrees as polygons in columns and rows."""
        raster = self._raster

        def convert(degrees: Floats) -> Floats:
            x, y = self._system.from_longitude_and_latitude(degrees).T
            if not self._system.is_projected:  # a grid may count its longitudes on past 180
                west, east = raster.bounds.left, raster.bounds.right
                x = x + 360 * np.round(((west + east) / 2 - x) / 360) * (east - west < 359)
            return np.column_stack(_apply(~raster.transform, x, y))

        outlines = shapely.transform(with_short_sides(shapes, _STRAIGHT_DEGREES), convert)
        points, owners = shapely.get_coordinates(outlines, return_index=True)
        outlines[owners[~np.isfinite(points).all(axis=1)]] = shapely.Polygon()
        return outlines

    def not_covered(self, outlines: np.ndarray) -> list[int]:
        box = shapely.box(0, 0, self._raster.width, self._raster.height)
        crossing = np.flatnonzero(~shapely.contains(box, outlines))
        shapes = shapely.make_valid(outlines[crossing])
        covered = shapely.area(shapely.intersection(shapes, box))
        return list(crossing[covered <= 0.9 * shapely.area(shapes)].tolist())

    def window(self, outlines: np.ndarray | None) -> _Window:
        size = self._raster.width, self._raster.height
        box = np.array([0, 0, *size]) if outlines is None else shapely.total_bounds(outlines)
        left, top = np.clip(np.floor(np.nan_to_num(box[:2])), 0, size).astype(int).tolist()
        right, bottom = np.clip(np.ceil(np.nan_to_num(box[2:])), 0, size).astype(int).tolist()
        window = _Window(left, top, right - left, bottom - top)
        if not window.width or not window.height:
            raise _nobody(self._file)
        if window.width * window.height > _MOST_CELLS_READ or window.width > _MOST_CELLS_ACROSS:
            message = _("Too much of {file} would be read. Give the boundary of a smaller area.")
            raise Question(message.format(file=self._file), "boundary", "FILE")
        return window

    def read(self, strip: _Window, whole: _Window, outlines: np.ndarray | None) -> tuple[Any, ...]:
        """Return the columns, rows, values and polygons of a strip's cells with people."""
        raster = self._raster
        span = (strip.top, strip.top + strip.height), (strip.left, strip.left + strip.width)
        polygons = _polygon_of_each_cell(strip, outlines)
        if not polygons.any():
            return np.empty(0), np.empty(0), np.empty(0), np.empty(0, np.int64)
        stored = raster.read(1, window=span)
        with np.errstate(invalid="ignore", over="ignore"):
            values = stored.astype(np.float32 if whole.step > 1 else np.float64)
            is_known = (polygons > 0) & (np.abs(values) < _NO_COUNT) & (stored != self._no_data)
            values = np.where(is_known, values * raster.scales[0] + raster.offsets[0], np.nan)
        self._take_sample(values, whole)
        values = np.fmax(values, 0)
        self._cells_inside += int(np.count_nonzero(polygons))
        self._cells_with_people += int(np.count_nonzero(values))
        self._fullest = max(self._fullest, float(values.max()))
        rows, columns, sums = _added_up(values, whole.step)
        return columns + strip.left, rows + strip.top, sums, polygons[rows, columns] - 1

    @property
    def _no_data(self) -> float:
        """Whole numbers often use their largest for it, without saying so."""
        kind, stated = np.dtype(self._raster.dtypes[0]), self._raster.nodata
        if stated is None:
            return np.iinfo(kind).max if kind.kind in "iu" and kind.itemsize > 1 else math.nan
        return float(kind.type(stated)) if kind.kind == "f" else float(stated)

    def _take_sample(self, values: Floats, whole: _Window) -> None:
        step = math.ceil(math.sqrt(whole.width * whole.height / _SAMPLED_CELLS))
        pairs = np.stack(
            [values[::step, :-1:step].ravel(), values[::step, 1::step].ravel()], axis=1
        )
        self._samples.append(pairs[np.isfinite(pairs).all(axis=1)])

    def sample(self, total: float, cell_km2: float) -> GridSample:
        counts = self._cells_inside, self._cells_with_people
        return GridSample(np.concatenate(self._samples), total, self._fullest, *counts, cell_km2)


def _apply(affine: Any, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    with np.errstate(invalid="ignore"):
        return affine.a * x + affine.b * y + affine.c, affine.d * x + affine.e * y + affine.f


def _polygon_of_each_cell(strip: _Window, outlines: np.ndarray | None) -> Indices:
    """Polygons are numbered from 1, and 0 is outside them all."""
    from rasterio import Affine, features

    size = strip.height, strip.width
    if outlines is None:
        return np.ones(size, np.int32)
    box = strip.left - 1, strip.top - 1, strip.left + strip.width + 1, strip.top + strip.height + 1
    _left, top, _right, bottom = shapely.bounds(outlines).T
    crossing = np.flatnonzero((top <= box[3]) & (bottom >= box[1]))
    parts, owners = shapely.get_parts(outlines[crossing], return_index=True)
    numbered = [
        (part, int(crossing[owner]) + 1)
        for part, owner in zip(parts, owners, strict=True)
        if part.area
    ]
    if not numbered:
        return np.zeros(size, np.int32)
    shift = Affine.translation(strip.left, strip.top)
    cells: Indices = features.rasterize(numbered, size, transform=shift, dtype="int32")
    return cells


def _added_up(values: Floats, step: int) -> tuple[Indices, Indices, Floats]:
    """Return the row and column of each square's fullest cell, and its sum, unless that is 0."""
    padded = np.pad(values, [(0, -length % step) for length in values.shape])
    down, across = (length // step for length in padded.shape)
    squares = padded.reshape(down, step, across, step).swapaxes(1, 2).reshape(down, across, -1)
    sums = squares.sum(axis=2, dtype=np.float64)
    rows, columns = np.nonzero(sums)
    lower, further = np.divmod(squares.argmax(axis=2)[rows, columns], step)
    return rows * step + lower, columns * step + further, sums[rows, columns]
