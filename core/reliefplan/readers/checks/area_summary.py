"""An area in a sentence or two, so that a planner can tell whether it is theirs."""

from collections.abc import Sequence

from reliefplan.language import _, ngettext, number
from reliefplan.model import Area, Site, Village
from reliefplan.readers.checks.nearest_city import nearest_city
from reliefplan.readers.findings import people_text
from reliefplan.walks.straight_lines import middle


def size_sentence(area: Area) -> str:
    people = people_text(sum(village.population for village in area.villages))
    if area.in_need:
        people = _("{people} in need out of {all}", people=people, all=number(sum(area.all_people)))
    if area.estimate:
        people = _("{people} (estimated)", people=people)
    return _(
        "{villages} with {people}, and {sites}.",
        villages=ngettext("{count} village", "{count} villages", len(area.villages)),
        people=people,
        sites=ngettext("{count} candidate site", "{count} candidate sites", len(area.sites)),
    )


def place_sentence(area: Area) -> str:
    return _whereabouts(area.villages) if area.has_positions else ""


def _whereabouts(places: Sequence[Village] | Sequence[Site]) -> str:
    city = nearest_city(middle(places))
    km = number(max(10, round(city.km, -1)))
    return _("The area lies about {km} km from {city}.", km=km, city=city.name)


def sites_sentence(sites: Sequence[Site]) -> str:
    """Describe a list of sites on its own."""
    count = ngettext("{count} candidate site", "{count} candidate sites", len(sites))
    capacity = sum(site.capacity or 0 for site in sites)
    size = f"{count}."
    if capacity:
        size = _("{sites}, with a capacity of {sum} in all.", sites=count, sum=number(capacity))
    located = [site for site in sites if site.latitude is not None]
    return f"{size} {_whereabouts(located)}" if located else size


def capacity_sentence(sites: Sequence[Site]) -> str:
    """Say what follows if some sites have no capacity. It is no fault."""
    lacking = sum(site.capacity is None and site.village is None for site in sites)
    if not lacking:
        return ""
    return ngettext(
        "{count} site has no capacity, so plans will be sized: they choose each centre’s stock. "
        "For the other kinds of plan, give it a capacity.",
        "{count} sites have no capacity, so plans will be sized: they choose each centre’s stock. "
        "For the other kinds of plan, give one capacity for them all.",
        lacking,
    )
