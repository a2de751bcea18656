"""Where a number of centres should stand. No budget changes that, so answers are remembered."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from reliefplan.behaviour.network import HALF_TURNOUT_KM
from reliefplan.model import Limits, Problem
from reliefplan.model.settings import Behaviour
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
from reliefplan.optimise.sizing.stocks import turnout

USUAL_WALK_KM = 10.0
"""The limit on walks when nothing else sets the number of centres: UNHCR's guide of 1997."""

COMMUNE_SITES = 150
"""With no more sites than this, there is time to solve for every number of centres."""

_COVER_SHARE_OF_TIME = 0.2
_JUST_BEYOND = 1e-6
_REACHES_FOR_STAYING_HOME = 1000


@dataclass(frozen=True)
class Siting:
    """All that the choice of sites depends on. Sites are numbered as in the area."""

    problem: Problem
    must_open: tuple[int, ...]
    closed: tuple[int, ...]
    """Sites that are excluded, or can hold nothing."""
    walk_km: float | None
    """The limit on walks, for each inhabited village that has an allowed site so close."""
    turnout_under: Behaviour | None = None
    """If set, the people who would stay home under this behaviour count before any walk."""

    @classmethod
    def of(cls, problem: Problem, limits: Limits) -> "Siting":
        """Raises InputError if the limits name a site that is not in the area."""
        area = problem.area
        must_open = set(area.site_indices(limits.must_open).tolist())
        closed = set(area.site_indices(limits.exclude).tolist())
        closed |= {j for j, site in enumerate(area.sites) if site.capacity == 0} - must_open
        is_nearest = problem.assumptions.behaviour == "nearest"
        unpriced = replace(
            problem.assumptions,
            reach_km=max(problem.assumptions.reach_km, HALF_TURNOUT_KM if is_nearest else 0),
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
    def reach_km(self) -> float:
        """The longest walk that anyone makes."""
        return self.problem.assumptions.reach_km

    @functools.cached_property
    def home_km(self) -> float:
        """What a village beyond the reach counts for: more than one just at it, which comes."""
        return self.reach_km * (1 + _JUST_BEYOND * bool((self.nearest_km == self.reach_km).any()))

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
        return _survey(replace(self, must_open=(), walk_km=None, turnout_under=None), radius_km)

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
        km = self.walks_km(sites)
        return float(
            self.problem.people[self.inhabited] @ np.where(km <= self.reach_km, km, self.home_km)
        )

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
    pairs, reach_km, home_km = siting.reachable, siting.reach_km, siting.home_km
    if siting == Siting(siting.problem, (), (), None):
        return pairs._replace(fallback_km=np.full(len(pairs.people), home_km))
    numbers = np.arange(pairs.sites)
    required = np.isin(numbers, siting.must_open)
    pairs = narrowed(
        pairs._replace(fallback_km=np.where(siting.is_limited, np.inf, home_km)),
        np.isin(numbers, siting.allowed) & ~required,
        required,
        np.where(siting.is_limited, siting.walk_km or 0.0, reach_km),
    )

    def counted(km: Floats) -> Floats:
        capped = np.where(km <= reach_km, km, home_km)
        if siting.turnout_under is None:
            return capped
        assumptions = replace(siting.problem.assumptions, behaviour=siting.turnout_under)
        coming = turnout(Problem(siting.problem.area, assumptions), km) * (capped < home_km)
        return capped + _REACHES_FOR_STAYING_HOME * reach_km * (1 - coming)

    penalty_km = 2 * counted(np.array([np.inf])) * pairs.people.sum() / pairs.people
    fallback_km = np.where(np.isfinite(pairs.fallback_km), counted(pairs.fallback_km), penalty_km)
    return pairs._replace(km=counted(pairs.km), fallback_km=fallback_km)
