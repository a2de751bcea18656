"""Walks that were routed along paths, with all that is kept of the map they came from."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from reliefplan.language import _
from reliefplan.model.closures import ClosedWay, Closures
from reliefplan.model.geometry import (
    LINE,
    OUTLINE,
    Integers,
    PackedLines,
    PackedShapes,
    are_points,
    digest_of_arrays,
    freeze_arrays,
    require,
    rows_among,
    whole_points,
    within,
)
from reliefplan.model.values import Floats, Indices, Mask, check_number, id_tuple

MOST_WALKS = 30_000_000
"""As many as fit in a scenario file."""

MOST_MAP_POINTS = 2_000_000
"""A larger map is not kept with its walks."""

MAP_LAYERS = (
    *("main_roads", "paths", "drawn_lines", "crossings", "tunnels_and_viaducts"),
    *("closed", "ferries", "barred_tunnels"),
    *("rivers", "lakes", "lake_edges", "coasts", "cliffs", "walls", "dry_streams"),
)
"""Scenario files use these names. `walks.routing.PathMap` says what each holds."""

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


@dataclass(frozen=True, eq=False, repr=False)
class RoutingMap:
    """The paths and barriers round an area: all that is needed to route it again."""

    layers: Mapping[str, PackedShapes]
    around: Integers
    """Points, about a kilometre apart, where the places lay that it was read for."""

    def __post_init__(self) -> None:
        freeze_arrays(self)
        require(self.layers.keys() == set(MAP_LAYERS))
        require(are_points(self.around) and len(self.around))
        for name, shapes in self.layers.items():
            require((shapes.kinds >= OUTLINE if name == "lakes" else shapes.kinds == LINE).all())

    @property
    def point_count(self) -> int:
        return sum(len(shapes.points) for shapes in self.layers.values())


def _no_points() -> Integers:
    return np.empty((0, 2), np.int32)


@dataclass(frozen=True, eq=False)
class Trails:
    """The stretches that some walk uses. They meet each other, and places, at their ends."""

    stretches: PackedLines
    centimetres: Integers
    """What each stretch adds to a walk."""

    def __post_init__(self) -> None:
        freeze_arrays(self)
        require(self.centimetres.shape == self.stretches.sizes.shape)
        require(within(self.centimetres, 1, np.inf))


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
    map: RoutingMap | None = None
    """None if it is too large, or if the walks were routed before 1.2.0."""
    closures: Closures = field(default_factory=Closures)
    cut_off_points: Integers = field(default_factory=_no_points)
    """The village and site points that the closures part from the rest."""
    enclosed_points: Integers = field(default_factory=_no_points)
    """Those of them that lie inside a closure's outline."""

    def __post_init__(self) -> None:
        freeze_arrays(self)
        check_number(self, "reach_km", _("The longest walk"), 0.001, 1_000_000)
        check_number(self, "detour", _("The detour factor"), 1, 100)
        villages, walks = len(self.village_points), len(self.walk_metres)
        for points in self.village_points, self.site_points:
            require(are_points(points) and 0 < len(points) == len(np.unique(points, axis=0)))
        require(self.metres_to_path.shape == self.networks.shape == (villages,))
        require(within(self.metres_to_path, NO_PATH, np.inf))
        require(self.walk_counts.shape == (len(self.site_points),))
        require(within(self.walk_counts, 0, villages))
        require(self.walk_counts.sum(dtype=np.int64) == walks == len(self.walk_villages))
        require(within(self.walk_villages, 0, villages - 1))
        require(within(self.walk_metres, 0, 1000 * self.reach_km + 1))
        require(are_points(self.cut_off_points) and are_points(self.enclosed_points))
        require(set(self.closures.reopened) <= set(self.source.closed_ways))
        if self.map is not None:
            require(len(self.map.layers["closed"].sizes) == len(self.source.closed_ways))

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
        facts += [asdict(way) for way in self.closures.reopened]
        facts += [[each.name, each.file, each.shapes.digest] for each in self.closures.closed]
        parts: list[object] = [self, self.roads, self.water]
        if self.trails is not None:
            parts += [self.trails, self.trails.stretches]
        if self.map is not None:
            parts.append(self.map)
            facts += [self.map.layers[name].digest for name in MAP_LAYERS]
        facts += map(digest_of_arrays, parts)
        return hashlib.sha256(json.dumps(facts).encode("ascii")).hexdigest()

    @property
    def ways_still_closed(self) -> list[ClosedWay]:
        return [way for way in self.source.closed_ways if way not in self.closures.reopened]

    def cuts_off(self, degrees: Floats) -> Mask:
        """Return which of these positions the closures part from the rest."""
        return rows_among(self.cut_off_points, whole_points(degrees)) >= 0

    def encloses(self, degrees: Floats) -> Mask:
        return rows_among(self.enclosed_points, whole_points(degrees)) >= 0

    def village_rows(self, degrees: Floats) -> Indices:
        """Return which village point each position is, or -1 if it was not routed."""
        return rows_among(self.village_points, whole_points(degrees))

    def site_rows(self, degrees: Floats) -> Indices:
        """Return which site point each position is, or -1 if it was not routed."""
        return rows_among(self.site_points, whole_points(degrees))
