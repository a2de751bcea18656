"""Who has no centre, why, and the smallest change of the limits that would serve them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from reliefplan.model import Limits, Problem
from reliefplan.model.register import Register
from reliefplan.model.values import Floats, Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.nearest_sites import nearest_centres
from reliefplan.optimise.sizing.registered.changes import (
    NO_CURE,
    Change,
    Cure,
    CureSearch,
    walk_changes,
)
from reliefplan.optimise.sizing.registered.own_sites import rules_for
from reliefplan.optimise.sizing.registered.shares import Shares
from reliefplan.optimise.sizing.remembered import remembered
from reliefplan.optimise.sizing.time_limit import start_clock

Cause = Literal["too far", "no route", "no room"]

_SECONDS = 4.0
_WALKS_TRIED, _WALKS_CURED = 10, 2


@dataclass(frozen=True)
class WithoutCentre:
    """People of one village who are registered nowhere."""

    village: str
    people: float
    cause: Cause
    """Why none of the plan's centres takes them."""
    changes: tuple[Change, ...]
    """Mostly one change, or several that are all needed, or none if no limit was found to help.

    With them, this village and everyone else within reach has a centre."""
    is_smallest: bool
    """Whether it is proven that no lower value of that limit does so."""


def without_centre(
    problem: Problem,
    limits: Limits,
    budget: float | None,
    sites: Indices,
    register: Register,
    *,
    are_sites_fixed: bool = False,
) -> tuple[WithoutCentre, ...]:
    """Return the villages with people who have no centre, the most people first.

    The changes hold for `registered_plan`, or for `register_at` if the sites are fixed.
    """
    left = problem.people.copy()
    for entry in register:
        left[problem.area.village_index[entry.village]] -= entry.people
    villages = np.flatnonzero(left > 1e-9 * problem.people)
    if not len(villages):
        return ()
    villages = villages[np.argsort(-left[villages], kind="stable")]
    sites, shares = np.unique(np.asarray(sites, np.int64)), Shares(problem, limits, budget)
    rules = rules_for(shares, sites)
    effort = start_clock(problem, Control(), _SECONDS, may_fill=rules.may_fill)
    search = CureSearch(shares, sites, rules.assignment(register), are_sites_fixed, effort)
    # Only a cap on stock, or a cost of opening, makes the money matter.
    has_caps = limits.max_centre_capacity is not None or any(
        site.capacity for site in problem.area.sites
    )
    money = (budget, limits.max_total_capacity) if has_caps or problem.opening_cost.any() else None
    own = (
        limits.max_centres,
        limits.max_centre_people,
        limits.max_centre_capacity,
        limits.max_walk_km,
    )
    key = rules, "cures", problem, own, money, sites.tobytes(), register, are_sites_fixed
    cures = remembered(key, effort, lambda: (_cures(search, villages), True))
    km = nearest_centres(problem, sites)[1]
    return tuple(
        WithoutCentre(
            problem.area.villages[k].id, float(left[k]), _cause(km[k], rules.radius_km), *cure
        )
        for k, cure in zip(villages.tolist(), cures, strict=True)
    )


def _cause(nearest_km: float, radius_km: float) -> Cause:
    if np.isinf(nearest_km):
        return "no route"
    return "too far" if nearest_km > radius_km else "no room"


def _cures(search: CureSearch, villages: Indices) -> list[Cure]:
    """Villages within reach of a site share one cure. Each of the others needs its own walk."""
    site, all_km = nearest_centres(search.shares.problem, search.usable)
    km, radius_km = all_km[villages], search.rules.radius_km
    is_near = km <= radius_km
    shared = search.cure() if is_near.any() else NO_CURE

    walks = np.unique(km[~is_near & np.isfinite(km)])
    roomy_km = _walk_with_room_at_the_nearest(search, site, all_km)
    by_walk = {
        walk: Cure(walk_changes(search.shares, walk), True)
        for walk in walks[walks + 0.01 < roomy_km]
    }
    for walk in _spread(np.setdiff1d(walks, list(by_walk)), 0 if is_near.any() else _WALKS_TRIED):
        changes = walk_changes(search.shares, walk)
        if not search.effort.control.stopped and search.after(changes).serves_all():
            by_walk[walk] = Cure(changes, True)
    for walk in _spread(walks[walks > max(by_walk, default=0)], _WALKS_CURED):
        by_walk[walk] = _cure_with_walk(search, walk)
    cured = sorted(walk for walk, cure in by_walk.items() if cure.changes)

    def cure_for(walk: float) -> Cure:
        if (place := int(np.searchsorted(cured, walk))) == len(cured):
            return NO_CURE
        cure = by_walk[cured[place]]
        return cure._replace(is_smallest=bool(cure.is_smallest and cured[place] == walk))

    return [shared if near else cure_for(walk) for near, walk in zip(is_near, km, strict=True)]


def _spread(walks: Floats, count: int) -> Floats:
    """Return a few of some rising walks, which include the longest."""
    places = np.linspace(len(walks) - 1, 0, min(count, len(walks))).round().astype(np.int64)
    return walks[np.unique(places)]


def _cure_with_walk(search: CureSearch, km: float) -> Cure:
    walk = walk_changes(search.shares, km)
    if search.after(walk).serves_all():
        return Cure(walk, True)
    more, is_smallest = search.after(walk).cure()
    changes = {(each.setting, each.site): each for each in walk + more}
    return Cure(tuple(changes.values()), is_smallest) if more else NO_CURE


def _walk_with_room_at_the_nearest(search: CureSearch, site: Indices, km: Floats) -> float:
    """Return the walk below which all villages fit at their nearest site, within the limits."""
    people, spare = search.shares.problem.people, search.rules.room.copy()
    used, most = (
        set(search.sites if search.are_sites_fixed else search.rules.siting.must_open),
        search.most_centres,
    )
    for village in np.flatnonzero(people > 0)[np.argsort(km[people > 0], kind="stable")]:
        used.add(site[village])
        spare[site[village]] -= people[village]
        if spare[site[village]] < -1e-9 or len(used) > most:
            return float(km[village])
    return np.inf
