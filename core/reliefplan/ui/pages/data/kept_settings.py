"""Which settings still apply when the villages or the sites change."""

from dataclasses import replace

from reliefplan.language import _, listing
from reliefplan.model import Area, Scenario
from reliefplan.model.area import with_routes_kept
from reliefplan.presentation.text import words


def surviving_sites(before: Area, after: Area) -> set[str]:
    """Ids such as "1" recur in unrelated lists, so the name or the position must agree too."""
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


def carry_over(before: Scenario, area: Area, *, same_place: bool) -> tuple[Scenario, list[str]]:
    """Return the scenario for a changed area, and what had to be dropped from it."""
    if not same_place:  # a budget or a limit belongs to one operation
        kept = {
            name: getattr(before, name) for name in ("goal", "assumptions", "solving", "labels")
        }
        return Scenario(area, **kept), []
    sites, limits, losses = surviving_sites(before.area, area), before.limits, []
    if (routed := with_routes_kept(before.area, area)) is None and before.area.routes:
        losses.append(
            _(
                "A place is new or has moved, so walks go back to straight lines. To route them "
                "again, drop {file} here.",
                file=before.area.routes.source.roads_file,
            )
        )
    if gone := sorted({*limits.must_open, *limits.exclude} - sites):
        message = _("These are no longer sites, so their rules are dropped: {sites}.")
        losses.append(message.format(sites=words.site_listing(before.area, gone)))
    pinned = tuple(plan for plan in before.pinned if sites.issuperset(plan.open))
    if unpinned := [plan.name for plan in before.pinned if plan not in pinned]:
        message = _("These pinned plans use a site that is gone, and are dropped: {plans}.")
        losses.append(message.format(plans=listing(unpinned)))
    limits = replace(
        limits,
        must_open=tuple(sites.intersection(limits.must_open)),
        exclude=tuple(sites.intersection(limits.exclude)),
    )
    return replace(before, area=routed or area, limits=limits, pinned=pinned), losses
