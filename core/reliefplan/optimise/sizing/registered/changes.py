"""Changes of the limits under which everyone within reach has a centre.

Nothing less is sure to serve any one village, since a new plan may leave out other people.
"""

import functools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from reliefplan.model import Problem
from reliefplan.model.values import Floats, Indices
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing.capacitated import NOBODY, Assignment, most_served
from reliefplan.optimise.sizing.nearest_sites import nearest_centres
from reliefplan.optimise.sizing.registered.own_sites import rules_for
from reliefplan.optimise.sizing.registered.rules import Rules
from reliefplan.optimise.sizing.registered.shares import Shares
from reliefplan.optimise.sizing.stocks import decimals_of

Setting = Literal[
    "max_walk_km", "reach_km", "max_centre_people", "max_centre_capacity", "max_centres", "capacity"
]

_SHARE_OF_TIME_FOR_A_TRY = 0.15
_CLOSE_ENOUGH_IN_A_REGION = 0.02


@dataclass(frozen=True)
class Change:
    """A limit, and the value to raise it to."""

    setting: Setting
    value: float
    site: str | None = None
    """For "capacity": the id of the site whose own capacity it is."""


Changes = tuple[Change, ...]


class Cure(NamedTuple):
    changes: Changes
    is_smallest: bool


NO_CURE = Cure((), False)


class _Lever(NamedTuple):
    """A limit, in whole steps: centres, people or hundredths of a km."""

    now: int
    most: int
    changes: Callable[[int], Changes]


def with_changes(shares: Shares, changes: Changes) -> Shares:
    problem, limits, area = shares.problem, shares.limits, shares.problem.area
    if own := {each.site: each.value for each in changes if each.setting == "capacity"}:
        sites = [replace(site, capacity=own.get(site.id, site.capacity)) for site in area.sites]
        problem = Problem(replace(area, sites=sites), problem.assumptions)
    for change in changes:
        if change.setting == "reach_km":
            problem = Problem(problem.area, replace(problem.assumptions, reach_km=change.value))
        elif change.setting != "capacity":
            limits = replace(limits, **{change.setting: change.value})  # type: ignore[arg-type]
    return replace(shares, problem=problem, limits=limits)


def walk_changes(shares: Shares, km: float) -> Changes:
    """Return what it takes to allow this walk, rounded up to a hundredth of a km."""
    hundredths = math.ceil(round(100 * km, 6))
    value = (hundredths + bool(hundredths / 100 < km)) / 100
    now: dict[Setting, float | None] = {
        "max_walk_km": shares.limits.max_walk_km,
        "reach_km": shares.problem.assumptions.reach_km,
    }
    return tuple(
        Change(name, value) for name, most in now.items() if most is not None and most < km
    )


@dataclass(frozen=True)
class CureSearch:
    """Looks for limits that serve everyone, by quick solves from a plan that leaves people out."""

    shares: Shares
    sites: Indices
    start: Assignment
    are_sites_fixed: bool
    effort: Effort

    @functools.cached_property
    def rules(self) -> Rules:
        return rules_for(self.shares, self.sites)

    @property
    def usable(self) -> Indices:
        """The sites at which anyone could be registered, given the room."""
        allowed = self.rules.siting.allowed
        return self.sites if self.are_sites_fixed else allowed[self.rules.room[allowed] > 0]

    @property
    def most_centres(self) -> int:
        if self.are_sites_fixed:
            return len(self.sites)
        siting = self.rules.siting
        return self.shares.most_affordable(
            siting, self.shares.limits.max_centres or len(siting.allowed)
        )

    def after(self, changes: Changes) -> "CureSearch":
        return replace(self, shares=with_changes(self.shares, changes))

    def serves_all(self, start: Assignment | None = None) -> bool | None:
        """Return whether everyone within reach can have a centre, or None if a try cannot tell."""
        instance = self.rules.instance(self.most_centres)
        instance = instance.at_sites(self.sites) if self.are_sites_fixed else instance
        nearest_km = self.rules.siting.walks_km(self.sites)
        beyond = instance.pairs.people[
            (nearest_km > self.rules.radius_km) & (np.diff(instance.pairs.first) == 0)
        ].sum()
        if instance.least_unserved() > beyond + instance.noise:
            return False
        control = self.effort.control.within(_SHARE_OF_TIME_FOR_A_TRY * self.effort.seconds)
        solved = most_served(instance, self.start if start is None else start, control, prove=False)
        if instance.unserved(solved.assignment) <= beyond + instance.noise:
            return True
        return False if solved.least_unserved > beyond + instance.noise else None

    def cure(self) -> Cure:
        """Return the one change that is the least in proportion, or else several that will do."""
        best, ratio = NO_CURE, math.inf
        for lever in self._levers():
            most = int(min(lever.most, max(1, lever.now) * ratio))
            if (found := self._least_step(lever._replace(most=most))) is not None:
                best, ratio = Cure(lever.changes(found[0]), found[1]), found[0] / max(1, lever.now)
        return best if best.changes else Cure(next(self._by_nearest_sites(), ()), False)

    def _levers(self) -> Iterator[_Lever]:
        shares, limits, rules = self.shares, self.shares.limits, self.rules
        everyone = math.ceil(shares.problem.people.sum())
        if limits.max_centres is not None and not self.are_sites_fixed:
            most = len(rules.siting.allowed)
            yield _Lever(limits.max_centres, most, lambda step: (Change("max_centres", step),))
        if limits.max_centre_people is not None:
            yield _Lever(
                limits.max_centre_people,
                everyone,
                lambda step: (Change("max_centre_people", step),),
            )
        if limits.max_centre_capacity is not None and self._ration:
            now = int(limits.max_centre_capacity / self._ration)
            yield _Lever(
                now, everyone, lambda step: (Change("max_centre_capacity", self._units(step)),)
            )
        km = self.rules.siting.walks_km(self.sites)
        km = km[np.isfinite(km) & (rules.siting.nearest_km <= rules.radius_km)]
        longest_km = max(km.max(initial=0), shares.problem.assumptions.reach_km)
        now, most = int(round(100 * rules.radius_km, 6)), math.floor(100 * longest_km)
        most += bool(km.max(initial=0) > most / 100)
        yield _Lever(now, most, lambda step: walk_changes(shares, step / 100))

    @property
    def _ration(self) -> float:
        return (
            self.shares.share(self.shares.opening(self.sites))
            * self.shares.problem.assumptions.need
        )

    def _units(self, people: float) -> float:
        parts = 10 ** decimals_of(self.shares.problem, max(1, len(self.sites)))
        return float(math.ceil(people * self._ration * parts * (1 - 1e-13)) / parts)

    def _least_step(self, lever: _Lever) -> tuple[int, bool] | None:
        """Return the least step that serves all, by bisection, and whether one less cannot."""
        if lever.most <= lever.now or self.effort.control.stopped:
            return None
        if not self.after(lever.changes(lever.most)).serves_all():
            return None
        low, high, is_proven = lever.now, lever.most, True
        # A region's solver is not sure to find a plan that has no room to spare.
        spare = 0 if self.rules.is_commune else _CLOSE_ENOUGH_IN_A_REGION
        while high - low > max(1, spare * low) and not self.effort.control.stopped:
            middle = min(max(low + 1, math.isqrt(low * high)), 2 * low + 1)
            if serves := self.after(lever.changes(middle)).serves_all():
                high = middle
            else:
                low, is_proven = middle, serves is not None
        return high, is_proven and high == low + 1

    def _by_nearest_sites(self) -> Iterator[Changes]:
        """Yield what it takes to send those left out, or else everyone, to their nearest centre."""
        problem, inhabited = self.shares.problem, self.rules.siting.inhabited
        people = problem.people[inhabited]
        left = people - np.bincount(self.start.village, self.start.people, len(people))
        site, nearest_km = self._nearest(self.usable)
        is_near = nearest_km <= self.rules.radius_km
        wider = np.union1d(self.sites, site[is_near & (left > 0)])
        choices = [self.sites, wider] if self.shares.limits.max_centres else [wider, self.sites]
        for sites, kept in ((each, kept) for each in choices for kept in (self.start, NOBODY)):
            centre, km = self._nearest(sites)
            radius_km = self.rules.radius_km
            # A longer walk brings more villages within reach, which then need a centre too.
            while (farthest_km := km[nearest_km <= radius_km].max(initial=0)) > radius_km:
                radius_km = farthest_km
            if not np.isfinite(radius_km):
                continue
            added = people - np.bincount(kept.village, kept.people, len(people))
            more = Assignment(np.arange(len(people)), centre, added, km).only(
                (added > 0) & (km <= radius_km)
            )
            found = kept.joined(more)
            changes = walk_changes(self.shares, radius_km) + self._room_for(
                found.loads(len(problem.area.sites))
            )
            most = self.shares.limits.max_centres
            if not self.are_sites_fixed and most is not None and len(sites) > most:
                changes += (Change("max_centres", len(sites)),)
            if changes and self.after(changes).serves_all(found):
                yield changes

    def _nearest(self, sites: Indices) -> tuple[Indices, Floats]:
        """Return each inhabited village's nearest of these sites, and the walk to it."""
        site, km = nearest_centres(self.shares.problem, sites)
        return site[self.rules.siting.inhabited], km[self.rules.siting.inhabited]

    def _room_for(self, loads: Floats) -> Changes:
        limits, fullest, changes = self.shares.limits, float(loads.max()), []
        if limits.max_centre_people is not None and limits.max_centre_people < fullest:
            changes.append(Change("max_centre_people", math.ceil(fullest)))
        largest = limits.max_centre_capacity
        if largest is not None and largest < fullest * self._ration:
            changes.append(Change("max_centre_capacity", self._units(fullest)))
        return tuple(changes) + tuple(
            Change("capacity", self._units(load), site.id)
            for site, load in zip(self.shares.problem.area.sites, loads, strict=True)
            if site.capacity is not None and site.capacity < load * self._ration * (1 - 1e-12)
        )
