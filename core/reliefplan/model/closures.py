"""What a planner has closed on a map of paths, or reopened."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from reliefplan.language import _, listing, number
from reliefplan.model.errors import InputError
from reliefplan.model.geometry import FINE_PER_DEGREE, POINT, PackedShapes, require

MOST_CLOSURES = 5_000
MOST_CLOSURE_POINTS = 500_000

POINT_REACH_KM = 0.1
"""A point closes the nearest path only if that is no farther away than this."""

EVERY_CLOSURE = "all"


@dataclass(frozen=True)
class ClosedWay:
    """A way that the map itself says cannot be passed, and the position of its middle."""

    name: str
    kind: str
    """The tag or the value that says so, such as "bridge=collapsed"."""
    latitude: float
    longitude: float


@dataclass(frozen=True)
class Closure:
    """Points, lines or outlines at which the paths are cut."""

    name: str
    shapes: PackedShapes
    file: str = ""
    """Empty if it was clicked on the map."""
    cuts_a_walk: bool = field(default=True, compare=False)
    """Whether routing found any path, or stretch across country, in its way."""

    def __post_init__(self) -> None:
        require(len(self.shapes.points))

    @classmethod
    def at(cls, name: str, latitude: float, longitude: float) -> "Closure":
        point = np.rint(np.array([[latitude, longitude]]) * FINE_PER_DEGREE).astype(np.int32)
        return cls(name, PackedShapes(point, np.ones(1, np.int32), np.full(1, POINT, np.int32)))

    @property
    def position(self) -> tuple[float, float]:
        """The latitude and longitude of its most central point."""
        points = self.shapes.degrees
        latitude, longitude = points[np.hypot(*(points - points.mean(axis=0)).T).argmin()].tolist()
        return latitude, longitude


@dataclass(frozen=True)
class Closures:
    """Raises InputError if they are too many to keep."""

    closed: tuple[Closure, ...] = ()
    reopened: tuple[ClosedWay, ...] = ()
    """Those of the map's closed ways that can be passed after all."""

    def __post_init__(self) -> None:
        points = sum(len(each.shapes.points) for each in self.closed)
        if len(self.closed) > MOST_CLOSURES or points > MOST_CLOSURE_POINTS:
            raise InputError(
                _(
                    "An area can keep {most} closures, with {points} corners in all. Simplify the "
                    "outlines in your GIS, or reopen some closures.",
                    most=number(MOST_CLOSURES),
                    points=number(MOST_CLOSURE_POINTS),
                )
            )

    def __bool__(self) -> bool:
        return bool(self.closed or self.reopened)

    def plus(self, added: Iterable[Closure]) -> "Closures":
        return replace(self, closed=tuple(dict.fromkeys((*self.closed, *added))))

    def minus(self, gone: Iterable[Closure]) -> "Closures":
        unwanted = set(gone)
        return replace(self, closed=tuple(each for each in self.closed if each not in unwanted))

    def of_file(self, file: str) -> list[Closure]:
        return [each for each in self.closed if each.file == file]

    def with_way(self, way: ClosedWay, *, is_open: bool) -> "Closures":
        others = tuple(each for each in self.reopened if each != way)
        return replace(self, reopened=(*others, way) if is_open else others)

    def named(self, name: str) -> list[Closure]:
        """Return those with this name or from this file, or "all". Raises InputError if none."""
        if found := [each for each in self.closed if name and name in (each.name, each.file)]:
            return found
        if name == EVERY_CLOSURE:
            return list(self.closed)
        names = dict.fromkeys(text for each in self.closed for text in (each.file, each.name))
        raise InputError(
            _(
                "No closure is called {name}. You can reopen: {names}.",
                name=name,
                names=listing([EVERY_CLOSURE, *filter(None, names)], 20),
            )
        )

    def loss_note(self) -> str:
        """Return what to add to a warning that the routed walks are gone."""
        return " " + _("The closures are dropped with them.") if self else ""
