"""Points, lines and outlines as whole numbers, which are stored exactly and need no GIS library."""

import hashlib
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliefplan.language import _
from reliefplan.model.errors import InputError
from reliefplan.model.values import Floats, Indices, Lines, frozen

Integers = NDArray[np.int32]

PER_DEGREE = 1_000_000
"""Points are rows of latitude and longitude in whole millionths of a degree, about 11 cm."""

FINE_PER_DEGREE = 10_000_000
"""Shapes that are routed on are ten times as exact, as OpenStreetMap is."""

POINT, LINE, OUTLINE, HOLE = range(4)
"""The kinds of part in `PackedShapes`. A hole belongs to the last outline before it."""
_LEAST_POINTS = np.array([1, 2, 4, 4])


def whole_points(degrees: Floats) -> Integers:
    return np.rint(degrees * PER_DEGREE).astype(np.int32)


def rows_among(known: Integers, wanted: Integers) -> Indices:
    """Return where each wanted point is among the known ones, or -1."""
    row_of = {tuple(point): row for row, point in enumerate(known.tolist())}
    return np.array([row_of.get(tuple(point), -1) for point in wanted.tolist()], np.int64)


def require(condition: Any) -> None:
    if not condition:
        raise InputError(_("The routed walks do not fit together."))


def within(values: Integers, low: float, high: float) -> bool:
    return not values.size or bool(low <= values.min() and values.max() <= high)


def are_points(points: Integers, per_degree: int = PER_DEGREE) -> bool:
    limits = 90 * per_degree, 180 * per_degree
    return points.shape[1:] == (2,) and bool((np.abs(points.astype(np.int64)) <= limits).all())


def freeze_arrays(value: Any) -> None:
    for each in fields(value):
        if each.type is Integers:
            object.__setattr__(value, each.name, frozen(getattr(value, each.name), np.int32))


def digest_of_arrays(value: Any) -> str:
    """Return a hash of a dataclass's whole numbers, the same on every machine."""
    content = hashlib.sha256()
    for array in (getattr(value, each.name) for each in fields(value) if each.type is Integers):
        content.update(str(array.shape).encode("ascii"))
        content.update(array.astype("<i4", copy=False).ravel().data)
    return content.hexdigest()


def _apart(points: Floats, sizes: Integers) -> Lines:
    listed, ends = points.tolist(), sizes.cumsum().tolist()
    return [listed[start:end] for start, end in zip([0, *ends], ends, strict=False)]


@dataclass(frozen=True, eq=False)
class PackedLines:
    """Lines laid end to end: the first `sizes[0]` points are the first line, and so on."""

    points: Integers
    sizes: Integers

    def __post_init__(self) -> None:
        freeze_arrays(self)
        require(are_points(self.points) and within(self.sizes, 2, len(self.points)))
        require(self.sizes.sum(dtype=np.int64) == len(self.points))

    @cached_property
    def lines(self) -> Lines:
        return _apart(self.points / PER_DEGREE, self.sizes)


@dataclass(frozen=True, eq=False, repr=False)
class PackedShapes:
    """Parts laid end to end, as in `PackedLines`, each with its kind. See FINE_PER_DEGREE."""

    points: Integers
    sizes: Integers
    kinds: Integers

    def __post_init__(self) -> None:
        freeze_arrays(self)
        require(are_points(self.points, FINE_PER_DEGREE) and within(self.kinds, POINT, HOLE))
        require(self.sizes.shape == self.kinds.shape)
        require((self.sizes >= _LEAST_POINTS[self.kinds]).all())
        require((self.sizes[self.kinds == POINT] == 1).all())
        require(self.sizes.sum(dtype=np.int64) == len(self.points))
        require((np.append(POINT, self.kinds)[:-1][self.kinds == HOLE] >= OUTLINE).all())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PackedShapes) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    @cached_property
    def digest(self) -> str:
        return digest_of_arrays(self)

    @property
    def degrees(self) -> Floats:
        return self.points / FINE_PER_DEGREE

    @cached_property
    def parts(self) -> Lines:
        return _apart(self.degrees, self.sizes)
