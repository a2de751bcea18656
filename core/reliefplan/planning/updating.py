"""An area with next round's list, and all else as it was."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from reliefplan.analysis.matching import Matching, match_places, match_villages
from reliefplan.language import _, listing
from reliefplan.model import Area, InputError, PinnedPlan, Scenario, Site
from reliefplan.model.area import with_routes_kept
from reliefplan.model.earlier_round import EarlierRound
from reliefplan.model.values import Floats
from reliefplan.planning.refitting import Ids, moved_to, with_pins_fitted
from reliefplan.readers import ReadOptions
from reliefplan.readers.findings import Question
from reliefplan.storage.bundled import bundled_key
from reliefplan.storage.next_list import choices_to_keep

_SHARED = 0.25
"""Two lists are of one area if this much of the shorter one is on both."""


@dataclass(frozen=True)
class NewList:
    """A village list as it was read. The area's sites are its villages, unless it came with any."""

    area: Area
    options: ReadOptions
    roles: Collection[str]
    """What the list has a column for, such as "id" or "capacity"."""
    site_roles: Collection[str] | None = None
    """The same for its list of sites, if it came with one."""
    has_distances: bool = False


@dataclass(frozen=True)
class Matchings:
    villages: Matching
    sites: Matching
    """It is empty unless the new list came with sites."""


def matchings(before: Area, new: NewList) -> Matchings:
    villages = match_villages(before, new.area, has_ids="id" in new.roles)
    if new.site_roles is None:
        return Matchings(villages, Matching({}))
    sites = match_places(before.sites, new.area.sites, has_ids="id" in new.site_roles)
    return Matchings(villages, sites)


def shares_places(before: Area, after: Area, villages: Matching) -> bool:
    shorter = min(len(before.villages), len(after.villages))
    return len(villages.ids) >= _SHARED * shorter


def updated(before: Scenario, new: NewList, found: Matchings) -> Scenario:
    """Return the next round, for `completed_round`. Places that are in doubt count as different.

    Its walks are straight lines if a place is not among those that were routed.
    Raises InputError if it has no site, or a table of distances that lacks a place.
    """
    village_ids: Ids = found.villages.ids
    site_ids: Ids = found.sites.ids
    sites: Sequence[Site] = new.area.sites
    if new.site_roles is None:
        sites, site_ids = _kept_sites(before, new, village_ids)
    if not sites:
        message = _("None of the sites of {area} is on the new list. Add a list of sites.")
        raise InputError(message.format(area=before.area.name))
    if new.has_distances or before.area.distances_km is None:
        km = new.area.distances_km if new.has_distances else None
    else:
        km = _kept_distances(before.area, new.area, sites, village_ids, site_ids)
    area = replace(new.area, name=before.area.name, sites=sites, distances_km=km)
    area = with_routes_kept(before.area, area) or area
    # A bundled area's price counts as given, and its budget would mean nothing without it.
    is_priced = before.price_given or (bool(bundled_key(before.area)) and before.budget is not None)
    before = replace(before, earlier=None, price_given=is_priced)
    return replace(
        moved_to(before, area, village_ids, site_ids),
        earlier=EarlierRound(before, None, village_ids, site_ids),
        read_with=choices_to_keep(new.options),
    )


def completed_round(scenario: Scenario, plan_then: PinnedPlan | None) -> Scenario:
    """Add what had to wait for the walks to be routed, and for the earlier plan to be solved."""
    assert scenario.earlier is not None
    earlier = replace(scenario.earlier, plan_then=plan_then)
    return with_pins_fitted(replace(scenario, earlier=earlier))


def is_its_village(site: Site, area: Area) -> bool:
    """Whether a site is only one of the villages, and so comes, goes and moves with the list."""
    if site.village is None:
        return False
    village = area.villages[area.village_index[site.village]]
    return site == Site.in_village(village, site.capacity, site.cost)


def _kept_sites(before: Scenario, new: NewList, village_ids: Ids) -> tuple[list[Site], Ids]:
    """Return the area's sites on the new list, and their new ids."""
    area = before.area
    hosts = {site.id: site for site in area.sites if is_its_village(site, area)}
    sites = _in_villages(hosts, len(hosts) == len(area.villages), new, village_ids) if hosts else []
    taken = {site.id for site in sites}
    ids = {old: village_ids[old] for old in hosts if village_ids.get(old) in taken}
    for site in area.sites:
        if site.id in hosts:
            continue
        ids[site.id], village = site.id, village_ids.get(site.village or "")
        while ids[site.id] in taken:  # a village of the new list has this id
            ids[site.id] += "*"
        taken.add(ids[site.id])
        capacity = site.capacity
        if site.village is not None and village is None:  # it was sized by a village that is gone
            capacity = float(before.problem.capacity[area.site_index[site.id]])
        sites.append(replace(site, id=ids[site.id], village=village, capacity=capacity))
    return sites, ids


def _in_villages(hosts: dict[str, Site], any_may_host: bool, new: NewList, ids: Ids) -> list[Site]:
    """What the new list has a column for, it decides. The rest stays as it was."""
    hosts_now = {ids[old]: site for old, site in hosts.items() if old in ids}
    sites = []
    for site in new.area.sites:
        was = hosts_now.get(site.id)
        if was is not None:
            capacity = site.capacity if "capacity" in new.roles else was.capacity
            capacity = new.options.site_capacity if capacity is None else capacity
            cost = site.cost if "cost" in new.roles else was.cost
            sites.append(replace(site, capacity=capacity, cost=cost))
        elif any_may_host or "candidate" in new.roles:
            sites.append(site)
    return sites


def _kept_distances(
    before: Area, after: Area, sites: Sequence[Site], village_ids: Ids, site_ids: Ids
) -> Floats:
    rows = {new: before.village_index[old] for old, new in village_ids.items()}
    columns = {new: before.site_index[old] for old, new in site_ids.items()}
    lacking = (
        [v for v in after.villages if v.id not in rows],
        [s for s in sites if s.id not in columns],
    )
    if any(lacking):
        names = dict.fromkeys(place.name or place.id for group in lacking for place in group)
        message = _("The distances of {area} do not cover {places}. Add a table that does.")
        text = message.format(area=before.name, places=listing(names))
        raise Question(text, "distances", "FILE")
    wanted = np.ix_([rows[v.id] for v in after.villages], [columns[s.id] for s in sites])
    return np.asarray(before.distances_km)[wanted]
