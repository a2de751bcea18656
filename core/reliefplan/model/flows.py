"""Where people go under one plan."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from reliefplan.model.problem import Problem
from reliefplan.model.register import Register
from reliefplan.model.values import Floats, Indices, denoised, frozen, scale_of

_PAIRS_AT_A_TIME = 2**20


class Walks(Protocol):
    """The km from an area's villages to its sites. Infinity is no route."""

    def to_sites(self, sites: Indices) -> Floats:
        """Return a row for each village. A region's whole table is large, so ask in blocks."""

    def to_nearest_site(self) -> Floats:
        """Return each village's shortest walk to any candidate site."""


def in_blocks(walks: Walks, sites: Indices, villages: int) -> Iterator[tuple[Indices, Floats]]:
    """Yield a few of the sites at a time with the walks to them, so no whole table is held."""
    size = max(1, _PAIRS_AT_A_TIME // villages)
    for first in range(0, len(sites), size):
        block = sites[first : first + size]
        yield block, walks.to_sites(block)


def km_of_trips(
    walks: Walks, sites: Indices, villages: int, village: Indices, site: Indices
) -> Floats:
    """Return the walk from each `village` to its `site`, which is one of the rising `sites`."""
    km = np.empty(len(village))
    for block, table in in_blocks(walks, sites, villages):
        here = np.isin(site, block)
        km[here] = table[village[here], np.searchsorted(block, site[here])]
    return km


@dataclass(frozen=True, eq=False, repr=False)
class Flows:
    """The trips made under one plan. Whoever makes no trip stays home.

    Trip i takes `people[i]` from village number `village[i]` to site number `site[i]`, which is
    `km[i]` away. Arrays by site cover all of the area's sites, and hold 0 for closed ones.
    """

    problem: Problem
    walks: Walks
    open_sites: Indices
    village: Indices
    site: Indices
    people: Floats
    km: Floats
    register: Register | None = None
    """If the trips follow a register, and not people's own choice. Those at home have no centre."""

    def __post_init__(self) -> None:
        for name in "open_sites", "village", "site":
            object.__setattr__(self, name, frozen(getattr(self, name), np.int64))
        for name in "people", "km":
            object.__setattr__(self, name, frozen(getattr(self, name)))
        if not len(self.village) == len(self.site) == len(self.people) == len(self.km):
            raise ValueError("each trip needs a village, a site, people and a distance")
        if not (self.people > 0).all() or not np.isfinite(self.km).all():
            raise ValueError("each trip needs people and a route")
        if not np.isin(self.site, self.open_sites).all():
            raise ValueError("a trip leads to a closed site")
        if (self.sum_by_village(self.people) > self.problem.people * (1 + 1e-9)).any():
            raise ValueError("more people leave a village than live in it")

    def trips(self) -> Iterator[tuple[int, int, float, float]]:
        """Yield each trip's village, site, people and km, as plain numbers."""
        columns = self.village, self.site, self.people, self.km
        return zip(*(column.tolist() for column in columns), strict=True)

    def sum_by_village(self, per_trip: Floats) -> Floats:
        return np.bincount(self.village, per_trip, len(self.problem.people)).astype(np.float64)

    @cached_property
    def open(self) -> tuple[str, ...]:
        """The ids of the centres."""
        return tuple(self.problem.area.sites[index].id for index in self.open_sites)

    @cached_property
    def at_home(self) -> Floats:
        """People who stay home, by village."""
        left = self.problem.people - self.sum_by_village(self.people)
        return frozen(np.where(left > 1e-12 * self.problem.people, left, 0))

    @cached_property
    def arrivals(self) -> Floats:
        """People who come, by site."""
        return frozen(np.bincount(self.site, self.people, len(self.problem.capacity)))

    @cached_property
    def stock(self) -> Floats:
        """Units handed out, by site: the stock to send."""
        wanted = self.problem.assumptions.need * self.arrivals
        return frozen(np.minimum(self.problem.capacity, wanted))

    @cached_property
    def share(self) -> Floats:
        """The share of their need that arrivals get, by site."""
        wanted = self.problem.assumptions.need * self.arrivals
        share = np.zeros_like(wanted)
        share[self.open_sites] = self.problem.capacity[self.open_sites] > 0
        return frozen(np.divide(self.stock, wanted, out=share, where=wanted > 0))

    @cached_property
    def village_share(self) -> Floats:
        """The share of its need that each village gets; NaN if nobody lives there."""
        rations = self.sum_by_village(self.people * self.share[self.site])
        with np.errstate(invalid="ignore"):
            return frozen(np.minimum((rations / self.problem.people).round(10), 1))

    @property
    def cost(self) -> float:
        return float(self.problem.cost[self.open_sites].sum())

    @property
    def uncovered(self) -> float:
        """Units of need that are not met."""
        return self._denoised(self.problem.total_need - self.stock.sum())

    @property
    def unused(self) -> float:
        """Units of capacity that nobody collects."""
        return self._denoised(self.problem.capacity[self.open_sites].sum() - self.stock.sum())

    @cached_property
    def hardship(self) -> float:
        """The root mean square of what people lack: a ration, less their share net of the walk."""
        net_ration = self.share[self.site] - self.km / self.problem.assumptions.reach_km
        lacking = self.people @ (1 - np.maximum(net_ration, 0)) ** 2 + self.at_home.sum()
        return float(np.sqrt(lacking / self.problem.people.sum())) if lacking else 0.0

    @cached_property
    def nearest_km(self) -> Floats:
        """The walk to the nearest centre, by village, whether or not people go there."""
        nearest = np.full(len(self.problem.people), np.inf)
        for _block, km in in_blocks(self.walks, self.open_sites, len(nearest)):
            nearest = np.minimum(nearest, km.min(axis=1))
        return frozen(nearest)

    @cached_property
    def regret_km(self) -> float:
        """The most that anyone could gain by choosing otherwise: 0 at an equilibrium."""
        reach = self.problem.assumptions.reach_km
        best = np.zeros(len(self.problem.people))
        for block, km in in_blocks(self.walks, self.open_sites, len(best)):
            best = np.maximum(best, (reach * self.share[block] - km).max(axis=1))
        of_trips = best[self.village] - (reach * self.share[self.site] - self.km)
        return float(max(of_trips.max(initial=0), best[self.at_home > 0].max(initial=0)))

    def _denoised(self, units: float) -> float:
        return float(denoised(units, scale_of(self.problem.total_need)))
