"""Names and amounts, the same in the app, the briefing and the command line."""

import functools
from collections import Counter
from collections.abc import Iterable

from reliefplan.language import _, listing, ngettext, number
from reliefplan.model import Area, Site, Village


@functools.lru_cache(maxsize=16)
def _names(area: Area) -> tuple[list[str], list[str]]:
    def distinct(places: list[Village] | list[Site]) -> list[str]:
        counts = Counter(place.name for place in places)
        return [
            p.id if not p.name else p.name if counts[p.name] == 1 else f"{p.name} ({p.id})"
            for p in places
        ]

    return distinct(list(area.villages)), distinct(list(area.sites))


def village_names(area: Area) -> list[str]:
    """Return each village's name, with its id where two share a name."""
    return _names(area)[0]


def site_names(area: Area) -> list[str]:
    return _names(area)[1]


def site_name(area: Area, site_id: str) -> str:
    return site_names(area)[area.site_index[site_id]]


def site_listing(area: Area, ids: Iterable[str], most: int = 12) -> str:
    return listing((site_name(area, each) for each in ids), most) or _("none")


def village_listing(area: Area, ids: Iterable[str], most: int = 12) -> str:
    names = village_names(area)
    return listing((names[area.village_index[each]] for each in ids), most) or _("none")


def km(value: float) -> str:
    return f"{number(value, 1)} km"


def with_unit(heading: str, unit_name: str) -> str:
    return f"{heading} ({unit_name})" if unit_name else heading


def centres(count: int) -> str:
    return ngettext("{count} centre", "{count} centres", count)


def people(count: float) -> str:
    return ngettext("{count} person", "{count} people", round(count))
