"""Names and amounts, the same in the app, the briefing and the command line."""

import functools
from collections import Counter
from collections.abc import Iterable, Sequence

from reliefplan.language import _, current_language, listing, ngettext, number
from reliefplan.model import Area, Site, Village
from reliefplan.model.area import positions
from reliefplan.walks.straight_lines import great_circle_km

_NEAR_KM = 2


def _distinct(places: Sequence[Village] | Sequence[Site]) -> list[str]:
    counts = Counter(place.name for place in places)
    return [
        p.id if not p.name else p.name if counts[p.name] == 1 else f"{p.name} ({p.id})"
        for p in places
    ]


@functools.lru_cache(maxsize=16)
def village_names(area: Area) -> list[str]:
    """Return each village's name, with its id where two share a name."""
    return _distinct(area.villages)


def site_names(area: Area) -> list[str]:
    """The same for sites. One with no name is told by its id and the village that it is near."""
    return _site_names(area, current_language())


@functools.lru_cache(maxsize=16)
def _site_names(area: Area, _language: str) -> list[str]:
    names, named = _distinct(area.sites), [each for each in area.villages if each.name]
    if not named or not area.has_positions:
        return names
    villages = positions(named)
    for index, site in enumerate(area.sites):
        if not site.name and site.village is None:
            distances = great_circle_km(positions([site]), villages)[0]
            if distances.min() <= _NEAR_KM:
                village = named[distances.argmin()].name
                names[index] = _("{site} (near {village})", site=site.id, village=village)
    return names


def name_beside_id(area: Area, site: int) -> str:
    """Name a site in a table that has a column of ids too."""
    return area.sites[site].name or site_names(area)[site]


def site_name(area: Area, site_id: str) -> str:
    return site_names(area)[area.site_index[site_id]]


def site_listing(area: Area, ids: Iterable[str], most: int = 12) -> str:
    return listing((site_name(area, each) for each in ids), most) or _("none")


def village_listing(area: Area, ids: Iterable[str], most: int = 12) -> str:
    names = village_names(area)
    return listing((names[area.village_index[each]] for each in ids), most) or _("none")


def position(place: Village | Site, decimals: int) -> str:
    """Write a position as a phone's map takes it, whatever the language."""
    if place.latitude is None:
        return ""
    return f"{place.latitude:.{decimals}f}, {place.longitude:.{decimals}f}"


def km(value: float) -> str:
    return f"{number(value, 1)} km"


def with_unit(heading: str, unit_name: str) -> str:
    return f"{heading} ({unit_name})" if unit_name else heading


def centres(count: int) -> str:
    return ngettext("{count} centre", "{count} centres", count)


def people(count: float) -> str:
    return ngettext("{count} person", "{count} people", round(count))
