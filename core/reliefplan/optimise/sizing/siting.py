"""Where a number of centres should stand. No budget changes that, so answers are remembered."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from reliefplan.model import Limits, Problem
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing.median import (
    Cover,
    Median,
    Pairs,
    proven_cover,
    searched_cover,
    solve_median,
)
from reliefplan.optimise.sizing.median.pairs import narrowed, without_empty_lists
from reliefplan.optimise.sizing.nearest_sites import Survey, nearest_centres, survey
from reliefplan.optimise.sizing.remembered import remembered

USUAL_WALK_KM = 10.0
"""The limit on walks when nothing else sets the number of centres: UNHCR's guide of 1997."""

COMMUNE_SITES = 150
"""With no more sites than this, there is time to solve for every number of centres."""

_COVER_SHARE_OF_TIME = 0.2


@dataclass(frozen=True)
class Siting:
    """All that the choice of sites depends on. Sites are numbered as in the area."""

    problem: Problem
    must_open: tuple[int, ...]
    closed: tuple[int, ...]
    """Sites that are excluded, or can hold nothing."""
    walk_km: float | None
    """The limit on walks, for each inhabited village that has an allowed site so close."""

    @classmethod
    def of(cls, problem: Problem, limits: Limits) -> "Siting":
        """Raises InputError if the limits name a site that is not in the area."""
        area = problem.area
        must_open = set(area.site_indices(limits.must_open).tolist())
        closed = set(area.site_indices(limits.exclude).tolist())
        closed |= {j for j, site in enumerate(area.sites) if site.capacity == 0} - must_open
        unpriced = replace(
            problem.assumptions,
            need=1,
            capacity_factor=0,
            unit_cost=0,
            fixed_cost=0,
            behaviour="equilibrium",
        )
        walk_km = USUAL_WALK_KM if has_usual_walk(limits) else limits.max_walk_km
        return cls(
            Problem(area, unpriced), tuple(sorted(must_open)), tuple(sorted(closed)), walk_km
        )

    @functools.cached_property
    def allowed(self) -> Indices:
        return np.delete(np.arange(len(self.problem.area.sites)), self.closed)

    @functools.cached_property
    def inhabited(self) -> Indices:
        return np.flatnonzero(self.problem.people > 0)

    @property
    def nearest_km(self) -> Floats:
        """Each inhabited village's walk to its nearest allowed site."""
        return self._survey.nearest_km

    @property
    def reachable(self) -> Pairs:
        """The inhabited villages' pairs within the reach, or within a longer limit on walks."""
        return self._survey.pairs

    @property
    def _survey(self) -> Survey:
        radius_km = max(self.problem.assumptions.reach_km, self.walk_km or 0)
        return _survey(replace(self, must_open=(), walk_km=None), radius_km)

    @property
    def most_useful(self) -> int:
        """The number of centres beyond which no walk gets shorter, or a few more under ties."""
        pairs = self.reachable
        nearest = pairs.site[pairs.first[:-1][np.diff(pairs.first) > 0]]
        return len(np.union1d(nearest, self.must_open))

    def walks_km(self, sites: Indices) -> Floats:
        """Return each inhabited village's walk to the nearest of these sites."""
        return nearest_centres(self.problem, sites)[1][self.inhabited]

    def total(self, sites: Indices) -> float:
        """Return what the choice of sites minimises, in person-km."""
        km = np.minimum(self.walks_km(sites), self.problem.assumptions.reach_km)
        return float(self.problem.people[self.inhabited] @ km)

    @property
    def is_limited(self) -> Mask:
        """Which inhabited villages the limit on walks applies to."""
        return self.nearest_km <= (-1 if self.walk_km is None else self.walk_km)

    def keeps_walk_limit(self, sites: Indices) -> bool:
        if self.walk_km is None:
            return True
        return bool((self.walks_km(sites)[self.is_limited] <= self.walk_km).all())

    def cover_lists(self, pairs: Pairs, walk_km: float) -> Pairs:
        """Return the sites within a walk of each village that the required ones leave too far."""
        is_left = self.walks_km(np.array(self.must_open, np.int64)) > walk_km
        is_left &= self.nearest_km <= walk_km
        everywhere = np.ones(pairs.sites, np.bool_)
        pairs = pairs._replace(fallback_km=np.full(len(is_left), np.inf))
        lists = narrowed(pairs, everywhere, ~everywhere, np.where(is_left, walk_km, -1.0))
        return without_empty_lists(lists)

    def fewest(self, effort: Effort, enough: int | None = None) -> Cover:
        """Return the fewest centres found that keep the limit on walks, or just few `enough`."""
        required = np.array(self.must_open, np.int64)
        if (walk_km := self.walk_km) is None:
            return Cover(required, len(required))
        effort = effort.part(seconds=_COVER_SHARE_OF_TIME * effort.seconds)

        def search() -> tuple[Cover, bool]:
            cover = searched_cover(self.cover_lists(self.reachable, walk_km), effort.control)
            return cover, not effort.control.stopped

        def prove() -> tuple[Cover, bool]:
            cover = proven_cover(self.cover_lists(self.reachable, walk_km), found, effort.control)
            return cover, len(cover.sites) <= cover.least

        found = remembered((self, "searched"), effort, search)
        if enough is None or len(found.sites) + len(required) > enough:
            found = remembered((self, "proven"), effort, prove)
        return Cover(np.union1d(found.sites, required), found.least + len(required))

    def best(self, count: int, cover: Indices, effort: Effort, *, prove: bool = True) -> Median:
        """Return the best sites found for a count. `cover` keeps the limits with no more sites."""

        def solve() -> tuple[Median, bool]:
            # The search's own cover comes first, so that ties do not depend on who asks.
            start = self.fewest(effort, len(self.allowed)).sites
            start = start if len(start) <= count else cover
            free = np.setdiff1d(self.allowed, self.must_open)
            found = solve_median(
                _median_pairs(self),
                count - len(self.must_open),
                np.flatnonzero(np.isin(free, start)),
                effort.control,
                prove=prove,
            )
            sites = np.union1d(free[found.sites], np.array(self.must_open, np.int64))
            return found._replace(sites=sites), found.is_proven

        return remembered((self, "best", count, prove), effort, solve)


def has_usual_walk(limits: Limits) -> bool:
    return limits.max_centres is None and limits.max_walk_km is None


@functools.lru_cache(maxsize=2)
def _survey(siting: Siting, radius_km: float) -> Survey:
    return survey(siting.problem, siting.allowed, radius_km)


@functools.lru_cache(maxsize=2)
def _median_pairs(siting: Siting) -> Pairs:
    """Return the problem over the free sites. Breaking the limit costs more than any plan."""
    pairs, reach_km = siting.reachable, siting.problem.assumptions.reach_km
    if siting.walk_km is None and not siting.must_open and not siting.closed:
        return pairs
    penalty_km = 2 * reach_km * pairs.people.sum() / pairs.people
    numbers = np.arange(pairs.sites)
    required = np.isin(numbers, siting.must_open)
    pairs = narrowed(
        pairs._replace(fallback_km=np.where(siting.is_limited, np.inf, reach_km)),
        np.isin(numbers, siting.allowed) & ~required,
        required,
        np.where(siting.is_limited, siting.walk_km or 0.0, reach_km),
    )
    np.minimum(pairs.km, reach_km, out=pairs.km)
    is_served = np.isfinite(pairs.fallback_km)
    fallback_km = np.where(is_served, np.minimum(pairs.fallback_km, reach_km), penalty_km)
    return pairs._replace(fallback_km=fallback_km)
