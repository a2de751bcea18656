"""Villages, candidate sites and the distances between them."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from reliefplan.language import _, listing
from reliefplan.model.errors import InputError
from reliefplan.model.routes import Routes
from reliefplan.model.values import Floats, Indices, check_number, checked_number, frozen, id_tuple


def _check_place(place: "Village | Site") -> None:
    if not isinstance(place.id, str) or not place.id or not isinstance(place.name, str):
        raise InputError(_("Ids and names must be text, and {id} is not.", id=repr(place.id)))
    if (place.latitude is None) != (place.longitude is None):
        raise InputError(_("Give {id} both a latitude and a longitude, or neither.", id=place.id))
    check_number(place, "latitude", _("The latitude of {id}", id=place.id), -90, 90, optional=True)
    label = _("The longitude of {id}", id=place.id)
    check_number(place, "longitude", label, -180, 180, optional=True)


@dataclass(frozen=True)
class Village:
    """A place where people live. Positions are WGS 84 degrees."""

    id: str
    name: str
    population: float
    latitude: float | None = None
    longitude: float | None = None

    def __post_init__(self) -> None:
        _check_place(self)
        check_number(self, "population", _("The population of {id}", id=self.id))


@dataclass(frozen=True)
class Site:
    """A place where a centre could open.

    Without its own `capacity` (in units of supply), a site takes the capacity factor times the
    people of `village`, the id of the village that it stands in. Without its own `cost`, it
    takes the fixed cost plus the unit cost times its capacity. With neither a capacity nor a
    village, it can only be part of a sized plan.
    """

    id: str
    name: str
    latitude: float | None = None
    longitude: float | None = None
    capacity: float | None = None
    cost: float | None = None
    village: str | None = None

    def __post_init__(self) -> None:
        _check_place(self)
        check_number(self, "capacity", _("The capacity of {id}", id=self.id), optional=True)
        check_number(self, "cost", _("The cost of {id}", id=self.id), optional=True)

    @classmethod
    def in_village(
        cls, village: Village, capacity: float | None = None, cost: float | None = None
    ) -> "Site":
        """Return the site that shares a village's id, name and position."""
        position = village.latitude, village.longitude
        return cls(village.id, village.name, *position, capacity, cost, village.id)


@dataclass(frozen=True)
class LeftOutRow:
    """A row of the planner's file that is not in the area, and why. A grid's cells are row 0."""

    file: str
    row: int
    place: str
    people: float | None
    cause: str

    def __post_init__(self) -> None:
        check_number(self, "people", _("The population of {id}", id=self.place), optional=True)


@dataclass(frozen=True)
class OddHouseholds:
    """A village whose row in the list had too few people for its households, or far too many."""

    village: str
    people: float
    households: float

    def __post_init__(self) -> None:
        for name in "people", "households":
            check_number(self, name, _("The population of {id}", id=self.village))


@dataclass(frozen=True)
class DistrictColumn:
    """A column that says which district, of one level, each village is in."""

    heading: str
    values: tuple[str, ...]


@dataclass(frozen=True)
class DistrictTotal:
    """The people that a grid has in a district, and the official total that they were scaled to."""

    name: str
    estimated: float
    official: float | None = None

    def __post_init__(self) -> None:
        for name in "estimated", "official":
            label = _("The population of {id}", id=self.name)
            check_number(self, name, label, optional=name == "official")


@dataclass(frozen=True)
class Estimate:
    """How the people were estimated, where nobody counted them place by place."""

    file: str
    method: Literal["grid", "spread"]
    """From a population grid, or by spreading each district's people evenly over its places."""
    totals_file: str = ""
    districts: tuple[DistrictTotal, ...] = ()


@dataclass(frozen=True)
class InNeed:
    """Says that each village's `population` is only its people in need."""

    all_people: tuple[float, ...]
    """Everyone who lives in each village."""
    share: float | None = None
    """None if each village has its own."""

    def __post_init__(self) -> None:
        label = _("All the people of a village")
        object.__setattr__(
            self, "all_people", tuple(checked_number(n, label) for n in self.all_people)
        )
        check_number(self, "share", _("The share in need"), 0, 1, optional=True)


@dataclass(frozen=True, eq=False)
class Area:
    """Villages and candidate sites.

    `distances_km` has a row for each village and a column for each site; infinity or NaN means
    no route. Without it, every place needs a position, and `routes` may hold walks along paths
    between those positions. Raises InputError otherwise.
    """

    name: str
    villages: Sequence[Village]
    sites: Sequence[Site]
    distances_km: Floats | None = None
    credit: str = ""
    left_out: Sequence[LeftOutRow] = field(default=(), kw_only=True)
    districts: Sequence[DistrictColumn] = field(default=(), kw_only=True)
    """From the widest level to the narrowest."""
    routes: Routes | None = field(default=None, kw_only=True)
    estimate: Estimate | None = field(default=None, kw_only=True)
    in_need: InNeed | None = field(default=None, kw_only=True)
    odd_households: Sequence[OddHouseholds] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        for name in "villages", "sites", "left_out", "districts", "odd_households":
            object.__setattr__(self, name, tuple(getattr(self, name)))
        if any(len(column.values) != len(self.villages) for column in self.districts):
            raise InputError(_("A column of districts needs a value for each village."))
        if self.in_need and len(self.in_need.all_people) != len(self.villages):
            raise InputError(_("Give the count of all the people for each village."))
        if not self.villages or not self.sites:
            raise InputError(_("An area needs at least one village and one candidate site."))
        for places in self.villages, self.sites:
            counts = Counter(place.id for place in places)
            if repeated := [each for each, count in counts.items() if count > 1]:
                raise InputError(
                    _(
                        "Each place needs its own id, but these repeat: {ids}.",
                        ids=listing(repeated),
                    )
                )
        for site in self.sites:
            if site.village is not None and site.village not in self.village_index:
                message = _("Site {id} is in village {village}, which is not in the list.")
                raise InputError(message.format(id=site.id, village=site.village))
        if self.distances_km is not None:
            object.__setattr__(self, "distances_km", self._checked_matrix())
        elif not self.has_positions:
            raise InputError(_("Give every village and site a position, or add distances."))
        if self.routes is not None and self.distances_km is not None:
            raise InputError(_("Walks come from a table of distances or from roads. Keep one."))
        if self.routes is not None and (unrouted := _unrouted(self, self.routes)):
            message = _("No walks were routed for {ids}. Route again with the roads file.")
            raise InputError(message.format(ids=listing(unrouted)))

    def _checked_matrix(self) -> Floats:
        try:
            matrix = np.array(self.distances_km, dtype=np.float64, order="C")
        except (TypeError, ValueError):
            matrix = np.empty(0)
        if matrix.shape != (len(self.villages), len(self.sites)):
            raise InputError(_("Distances need a row for each village and a column for each site."))
        if (matrix < 0).any():
            raise InputError(_("Distances cannot be negative."))
        matrix[np.isnan(matrix)] = np.inf
        matrix.flags.writeable = False
        return matrix

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Area) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"<Area {self.name!r}: {len(self.villages)} villages, {len(self.sites)} sites>"

    @cached_property
    def digest(self) -> str:
        """A hash of the whole content, the same on every machine."""
        names = [place.name for group in (self.villages, self.sites) for place in group]
        extras = [vars(extra) for extra in (*self.left_out, *self.districts, *self.odd_households)]
        extras += [asdict(extra) for extra in (self.estimate, self.in_need) if extra]
        content = json.dumps([self.figures_digest, self.name, self.credit, names, extras])
        return hashlib.sha256(content.encode("ascii")).hexdigest()

    @cached_property
    def figures_digest(self) -> str:
        """A hash of all that results depend on. Renaming the area or a place leaves it alone."""
        places = [
            [vars(place) | {"name": ""} for place in group] for group in (self.villages, self.sites)
        ]
        content = hashlib.sha256(json.dumps(places).encode("ascii"))
        if self.distances_km is not None:
            content.update(self.distances_km.astype("<f8", copy=False).data)
        if self.routes is not None:
            content.update(self.routes.digest.encode("ascii"))
        return content.hexdigest()

    @cached_property
    def all_people(self) -> tuple[float, ...]:
        """Everyone in each village, in need or not."""
        if self.in_need is not None:
            return self.in_need.all_people
        return tuple(village.population for village in self.villages)

    @cached_property
    def has_positions(self) -> bool:
        """Whether every village and site has a latitude and a longitude."""
        return all(p.latitude is not None for group in (self.villages, self.sites) for p in group)

    @cached_property
    def sites_without_capacity(self) -> tuple[str, ...]:
        """The ids of the sites whose capacity is neither given nor follows from a village."""
        return tuple(s.id for s in self.sites if s.capacity is None and s.village is None)

    @cached_property
    def village_index(self) -> dict[str, int]:
        return {village.id: index for index, village in enumerate(self.villages)}

    @cached_property
    def site_index(self) -> dict[str, int]:
        return {site.id: index for index, site in enumerate(self.sites)}

    def site_indices(self, ids: Iterable[str]) -> Indices:
        """Return where these sites are in the list, in rising order. Raises InputError."""
        wanted = id_tuple(ids)
        if unknown := [each for each in wanted if each not in self.site_index]:
            raise InputError(
                _(
                    "{area} has no candidate site {ids}. Its sites are {known}.",
                    area=self.name,
                    ids=listing(unknown),
                    known=listing(self.site_index, most=20),
                )
            )
        return frozen(sorted(self.site_index[each] for each in wanted), np.int64)


def positions(places: Sequence[Village] | Sequence[Site]) -> Floats:
    """Return rows of latitude and longitude, with NaN where there is no position."""
    return np.array([(p.latitude, p.longitude) for p in places], dtype=np.float64).reshape(-1, 2)


def with_routes_kept(before: Area, after: Area) -> Area | None:
    """Return an edited area with the routed walks that it had, or None if they no longer fit.

    They fit unless a place was added or moved. An area that has walks of its own keeps those.
    """
    if before.routes is None or after.routes is not None or after.distances_km is not None:
        return after
    return None if _unrouted(after, before.routes) else replace(after, routes=before.routes)


def _unrouted(area: Area, routes: Routes) -> list[str]:
    rows = [
        *routes.village_rows(positions(area.villages)),
        *routes.site_rows(positions(area.sites)),
    ]
    ids = [*area.village_index, *area.site_index]
    return list(dict.fromkeys(each for each, row in zip(ids, rows, strict=True) if row < 0))
