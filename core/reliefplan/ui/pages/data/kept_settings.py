"""Which settings still apply when the villages or the sites change."""

import functools
from dataclasses import replace

from reliefplan.aims import REGISTERED
from reliefplan.analysis.matching import is_made_of_cells, match_places, match_villages
from reliefplan.language import _, listing
from reliefplan.model import Area, Scenario
from reliefplan.model.area import with_routes_kept
from reliefplan.model.rations import USUAL_DAYS
from reliefplan.planning.refitting import moved_to
from reliefplan.presentation.text import words
from reliefplan.readers import ReadOptions
from reliefplan.storage.bundled import bundled_key
from reliefplan.storage.next_list import choices_to_keep
from reliefplan.storage.scenario_source import settings_from_reading

_WHAT_IS_GIVEN = {"need", "unit", "kg_per_unit", "ration_days", "kits_per_household", "unit_cost"}


def surviving_sites(before: Area, after: Area) -> set[str]:
    """Return the ids of the sites that both areas have.

    Ids such as "1" recur in unrelated lists, so the name or the position must agree too.
    """
    old = {site.id: site for site in before.sites}
    return {
        site.id
        for site in after.sites
        if (was := old.get(site.id))
        and (
            (site.name == was.name and (site.name or site.latitude is None))
            or (
                site.latitude is not None
                and (site.latitude, site.longitude) == (was.latitude, was.longitude)
            )
        )
    }


def for_new_list(before: Scenario, area: Area, options: ReadOptions) -> Scenario:
    """Return a registered plan for a new list, with the planner's usual supply and prices.

    A budget, a stock or a limit belongs to one operation, and a bundled area's price to the thesis.
    """
    kept = ("assumptions", "solving", "labels", "supply", "delivery")
    parts = {name: getattr(before, name) for name in kept}
    scenario = Scenario(area, read_with=choices_to_keep(options), **parts)
    is_bundled = bundled_key(before.area) is not None
    has_own_price = before.price_given and (
        not is_bundled or "unit_cost" in before.changed_settings()
    )
    scenario = replace(scenario, price_given=has_own_price).with_defaults("max_total_capacity")
    if is_bundled and not before.changed_settings().keys() & _WHAT_IS_GIVEN:
        scenario = scenario.with_settings(ration_days=USUAL_DAYS)
    return scenario.with_settings(**REGISTERED.chosen_by, **settings_from_reading(options))


def carry_over(before: Scenario, area: Area) -> tuple[Scenario, list[str]]:
    """Return the scenario for a changed area, and what had to be dropped from it."""
    village_ids, site_ids = _new_ids(before.area, area)
    sites, limits, losses = set(site_ids), before.limits, []
    if (routed := with_routes_kept(before.area, area)) is None and before.area.routes:
        losses.append(
            _(
                "A place is new or has moved, so walks go back to straight lines. To route them "
                "again, drop {file} here.",
                file=before.area.routes.source.roads_file,
            )
            + before.area.routes.closures.loss_note()
        )
    if gone := sorted({*limits.must_open, *limits.exclude} - sites):
        message = _("These are no longer sites, so their rules are dropped: {sites}.")
        losses.append(message.format(sites=words.site_listing(before.area, gone)))
    pinned = tuple(plan for plan in before.pinned if sites.issuperset(plan.open))
    if unpinned := [plan.name for plan in before.pinned if plan not in pinned]:
        message = _("These pinned plans use a site that is gone, and are dropped: {plans}.")
        losses.append(message.format(plans=listing(unpinned)))
    return moved_to(replace(before, pinned=pinned), routed or area, village_ids, site_ids), losses


@functools.lru_cache(maxsize=2)
def _new_ids(before: Area, after: Area) -> tuple[dict[str, str], dict[str, str]]:
    """Follow places through a correction. One added row renumbers a list without ids."""
    villages = match_villages(before, after, has_ids=True).ids
    if is_made_of_cells(after) and all(site.id == site.village for site in after.sites):
        in_villages = (site.id for site in before.sites if site.id == site.village)
        return villages, {
            s: villages[s] for s in in_villages if villages.get(s) in after.site_index
        }
    sites = match_places(before.sites, after.sites, has_ids=True).ids
    for site in surviving_sites(before, after) - sites.keys() - set(sites.values()):
        sites[site] = site
    return villages, sites
