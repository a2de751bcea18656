"""Where a number of centres should stand. No budget changes that, so answers are remembered."""

import functools
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from reliefplan.model import Limits, Problem
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.median import Cover, Median, Pairs, fewest_sites, solve_median
from reliefplan.optimise.sizing.median.pairs import narrowed, sorted_pairs
from reliefplan.walks import walks_of

Answer = TypeVar("Answer")

USUAL_WALK_KM = 10.0
"""The limit on walks when nothing else sets the number of centres: UNHCR's guide of 1997."""

USUAL_SECONDS = 45.0
"""The time limit when none is given."""

_PAIRS_AT_A_TIME = 2**20
_MOST_REMEMBERED = 512
_COVER_SHARE_OF_TIME = 0.3

_remembered: OrderedDict[Hashable, Any] = OrderedDict()
_lock = threading.Lock()


@dataclass(frozen=True)
class Effort:
    """The caller's control, and a copy of it that also ends at the time limit."""

    caller: Control
    control: Control
    seconds: float

    @classmethod
    def of(cls, control: Control, seconds: float) -> "Effort":
        return cls(control, control.within(seconds), seconds)

    def part(self, share_of_time: float, start: float, end: float) -> "Effort":
        """Return the effort for a step that fills this stretch of the progress."""
        seconds = share_of_time * self.seconds
        return Effort(self.caller, self.control.within(seconds).stage(start, end), seconds)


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
        return self._survey[1]

    @property
    def reachable(self) -> Pairs:
        """The inhabited villages' pairs within the reach, or within a longer limit on walks."""
        return self._survey[0]

    @property
    def _survey(self) -> tuple[Pairs, Floats]:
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
        first = np.append(lists.first[:-1][is_left], lists.first[-1])
        return Pairs(
            lists.sites, lists.people[is_left], lists.fallback_km[is_left], first, *lists[4:]
        )

    def fewest(self, effort: Effort, enough: int | None = None) -> Cover:
        """Return the fewest centres found that keep the limit on walks, or just few `enough`."""
        required = np.array(self.must_open, np.int64)
        if (walk_km := self.walk_km) is None:
            return Cover(required, len(required))
        effort = effort.part(_COVER_SHARE_OF_TIME, 0, 0)

        def solve() -> tuple[Cover, bool]:
            more = None if enough is None else enough - len(required)
            cover = fewest_sites(self.cover_lists(self.reachable, walk_km), more, effort.control)
            is_final = len(cover.sites) <= max(cover.least, more or 0)
            return Cover(np.union1d(cover.sites, required), cover.least + len(required)), is_final

        return _remember((self, "fewest", enough), effort, solve)

    def best(self, count: int, effort: Effort, *, prove: bool = True) -> Median:
        """Return the best sites found for a count that the limit on walks allows."""

        def solve() -> tuple[Median, bool]:
            start = self.fewest(effort, count).sites
            if len(start) > count:  # time ran out, so fall back on the cover that set the count
                start = self.fewest(effort).sites
            free = np.setdiff1d(self.allowed, self.must_open)
            found = solve_median(
                _median_pairs(self),
                count - len(self.must_open),
                np.flatnonzero(np.isin(free, start)),
                effort.control,
                prove=prove,
            )
            sites = np.union1d(free[found.sites], np.array(self.must_open, np.int64))
            return found._replace(sites=sites), found.bound >= found.total

        return _remember((self, "best", count, prove), effort, solve)


def has_usual_walk(limits: Limits) -> bool:
    return limits.max_centres is None and limits.max_walk_km is None


def far_villages(problem: Problem, limits: Limits) -> tuple[str, ...]:
    """Return the inhabited villages that no site can bring within the usual limit on walks."""
    if not has_usual_walk(limits):
        return ()
    siting = Siting.of(problem, limits)
    return tuple(problem.area.villages[k].id for k in siting.inhabited[~siting.is_limited])


def walks_in_blocks(problem: Problem, sites: Indices) -> Iterator[tuple[Indices, Floats]]:
    """Yield a few of the sites at a time, with every village's walks to them."""
    size = max(1, _PAIRS_AT_A_TIME // len(problem.people))
    for first in range(0, len(sites), size):
        block = sites[first : first + size]
        yield block, walks_of(problem).to_sites(block)


def nearest_centres(problem: Problem, sites: Indices) -> tuple[Indices, Floats]:
    """Return each village's nearest of these sites, the first of equals, and the walk to it."""
    centre, km = np.zeros(len(problem.people), np.int64), np.full(len(problem.people), np.inf)
    for block, walks in walks_in_blocks(problem, sites):
        shortest = walks.min(axis=1)
        centre = np.where(shortest < km, block[walks.argmin(axis=1)], centre)
        km = np.minimum(km, shortest)
    return centre, km


def surveyed(siting: Siting, radius_km: float) -> tuple[Pairs, Floats]:
    """Return the inhabited villages' pairs within a radius, and their shortest walks."""
    problem, inhabited = siting.problem, siting.inhabited
    nearest_km = np.full(len(inhabited), np.inf)

    def blocks() -> Iterator[tuple[Indices, Floats]]:
        for block, all_walks in walks_in_blocks(problem, siting.allowed):
            walks = all_walks[inhabited]
            np.minimum(nearest_km, walks.min(axis=1), out=nearest_km)
            yield block, walks

    sites = len(problem.area.sites)
    return sorted_pairs(blocks(), problem.people[inhabited], sites, radius_km), nearest_km


_survey = functools.lru_cache(maxsize=2)(surveyed)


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


def _remember(key: Hashable, effort: Effort, solve: Callable[[], tuple[Answer, bool]]) -> Answer:
    """Solve once. An answer that more time could improve serves only the same time limit."""
    keys = (key, None), (key, effort.seconds)
    with _lock:
        for each in keys:
            if each in _remembered:
                _remembered.move_to_end(each)
                return _remembered[each]
    answer, is_final = solve()
    if not effort.caller.stopped:
        with _lock:
            _remembered[keys[0] if is_final else keys[1]] = answer
            if len(_remembered) > _MOST_REMEMBERED:
                _remembered.popitem(last=False)
    return answer


def forget() -> None:
    """Drop all remembered answers."""
    with _lock:
        _remembered.clear()
    _survey.cache_clear()
    _median_pairs.cache_clear()
