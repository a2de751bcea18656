"""Walks that were routed along paths, with all that is kept of the map they came from."""

import hashlib
import json
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from reliefplan.language import _
from reliefplan.model.errors import InputError
from reliefplan.model.values import Floats, Indices, Lines, check_number, frozen, id_tuple

Integers = NDArray[np.int32]

PER_DEGREE = 1_000_000
"""Points are rows of latitude and longitude in whole millionths of a degree, about 11 cm."""

MOST_WALKS = 30_000_000
"""As many as fit in a scenario file."""

NO_PATH = -1

FAR_FROM_PATH_KM = 1.0
"""The map says little about the walks of a place that is farther than this from any path."""


@dataclass(frozen=True, kw_only=True)
class RoutingOptions:
    """Where people may walk. docs/paths.md says why the defaults are what they are."""

    off_path_km: float = 0.5
    """The longest stretch across country. 0 allows only the step from a place to its path."""
    seasonal_streams_block: bool = True
    leave_out: tuple[str, ...] = ()
    """Kinds of line that nobody walks on, besides obvious ones such as railways."""
    walk_on: tuple[str, ...] = ()
    """Kinds of line to use, although their name suggests that nobody walks on them."""
    kind_column: str | None = None
    """The column that holds the kinds, in a layer with no OSM tags. None takes the likeliest."""

    def __post_init__(self) -> None:
        check_number(self, "off_path_km", _("The longest stretch across country"), 0, 50)
        for name in "leave_out", "walk_on":
            object.__setattr__(self, name, tuple(sorted(id_tuple(getattr(self, name)))))


Role = Literal["walked", "barrier", "closed", "unused"]


@dataclass(frozen=True)
class KindOfLine:
    """What was made of the lines of one kind that lie around the area."""

    kind: str
    """As the file calls it. Empty for lines that it gives no kind."""
    role: Role
    count: int


@dataclass(frozen=True)
class ClosedWay:
    """A way that the map itself says cannot be passed, and the position of its middle."""

    name: str
    kind: str
    """The tag or the value that says so, such as "bridge=collapsed"."""
    latitude: float
    longitude: float


@dataclass(frozen=True, kw_only=True)
class RouteSource:
    """The files that walks were routed on, and what was made of them."""

    roads_file: str
    barriers_file: str | None = None
    is_openstreetmap: bool = False
    """Whether OpenStreetMap's credit is due."""
    kinds_left_out: tuple[str, ...] = ()
    has_water: bool = False
    has_seasonal_streams: bool = False
    kinds: tuple[KindOfLine, ...] = ()
    """The commonest first. Walks routed before 1.2.0 have none, nor any of what follows."""
    layers_used: tuple[str, ...] = ()
    layers_unused: tuple[str, ...] = ()
    """Both are of files that have several layers."""
    closed_ways: tuple[ClosedWay, ...] = ()
    """The nearest to any place first."""


def whole_points(degrees: Floats) -> Integers:
    return np.rint(degrees * PER_DEGREE).astype(np.int32)


def _require(condition: Any) -> None:
    if not condition:
        raise InputError(_("The routed walks do not fit together."))


def _within(values: Integers, low: float, high: float) -> bool:
    return not values.size or bool(low <= values.min() and values.max() <= high)


def _are_points(points: Integers) -> bool:
    limits = 90 * PER_DEGREE, 180 * PER_DEGREE
    return points.shape[1:] == (2,) and bool((np.abs(points.astype(np.int64)) <= limits).all())


def _freeze_arrays(value: Any) -> None:
    for each in fields(value):
        if each.type is Integers:
            object.__setattr__(value, each.name, frozen(getattr(value, each.name), np.int32))


@dataclass(frozen=True, eq=False)
class PackedLines:
    """Lines laid end to end: the first `sizes[0]` points are the first line, and so on."""

    points: Integers
    sizes: Integers

    def __post_init__(self) -> None:
        _freeze_arrays(self)
        _require(_are_points(self.points) and _within(self.sizes, 2, len(self.points)))
        _require(self.sizes.sum(dtype=np.int64) == len(self.points))

    @cached_property
    def lines(self) -> Lines:
        points, ends = (self.points / PER_DEGREE).tolist(), self.sizes.cumsum().tolist()
        return [points[start:end] for start, end in zip([0, *ends], ends, strict=False)]


@dataclass(frozen=True, eq=False)
class Trails:
    """The stretches that some walk uses. They meet each other, and places, at their ends."""

    stretches: PackedLines
    centimetres: Integers
    """What each stretch adds to a walk."""

    def __post_init__(self) -> None:
        _freeze_arrays(self)
        _require(self.centimetres.shape == self.stretches.sizes.shape)
        _require(_within(self.centimetres, 1, np.inf))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Routes:
    """The walks of up to `reach_km` between positions. Raises InputError if it is inconsistent.

    It knows positions and not ids, so it serves any area whose places stand on them.
    """

    reach_km: float
    detour: float
    """The factor that stretches across country were multiplied by."""
    options: RoutingOptions
    source: RouteSource
    village_points: Integers
    site_points: Integers
    walk_counts: Integers
    """For each site point, how many of the walks below are its own. They come in that order."""
    walk_villages: Integers
    walk_metres: Integers
    metres_to_path: Integers
    """For each village point, the step to the path that it joins, or NO_PATH."""
    networks: Integers
    """For each village point, a number that it shares with those that any route joins it to."""
    roads: PackedLines
    water: PackedLines
    trails: Trails | None = None
    """Kept for a commune, to draw its flows."""

    def __post_init__(self) -> None:
        _freeze_arrays(self)
        check_number(self, "reach_km", _("The longest walk"), 0.001, 1_000_000)
        check_number(self, "detour", _("The detour factor"), 1, 100)
        villages, walks = len(self.village_points), len(self.walk_metres)
        for points in self.village_points, self.site_points:
            _require(_are_points(points) and 0 < len(points) == len(np.unique(points, axis=0)))
        _require(self.metres_to_path.shape == self.networks.shape == (villages,))
        _require(_within(self.metres_to_path, NO_PATH, np.inf))
        _require(self.walk_counts.shape == (len(self.site_points),))
        _require(_within(self.walk_counts, 0, villages))
        _require(self.walk_counts.sum(dtype=np.int64) == walks == len(self.walk_villages))
        _require(_within(self.walk_villages, 0, villages - 1))
        _require(_within(self.walk_metres, 0, 1000 * self.reach_km + 1))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Routes) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"<Routes on {self.source.roads_file!r}: {len(self.walk_metres)} walks>"

    @cached_property
    def digest(self) -> str:
        """A hash of the whole content, the same on every machine."""
        facts = [self.reach_km, self.detour, asdict(self.options), asdict(self.source)]
        content = hashlib.sha256(json.dumps(facts).encode("ascii"))
        parts: list[Any] = [self, self.roads, self.water]
        for part in parts + ([self.trails, self.trails.stretches] if self.trails else []):
            for array in (getattr(part, f.name) for f in fields(part) if f.type is Integers):
                content.update(str(array.shape).encode("ascii"))
                content.update(array.astype("<i4", copy=False).ravel().data)
        return content.hexdigest()

    def village_rows(self, degrees: Floats) -> Indices:
        """Return which village point each position is, or -1 if it was not routed."""
        return rows_among(self.village_points, whole_points(degrees))

    def site_rows(self, degrees: Floats) -> Indices:
        """Return which site point each position is, or -1 if it was not routed."""
        return rows_among(self.site_points, whole_points(degrees))


def rows_among(known: Integers, wanted: Integers) -> Indices:
    """Return where each wanted point is among the known ones, or -1."""
    row_of = {tuple(point): row for row, point in enumerate(known.tolist())}
    return np.array([row_of.get(tuple(point), -1) for point in wanted.tolist()], np.int64)
