"""An area in a sentence or two, so that a planner can tell whether it is theirs."""

from reliefplan.language import _, ngettext, number
from reliefplan.model import Area
from reliefplan.readers.checks.nearest_city import nearest_city
from reliefplan.readers.findings import people_text
from reliefplan.walks.straight_lines import middle


def size_sentence(area: Area) -> str:
    return _(
        "{villages} with {people}, and {sites}.",
        villages=ngettext("{count} village", "{count} villages", len(area.villages)),
        people=people_text(sum(village.population for village in area.villages)),
        sites=ngettext("{count} candidate site", "{count} candidate sites", len(area.sites)),
    )


def place_sentence(area: Area) -> str:
    if not area.has_positions:
        return ""
    city = nearest_city(middle(area.villages))
    km = number(max(10, round(city.km, -1)))
    return _("The area lies about {km} km from {city}.", km=km, city=city.name)
